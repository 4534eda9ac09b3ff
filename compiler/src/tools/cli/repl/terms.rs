//! The prompt in core text. The file and the inputs after it are read as one text, since core text has no imports.

use std::path::Path;
use std::sync::Arc;

use soft_runtime::{DefId, Measures, Run, Term};

use super::dialect::{Dialect, evaluate, report_forgotten};
use crate::program::CoreFile;
use crate::report::{self, Diagnostic, Error, Sources, Span};
use crate::tools::cli::{Failure, console};
use crate::tools::target::Target;

/// What is put before a term, to make it a definition.
const IT: &str = "def it = ";

#[derive(Clone, Default)]
pub struct Terms {
    /// The file's name and text.
    file: (String, String),
    inputs: Vec<String>,
}

fn is_term(input: &str) -> bool {
    let mut code = input.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("--"));
    code.next().is_some_and(|line| !matches!(line.split_whitespace().next(), Some("def" | "type")))
}

impl Terms {
    fn with(&self, input: &str) -> Terms {
        Terms { file: self.file.clone(), inputs: [&self.inputs[..], &[input.to_owned()]].concat() }
    }

    /// The whole text, and where the file and each input start in it.
    fn joined(&self) -> (String, Vec<usize>) {
        let (mut text, mut starts) = (self.file.1.clone(), vec![0]);
        for input in &self.inputs {
            text.extend(["\n", if is_term(input) { IT } else { "" }]);
            starts.push(text.len());
            text += input;
        }
        (text, starts)
    }

    fn check(&self) -> Result<CoreFile, Error> {
        let ((text, starts), mut sources) = (self.joined(), Sources::default());
        let file = sources.add(&self.file.0, text);
        let checked = CoreFile::of_file(sources, file).and_then(|core| {
            core.well_formed()?;
            core.check_types()?;
            Ok(core)
        });
        checked.map_err(|error| self.relocated(error, &starts))
    }

    /// The error, with its places in the file or the input that they were written in.
    fn relocated(&self, mut error: Error, starts: &[usize]) -> Error {
        let mut sources = Sources::default();
        let mut files = vec![sources.add(&self.file.0, &self.file.1)];
        files.extend(self.inputs.iter().zip(1..).map(|(text, number)| sources.add(format!("input {number}"), text)));
        for (span, _) in error.diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.labels) {
            let part = starts.partition_point(|&start| start <= span.range().start) - 1;
            let within = |offset: usize| (offset - starts[part]).min(sources.text(files[part]).len());
            *span = Span::new(files[part], within(span.range().start)..within(span.range().end));
        }
        error.sources = Arc::new(sources);
        error
    }

    /// The definition that `expression` names, or else `it`.
    fn subject(&self, expression: &str) -> Result<(CoreFile, DefId), Error> {
        if !is_term(expression) {
            return Err(Diagnostic::error("expected a term").into());
        }
        let core = self.with(expression).check()?;
        let it = core.definition("it")?;
        let subject = if let Term::Def(named) = core.module[core.module[it].body] { named } else { it };
        Ok((core, subject))
    }
}

impl Dialect for Terms {
    fn open(&mut self, path: &Path) -> Result<usize, Failure> {
        let mut sources = Sources::default();
        let file = sources.add(path, report::read(path)?);
        let mut loaded = Terms { file: (path.display().to_string(), sources.text(file).to_owned()), inputs: vec![] };
        let count = loaded.check()?.module.definitions().count();
        for input in &self.inputs {
            match loaded.with(input) {
                longer if longer.check().is_ok() => loaded = longer,
                _ => report_forgotten(input),
            }
        }
        *self = loaded;
        Ok(count)
    }

    fn enter(&mut self, input: &str) -> Result<(), Failure> {
        let longer = self.with(input);
        if is_term(input) {
            console::remark(format_args!("  -- {}\n", evaluate(&self.target(input)?)?.summary()));
        } else {
            let (core, known) = (longer.check()?, self.names().len());
            for (id, definition) in core.module.definitions().skip(known) {
                let Measures { depth, weight, .. } = Run::new(&core.module, id).measures().map_err(Error::from)?;
                console::print_line(format_args!("{}  -- depth {depth}, weight {weight}", definition.name))?;
            }
        }
        *self = longer;
        Ok(())
    }

    /// Only an error that is caused by the end of the text changes when something follows.
    fn is_unfinished(&self, input: &str) -> bool {
        let (text, _) = self.with(input).joined();
        let error = |text: &str| soft_runtime::read(text).err();
        error(&text).is_some_and(|first| error(&format!("{text}\n)")) != Some(first))
    }

    fn names(&self) -> Vec<String> {
        let Ok((module, _)) = soft_runtime::read(&self.joined().0) else { return vec![] };
        module.definitions().map(|(_, definition)| definition.name.clone()).collect()
    }

    fn target(&self, expression: &str) -> Result<Target, Error> {
        let (core, subject) = self.subject(expression)?;
        Ok(Target::Term(core.module, subject))
    }

    fn type_of(&self, expression: &str) -> Result<String, Error> {
        let (core, subject) = self.subject(expression)?;
        let missing = || {
            Diagnostic::error("the type of a core term is checked, and never inferred")
                .help("give it a signature, as in `def id : ∀a. a ⊸ a = λx. x`")
        };
        Ok(core.module[subject].signature.as_ref().ok_or_else(missing)?.to_string())
    }

    fn core_of(&self, expression: &str) -> Result<String, Error> {
        let (core, subject) = self.subject(expression)?;
        Ok(format!("{}\n", core.module.lay_out(core.module[subject].body)))
    }

    fn explanation_of(&self, expression: &str) -> Result<String, Error> {
        let (core, subject) = self.subject(expression)?;
        let Measures { depth, rank, weight, bound, .. } = Run::new(&core.module, subject).measures()?;
        let rows = [
            ("depth", depth.to_string(), "how deeply its boxes are nested"),
            ("rank", rank.to_string(), "the most times that the contents of one box are used"),
            ("weight", weight.to_string(), "its size, with the contents of each box counted n times"),
            ("bound", bound.to_string(), "the weight with the rank for n: no reduction has more β and bang steps"),
        ];
        Ok(rows.map(|(name, value, meaning)| format!("{name} {value}  -- {meaning}\n")).concat())
    }
}
