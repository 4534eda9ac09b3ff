//! Builds and starts the peer's programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::run;
use crate::{Outcome, repository};

const NATIVE: &str = "ocamlopt";

const HOW_TO_INSTALL: &str = "the benchmarks need OCaml's `ocamlopt`.
Install it with `sudo apt-get install ocaml-nox` on Debian or Ubuntu, or `brew install ocaml` on macOS.";

pub struct Ocaml {
    pub version: String,
    /// Holds a copy of the sources, because the compiler writes beside them.
    folder: PathBuf,
}

impl Ocaml {
    pub fn find(folder: &Path) -> Outcome<Ocaml> {
        let (version, _) = run(Command::new(NATIVE).arg("-version")).map_err(|_| HOW_TO_INSTALL)?;
        for source in fs::read_dir(repository("tests/bench/ocaml"))? {
            let source = source?;
            fs::copy(source.path(), folder.join(source.file_name()))?;
        }
        Ok(Ocaml { version, folder: folder.into() })
    }

    /// Compiles two modules, and gives the command that runs them.
    pub fn native(&self, library: &str, program: &str) -> Outcome<Command> {
        let executable = self.folder.join(format!("{program}.exe"));
        let sources = [library, program].map(|module| format!("{module}.ml"));
        run(with_large_stack(NATIVE.as_ref()).current_dir(&self.folder).args(sources).arg("-o").arg(&executable))?;
        let mut command = with_large_stack(&executable);
        command.env("OCAMLRUNPARAM", "l=2G,s=4M");
        Ok(command)
    }
}

/// Starts `program` with as much stack as the system allows.
fn with_large_stack(program: &Path) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -s "$(ulimit -H -s)" && exec "$0" "$@""#]).arg(program);
    command
}
