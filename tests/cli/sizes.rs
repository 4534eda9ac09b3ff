//! Large inputs work, and those past a limit are refused.

use crate::support::Folder;

const LARGE: usize = 100_000;

#[test]
fn a_long_list_goes_in_and_out() {
    let numbers: Vec<_> = (0..LARGE).collect();
    let folder = Folder::with("main.soft", "def main (xs : List Int) = reverse (reverse xs)");
    folder.write("list", format!("{numbers:?}")).soft(&["run", "main.soft", "@list"]).prints(&format!("{numbers:?}"));
}

#[test]
fn a_deep_value_goes_in_and_out() {
    let value = format!("{}Link End{}", "Link (".repeat(LARGE), ")".repeat(LARGE));
    let folder = Folder::with("main.soft", "data Chain = End | Link Chain\ndef main x = x");
    folder.write("chain", &value).soft(&["run", "main.soft", "@chain"]).prints(&value);
}

#[test]
fn arguments_past_their_limits_are_refused() {
    let folder = Folder::with("main.soft", "def main x = x");
    folder.soft(&["run", "main.soft", "999999999999n"]).refuses("too large");
    folder.write("nested", "[".repeat(LARGE) + &"]".repeat(LARGE));
    folder.soft(&["run", "main.soft", "@nested"]).refuses("more than 2000 parts");
}

#[test]
fn a_huge_numeral_is_not_expanded() {
    let folder = Folder::with("huge.core", "def main = #999999999999");
    assert!(folder.soft(&["check", "huge.core"]).success().contains("rank 999999999999"));
    folder.soft(&["build", "huge.core", "--pure"]).refuses("too long to write out");
    folder.soft(&["run", "huge.core", "--pure", "--max-memory", "16M"]).refuses("memory limit");
}

#[test]
fn a_run_stops_at_the_memory_limit() {
    let folder = Folder::with("main.soft", "def main n = range 0 (mul n n)");
    folder.soft(&["run", "main.soft", "3", "--max-memory", "4M"]).prints("[0, 1, 2, 3, 4, 5, 6, 7, 8]");
    folder.soft(&["run", "main.soft", "3000", "--max-memory", "4M"]).refuses("--max-memory");
}
