//! `@untagged`: a value is the first constructor that fits.
//!
//! Each is tried in turn, as in a packrat parser: whether a node fits a recursive or an untagged shape is found once and
//! remembered. So however such types nest, the time is linear in the value.

use std::ops::Range;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::{Encoder, Fit, Problem, Purpose, Task};
use crate::ir::Tagging;
use crate::program::values::memory::Exhausted;
use crate::program::values::node::Json;
use crate::program::values::shapes::ShapeId;

/// About what one level of trials takes on the stack.
const TRIAL_BYTES: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Trials {
    /// By node and shape. If an untagged one fits, the number is the position of its constructor.
    verdicts: FxHashMap<(usize, ShapeId), Fit<usize>>,
    /// The nodes of the outermost untagged value, which are those that the verdicts are about.
    nodes: Range<usize>,
    depth: usize,
}

impl Encoder<'_> {
    pub(super) fn untagged(&mut self, index: usize, json: Json<&str>, shape: ShapeId) -> Fit {
        let end = self.ends()?.of(index);
        if self.purpose != Purpose::Checking && !self.trials.nodes.contains(&index) {
            self.trials.forget(index..end);
        }
        let position = self.choose(index, json, shape)?;
        if self.purpose == Purpose::Checking {
            self.next = end;
            return Ok(());
        }
        self.constructor(index, json, shape, position)
    }

    fn choose(&mut self, index: usize, json: Json<&str>, shape: ShapeId) -> Fit<usize> {
        if let Some(verdict) = self.trials.verdicts.get(&(index, shape)) {
            return *verdict;
        }
        // Meanwhile it does not fit, so `data T = A T | B Int` does not try `A` for ever.
        let mut verdict = Problem::NoneFits.at(index, shape);
        self.remember(index, shape, verdict)?;
        for position in 0..self.shapes[shape].variants.len() {
            match self.try_constructor(index, json, shape, position) {
                Err(mismatch) if mismatch.is_fatal() => return Err(mismatch),
                Err(_) => continue,
                Ok(()) => verdict = Ok(position),
            }
            break;
        }
        self.remember(index, shape, verdict).and(verdict)
    }

    pub(super) fn try_constructor(&mut self, index: usize, json: Json<&str>, shape: ShapeId, position: usize) -> Fit {
        self.room.less(self.trials.depth * TRIAL_BYTES)?;
        self.trials.depth += 1;
        let fit = self.check(|encoder| encoder.constructor(index, json, shape, position));
        self.trials.depth -= 1;
        fit
    }

    /// Whether `start` and its tasks succeed. What they write is dropped.
    pub(super) fn check(&mut self, start: impl FnOnce(&mut Self) -> Fit) -> Fit {
        let (written, purpose) = (self.pieces.len(), std::mem::replace(&mut self.purpose, Purpose::Checking));
        let fit = deep(|| self.complete(start));
        self.pieces.truncate(written);
        self.purpose = purpose;
        fit
    }

    /// The node at `index` as one constructor: its one field, an array of several, or for none `null` or its name.
    fn constructor(&mut self, index: usize, json: Json<&str>, shape: ShapeId, position: usize) -> Fit {
        let named = self.constructors(shape).filter(|constructors| constructors.is_renamed[position]);
        self.next = match (self.shapes[shape].variants[position].fields.len(), json, named) {
            (1, _, _) => index,
            (0, Json::Null, None) => index + 1,
            (0, Json::String(name), Some(named)) if named.tags.position(name) == Some(position) => index + 1,
            (fields @ 2.., Json::Array(count), _) if count == fields => index + 1,
            _ => return Problem::NotFields(position).at(index, shape),
        };
        self.variant(shape, position)
    }

    /// Passes over a node that has been checked at this shape before. Otherwise, sees to it that the verdict is kept.
    pub(super) fn is_known_to_fit(&mut self, index: usize, shape: ShapeId) -> Fit<bool> {
        let is_untagged = self.constructors(shape).is_some_and(|it| it.tagging == Tagging::Untagged);
        if is_untagged || !self.shapes[shape].is_recursive || self.tape.nodes[index].children() == 0 {
            return Ok(false);
        }
        match self.trials.verdicts.get(&(index, shape)).copied().transpose()? {
            Some(_) => self.next = self.ends()?.of(index),
            None => return self.plan(Task::Fits(index, shape)).map(|()| false),
        }
        Ok(true)
    }

    pub(super) fn remember(&mut self, index: usize, shape: ShapeId, verdict: Fit<usize>) -> Fit {
        let verdicts = &mut self.trials.verdicts;
        self.room.less(2 * verdicts.len() * size_of::<((usize, ShapeId), Fit<usize>)>())?;
        verdicts.try_reserve(1).map_err(Exhausted::from)?;
        verdicts.insert((index, shape), verdict);
        Ok(())
    }
}

impl Trials {
    fn forget(&mut self, nodes: Range<usize>) {
        // Clearing takes as long as the table is large, so a large one is not kept.
        const SMALL: usize = 64;
        self.verdicts.clear();
        self.verdicts.shrink_to(SMALL);
        self.nodes = nodes;
    }
}
