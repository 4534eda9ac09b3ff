//! The types of the operations on words.

use super::builtin::Builtin::{Int, One, Plus, Tensor};
use super::graph::{Graph, Shape, Ty};
use crate::WordOp;
use crate::calculus::word::Answer;

impl Graph {
    pub fn operation(&mut self, operation: WordOp) -> Ty {
        let (int, one) = (self.builtin(Int, &[]), self.builtin(One, &[]));
        let boolean = self.builtin(Plus, &[one, one]);
        let result = match operation.apply(0, 0) {
            Answer::Word(_) => int,
            Answer::Bool(_) => boolean,
            Answer::Order(_) => self.builtin(Plus, &[one, boolean]),
            Answer::Copies(_) => self.builtin(Tensor, &[int, int]),
            Answer::Boxed(_) => self.share(Shape::Bang(int)),
        };
        (0..operation.arity()).fold(result, |result, _| self.arrow(int, result))
    }
}
