//! Where lowering starts: the definitions to list, and the one to run.

use rustc_hash::FxHashMap;
use soft_runtime::{Module, Term};

use super::model::{Listing, Local, LocalInfo, Nests, Section, Start, Version};
use super::state::Lowering;
use super::types::{self, Types};
use crate::bounds::specialise::{Root, Specialised};
use crate::ir::{Function, FunctionId, Groups, Program};
use crate::report::Diagnostic;

impl<'a> Lowering<'a> {
    pub fn new(source: &'a Program, source_groups: &'a Groups, specialised: &'a Specialised) -> Self {
        let mut lowering = Lowering {
            source,
            source_groups,
            specialised,
            module: Module::default(),
            drafts: vec![],
            listed: vec![],
            types: Types::new(&specialised.program.data),
            locals: vec![LocalInfo::plumbing("rec")],
            rec: Local::FIRST,
            nests: Nests::default(),
            support: FxHashMap::default(),
            traps: Default::default(),
            derived: FxHashMap::default(),
            functions: FxHashMap::default(),
        };
        let ticks = lowering.constant(Term::Stuck);
        let clock = lowering.draft(Section::Start, "clock", types::named("N"), ticks);
        lowering.comment(clock, "A run makes this as long as the capacity, at the sizes of its arguments.");
        lowering
    }

    pub fn nests(&self) -> &Nests {
        &self.nests
    }

    /// Lowers a call of `root`, whose specialised entry is `entry`.
    pub fn start(&mut self, root: &Root, entry: FunctionId) -> Result<Start, Diagnostic> {
        let (source, specialised) = (root.entry(self.source), &self.specialised.program[entry]);
        let start = self.entry(Version::Source, &source).or_else(|| self.entry(Version::Specialised, specialised));
        start.filter(|_| !self.is_spent()).ok_or_else(|| self.refusal(&source))
    }

    /// Asks for a definition to be in the output, whether or not anything calls it.
    pub fn include(&mut self, function: FunctionId, entry: FunctionId) -> Result<(), Diagnostic> {
        let (direct, copy) = (self.function(Version::Source, function), self.specialised.behind(entry));
        let is_exact = direct.is_some() || self.specialised.plain_copy(function, &[]) == Some(copy);
        let callee = direct.or_else(|| self.function(Version::Specialised, copy));
        let draft = callee.ok_or_else(|| self.refusal(&self.source[function]))?.draft;
        self.listed.push(Listing { function, draft, is_exact });
        Ok(())
    }

    /// Nothing but the meter and the limits on derived functions can block a specialised function.
    fn refusal(&self, function: &Function) -> Diagnostic {
        match self.is_spent() {
            true => self.specialised.meter.refusal(function.span, "lowering this to a core term"),
            false => too_intricate(function),
        }
    }
}

fn too_intricate(function: &Function) -> Diagnostic {
    Diagnostic::error(format!("`{}` copies or compares a value whose type is too intricate", function.name))
        .label(function.span, "the limit was reached in this, or in a function that it calls")
        .note("the code that copies a value is derived from its type, and this type unfolds into thousands of others")
        .help("use a list or a recursive data type in place of types that are nested in themselves many times")
}
