//! In these texts `‸` marks the cursor.

use super::{Document, Edit, rename};
use crate::report::Sources;

fn at(marked: &str) -> (Document, u32) {
    let mut sources = Sources::default();
    sources.set_unsaved("/nowhere/g.soft".as_ref(), "data Colour = Red | Green Int".into());
    let file = sources.add("/nowhere/main.soft", marked.replace('‸', ""));
    (Document::new(sources, file), marked.find('‸').unwrap_or(0) as u32)
}

fn offered(marked: &str) -> Vec<String> {
    let (document, cursor) = at(marked);
    document.completions(cursor).into_iter().flat_map(|(_, all)| all).map(|it| it.name).collect()
}

fn applied(document: &Document, edits: &[Edit]) -> String {
    let mut text = document.text().to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.replacement));
    text
}

fn renamed(marked: &str, name: &str) -> Result<String, String> {
    let (document, cursor) = at(marked);
    let (_, declared) = document.name_at(cursor).unwrap();
    Ok(applied(&document, &rename(&[&document], &declared, name)?[0].1))
}

fn fixed(text: &str) -> String {
    let (document, _) = at(text);
    applied(&document, &[document.problems().swap_remove(0).fix.expect("it has a fix").1])
}

#[test]
fn completion_offers_the_scope_from_the_inside_out() {
    let names = offered("def f a = let b = 1 in case a of | Some c -> ‸c | d -> let e = 1 in e end");
    assert_eq!(names[..4], ["c", "b", "a", "f"]);
    assert!(["reverse", "Some", "fold"].iter().all(|name| names.contains(&name.to_string())));
    assert!(!["d", "e", "String"].iter().any(|name| names.contains(&name.to_string())));
    assert_eq!(offered("def f a = let b = ‸a in b")[..2], ["a", "f"]);
}

#[test]
fn completion_works_in_an_unfinished_item() {
    assert_eq!(offered("def whole = 1\ndef f first = let second = 1 in if ‸")[..4], ["second", "first", "f", "whole"]);
}

#[test]
fn completion_goes_through_options_and_into_strings() {
    let declared = "data Pod = { name : String, spec : Option { cpu : Int, inner : { depth : Int } } }\n";
    assert_eq!(offered(&format!("{declared}def f (pod : Pod) = pod.spec?.‸")), ["cpu", "inner"]);
    assert_eq!(offered(&format!("{declared}def f (pod : Pod) = pod.spec?.inner.‸")), ["depth"]);
    assert_eq!(offered("def f a = let? found = a in Some \"is \\(fo‸)\"")[..2], ["found", "a"]);
}

#[test]
fn completion_follows_the_context() {
    let types = offered("data Tree = Leaf\ndef f (x : List (T‸");
    assert!(["Tree", "Int", "String"].iter().all(|name| types.contains(&name.to_string())));
    assert!(!types.contains(&"Leaf".to_owned()));
    assert_eq!(offered("@‸\ndef f = 1")[..6], ["cost", "calls", "size", "degree", "max", "test"]);
    for silent in ["def f = 1 -- re‸", "def f = \"re‸\"", "def f = \"re‸", "def f = 1‸"] {
        assert_eq!(offered(silent), [""; 0], "{silent}");
    }
}

#[test]
fn after_a_module_completion_offers_its_public_members() {
    for marked in ["def f = Map.‸", "def f = Map.g‸", "def f m = Map.‸ 1 m\ndef g = 1"] {
        let names = offered(marked);
        assert!(["get", "fold", "from_list"].iter().all(|name| names.contains(&name.to_string())), "{marked}");
        assert!(!["Tip", "balance", "reverse", "f", "if"].iter().any(|name| names.contains(&name.to_string())));
    }
    assert_eq!(offered("def f (m : Map.‸"), ["Map"]);
    assert_eq!(offered("def f = Nowhere.‸"), [""; 0]);
    let plain = offered("def f = Map.size Map.empty + ‸");
    assert!(["Map", "Text"].iter().all(|name| plain.contains(&name.to_string())));
    assert!(!["from_list", "Tip"].iter().any(|name| plain.contains(&name.to_string())));
}

