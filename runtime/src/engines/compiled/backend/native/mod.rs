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
use self::refused::Refused;
pub use self::sandbox::MachineCode;
use crate::engines::compiled::backend::heap::Shapes;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::Program;

/// Compiles a program whose entry has this many results.
pub fn compile(program: &Program<Operand>, shapes: &Shapes, results: usize) -> Result<MachineCode, Refused> {
    let workspace = Workspace::take(None)?;
    let reach = workspace.reach();
    workspace.keep();
    MachineCode::new(&borrowing::plan(program, results)?, shapes.frame(), reach)
}
