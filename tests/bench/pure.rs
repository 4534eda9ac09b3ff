//! Insertion sort as a term of the five constructs alone, beside the same term compiled by ocamlopt as closures.

use std::collections::HashMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use soft_runtime::{Module, Term, TermId, VarId, WellFormed, deep, read};

use crate::measure::{Contender, race, run};
use crate::ocaml::Ocaml;
use crate::{Outcome, SOFT, repository};

const LENGTH: usize = 1500;

pub fn compare(ocaml: &Ocaml, folder: &Path) -> Outcome {
    let [zeros, ones] = ["0", "1"].map(|bit| bit.repeat(LENGTH / 2));
    let (descending, ascending) = (format!("{ones}{zeros}"), format!("{zeros}{ones}"));
    let sort = expand(&format!("sort !#{0} (build #{0} {1})", LENGTH + 1, list(&descending)))?;
    let soft = |name: &str, module: &Module| -> Outcome<Command> {
        fs::write(folder.join(name), module.to_string())?;
        let mut command = Command::new(SOFT);
        command.args(["run", "--pure", name]).current_dir(folder);
        Ok(command)
    };
    let (sorted, _) = run(&mut soft("sorted.core", &expand(&list(&ascending))?)?)?;
    fs::write(folder.join("pure_sort.ml"), translate(&sort)?)?;
    let [soft, native] = race([
        Contender { command: soft("pure_sort.core", &sort)?, expected: Some(&sorted) },
        Contender { command: ocaml.native("closures", "pure_sort")?, expected: Some(&ascending) },
    ])?;
    let (soft, native) = (soft.milliseconds, native.milliseconds);
    println!("\n| Pure term | Booleans | Soft | Native closures | ÷ native |\n| --- | --: | --: | --: | --: |");
    println!("| pure_sort | {LENGTH} | {soft:.0} ms | {native:.0} ms | {:.2} |", soft / native);
    Ok(())
}

fn list(bits: &str) -> String {
    let cells: String = bits.chars().map(|bit| format!("(cons {} ", bit == '1')).collect();
    format!("{cells}nil{}", ")".repeat(bits.len()))
}

/// The encodings and a `main`, in the five constructs.
fn expand(main: &str) -> Outcome<Module> {
    let encodings = fs::read_to_string(repository("runtime/tests/encodings.core"))?;
    let (module, _) = read(&format!("{encodings}\ndef main = {main}"))?;
    Ok(WellFormed::check(&module)?.expand()?)
}

/// An OCaml program that prints the list `main`. Boxes are left out, since OCaml shares any value.
fn translate(module: &Module) -> Outcome<String> {
    let mut translator = Translator { module, text: "open Closures\n".into(), variables: HashMap::new() };
    for (_, definition) in module.definitions() {
        write!(translator.text, "\nlet def_{} = ", definition.name)?;
        translator.term(definition.body)?;
    }
    Ok(translator.text + "\nlet () = print def_main\n")
}

struct Translator<'a> {
    module: &'a Module,
    text: String,
    variables: HashMap<VarId, usize>,
}

impl Translator<'_> {
    fn term(&mut self, term: TermId) -> Outcome {
        match self.module[term] {
            Term::Var(var) => self.variable("", var, "")?,
            Term::Def(def) => write!(self.text, "def_{}", self.module[def].name)?,
            Term::Stuck => self.text += "stuck",
            Term::Bang(contents) => self.term_then(contents, "")?,
            Term::Lambda { var, body } => {
                self.variable("(Fn (fun ", var, " -> ")?;
                self.term_then(body, "))")?;
            }
            Term::Apply { function, argument } => {
                self.text += "(apply ";
                self.term_then(function, " ")?;
                self.term_then(argument, ")")?;
            }
            Term::LetBang { value, var, body } => {
                self.variable("(let ", var, " = ")?;
                self.term_then(value, " in ")?;
                self.term_then(body, ")")?;
            }
            derived => return Err(format!("{derived:?} is not one of the five constructs").into()),
        }
        Ok(())
    }

    fn term_then(&mut self, term: TermId, after: &str) -> Outcome {
        deep(|| self.term(term))?;
        self.text += after;
        Ok(())
    }

    fn variable(&mut self, before: &str, var: VarId, after: &str) -> Outcome {
        let next = self.variables.len();
        Ok(write!(self.text, "{before}x{}{after}", self.variables.entry(var).or_insert(next))?)
    }
}
