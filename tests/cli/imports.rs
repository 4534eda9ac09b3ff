//! Programs of several files.

use crate::support::Folder;

/// `soft check` refuses `main.soft`, and shows each of `parts`.
#[track_caller]
fn assert_refused(folder: &Folder, parts: &[&str]) {
    parts.iter().for_each(|part| folder.soft(&["check"]).refuses(part));
}

#[test]
fn a_file_that_is_reached_twice_is_read_once() {
    let folder = Folder::with("main.soft", "import \"a.soft\"\nimport \"sub/b.soft\"\ndef main = (a, b, One)");
    folder
        .write("a.soft", "import \"base.soft\"\ndef a = One")
        .write("sub/b.soft", "import \"../base.soft\"\ndef b = Two");
    folder.write("base.soft", "data Number = One | Two").soft(&["run"]).prints("(One, Two, One)");
}

#[test]
fn a_cycle_is_shown_at_each_import() {
    let folder = Folder::with("main.soft", "import \"other.soft\"");
    folder.write("other.soft", "\nimport \"main.soft\"");
    assert_refused(&folder, &["`main.soft` imports itself", "main.soft:1:1", "other.soft:2:1"]);
}

#[test]
fn a_name_in_two_files_is_shown_in_both() {
    let folder = Folder::with("main.soft", "import \"other.soft\"\ndef width = 1");
    folder.write("other.soft", "def  width = 2");
    assert_refused(&folder, &["`width` is defined twice", "main.soft:2:5", "other.soft:1:6"]);
}

#[test]
fn a_file_does_not_see_its_importer() {
    let folder = Folder::with("main.soft", "import \"other.soft\"\ndef width = 1");
    folder.write("other.soft", "def double = 2 * width");
    assert_refused(&folder, &["unknown name `width`", "a file that is not imported there"]);
}

#[test]
fn a_missing_file_is_named() {
    let folder = Folder::with("main.soft", "import \"lists\"");
    assert_refused(&folder, &["there is no file `lists`", "relative to the file"]);
    assert_refused(folder.write("lists.soft", ""), &["needs its ending"]);
}

const GRAPH: &str = "data Edge = Edge Int Int\n@private\ndata Id = Id Int\n@private\ndef helper = 1
    def search (Edge a b) = a + b + helper\ndef id = Id 7";

#[test]
fn a_module_keeps_its_names_apart() {
    let source = "import \"graph.soft\" as Graph\ndef search = 10
        def main (edge : Graph.Edge) = (case edge of | Graph.Edge a _ -> Graph.search edge + a + search end, Graph.id)";
    let folder = Folder::with("graph.soft", GRAPH);
    folder.write("main.soft", source).soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        folder.soft(&["run", file, "Edge 1 2"]).prints("(15, Id 7)");
    }
}

#[test]
fn what_is_private_stays_in_its_file() {
    let folder = Folder::with("graph.soft", GRAPH);
    for (import, used) in [("", "helper"), ("", "Id 1"), ("as G", "G.helper"), ("as G", "fun (G.Id n) -> n")] {
        folder.write("main.soft", format!("import \"graph.soft\" {import}\ndef main = {used}"));
        folder.soft(&["check"]).refuses("private");
    }
}

#[test]
fn no_imports_refuses_an_import_without_reading_it() {
    let folder = Folder::with("main.soft", "import \"secret.txt\"\ndef main = 1");
    folder.write("secret.txt", "hunter2 hunter2").write("alone.soft", "def main = length (Map.keys Map.empty)");
    for command in ["check", "build", "run"] {
        let output = folder.command(&[command, "main.soft", "--no-imports"]).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && errors.contains("--no-imports") && !errors.contains("hunter2"));
    }
    folder.soft(&["run", "alone.soft", "--no-imports"]).prints("0");
}

#[test]
fn imports_are_held_to_the_limit_on_work() {
    let folder = Folder::with("large.soft", "-- padding\n".repeat(500_000));
    folder.write("main.soft", "import \"large.soft\"").write("empty.soft", "");
    folder.write("many.soft", "import \"empty.soft\"\n".repeat(5_000));
    for file in ["large.soft", "main.soft", "many.soft"] {
        folder.soft(&["check", file, "--max-work", "200000"]).refuses("limit on its work");
    }
}
