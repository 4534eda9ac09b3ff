//! Every sample program does what its header comments say.
//!
//! - `-- run: A ; B => V`: run on the arguments `A` and `B`, it prints `V`.
//! - `-- degree: D`: the degree of `main` is at most `D`.
//! - `-- cost: D`: the degree of its cost bound is at most `D`.
//! - `-- hard: NAME`: the end of `NAME` rests on values, so it may be refused there.
//! - `-- refuse: NAME`: it is refused, and the message names `NAME`.

use std::path::{Path, PathBuf};

use crate::support::{Folder, files_in, repository};

struct Sample {
    path: String,
    text: String,
}

impl Sample {
    fn read(path: impl AsRef<Path>) -> Sample {
        // Shown if the test fails.
        println!("{}", path.as_ref().display());
        Sample { path: path.as_ref().to_str().unwrap().to_owned(), text: std::fs::read_to_string(path).unwrap() }
    }

    fn headers(&self, key: &str) -> impl Iterator<Item = &str> {
        self.text.lines().filter_map(move |line| line.strip_prefix("-- ")?.strip_prefix(key)?.strip_prefix(": "))
    }

    fn runs(&self) -> Vec<(Vec<&str>, &str)> {
        let runs = self.headers("run").map(|run| run.rsplit_once("=> ").unwrap());
        let runs: Vec<_> = runs.map(|(arguments, value)| (split_arguments(arguments), value)).collect();
        assert!(!runs.is_empty(), "it has no `-- run:` header");
        runs
    }
}

fn split_arguments(arguments: &str) -> Vec<&str> {
    arguments.split(" ; ").map(str::trim).filter(|argument| !argument.is_empty()).collect()
}

fn certificate_of_main(folder: &Folder, path: &str) -> serde_json::Value {
    let report = folder.soft(&["check", path, "--json"]).json();
    report["definitions"].as_array().unwrap().iter().find(|definition| definition["name"] == "main").unwrap().clone()
}

/// The source and the built file agree with the headers, and with each other.
fn gives_its_values(path: PathBuf) {
    let (sample, folder) = (Sample::read(path), Folder::new());
    let certificate = certificate_of_main(&folder, &sample.path);
    for (header, field) in [("degree", "degree"), ("cost", "cost_degree")] {
        let found = certificate[field].as_u64().unwrap();
        sample.headers(header).for_each(|most| assert!(found <= most.parse().unwrap(), "{field} {found}"));
    }

    // A polymorphic `main` is built without an entry, and with a warning.
    let build = folder.soft(&["build", &sample.path, "-o", "built.core"]);
    let files = if build.stderr.contains("polymorphic") { &[&*sample.path][..] } else { &[&sample.path, "built.core"] };
    build.success();
    let types = folder.soft(&["check", "built.core"]).success();
    assert!(!types.contains("(untyped)"), "{types}");

    for (arguments, value) in sample.runs() {
        let costs = files.iter().map(|file| {
            let run = folder.soft(&[&["run", "--json", file], &arguments[..]].concat()).json();
            assert_eq!((&run["value"], &run["degree"]), (&value.into(), &certificate["degree"]), "{file}");
            for (spent, bound) in [("steps", "bound"), ("cost", "cost_bound")] {
                let bound: num_bigint::BigUint = run[bound].as_str().unwrap().parse().unwrap();
                assert!(bound >= run[spent].as_u64().unwrap().into());
            }
            [run["cost"].clone(), run["cost_bound"].clone()]
        });
        let costs: Vec<_> = costs.collect();
        assert_eq!(costs.first(), costs.last());
    }
}

#[test]
fn costs_have_their_degrees() {
    files_in("tests/programs/cost", "soft").into_iter().for_each(gives_its_values);
}

#[test]
fn programs_in_their_natural_form_give_their_values() {
    files_in("tests/programs/natural", "soft").into_iter().for_each(gives_its_values);
}

#[test]
fn real_programs_give_their_values() {
    let is_easy = |path: &PathBuf| Sample::read(path).headers("hard").next().is_none();
    files_in("tests/programs/real", "soft").into_iter().filter(is_easy).for_each(gives_its_values);
}

#[test]
fn accepted_programs_give_their_values() {
    files_in("tests/programs/accept", "soft").into_iter().for_each(gives_its_values);
}

#[test]
fn examples_give_their_values() {
    files_in("examples", "soft").into_iter().for_each(gives_its_values);
}

#[test]
fn refused_programs_name_what_is_at_fault() {
    for sample in files_in("tests/programs/refuse", "soft").into_iter().map(Sample::read) {
        let name = sample.headers("refuse").next().unwrap();
        Folder::new().soft(&["check", &sample.path]).refuses(&format!("`{name}`"));
    }
}

#[test]
fn closed_programs_give_their_values_in_the_pure_calculus() {
    for name in ["insertion_sort", "map", "iteration", "growing_list", "captures"] {
        let sample = Sample::read(repository().join(format!("tests/programs/accept/{name}.soft")));
        for (arguments, value) in sample.runs() {
            let open = sample.text.replace("def main", "def open");
            let folder = Folder::with("main.soft", format!("{open}\ndef main = open ({})", arguments.join(") (")));
            folder.soft(&["build", "--pure", "-o", "pure.core"]).success();
            let text = folder.read("pure.core");
            let mut code = text.lines().filter(|line| !line.starts_with("--"));
            assert_eq!(code.find(|line| line.contains(['#', '⊗', '*', '|', ':'])), None);
            folder.soft(&["run", "pure.core", "--engine", "reference", "--pure"]).prints(value);
        }
    }
}
