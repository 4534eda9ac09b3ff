//! What comparisons tell: constants are folded, and `a < b` on `Nat` or `Int` is a fact about sizes.

use std::cmp::Ordering;

use super::clauses::{Event, Path};
use super::state::{Execution, Outcomes};
use super::symbolic::{Known, Value};
use crate::bounds::sizes::dimensions::LayoutId;
use crate::ir::{Comparison, DataId, Type};

const SUCCESSOR: usize = 1;

impl Execution<'_, '_> {
    pub fn words(&self, operands: [Value; 2]) -> Option<(i64, i64)> {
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
        let is_informative = self.is_int(operands[0]) && !operands.iter().all(|&int| self.is_wild(int));
        let orders = match is_informative && self.words(operands).is_none() {
            true => Some(self.orders_of_ints(test, operands, path)),
            false => self.orders(ty, operands, path),
        };
        let Some(orders) = orders else { return vec![self.remembered(bool, test, operands, path)] };
        orders.into_iter().map(|(path, it)| (path, self.construct(bool, test.holds(it).into(), vec![]))).collect()
    }

    /// The answer, if earlier comparisons settle it, or else a new one for later comparisons to find.
    fn remembered(&mut self, bool: LayoutId, test: Comparison, operands: [Value; 2], path: Path) -> (Path, Value) {
        if !self.tracks_ints() {
            return (path, self.unknown(bool));
        }
        let open = self.open_orders(operands, path);
        let settled = [false, true].into_iter().find(|&answer| open.iter().all(|&order| test.holds(order) == answer));
        let result = match settled {
            Some(answer) => self.construct(bool, answer.into(), vec![]),
            None => self.unknown(bool),
        };
        (self.paths.extend(path, Event::Tested { test, operands, result }, false), result)
    }

    /// The ways on, each with one of the orders on it. Two orders that `test` does not tell apart share a way.
    fn orders_of_ints(&mut self, test: Comparison, [left, right]: [Value; 2], path: Path) -> Outcomes<Ordering> {
        let gap = |order| i128::from(test.holds(order) != test.holds(Ordering::Equal));
        let (below, above) = (gap(Ordering::Less), gap(Ordering::Greater));
        let less = self.assume_ordered([left, right], below, path).map(|path| (path, Ordering::Less));
        let greater = self.assume_ordered([right, left], above, path).map(|path| (path, Ordering::Greater));
        let at_most = (below + above == 2).then(|| self.assume_ordered([left, right], 0, path)).flatten();
        let equal =
            at_most.and_then(|path| self.assume_ordered([right, left], 0, path)).map(|path| (path, Ordering::Equal));
        [less, greater, equal].into_iter().flatten().collect()
    }

    /// Every order that the operands can be in, if that tells something about them.
    fn orders(&mut self, ty: &Type, [left, right]: [Value; 2], path: Path) -> Option<Outcomes<Ordering>> {
        if !self.guess.precision.is_detailed {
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