#[test]
fn after_a_record_completion_offers_its_fields() {
    let with = |rest| offered(&format!("data U = {{ name : String, pet : P }}\ndata P = {{ legs : Int }}\n{rest}"));
    assert_eq!(with("def f (u : U) = u.‸"), ["name", "pet"]);
    assert_eq!(with("def f (u : U) = length u.n‸ame + 1"), ["name", "pet"]);
    assert_eq!(with("def f (u : U) = u.pet.‸ + 1"), ["legs"]);
    assert_eq!(with("def f (us : List U) = map (fun u -> (id u).‸) us"), ["name", "pet"]);
    assert_eq!(with("def f u = if u.‸"), ["name", "pet", "legs"]);
    assert_eq!(with("def f (n : Int) = n.‸"), [""; 0]);
    assert!(with("def f = { ‸").contains(&"legs".to_owned()) && !with("def f = ‸").contains(&"legs".to_owned()));
}

#[test]
fn hover_shows_the_comment_above_a_definition() {
    let (document, cursor) =
        at("-- Apart.\n\n-- Twice\n-- as much.\n@degree(1)\ndef double x = 2 * x\ndef g = dou‸ble 1");
    let hover = document.hover(cursor).unwrap();
    assert!(hover.code.starts_with("double : Int -> Int  -- cost ≤ 1; steps O(1)"), "{}", hover.code);
    assert_eq!(hover.comment.as_deref(), Some("Twice\nas much."));
}

#[test]
fn a_refusal_leaves_the_other_definitions_their_bounds() {
    let (document, _) = at("def spin x = spin x\ndef total (xs : List Int) = sum xs");
    let bounds: Vec<_> = document.hints().into_iter().map(|hint| hint.bounds).collect();
    assert!(matches!(&bounds[..], [None, Some(total)] if total.ends_with("steps O(n)")), "{bounds:?}");
}

#[test]
fn renaming_changes_one_meaning_only() {
    assert_eq!(renamed("def f ‸x = (x, fun x -> x)", "y").unwrap(), "def f y = (y, fun x -> x)");
    assert_eq!(renamed("data T = T\ndef f (t : ‸T) = T", "U").unwrap(), "data U = T\ndef f (t : U) = T");
}

#[test]
fn renaming_spells_out_a_field_that_is_also_a_variable() {
    let field = renamed("data U = { ‸a : Int }\ndef f { a } = { a }", "b");
    assert_eq!(field.unwrap(), "data U = { b : Int }\ndef f { b = a } = { b = a }");
    let variable = renamed("data U = { a : Int }\ndef f { a } = ({ a }, ‸a)", "b");
    assert_eq!(variable.unwrap(), "data U = { a : Int }\ndef f { a = b } = ({ a = b }, b)");
}

#[test]
fn renaming_refuses_what_would_change_the_program() {
    for (marked, name, why) in [
        ("def f ‸x y = x + y", "y", "clash"),
        ("def f ‸x = fun y -> x", "y", "clash"),
        ("def ‸f xs = 1\ndef g xs = sum xs", "sum", "clash"),
        ("def f ‸x = x", "end", "reserved"),
        ("def f ‸x = x", "X", "lower case"),
        ("def f ‸x = x", "a b", "not a name"),
        ("def f = ‸sum", "total", "library"),
        ("def ‸f = 1\ndef g = f +", "h", "syntax error"),
    ] {
        assert!(renamed(marked, name).unwrap_err().contains(why), "{marked}");
    }
}

#[test]
fn quick_fixes_mend_names_arms_and_declarations() {
    let rotate = "def rotate xs = case xs of | 0 :: _ | [] -> xs | x :: rest -> rotate (rest ++ [0]) end";
    assert_eq!(fixed(rotate), format!("@calls(size xs + 2)\n{rotate}"));
    assert_eq!(fixed("def f xs = lenght xs"), "def f xs = length xs");
    assert!(fixed("def f x =\n  case x of\n  | Some y -> y\n  end").contains("  | Some y -> y\n  | None -> "));
}

#[test]
fn the_arms_that_a_quick_fix_adds_complete_the_match() {
    assert_eq!(fixed("def f x = case x of | 0 -> 1 end"), "def f x = case x of | 0 -> 1 | _ -> todo end");
    assert!(fixed("def f x = case x of | Some 1 -> 1 | None -> 0 end").ends_with("| Some _ -> todo end"));
    assert!(fixed("def f x = case x of | G.Red -> 1 end\nimport \"g.soft\" as G").contains("| G.Green _ -> todo"));
}
