//! `soft explain`.

use std::io::{self, Write};

use super::input::{File, Loaded};
use super::{Failure, console};
use crate::report::{Diagnostic, Error};
use crate::tools::explain::{Style, explain};

/// Show the nest of loops behind a definition's step degree
///
/// It includes the loops that the compiler adds, the size of each result, and the capacity.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soft explain sort.soft main
  soft explain sort.soft --dot | dot -Tsvg > loops.svg")]
pub struct Explain {
    #[command(flatten)]
    file: File,
    /// The definition to explain, instead of all of them
    name: Option<String>,
    /// Print a Graphviz graph
    #[arg(long)]
    dot: bool,
}

impl Explain {
    pub fn execute(self) -> Result<(), Failure> {
        let Loaded::Source(program) = self.file.load_and_warn()? else {
            return Err(Diagnostic::error("a core file has no source on which to show its loops")
                .help("explain the source that it was built from, or see its measures with `soft check`")
                .into());
        };
        let only = self.name.map(|name| program.definition(&name)).transpose()?.map(|it| it.function);
        let style = if self.dot { Style::Dot } else { Style::Text { colour: console::has_colour(&io::stdout()) } };
        let text = explain(&program.sources, &program.checked, only, style)
            .map_err(|refusals| Error::refused(refusals, &program.sources))?;
        console::print(|out| out.write_all(text.as_bytes()))
    }
}
