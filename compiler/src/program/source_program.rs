//! A source program that the compiler has accepted.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use soft_runtime::{Module, roomy};

use super::{Certificate, Entry, Limits, Outcome};
use crate::front::syntax::normalise;
use crate::front::types::show;
use crate::front::{self, Checked, Definition};
use crate::ir::Type;
use crate::ir::sums::Sums;
use crate::program::certified::Certified;
use crate::program::compile::{self, Executable};
use crate::program::values::{Interface, Signature, Value, infer};
use crate::report::{Diagnostic, Error, FileId, Meter, Sources};

/// A polymorphic entry is kept at up to this many types, besides the first that it was run at.
const KEPT_INSTANCES: usize = 64;

/// A program in which every definition is known to run in polynomial time.
pub struct Program {
    pub(crate) sources: Arc<Sources>,
    pub(crate) checked: Checked,
    certificates: Vec<Certificate>,
    pub(crate) certified: Vec<Certified>,
    compile_work: u64,
    /// By the name of each definition: its place, and the entries that runs have needed.
    entries: FxHashMap<String, (usize, Instances)>,
}

/// The entries of one definition, by the types that its variables stand for.
#[derive(Default)]
struct Instances {
    /// Found without a lock, so that threads do not wait for each other.
    first: OnceLock<(Vec<Type>, Entry)>,
    others: Mutex<FxHashMap<Vec<Type>, Arc<Entry>>>,
}

impl Program {
    /// Compiles a source text. It may not `import`, so no file is read.
    pub fn compile(source: &str) -> Result<Program, Error> {
        Program::compile_within(source, &Limits::default())
    }

    /// The same, within [`Limits::max_compile_work`].
    pub fn compile_within(source: &str, limits: &Limits) -> Result<Program, Error> {
        let mut sources = Sources::default();
        let file = sources.add_without_imports("source", source);
        Program::of_file(sources, file, limits)
    }

