//! Machine code, by Cranelift.
//!
//! | | Pass | Gives |
//! | --- | --- | --- |
//! | 1 | [`borrowing`] | a [`counted`] program: what is lent, shared, released and reused |
//! | 2 | [`translate`] | machine code, which keeps to a [`protocol`] |
//! | 3 | [`host`] | the result, by running that code in the [`sandbox`] |

mod borrowing;
mod counted;
mod host;
mod protocol;
mod refused;
mod sandbox;
mod translate;

use self::host::Workspace;
pub use self::host::run;
pub use self::protocol::Reach;
use self::refused::Refused;
pub use self::sandbox::MachineCode;
use crate::engines::compiled::backend::heap::Shapes;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::Program;

/// Compiles a program whose entry has this many results, for the `wanted` reach or the longest that the system allows.
pub fn compile(
    program: &Program<Operand>,
    shapes: &Shapes,
    results: usize,
    wanted: Reach,
) -> Result<MachineCode, Refused> {
    let mut reaches = std::iter::successors(Some(wanted), |reach| reach.shorter());
    let reach = reaches.find(|reach| Workspace::take(*reach).map(Workspace::keep).is_ok()).ok_or(Refused)?;
    MachineCode::new(&borrowing::plan(program, results)?, shapes, reach)
}
