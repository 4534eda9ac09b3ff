//! What a path has worked out before. Everything is pure, so the same question about the same values has the same answer.

use std::cmp::Ordering;

use soft_runtime::WordOp;

use super::clauses::{Event, Path};
use super::state::Execution;
use super::symbolic::{Known, Value};
use crate::ir::FunctionId;

/// Two values are compared down to this many constructors.
const MAX_DEPTH: usize = 4;

impl Execution<'_, '_> {
    /// Whether they are known to be equal, one by one.
    pub fn are_same(&self, ones: &[Value], others: &[Value], path: Path) -> bool {
        self.are_same_within(ones, others, path, MAX_DEPTH)
    }

    fn are_same_within(&self, ones: &[Value], others: &[Value], path: Path, depth: usize) -> bool {
        ones.iter().zip(others).all(|(&one, &other)| {
            if self.identity(one) == self.identity(other) {
                return true;
            }
            if depth == 0 || self.value(one).layout != self.value(other).layout {
                return false;
            }
            match (self.words([one, other]), self.constructor_of(one, path), self.constructor_of(other, path)) {
                (Some((one, other)), ..) => one == other,
                (_, Some(one), Some(other)) => {
                    one.0 == other.0 && self.are_same_within(&one.1, &other.1, path, depth - 1)
                }
                _ => false,
            }
        })
    }

    pub fn computed_before(&self, operator: WordOp, operands: [Value; 2], path: Path) -> Option<Value> {
        let is_it = |value: &Value| match &self.value(*value).known {
            Known::Number(number) => {
                number.made_by.is_some_and(|it| it.0 == operator && self.are_same(&it.1, &operands, path))
            }
            _ => false,
        };
        let mut computed =
            self.paths.events(path).filter_map(|it| if let Event::Computed(value) = it { Some(*value) } else { None });
        computed.find(is_it).map(|value| self.narrowest(value, path))
    }

    pub fn returned_before(&self, callee: FunctionId, given: &[Value], path: Path) -> Option<Value> {
        self.paths.events(path).find_map(|event| match event {
            Event::Returned { call, args, result }
                if self.sites[*call].callee == callee && self.are_same(args, given, path) =>
            {
                Some(self.narrowest(*result, path))
            }
            _ => None,
        })
    }

    /// The orders of two values that the path's earlier comparisons of them leave open.
    pub fn open_orders(&self, [left, right]: [Value; 2], path: Path) -> Vec<Ordering> {
        if self.are_same(&[left], &[right], path) {
            return vec![Ordering::Equal];
        }
        let mut open = vec![Ordering::Less, Ordering::Equal, Ordering::Greater];
        for event in self.paths.events(path) {
            let Event::Tested { test, operands, result } = event else { continue };
            let Some((answer, _)) = self.constructor_of(*result, path) else { continue };
            if self.are_same(operands, &[left, right], path) {
                open.retain(|&order| usize::from(test.holds(order)) == answer);
            } else if self.are_same(operands, &[right, left], path) {
                open.retain(|&order| usize::from(test.holds(order.reverse())) == answer);
            }
        }
        open
    }
}
