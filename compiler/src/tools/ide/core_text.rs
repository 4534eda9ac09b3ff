//! What an editor shows of core text.

use soft_runtime::Run;

use super::problems::Problem;
use crate::program::CoreFile;
use crate::report::{Error, FileId, Sources, Span};

/// The verdict of `soft check` on a core file.
#[derive(Default)]
pub struct CoreCheck {
    pub problems: Vec<Problem>,
    /// The name of each definition, and its depth and weight. There are none while there is a problem.
    pub measures: Vec<(Span, String)>,
}

impl CoreCheck {
    pub fn of(sources: &Sources, file: FileId) -> CoreCheck {
        match measures(sources, file) {
            Ok(measures) => CoreCheck { measures, ..CoreCheck::default() },
            Err(error) => {
                let start = Span::new(file, 0..0);
                let problems = error.diagnostics.iter().map(|it| Problem::at(it.span().unwrap_or(start), it));
                CoreCheck { problems: problems.collect(), ..CoreCheck::default() }
            }
        }
    }
}

fn measures(sources: &Sources, file: FileId) -> Result<Vec<(Span, String)>, Error> {
    let core = CoreFile::of_file(sources.clone(), file)?;
    core.well_formed()?;
    core.check_types()?;
    let measured = core.module.definitions().map(|(id, _)| {
        let measures = Run::new(&core.module, id).measures()?;
        Ok((core.name_of(id), format!("depth {}, weight {}", measures.depth, measures.weight)))
    });
    measured.collect()
}
