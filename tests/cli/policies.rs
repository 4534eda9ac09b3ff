//! Rules after public ones give their verdicts on JSON requests, from their sources and from their built files.
//!
//! - `-- json: FILE => V`: the request in `FILE`, beside the rule, gives `V`.
//! - `-- cost: D`: the degree of the cost bound of `main` is at most `D`.

use std::fs;
use std::path::PathBuf;

use crate::support::{Folder, files_in};

fn gives_its_verdicts(path: PathBuf) {
    let (source, text, folder) = (path.to_str().unwrap(), fs::read_to_string(&path).unwrap(), Folder::new());
    let headers = |key: &'static str| text.lines().filter_map(move |line| line.strip_prefix(key));
    let most: u64 = headers("-- cost: ").next().map_or(u64::MAX, |degree| degree.parse().unwrap());
    folder.soft(&["build", source, "-o", "built.core"]).success();
    let cases: Vec<_> = headers("-- json: ").map(|case| case.split_once(" => ").unwrap()).collect();
    assert!(!cases.is_empty(), "{source} has no request");

    let one_line = |name| fs::read_to_string(path.with_file_name(name)).unwrap().replace('\n', " ") + "\n";
    let requests: String = cases.iter().map(|&(name, _)| one_line(name)).collect();
    let verdicts: Vec<serde_json::Value> = cases.iter().map(|(_, verdict)| verdict.parse().unwrap()).collect();
    for file in [source, "built.core"] {
        let run = ["run", file, "--input=json", "--output=json", "--json", "--lines"];
        let output = folder.soft_with_input(&run, &requests).success();
        let runs: Vec<serde_json::Value> = output.lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(runs.iter().map(|run| run["value"].clone()).collect::<Vec<_>>(), verdicts, "{source}");
        assert!(
            runs[0]["cost_degree"].as_u64().unwrap() <= most,
            "{source} has the cost degree {}",
            runs[0]["cost_degree"]
        );
    }
}

#[test]
fn the_example_policies_give_their_verdicts() {
    files_in("examples/policies", "soft").into_iter().for_each(gives_its_verdicts);
}

#[test]
fn the_other_policies_give_their_verdicts() {
    files_in("tests/programs/policies", "soft").into_iter().for_each(gives_its_verdicts);
}
