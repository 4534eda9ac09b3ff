//! Core files that were written by hand.

use serde_json::json;

use crate::support::Folder;

fn core(text: &str) -> Folder {
    Folder::with("terms.core", text)
}

#[test]
fn run_prints_the_normal_form() {
    let folder = core("def swap = λp. let p be a ⊗ b in b ⊗ a\ndef main = swap (stuck ⊗ λx. x)\ndef one = left stuck");
    folder.soft(&["run", "terms.core"]).prints("(λx. x) ⊗ stuck");
    folder.soft(&["run", "terms.core", "--entry", "one", "--pure"]).prints("λl r. l stuck");
    folder.soft(&["run", "terms.core", "1"]).refuses("cannot be given values");
}

#[test]
fn check_prints_the_certificate() {
    // The weight of `!(λx. x)` is 2n + 1.
    let folder = core("def boxed : !(∀a. a ⊸ a) = !(λx. x)");
    let report = folder.soft(&["check", "terms.core", "--json"]).json();
    let measures = ["type", "size", "depth", "weight", "bound"].map(|key| &report["definitions"][0][key]);
    assert_eq!(json!(measures), json!(["!(∀a. a ⊸ a)", "3", 1, "2n + 1", "3"]));
    assert!(folder.soft(&["check", "terms.core"]).success().contains("W(n) = 2n + 1"));
}

#[test]
fn each_kind_of_fault_is_placed() {
    for command in ["check", "run", "build", "trace"] {
        core("def main = (λx. x").soft(&[command, "terms.core"]).refuses("terms.core:1:");
        core("\ndef main = λx. x x").soft(&[command, "terms.core"]).refuses("terms.core:2:18");
    }
    core("def main : ∀a b. a ⊸ b = λx. x").soft(&["check", "terms.core"]).refuses("terms.core:1:30");
}
