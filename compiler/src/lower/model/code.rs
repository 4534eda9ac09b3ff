//! A core term under construction.

use soft_runtime::{TermId, Type as CoreType};

use super::local::Local;
use super::nest::NestId;
use super::uses::Uses;

pub struct Code {
    pub term: TermId,
    pub uses: Uses,
}

impl Code {
    /// The variable that is the whole of this code, if one is.
    pub fn as_local(&self) -> Option<Local> {
        let (&local, holes) = self.uses.locals.first_key_value()?;
        (holes[..] == [self.term]).then_some(local)
    }

    pub fn mentions(&self, local: Local) -> bool {
        self.uses.locals.contains_key(&local)
    }
}

/// A root as a function of plain data, which has yet to be given its clocks.
pub struct Start {
    pub(in crate::lower) code: Code,
    pub(in crate::lower) signature: CoreType,
}

impl Start {
    pub fn nests(&self) -> &[NestId] {
        &self.code.uses.nests
    }
}
