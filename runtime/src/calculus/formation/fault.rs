//! The ways in which a pseudo-term can fail to be a term.

use crate::calculus::term::{DefId, TermId};

/// Which rule of formation is broken, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault}")]
#[non_exhaustive]
pub struct FormationError {
    /// The rule.
    pub fault: Fault,
    /// The subterm that breaks it.
    pub at: TermId,
    /// The earlier use of the variable, if the fault is a second use.
    pub other: Option<TermId>,
    /// The definition that holds them.
    pub definition: DefId,
}

/// A broken rule. A string is the name of the variable or definition at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// `λx. t` where `x` occurs twice in `t`.
    #[error("`{0}` is used twice, but only a variable bound by `let … be !{0}` may be used more than once")]
    UsedTwice(String),
    /// `λx. t` where `x` is temporary in `t`.
    #[error("`{0}` is used inside a box, but only a variable bound by `let … be !{0}` may enter one")]
    EntersBox(String),
    /// `!t` where `x` occurs twice in `t`.
    #[error("`{0}` is used twice inside a box, but a box may use each variable from outside only once")]
    TwiceInBox(String),
    /// `!t` where `x` is temporary in `t`.
    #[error("`{0}` is used two boxes deep, but a variable may enter only one box")]
    EntersTwoBoxes(String),
    /// An application or a `let` where `x` is temporary in one part and free in the other.
    #[error("`{0}` is used inside a box and also elsewhere, but a variable that enters a box may have no other use")]
    InBoxAndElsewhere(String),
    /// A variable that both branches of a `case` use occurs twice in one of them.
    #[error("`{0}` is used in both branches of a `case`, which passes it to them by a λ, so each may use it only once")]
    SharedAndUsedTwice(String),
    /// A variable that both branches of a `case` use is temporary in one of them.
    #[error(
        "`{0}` is used in both branches of a `case`, which passes it to them by a λ, so it cannot enter a box there; \
         open its box inside each branch"
    )]
    SharedAndEntersBox(String),
    /// A variable occurs outside the scope of its binder.
    #[error("`{0}` is not bound here, but a definition must be closed")]
    Unbound(String),
    /// One variable has two binders.
    #[error("`{0}` has two binders, but each binder needs a variable of its own")]
    BoundTwice(String),
    /// A definition uses itself or a later one.
    #[error("`{0}` is not defined yet, and a definition may use only the ones before it")]
    NotYetDefined(String),
    /// One subterm has two parents, or contains itself.
    #[error("a subterm occurs in two places, but a term must be a tree")]
    NotATree,
    /// An identifier was made by another module.
    #[error("a subterm refers to a part of another module")]
    Foreign,
}
