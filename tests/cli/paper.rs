//! The paper's programs compute what it says, and reduction keeps types.

use crate::support::{Folder, repository};

fn paper() -> String {
    std::fs::read_to_string(repository().join("examples/paper.core")).unwrap()
}

fn list(items: &[i64]) -> String {
    items.iter().rfold("nil".to_owned(), |rest, item| format!("(cons {rest} #{item:+})"))
}

fn clocked(ticks: usize, items: &[i64]) -> String {
    format!("(build (#{ticks} ⊗ {}))", list(items))
}

/// Both terms have the type, and both engines give them one normal form.
#[track_caller]
fn assert_equal(ty: &str, term: &str, expected: &str) {
    let folder =
        Folder::with("test.core", format!("{}\ndef main : {ty} = {term}\ndef expected : {ty} = {expected}", paper()));
    folder.soft(&["check", "test.core"]).success();
    let expected = folder.soft(&["run", "test.core", "--entry", "expected"]).success();
    for engine in ["fast", "reference"] {
        assert_eq!(folder.soft(&["run", "test.core", "--engine", engine]).success(), expected, "{term}");
    }
}

#[track_caller]
fn assert_holds(term: &str, items: &[i64]) {
    assert_equal("L A", &format!("extractd ({term})"), &list(items));
}

/// The clock of `term` ticks this often.
#[track_caller]
fn assert_ticks(term: &str, ticks: usize) {
    assert_equal("L A", &format!("extractint ({term}) !(λl. cons l #+0) nil"), &list(&vec![0; ticks]));
}

#[test]
fn numerals_and_lists() {
    assert_equal("N", "two", "#2");
    assert_equal("Int", "successor one !(#add #+1) (#add #+1) #+0", "#+2");
    assert_equal("L A", "from_church (church_pair #+1 #+2)", &list(&[1, 2]));
    assert_equal("L A", &format!("tail {}", list(&[1, 2])), &list(&[2]));
    assert_equal("(1 ⊕ A) ⊗ (1 ⊕ A)", &format!("head nil ⊗ head {}", list(&[7])), "left unit ⊗ right #+7");
}

#[test]
fn data_keeps_its_clock() {
    let p = clocked(3, &[1, 2]);
    let results: [(_, &[i64]); 6] = [
        (format!("erase {p}"), &[]),
        (format!("reconstr {p}"), &[1, 2]),
        (format!("tail' {p}"), &[2]),
        (format!("cons' {p} #+9"), &[9, 1, 2]),
        (format!("functor (λt. let t be l ⊗ a in cons l a) (absorb ({p} ⊗ #+5))"), &[5, 1, 2]),
        (format!("out (build (#3 ⊗ tail)) {}", list(&[1, 2])), &[2]),
    ];
    for (term, items) in results {
        assert_holds(&term, items);
        assert_ticks(&term, 3);
    }
    assert_equal("1 ⊕ A", &format!("head' {p}"), "right #+1");
}

#[test]
fn insertion_sort() {
    assert_holds(&format!("insert {} #+2", clocked(3, &[1, 3])), &[1, 2, 3]);
    let sorted = format!("sort !{}", clocked(4, &[3, -1, 4, 3]));
    assert_holds(&sorted, &[-1, 3, 3, 4]);
    assert_ticks(&sorted, 4);
}

#[test]
fn the_papers_insert_drops_what_its_clock_does_not_reach() {
    assert_holds(&format!("insert {} #+9", clocked(2, &[1, 2, 3])), &[1, 2]);
}

#[test]
fn map_reverses_unless_it_is_followed_by_reverse() {
    let p = clocked(4, &[1, 2, 3]);
    assert_holds(&format!("map !(#mul #+2) {p}"), &[6, 4, 2]);
    assert_holds(&format!("map_in_order !(#mul #+2) {p}"), &[2, 4, 6]);
}

#[test]
fn sorting_with_two_clocks_composes_with_itself() {
    assert_holds(&format!("extractd (sort2 (sort2 (build2 #3 #3 {})))", list(&[2, 3, 1])), &[1, 2, 3]);
}

/// The normal form of each definition of `text`, as printed, checks at that definition's type.
///
/// The checker never guesses a `∀`, and reduction removes the signatures that told it of some. So the normal forms of
/// the functions in `beyond_inference` are left out.
fn assert_normal_forms_keep_their_types(text: &str, beyond_inference: &[&str]) {
    let folder = Folder::with("terms.core", text);
    let report = folder.soft(&["check", "terms.core", "--json"]).json();
    let mut normal_forms = text.to_owned();
    for definition in report["definitions"].as_array().unwrap() {
        let [name, ty] = ["name", "type"].map(|field| definition[field].as_str().unwrap());
        if !beyond_inference.contains(&name) {
            let normal_form = folder.soft(&["run", "terms.core", "--entry", name]).success();
            normal_forms += &format!("\ndef normal_{name} : {ty} = {normal_form}");
        }
    }
    folder.write("normal.core", normal_forms).soft(&["check", "normal.core"]).success();
}

#[test]
fn normal_forms_of_the_papers_terms_keep_their_types() {
    let compare_words = ["comp", "insert_round", "insert", "presort", "sort", "insert_next", "sort2"];
    assert_normal_forms_keep_their_types(&paper(), &[&compare_words[..], &["map", "reverse", "map_in_order"]].concat());
}

#[test]
fn normal_forms_of_compiled_programs_keep_their_types() {
    for source in [
        "def main = sort [true, false, true]",
        "def main = map (fun n -> (n, mul n n)) [2n, 3n]",
        "data Rose = Rose Int (List Rose)\ndef flip (Rose x kids) = Rose (-x) (reverse (map flip kids))\n\
         def main = flip (Rose 1 [Rose 2 [], Rose 3 []])",
    ] {
        let built = Folder::with("main.soft", source).soft(&["build"]).success();
        // Without its header it is a plain core file, whose result is a term.
        let (_, terms) = built.split_once("\n\n").unwrap();
        let names = terms.lines().filter_map(|line| line.strip_prefix("def ")?.split(' ').next());
        assert_normal_forms_keep_their_types(terms, &names.filter(|&name| name != "main").collect::<Vec<_>>());
    }
}
