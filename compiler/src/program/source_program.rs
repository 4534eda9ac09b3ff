//! A source program that the compiler has accepted.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use soft_runtime::Module;

use super::{Certificate, Entry, Limits, Outcome};
use crate::front::syntax::normalise;
use crate::front::types::show;
use crate::front::{self, Checked, Definition};
use crate::ir::Type;
use crate::program::compile;
use crate::program::values::{Interface, Signature, Value, infer};
use crate::report::{Diagnostic, Error, FileId, Sources};

/// A program in which every definition is known to run in polynomial time.
pub struct Program {
    pub(crate) sources: Arc<Sources>,
    pub(crate) checked: Checked,
    certificates: Vec<Certificate>,
}

impl Program {
    /// Compiles a source text. It may not `import`, so no file is read.
    pub fn compile(source: &str) -> Result<Program, Error> {
        let mut sources = Sources::default();
        let file = sources.add_without_imports("source", source);
        Program::of_file(sources, file)
    }

    /// Compiles a source file and those that it imports.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Error> {
        let mut sources = Sources::default();
        let file = sources.read(path.as_ref())?;
        Program::of_file(sources, file)
    }

    /// The certificate of each definition, in the order written.
    pub fn certificates(&self) -> &[Certificate] {
        &self.certificates
    }

    /// The certificate of the definition called `name`.
    pub fn certificate(&self, name: &str) -> Option<&Certificate> {
        let name = normalise(name);
        self.certificates.iter().find(|certificate| certificate.name == *name)
    }

    /// Runs the definition called `entry`. A polymorphic one takes its types from the arguments.
    pub fn run(&self, entry: &str, arguments: &[Value], limits: &Limits) -> Result<Outcome, Error> {
        let entry = self.entry(self.definition(entry)?, arguments)?;
        entry.run(&entry.interface.encode(arguments)?, |run| limits.apply(run))
    }

    fn of_file(mut sources: Sources, file: FileId) -> Result<Program, Error> {
        let checked = front::check(&mut sources, file);
        Program::certify(sources, checked, |_| true)
    }

    /// Takes over from the front end, and certifies the definitions that are `wanted`.
    pub(crate) fn certify(
        sources: Sources,
        checked: Result<Checked, Vec<Diagnostic>>,
        wanted: impl Fn(&Definition) -> bool,
    ) -> Result<Program, Error> {
        let sources = Arc::new(sources);
        let checked = checked.map_err(|diagnostics| Error::refused(diagnostics, &sources))?;
        let definitions: Vec<_> = checked.definitions.iter().filter(|definition| wanted(definition)).collect();
        let functions: Vec<_> = definitions.iter().map(|definition| definition.function).collect();
        let certified = compile::certify(&checked.program, &functions)
            .map_err(|errors| Error::refused(checked.warnings.iter().cloned().chain(errors), &sources))?;
        let certificates = definitions.iter().zip(certified).map(|(definition, certified)| {
            let data = &checked.program.data;
            Certificate::new(&definition.name, show(data, &definition.ty), &certified, data)
        });
        Ok(Program { certificates: certificates.collect(), sources, checked })
    }

    pub(crate) fn definition(&self, name: &str) -> Result<&Definition, Error> {
        let (name, definitions) = (normalise(name), &self.checked.definitions);
        definitions.iter().find(|definition| definition.name == *name).ok_or_else(|| {
            let file = self.sources.files().next().expect("a program has a file");
            let names = definitions.iter().map(|definition| definition.name.as_str());
            super::entry::missing(self.sources.path(file), &name, names).into()
        })
    }

    /// Refuses a definition that takes or returns a function.
    pub(crate) fn require_data(&self, definition: &Definition) -> Result<(), Error> {
        Signature::require_data(&definition.name, &self.checked.program.data, &definition.ty)
            .map_err(|diagnostic| self.refuse(diagnostic.label(definition.span, "defined here")))
    }

    /// Compiles what `definition` needs, at the types of `arguments`. A type that they leave open is `Int`.
    pub(crate) fn entry(&self, definition: &Definition, arguments: &[Value]) -> Result<Entry, Error> {
        // Which of several proofs is found can depend on the definitions around, and the certificate was among them all.
        let among = |definitions| self.entry_among(definitions, definition, arguments);
        among(std::slice::from_ref(definition)).or_else(|refusal| among(&self.checked.definitions).map_err(|_| refusal))
    }

    /// The same as [`Program::entry`], in a module that has all of `definitions`.
    pub(crate) fn entry_among(
        &self,
        definitions: &[Definition],
        entry: &Definition,
        arguments: &[Value],
    ) -> Result<Entry, Error> {
        self.require_data(entry)?;
        let program = &self.checked.program;
        let variables = &program[entry.function].type_params;
        let types = infer(&self.checked, variables, &Signature::of(&entry.ty).params, arguments).ok_or_else(|| {
            Diagnostic::error(format!("the type of an argument has more than {} parts", Type::MAX_SIZE))
        })?;
        let interface = Interface::new(&entry.name, &program.data, entry.ty.substitute(variables, &types))?;
        let functions: Vec<_> = definitions.iter().map(|definition| definition.function).collect();
        let compile::Executable { module, start, clock, capacity, .. } =
            compile::executable(program, &functions, entry.function, &types)
                .map_err(|diagnostics| Error::refused(diagnostics, &self.sources))?;
        Ok(Entry { module, start, clock, capacity, interface })
    }

    /// The core terms of `definitions`, with no entry.
    pub(crate) fn library(&self, definitions: &[Definition]) -> Result<Module, Error> {
        let functions: Vec<_> = definitions.iter().map(|definition| definition.function).collect();
        compile::library(&self.checked.program, &functions).map_err(|errors| Error::refused(errors, &self.sources))
    }

    pub(crate) fn refuse(&self, diagnostic: Diagnostic) -> Error {
        Error::refused([diagnostic], &self.sources)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Program").field("certificates", &self.certificates).finish_non_exhaustive()
    }
}
