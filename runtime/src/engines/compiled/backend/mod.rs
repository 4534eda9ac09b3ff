//! From flat code to a result.
//!
//! | | Pass | Gives |
//! | --- | --- | --- |
//! | 1 | [`ownership`] | the last use of each reference |
//! | 2 | [`generate`] | register [`code`] |
//! | 3 | [`interpreter`] | the result |
//!
//! Work that repays it goes from the first pass to `native` machine code instead, as `tiering` decides. Both tiers use
//! one [`heap`], cross one [`boundary`], and [`charge`] the same.

mod boundary;
mod charge;
mod code;
mod generate;
mod halt;
mod heap;
mod interpreter;
#[cfg(feature = "native")]
mod native;
mod ownership;
#[cfg(feature = "native")]
mod tiering;
mod walks;

use self::boundary::{Call, Signature};
use self::code::Code;
use self::heap::Shapes;
use self::walks::WalkTable;
use crate::Data;
use crate::calculus::meter::Meter;
use crate::engines::compiled::interrupt::{Interrupt, Unsupported};
use crate::engines::compiled::ir::flat::Program;
use crate::engines::compiled::optimiser::storage::Layouts;
use crate::engines::copies::Walks;

/// When machine code is made, if it can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compile {
    Never,
    WhenItPays,
    AtOnce,
}

/// The result of a run.
#[derive(Debug)]
pub struct Finished {
    pub value: Data,
    /// Whether machine code gave it.
    pub is_native: bool,
}

/// A program that is ready to run, many times and from many threads.
pub struct Executable {
    code: Code,
    signature: Signature,
    shapes: Shapes,
    walks: WalkTable,
    #[cfg(feature = "native")]
    tiering: tiering::Tiering,
}

impl Executable {
    pub fn new(program: Program, layouts: &Layouts, walks: Walks) -> Result<Executable, Unsupported> {
        let program = ownership::assign(program);
        Ok(Executable {
            code: generate::generate(&program)?,
            signature: Signature::new(layouts),
            shapes: Shapes::new(&program.kinds, program.constants),
            walks: WalkTable::new(walks, layouts),
            #[cfg(feature = "native")]
            tiering: tiering::Tiering::new(program),
        })
    }

    /// Gives up as [`Unsupported::Untyped`] if the arguments do not have the entry's types.
    #[cfg_attr(not(feature = "native"), expect(unused_variables, reason = "there is nothing to compile with"))]
    pub fn run(
        &self,
        clock: u64,
        arguments: &[Data],
        compile: Compile,
        meter: &mut Meter,
    ) -> Result<Finished, Interrupt> {
        let call = Call { signature: &self.signature, shapes: &self.shapes, walks: &self.walks, clock, arguments };
        #[cfg(feature = "native")]
        if let Some(finished) = self.tiering.run(&self.code, call, compile, meter)? {
            return Ok(finished);
        }
        let value = interpreter::run(&self.code, call, meter, u64::MAX, &mut 0)?;
        Ok(Finished { value: value.expect("no run outlasts that patience"), is_native: false })
    }
}
