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
use self::optimiser::storage::Layouts;
use self::optimiser::{flatten, partial, simplify, types};
use crate::DefId;
use crate::calculus::measures::UnfoldedSizes;
use crate::engines::Subject;

/// If inlining would add more subterms than this to a program, its large definitions are called instead.
const INLINED_PROGRAM: u64 = 100_000;
const INLINED_DEFINITION: u64 = 1_000;

/// The code that applies the entry to `arity` arguments.
pub fn compile(subject: Subject, arity: usize) -> Result<Executable, Unsupported> {
    let compile = |is_called: &dyn Fn(DefId) -> bool| {
        let residual = partial::specialise(subject, arity, is_called)?;
        let mut layouts = Layouts::new(types::infer(&residual)?)?;
        let (flat, detours) = simplify::simplify(flatten::flatten(&residual, &mut layouts)?);
        Executable::new(flat, &detours, &layouts)
    };
    // A definition that is called has one type, so inlining succeeds more often, where it is affordable.
    let sizes = UnfoldedSizes::whole(subject.checked);
    let swells = sizes[subject.entry] > INLINED_PROGRAM + 2 * subject.checked.module.term_count() as u64;
    let with_calls = swells.then(|| compile(&|definition| sizes[definition] > INLINED_DEFINITION).ok()).flatten();
    with_calls.map_or_else(|| compile(&|_| false), Ok)
}
