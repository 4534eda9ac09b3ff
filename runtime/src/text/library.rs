//! The word operations are defined in core text, so formation gets their terms from here.

use std::sync::LazyLock;

use super::read_module::read;
use crate::{FormationError, Module, WellFormed};

static LIBRARY: LazyLock<Module> =
    LazyLock::new(|| read(crate::calculus::word::DEFINITIONS).expect("the word library is core text").0);

impl<'a> WellFormed<'a> {
    /// Checks every definition, and reports the first fault.
    pub fn check(module: &'a Module) -> Result<Self, FormationError> {
        WellFormed::with_library(module, || &LIBRARY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus::data::weight;
    use crate::calculus::word::{Answer, WordOp};

    #[test]
    fn an_operation_counts_for_the_least_weight_that_it_removes() {
        let measures = WellFormed::check(&LIBRARY).unwrap().measures().unwrap();
        let removed = |operation: WordOp| {
            let definition = LIBRARY.find(&operation.definition()).unwrap();
            let term = u64::try_from(measures[definition.index()].weight.at(&1_u8.into())).unwrap();
            let heaviest_answer = match operation.apply(0, 0) {
                Answer::Word(_) => weight::WORD,
                Answer::Bool(_) => weight::BOOL,
                Answer::Order(_) => weight::INJECTION + weight::BOOL,
                Answer::Copies(_) => weight::PAIR + 2 * weight::WORD,
                Answer::Boxed(_) => weight::WORD + 1,
            };
            (operation, term + operation.arity() as u64 * weight::WORD - heaviest_answer)
        };
        assert_eq!(WordOp::ALL.map(|operation| (operation, operation.steps())), WordOp::ALL.map(removed));
    }
}
