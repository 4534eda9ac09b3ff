//! The fast machine's first tier: compiles a term that maps data to data, and runs the code.
//!
//! It works from the term's structure alone, and trusts no name or signature. It gives up on whatever it does not
//! understand, `stuck` included, and the general machine then starts afresh. So its only duty is that a result, when it
//! gives one, is the term's normal form.
//!
//! The [`optimiser`] takes the term to flat code, and the [`backend`] runs that. Both work on the forms in [`ir`].

mod backend;
mod ir;
mod optimiser;
#[cfg(test)]
mod tests;

use self::backend::{generate, interpreter, ownership};
use self::optimiser::layout::Layouts;
use self::optimiser::{flatten, partial, simplify, types};
use crate::calculus::measures::UnfoldedSizes;
use crate::calculus::meter::Meter;
use crate::{Data, DefId, RunError, WellFormed};

/// If inlining would add more subterms than this to a program, its large definitions are called instead.
const INLINED_PROGRAM: u64 = 100_000;
const INLINED_DEFINITION: u64 = 1_000;

/// Why this tier gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unsupported {
    /// Some value is used in two ways that no one type allows.
    Untyped,
    /// Compiling would take too long.
    TooLarge,
    /// The run came to `stuck`. Only the general machine can tell whether that reaches the normal form.
    Stuck,
    /// The result holds a box or a function.
    NotData,
}

/// Why a run gave no result.
#[derive(Debug)]
enum Interrupt {
    GaveUp(#[cfg_attr(not(test), expect(dead_code, reason = "only tests ask why"))] Unsupported),
    /// The heap or the stack cannot grow.
    Full,
    Stopped(RunError),
}

impl From<Unsupported> for Interrupt {
    fn from(reason: Unsupported) -> Interrupt {
        Interrupt::GaveUp(reason)
    }
}

impl From<RunError> for Interrupt {
    fn from(error: RunError) -> Interrupt {
        Interrupt::Stopped(error)
    }
}

/// The normal form of `entry` applied to `arguments`, or `None` if this tier gives up.
pub fn run(
    checked: &WellFormed,
    entry: DefId,
    arguments: &[Data],
    meter: &mut Meter,
) -> Result<Option<Data>, RunError> {
    match attempt(checked, entry, arguments, meter) {
        Ok(result) => Ok(Some(result)),
        Err(Interrupt::GaveUp(_)) => {
            meter.reset();
            Ok(None)
        }
        Err(Interrupt::Full) => Err(RunError::OutOfMemory { limit: meter.memory_limit() }),
        Err(Interrupt::Stopped(error)) => Err(error),
    }
}

fn attempt(checked: &WellFormed, entry: DefId, arguments: &[Data], meter: &mut Meter) -> Result<Data, Interrupt> {
    let compile = |is_called: &dyn Fn(DefId) -> bool| -> Result<_, Unsupported> {
        let residual = partial::specialise(checked, entry, arguments.len(), is_called)?;
        let mut layouts = Layouts::new(types::infer(&residual, arguments)?)?;
        let (flat, detours) = simplify::simplify(flatten::flatten(&residual, &mut layouts)?);
        Ok((generate::generate(&ownership::assign(flat))?, layouts, detours))
    };
    // A definition that is called has one type, so inlining succeeds more often, where it is affordable.
    let sizes = UnfoldedSizes::whole(checked);
    let swells = sizes[entry] > INLINED_PROGRAM + 2 * checked.module.term_count() as u64;
    let with_calls = swells.then(|| compile(&|definition| sizes[definition] > INLINED_DEFINITION).ok()).flatten();
    let (code, layouts, detours) = with_calls.map_or_else(|| compile(&|_| false), Ok)?;
    interpreter::run(&code, &layouts, &detours, arguments, meter)
}
