//! Says why a value was refused, and for an `@untagged` type what each constructor wanted.

use super::wording::{MAX_CHOICES, Wording};
use super::{Encoder, Mismatch, Problem};
use crate::ir::DataType;
use crate::program::values::memory::Exhausted;
use crate::program::values::node::{Json, Node};

/// A message shows at most this many bytes at each end of a path.
const MAX_PATH_END: usize = 100;

/// Why a value does not fit its type.
pub struct Refusal {
    /// The node at fault, and the way to it.
    pub node: usize,
    pub path: String,
    pub message: String,
    /// What each constructor wanted, if the type is `@untagged`.
    pub notes: Vec<String>,
}

impl Encoder<'_> {
    pub fn explain(&mut self, data: &[DataType], mismatch: Mismatch) -> Result<Refusal, Exhausted> {
        if let Problem::Exhausted(exhausted) = mismatch.problem {
            return Err(exhausted);
        }
        let wording = Wording { data, shapes: self.shapes, tape: self.tape, ends: self.tape.try_ends()? };
        let mut notes = self.alternatives(&wording, mismatch);
        // If untagged types nest, the likely fault is in the one that got furthest.
        if let Some(furthest) = std::iter::successors(Some(mismatch), |&outer| self.further(outer)).skip(1).last() {
            notes.push(format!("further in, at {}", placed(&wording.path(furthest), wording.message(furthest))));
            notes.extend(self.alternatives(&wording, furthest));
        }
        Ok(Refusal { node: mismatch.node, path: wording.path(mismatch), message: wording.message(mismatch), notes })
    }

    /// A line for each constructor that was tried, with the path from the value that it was tried on.
    fn alternatives(&mut self, wording: &Wording, outer: Mismatch) -> Vec<String> {
        let start = wording.path(outer).len();
        let lines = self.attempts(outer).into_iter().map(|(position, inner)| {
            let message = placed(wording.path(inner).get(start..).unwrap_or_default(), wording.message(inner));
            format!("as `{}`: {message}", wording.constructor(outer.shape, position))
        });
        lines.collect()
    }

    /// The last untagged value inside this one that made a constructor fail.
    fn further(&mut self, outer: Mismatch) -> Option<Mismatch> {
        let attempts = self.attempts(outer).into_iter().map(|(_, inner)| inner);
        attempts.filter(|inner| inner.problem == Problem::NoneFits && inner.node > outer.node).max_by_key(|it| it.node)
    }

    /// Why each constructor of an `@untagged` type failed, if that is the mismatch.
    fn attempts(&mut self, Mismatch { node, shape, problem }: Mismatch) -> Vec<(usize, Mismatch)> {
        let json = match self.tape.get(node) {
            Node::Json(json) if problem == Problem::NoneFits => json,
            Node::Field(key) if problem == Problem::NoneFits => Json::String(key),
            _ => return vec![],
        };
        self.collections.key = Some(node);
        let positions = 0..self.shapes[shape].variants.len().min(MAX_CHOICES);
        positions.filter_map(|at| Some((at, self.try_constructor(node, json, shape, at).err()?))).collect()
    }
}

/// A message, after the path to what it is about.
pub fn placed(path: &str, message: String) -> String {
    let start = path.floor_char_boundary(MAX_PATH_END);
    let end = path.ceil_char_boundary(path.len().saturating_sub(MAX_PATH_END));
    match path {
        "" => message,
        _ if start < end => format!("{}…{}: {message}", &path[..start], &path[end..]),
        _ => format!("{path}: {message}"),
    }
}
