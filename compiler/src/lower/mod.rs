//! Lowering: from the typed program to core terms, with every box and copy written out.
//!
//! A source function is lowered as it is written where it can be: generic in its types, with its function arguments in
//! boxes. Where that would copy a closure, or put a recursive call inside one, its specialised copy is lowered
//! instead. `spec/lowering.md` gives the rules.

mod call;
mod code;
mod data;
mod definition;
mod derive;
mod expr;
mod for_loop;
mod function;
mod link;
mod names;
mod needs;
mod nest;
mod recursion;
mod rounds;
mod steps;
mod support;
#[cfg(test)]
mod tests;
mod types;
mod uses;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::{Module, Term, Type as CoreType};

use self::code::{Code, Local, LocalInfo};
use self::definition::{Callee, Draft, DraftId, Section};
use self::derive::Derivation;
use self::function::Version;
pub use self::link::Linked;
use self::link::Listing;
pub use self::nest::{Cause, NestId, Nests, Site};
use self::support::Support;
use self::types::Types;
use crate::bounds::specialise::{Root, Specialised};
use crate::ir::{Function, FunctionId, Groups, Program, Type};
use crate::report::Diagnostic;

pub struct Lowering<'a> {
    source: &'a Program,
    source_groups: &'a Groups,
    specialised: &'a Specialised,
    /// Holds every term that was built, and no definition until the drafts are linked.
    module: Module,
    drafts: Vec<Draft>,
    listed: Vec<Listing>,
    types: Types<'a>,
    locals: Vec<LocalInfo>,
    /// The rounds that are left, in any recursion.
    rec: Local,
    nests: Nests,
    support: FxHashMap<Support, DraftId>,
    derived: FxHashMap<(Derivation, Type), Option<Rc<Callee>>>,
    functions: FxHashMap<(Version, FunctionId), Option<Rc<Callee>>>,
}

/// A root as a function of plain data, which has yet to be given its clocks.
pub struct Start {
    code: Code,
    signature: CoreType,
}

impl Start {
    pub fn nests(&self) -> &[NestId] {
        &self.code.uses.nests
    }
}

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
        start.ok_or_else(|| too_intricate(&source))
    }

    /// Asks for a definition to be in the output, whether or not anything calls it.
    pub fn include(&mut self, function: FunctionId, entry: FunctionId) -> Result<(), Diagnostic> {
        let (direct, copy) = (self.function(Version::Source, function), self.specialised.behind(entry));
        let is_exact = direct.is_some() || self.specialised.plain_copy(function, &[]) == Some(copy);
        let callee = direct.or_else(|| self.function(Version::Specialised, copy));
        let draft = callee.ok_or_else(|| too_intricate(&self.source[function]))?.draft;
        self.listed.push(Listing { function, draft, is_exact });
        Ok(())
    }
}

/// Nothing but the limits on derived functions can block a specialised function.
fn too_intricate(function: &Function) -> Diagnostic {
    Diagnostic::error(format!("`{}` copies or compares a value whose type is too intricate", function.name))
        .label(function.span, "the limit was reached in this, or in a function that it calls")
        .note("the code that copies a value is derived from its type, and this type unfolds into thousands of others")
        .help("use a list or a recursive data type in place of types that are nested in themselves many times")
}
