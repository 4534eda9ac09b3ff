//! From the arguments to values, and from a value to the result.

use super::value::{Head, Value};
use super::{Evaluator, Flow, mismatch};
use crate::{Data, Piece};

impl Evaluator<'_, '_> {
    pub(super) fn call(&mut self, arguments: &[Data]) -> Flow<Data> {
        let mut value = self.definition(self.subject.entry)?;
        for argument in arguments {
            let argument = self.load(argument)?;
            value = self.apply(value, argument)?;
        }
        self.unload(&value)
    }

    fn load(&mut self, argument: &Data) -> Flow<Value> {
        let mut values = Vec::new();
        for &piece in argument.pieces().iter().rev() {
            self.work(1)?;
            let mut part = || values.pop().expect("data has every part");
            let value = match piece {
                Piece::Unit => Value::atom(Head::Identity),
                Piece::Word(word) => Value::atom(Head::Word(word)),
                Piece::Left => Value::new(Head::Left, [part()]),
                Piece::Right => Value::new(Head::Right, [part()]),
                Piece::Pair => Value::new(Head::Pair, [part(), part()]),
            };
            values.push(value);
        }
        Ok(values.pop().expect("data is one value"))
    }

    fn unload(&mut self, value: &Value) -> Flow<Data> {
        let (mut pieces, mut pending) = (Vec::new(), vec![value]);
        while let Some(value) = pending.pop() {
            pieces.push(match value.head {
                Head::Identity => Piece::Unit,
                Head::Word(word) => Piece::Word(word),
                Head::Left => Piece::Left,
                Head::Right => Piece::Right,
                Head::Pair => Piece::Pair,
                head => return Err(mismatch(head)),
            });
            pending.extend(value.parts().iter().rev());
            self.other_bytes += size_of::<Piece>();
            self.work(1)?;
        }
        Ok(Data::new(pieces).expect("each construct has its parts"))
    }
}
