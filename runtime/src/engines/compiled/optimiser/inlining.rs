//! Decides which functions are called, and not inlined, so that the code stays in proportion to the term.
//!
//! A function that is called has one type. So a small program is inlined whole, and in a large one the polymorphic
//! definitions are inlined for as long as that is affordable.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engines::Subject;
use crate::{DefId, Definition, Module, Term, TermId, Type, VarId, deep};

/// A program is inlined whole if that adds at most this many subterms.
const SMALL_GROWTH: u64 = 100_000;

/// A function with at most this many subterms is always inlined.
const SMALL_FUNCTION: u64 = 200;

/// The code may stand for this many subterms, and so many more for each in the module.
const MAX_SIZE: u64 = 4_000_000;
const MAX_SIZE_PER_TERM: u64 = 100;

#[derive(Default)]
pub struct Inlining {
    pub definitions: FxHashSet<DefId>,
    /// The λs that several paths may call, such as an arm that a `let` names.
    pub lambdas: FxHashSet<TermId>,
    /// Whether every function that is passed as an argument is called too.
    pub arguments: bool,
    /// The subterms of the entry and of the called functions, with all else written out.
    pub size: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Calls {
    Nothing,
    /// The large functions whose signature has no `∀`.
    Monomorphic,
    /// Those, and every function that is an argument. One that is inlined on two paths doubles with each that is nested in it.
    AndArguments,
    AllLarge,
}

impl Inlining {
    /// The choices that are affordable, the most promising first.
    pub fn choices(subject: Subject) -> impl Iterator<Item = Inlining> {
        let terms = subject.checked.module.term_count() as u64;
        let is_small = Inlining::of(subject, Calls::Nothing).size <= SMALL_GROWTH + 2 * terms;
        let mut order = [Calls::Monomorphic, Calls::AndArguments, Calls::AllLarge, Calls::Nothing];
        order.rotate_right(is_small.into());
        let choices = order.into_iter().map(move |calls| Inlining::of(subject, calls));
        choices.filter(move |choice| choice.size <= MAX_SIZE + MAX_SIZE_PER_TERM * terms)
    }

    pub fn calls_nothing(&self) -> bool {
        self.definitions.is_empty() && self.lambdas.is_empty() && !self.arguments
    }

    fn of(subject: Subject, calls: Calls) -> Inlining {
        let module = subject.checked.module;
        let (sizes, arm_sizes, chosen) = Default::default();
        let mut planner = Planner { module, calls, sizes, arm_sizes, chosen };
        let size = planner.definition(subject.entry);
        Inlining {
            size: planner.chosen.size.saturating_add(size),
            arguments: calls == Calls::AndArguments,
            ..planner.chosen
        }
    }
}

struct Planner<'a> {
    module: &'a Module,
    calls: Calls,
    /// What a use of each definition adds, and of each variable that stands for a λ.
    sizes: FxHashMap<DefId, u64>,
    arm_sizes: FxHashMap<VarId, u64>,
    chosen: Inlining,
}

impl Planner<'_> {
    fn definition(&mut self, id: DefId) -> u64 {
        if let Some(&size) = self.sizes.get(&id) {
            return size;
        }
        let Definition { signature, body, .. } = &self.module[id];
        let size = self.size(*body);
        let may_call = self.calls == Calls::AllLarge || !matches!(signature, Some(Type::Forall(..)));
        let is_called = may_call && self.call_if_large(size);
        self.chosen.definitions.extend(is_called.then_some(id));
        *self.sizes.entry(id).or_insert(if is_called { 1 } else { size })
    }

    fn call_if_large(&mut self, size: u64) -> bool {
        let is_called = self.calls != Calls::Nothing && size > SMALL_FUNCTION;
        self.chosen.size = self.chosen.size.saturating_add(if is_called { size } else { 0 });
        is_called
    }

    fn size(&mut self, term: TermId) -> u64 {
        deep(|| match self.module[term] {
            Term::Def(definition) => self.definition(definition),
            Term::Var(var) => self.arm_sizes.get(&var).copied().unwrap_or(1),
            Term::Let { value, var, body } if matches!(self.module[value], Term::Lambda { .. }) => {
                let size = self.size(value);
                if self.call_if_large(size) {
                    self.chosen.lambdas.insert(value);
                } else {
                    self.arm_sizes.insert(var, size);
                }
                self.size(body).saturating_add(1)
            }
            other => other.children().map(|part| self.size(part)).fold(1, u64::saturating_add),
        })
    }
}
