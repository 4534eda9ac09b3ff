//! What arithmetic and comparisons tell: constants are folded, and `a < b` on `Nat` is a fact about sizes.

use std::cmp::Ordering;

use soft_runtime::WordOp;

use super::clauses::{Event, Path};
use super::state::{Execution, Outcomes};
use super::symbolic::{Known, Value};
use crate::bounds::sizes::dimensions::LayoutId;
use crate::bounds::sizes::effort::Effort;
use crate::ir::{Comparison, DataId, Type};

const SUCCESSOR: usize = 1;

impl Execution<'_, '_> {
    /// Counting up and down is enough to see that `drop 1` drops something.
    pub fn calculate(&mut self, int: LayoutId, operator: WordOp, left: Value, right: Value) -> Value {
        match (operator, self.words([left, right])) {
            (WordOp::Add, Some((left, right))) => self.word(int, left.wrapping_add(right)),
            (WordOp::Subtract, Some((left, right))) => self.word(int, left.wrapping_sub(right)),
            _ => self.capped(int, |_| vec![]),
        }
    }

    fn words(&self, operands: [Value; 2]) -> Option<(i64, i64)> {
        match operands.map(|operand| &self.value(operand).known) {
            [Known::Word(left), Known::Word(right)] => Some((*left, *right)),
            _ => None,
        }
    }

    pub fn compare(
        &mut self,
        bool: LayoutId,
        test: Comparison,
        ty: &Type,
        operands: [Value; 2],
        path: Path,
    ) -> Outcomes {
        let Some(orders) = self.orders(ty, operands, path) else { return vec![(path, self.capped(bool, |_| vec![]))] };
        orders.into_iter().map(|(path, it)| (path, self.construct(bool, holds(test, it).into(), vec![]))).collect()
    }

    /// Every order that the operands can be in, if that tells something about them.
    fn orders(&mut self, ty: &Type, [left, right]: [Value; 2], path: Path) -> Option<Outcomes<Ordering>> {
        if self.context.effort == Effort::Quick {
            return None;
        }
        if let Some((left, right)) = self.words([left, right]) {
            return Some(vec![(path, left.cmp(&right))]);
        }
        if let Some(orders) = self.against_constant(left, right, path) {
            return Some(orders);
        }
        if let Some(orders) = self.against_constant(right, left, path) {
            return Some(orders.into_iter().map(|(path, order)| (path, order.reverse())).collect());
        }
        matches!(ty, Type::Data(DataId::NAT, _)).then(|| {
            let less = self.assume_less(left, right, path).map(|path| (path, Ordering::Less));
            let greater = self.assume_less(right, left, path).map(|path| (path, Ordering::Greater));
            let at_most = self.assume_at_most(left, right, path);
            let equal = (self.assume_at_most(right, left, at_most), Ordering::Equal);
            less.into_iter().chain(greater).chain([equal]).collect()
        })
    }

    /// Comparing with a constructor that has no fields, as in `xs == []`, is the same as a `case`.
    fn against_constant(&mut self, value: Value, constant: Value, path: Path) -> Option<Outcomes<Ordering>> {
        let (constant, _) = self.constructor_of(constant, path).filter(|(_, fields)| fields.is_empty())?;
        let constructors = 0..self.context.layouts[self.value(value).layout].shapes.len();
        Some(constructors.filter_map(|it| Some((self.assume(value, it, path)?.0, it.cmp(&constant)))).collect())
    }

    fn assume_less(&mut self, small: Value, large: Value, path: Path) -> Option<Path> {
        let (path, fields) = self.assume(large, SUCCESSOR, path)?;
        Some(self.assume_at_most(small, fields[0], path))
    }

    fn assume_at_most(&mut self, small: Value, large: Value, path: Path) -> Path {
        let difference = self.value(small).sizes[0].minus(&self.value(large).sizes[0]);
        self.paths.extend(path, Event::Compared(difference), true)
    }
}

fn holds(test: Comparison, order: Ordering) -> bool {
    match test {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}