    /// Compiles a source file and those that it imports.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Error> {
        Program::load_within(path, &Limits::default())
    }

    /// The same, within [`Limits::max_compile_work`].
    pub fn load_within(path: impl AsRef<Path>, limits: &Limits) -> Result<Program, Error> {
        Program::load_into(Sources::default(), path.as_ref(), limits)
    }

    pub(crate) fn load_into(mut sources: Sources, path: &Path, limits: &Limits) -> Result<Program, Error> {
        let file = sources.read_within(path, &Meter::new(limits.compile_work))?;
        Program::of_file(sources, file, limits)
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
    ///
    /// The first run prepares the definition, and later ones, from any thread, start at once.
    pub fn run(&self, entry: &str, arguments: &[Value], limits: &Limits) -> Result<Outcome, Error> {
        self.with_entry(entry, arguments, |entry| entry.run(arguments, limits))
    }

    /// The definition called `name`, on its own. A type that it leaves open is `Int`.
    pub fn entry(&self, name: &str) -> Result<Entry, Error> {
        self.entry_for(self.definition(name)?, &[])
    }

    /// Gives `work` the definition called `name` at the types of `arguments`, and keeps it for the next time.
    pub(crate) fn with_entry<T>(
        &self,
        name: &str,
        arguments: &[Value],
        work: impl FnOnce(&Entry) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (place, Instances { first, others }) = self.instances(name)?;
        let definition = &self.checked.definitions[*place];
        let types = self.types_for(definition, arguments)?;
        if first.get().is_none() {
            let entry = self.entry_at(definition, &types)?;
            first.get_or_init(|| (types.clone(), entry));
        }
        if let Some((_, entry)) = first.get().filter(|(kept, _)| *kept == types) {
            return work(entry);
        }
        let others = || others.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = others().get(&types).cloned();
        let entry = kept.map_or_else(|| self.entry_at(definition, &types).map(Arc::new), Ok)?;
        if let mut others = others()
            && others.len() < KEPT_INSTANCES
        {
            others.insert(types, entry.clone());
        }
        work(&entry)
    }

    pub(crate) fn of_file(mut sources: Sources, file: FileId, limits: &Limits) -> Result<Program, Error> {
        roomy(|| {
            let checked = front::check_within(&mut sources, file, Meter::new(limits.compile_work));
            Program::certify(sources, checked, limits, |_| true)
        })
    }

    /// Takes over from the front end, and certifies the definitions that are `wanted`.
    pub(crate) fn certify(
        sources: Sources,
        checked: Result<Checked, Vec<Diagnostic>>,
        limits: &Limits,
        wanted: impl Fn(&Definition) -> bool,
    ) -> Result<Program, Error> {
        let sources = Arc::new(sources);
        let checked = checked.map_err(|diagnostics| Error::refused(diagnostics, &sources))?;
        let definitions: Vec<_> = checked.definitions.iter().filter(|definition| wanted(definition)).collect();
        let functions: Vec<_> = definitions.iter().map(|definition| definition.function).collect();
        let certified = compile::certify(&checked.program, &functions, &checked.meter)
            .map_err(|errors| Error::refused(checked.warnings.iter().cloned().chain(errors), &sources))?;
        let certificates = definitions.iter().zip(&certified).map(|(definition, certified)| {
            Certificate::new(&definition.name, show(&checked.program.data, &definition.ty), certified, &checked)
        });
        let certificates = certificates.collect();
        if checked.meter.is_spent() {
            return Err(Error::refused([checked.meter.limit_reached()], &sources));
        }
        let entries =
            checked.definitions.iter().zip(0..).map(|(it, place)| (it.name.clone(), (place, Instances::default())));
        Ok(Program {
            certificates,
            certified,
            compile_work: limits.compile_work,
            entries: entries.collect(),
            sources,
            checked,
        })
    }

    pub(crate) fn definition(&self, name: &str) -> Result<&Definition, Error> {
        Ok(&self.checked.definitions[self.instances(name)?.0])
    }

    fn instances(&self, name: &str) -> Result<&(usize, Instances), Error> {
        self.entries.get(name).or_else(|| self.entries.get(&*normalise(name))).ok_or_else(|| {
            let file = self.sources.files().next().expect("a program has a file");
            let names = self.checked.definitions.iter().map(|definition| definition.name.as_str());
            super::missing::missing(self.sources.path(file), &normalise(name), names).into()
        })
    }

    /// Refuses a definition that takes or returns a function.
    pub(crate) fn require_data(&self, definition: &Definition) -> Result<(), Error> {
        Signature::require_data(&definition.name, &self.checked.program.data, &definition.ty)
            .map_err(|diagnostic| self.refuse(diagnostic.label(definition.span, "defined here")))
    }

    /// Compiles what `definition` needs, at the types of `arguments`. A type that they leave open is `Int`.
    pub(crate) fn entry_for(&self, definition: &Definition, arguments: &[Value]) -> Result<Entry, Error> {
        self.entry_at(definition, &self.types_for(definition, arguments)?)
    }

    fn types_for(&self, definition: &Definition, arguments: &[Value]) -> Result<Vec<Type>, Error> {
        let variables = &self.checked.program[definition.function].type_params;
        if variables.is_empty() {
            return Ok(vec![]);
        }
        infer(&self.checked, variables, &Signature::of(&definition.ty).params, arguments).ok_or_else(|| {
            Diagnostic::error(format!("the type of an argument has more than {} parts", Type::MAX_SIZE)).into()
        })
    }

    fn entry_at(&self, definition: &Definition, types: &[Type]) -> Result<Entry, Error> {
        roomy(|| {
            let (executable, interface) = self.executable(std::slice::from_ref(definition), definition, types)?;
            Entry::new(executable, interface)
        })
    }

    /// A module that has all of `definitions`, and runs `entry` at `types`. Those that are not given are `Int`.
    pub(crate) fn executable(
        &self,
        definitions: &[Definition],
        entry: &Definition,
        types: &[Type],
    ) -> Result<(Executable, Interface), Error> {
        self.require_data(entry)?;
        let program = &self.checked.program;
        let variables = &program[entry.function].type_params;
        let types: Vec<_> = (0..variables.len()).map(|at| types.get(at).cloned().unwrap_or(Type::Int)).collect();
        let ty = entry.ty.substitute(variables, &types);
        let interface =
            Interface::new(&entry.name, &program.data, ty, Sums::Current)?.within(program[entry.function].max);
        let functions: Vec<_> = definitions.iter().map(|definition| definition.function).collect();
        let is_as_certified = functions == [entry.function] && types.iter().all(|ty| *ty == Type::Int);
        let certified = self.certified.iter().find(|it| is_as_certified && it.function == entry.function);
        let executable =
            match certified.and_then(|certified| compile::certified_executable(program, certified, &self.meter())) {
                Some(executable) => Ok(executable),
                None => compile::executable(program, &functions, entry.function, &types, &self.meter()),
            };
        let mut executable = executable.map_err(|diagnostics| Error::refused(diagnostics, &self.sources))?;
        super::traps::describe_places(&mut executable.traps, &self.sources);
        Ok((executable, interface))
    }

    /// The core terms of `definitions`, with no entry.
    pub(crate) fn library(&self, definitions: &[Definition]) -> Result<Module, Error> {
        let functions: Vec<_> = definitions.iter().map(|definition| definition.function).collect();
        compile::library(&self.checked.program, &functions, &self.meter())
            .map_err(|errors| Error::refused(errors, &self.sources))
    }

    /// Preparing an entry may take as much work again as was allowed for the check.
    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.compile_work)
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
