//! The fast machine's first tier: compiles a term that maps data to data, and runs the code.
//!
//! It works from the term's structure alone. It gives up on whatever it does not understand, `stuck` included, and the
//! next tier then starts afresh. So its only duty is that a result, when it gives one, is the term's normal form.
//!
//! The [`optimiser`] takes the term to flat code, and the [`backend`] runs that. Both work on the forms in [`ir`].

mod backend;
mod interrupt;
mod ir;
mod optimiser;
#[cfg(test)]
mod tests;

pub use self::backend::{Compile, Executable, Finished};
pub use self::interrupt::{Interrupt, Unsupported};
use self::optimiser::inlining::Inlining;
use self::optimiser::storage::Layouts;
use self::optimiser::{flatten, partial, simplify, types};
use crate::engines::Subject;
use crate::engines::roles::Roles;

/// The code that applies the entry to `arity` arguments.
pub fn compile(subject: Subject, arity: usize) -> Result<Executable, Unsupported> {
    let roles = Roles::of(subject);
    let compile = |inlining: &Inlining| {
        let residual = partial::specialise(subject, &roles, inlining, arity)?;
        let mut layouts = Layouts::new(types::infer(&residual)?, &residual.walks)?;
        let flat = simplify::simplify(flatten::flatten(&residual, &mut layouts)?);
        Executable::new(flat, &layouts, residual.walks)
    };
    let mut outcome = Err(Unsupported::TooLarge);
    for inlining in Inlining::choices(subject) {
        outcome = compile(&inlining);
        // Calls only add to what must have one type.
        if outcome.is_ok() || matches!(outcome, Err(Unsupported::Untyped)) && inlining.calls_nothing() {
            break;
        }
    }
    outcome
}
