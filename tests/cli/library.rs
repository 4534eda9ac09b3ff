//! The library passes its own tests, and its page of the manual is what its source says.
//!
//! With `UPDATE_TRANSCRIPTS=1`, the page is written again.

use std::fs;

use soft::Program;

use crate::support::{Folder, files_in, repository};

const MODULES: [&str; 12] =
    ["Prelude", "Option", "Result", "Map", "Set", "Text", "Decimal", "Json", "Regex", "Time", "Net", "Graph"];
const GENERATED: &str = "<!-- The rest is generated from compiler/library by tests/cli/library.rs. -->\n";

#[test]
fn the_library_passes_its_tests() {
    for path in files_in("tests/programs/library", "soft") {
        let output = Folder::new().soft(&["test", path.to_str().unwrap()]);
        assert!(output.stdout.ends_with(" 0 failed\n"), "{}{}", output.stdout, output.stderr);
    }
}

#[test]
fn the_manual_lists_every_function() {
    let path = repository().join("spec/library.md");
    let written = fs::read_to_string(&path).unwrap();
    let (introduction, _) = written.split_once(GENERATED).unwrap();
    let generated = [introduction, GENERATED, &MODULES.map(section).concat()].concat();
    if std::env::var_os("UPDATE_TRANSCRIPTS").is_some() {
        return fs::write(path, generated).unwrap();
    }
    assert!(generated == written, "{}", similar::TextDiff::from_lines(&written, &generated).unified_diff());
}

struct Function {
    name: String,
    parameters: String,
    comment: String,
}

fn section(module: &str) -> String {
    let path = repository().join(format!("compiler/library/{}.soft", module.to_lowercase()));
    let functions = public_functions(module, &fs::read_to_string(path).unwrap());
    // A definition that calls a function has its bounds, in the names of its parameters.
    let callers = functions.iter().enumerate().map(|(at, Function { name, parameters, .. })| {
        format!("def f{at} {parameters} = {name} {parameters}\ndef use{at} = f{at}\n")
    });
    let program = Program::compile(&callers.collect::<String>()).unwrap_or_else(|error| panic!("{error}"));
    let rows = functions.iter().enumerate().map(|(at, Function { name, parameters, comment })| {
        let certificate = program.certificate(&format!("f{at}")).unwrap();
        let line = certificate.to_string();
        let cost = line.split(';').next().unwrap().split_once("cost ≤ ").map_or("at each use", |(_, cost)| cost);
        let (call, cost) = (format!("{name} {parameters}"), cost.replace('|', "\\|"));
        format!("| `{}` | `{}` | {cost} | {comment} |\n", call.trim(), certificate.ty)
    });
    format!("\n## {module}\n\n| Function | Type | Cost | |\n| --- | --- | --- | --- |\n{}", rows.collect::<String>())
}

fn public_functions(module: &str, source: &str) -> Vec<Function> {
    let (mut functions, mut above) = (vec![], vec![]);
    for line in source.lines() {
        if line.starts_with("--") || line.starts_with('@') {
            above.push(line);
            continue;
        }
        let above = std::mem::take(&mut above);
        let Some(heading) = line.strip_prefix("def ").filter(|_| !above.contains(&"@private")) else { continue };
        let (name, parameters) = heading.split('=').next().unwrap().split_once(' ').unwrap();
        let name = name.trim_end_matches('\'');
        functions.push(Function {
            name: if module == MODULES[0] { name.to_owned() } else { format!("{module}.{name}") },
            parameters: names_of(parameters).join(" "),
            comment: above.iter().filter_map(|line| line.strip_prefix("-- ")).collect::<Vec<_>>().join(" "),
        });
    }
    functions
}

/// A name for each parameter. One in brackets is annotated, a pair, or a constructor with its one field.
fn names_of(parameters: &str) -> Vec<&str> {
    match parameters.trim().split_once('(') {
        None => parameters.split(':').next().unwrap().split_whitespace().collect(),
        Some((before, rest)) => {
            let is_closer =
                |&(at, _): &(usize, &str)| rest[..at].matches('(').count() == rest[..at].matches(')').count();
            let (end, _) = rest.match_indices(')').find(is_closer).unwrap();
            let (pattern, after) = (&rest[..end], &rest[end + 1..]);
            let name = match pattern.split_once(" :") {
                Some((name, _)) => name,
                None if pattern.contains(',') => "pair",
                None => pattern.rsplit(' ').next().unwrap(),
            };
            [names_of(before), vec![name], names_of(after)].concat()
        }
    }
}
