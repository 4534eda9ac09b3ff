//! What is profiled: an entry with bounds, or one that the analysis refuses and that runs under fuel.

use std::sync::Arc;

use crate::front::syntax::normalise;
use crate::front::{self, Checked};
use crate::ir::{DataGroups, FunctionId, UNNAMED};
use crate::program::{Entry, trials};
use crate::report::{Diagnostic, Error, ErrorKind, Meter, Sources};
use crate::tools::cli::input::{File, Loaded, MAIN};

/// What one run of a definition without a bound may cost.
pub const FUEL: u64 = 200_000_000;

pub struct Subject {
    pub entry: Entry,
    pub sources: Arc<Sources>,
    pub unbounded: Option<Unbounded>,
}

pub struct Unbounded {
    pub checked: Checked,
    pub function: FunctionId,
}

impl Subject {
    pub fn load(file: &File, name: Option<&str>) -> Result<Subject, Error> {
        let bounded = file.load_and_warn().and_then(|loaded| match loaded {
            Loaded::Source(program) => Ok((program.entry(name.unwrap_or(MAIN))?, program.sources)),
            Loaded::Core(core) => match name.filter(|&name| core.entry_name() != Some(name)) {
                Some(name) => Err(Diagnostic::error(format!("`{name}` is not the entry of this core file")).into()),
                None => Ok(core.sources.clone()).and_then(|sources| Ok((core.into_entry()?, sources))),
            },
        });
        match bounded {
            Ok((entry, sources)) => Ok(Subject { entry, sources, unbounded: None }),
            Err(error) if error.kind() == ErrorKind::Refused => {
                Subject::despite_refusal(file, name.unwrap_or(MAIN)).ok_or(error)
            }
            Err(error) => Err(error),
        }
    }

    /// There is none if something other than the analysis is at fault.
    fn despite_refusal(file: &File, name: &str) -> Option<Subject> {
        let (mut sources, limits) = (Sources::default(), file.limits());
        let source = sources.read(&file.path).ok()?;
        let checked = front::check_within(&mut sources, source, Meter::new(limits.compile_work)).ok()?;
        let function = checked.definitions.iter().find(|it| it.name == *normalise(name))?.function;
        // Another definition may be the one that is refused.
        let (entry, unbounded) = match trials::entry(&checked.program, function, &checked.meter) {
            Ok(entry) => (entry, None),
            Err(_) => {
                let entry = trials::fuelled_entry(&checked.program, function, FUEL, &checked.meter).ok()?;
                (entry, Some(Unbounded { checked, function }))
            }
        };
        Some(Subject { entry, sources: Arc::new(sources), unbounded })
    }
}

impl Unbounded {
    /// The names of the parameters that have a size, or none if one of those is a pattern.
    pub fn sized_parameters(&self) -> Vec<String> {
        let (program, groups) = (&self.checked.program, DataGroups::of(&self.checked.program.data));
        let sized = program[self.function].named_params().into_iter().filter(|(_, ty)| groups.has_size(ty));
        sized.map(|(name, _)| Some(name).filter(|name| name != UNNAMED)).collect::<Option<_>>().unwrap_or_default()
    }
}
