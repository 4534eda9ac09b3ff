//! Core definitions that are not yet linked, and what they are asked for by.

use soft_runtime::{TermId, Type as CoreType};

use crate::ir::{Comparison, DataId, FunctionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DraftId(pub usize);

impl DraftId {
    /// The numeral that every clock of a run is a copy of.
    pub const CLOCK: DraftId = DraftId(0);
}

/// The parts of a core file, in order. None refers to a later one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Constructors,
    Iterators,
    Derived,
    Program,
    Start,
}

/// A definition that goes into the output if something reaches it. It refers only to earlier drafts.
pub struct Draft {
    pub section: Section,
    pub name: String,
    pub comment: Option<String>,
    pub signature: CoreType,
    pub body: TermId,
    pub references: Vec<(DraftId, TermId)>,
    /// About how many leaves the optimiser writes out for each use of it.
    pub inlined: usize,
}

/// A definition of the source that goes into the output.
pub struct Listing {
    pub function: FunctionId,
    pub draft: DraftId,
    /// The draft is the whole definition, not a copy of it for some types or function arguments.
    pub is_exact: bool,
}

/// A small definition that compiled code is written with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Support {
    Unit,
    Constructor(DataId, usize),
    /// Adds this power of two to a `Nat`.
    Plus(usize),
    /// The identity, at a cost of this power of two.
    Pay(u64),
    Order(std::cmp::Ordering),
    /// Turns an ordering into the `Bool` that a comparison gives.
    Test(Comparison),
    Build,
    Iter,
    It,
    With,
    First,
    Second,
}

/// Which of the two programs a function belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Version {
    Source,
    Specialised,
}
