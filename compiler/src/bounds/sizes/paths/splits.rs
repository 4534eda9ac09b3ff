//! Two calls on one value may split it, as `take` and `drop` do. That is proved by executing both at once.

use super::clauses::{Event, Member, Path, Paths};
use super::guess::Guess;
use super::sites::Stop;
use super::size::Form;
use super::state::Execution;
use super::symbolic::Value;
use crate::bounds::sizes::assumption::Assumption;
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::dimensions::{Dimension, LayoutId};
use crate::bounds::sizes::pairing::{Pairing, Part};
use crate::ir::FunctionId;

/// A call is paired with at most this many earlier ones.
const MAX_PARTNERS: usize = 4;
/// Arguments are spelled out down to this many constructors, and to this many parts in all.
const MAX_DEPTH: usize = 4;
const MAX_PARTS: usize = 64;

/// The paths through one call and then the other. The outputs of each are at most zero if the calls split their value.
///
/// The calls that they make in turn are nearer their ends, so the same may be assumed of those.
pub fn execute_pair<'a>(context: &mut Context<'a>, pairing: &Pairing) -> Result<Paths, Stop<'a>> {
    let expressions = pairing.functions.iter().map(|&it| context.program[it].body.walk().count()).sum();
    let [first, second] = pairing.functions;
    let signatures = [context.signature(first)?, context.signature(second)?];
    let mut guess = Guess::nothing();
    let mut it = Execution { hypothesis: Some(pairing), ..Execution::new(context, &mut guess, expressions) };
    let (mut parts, mut made) = (pairing.arguments.iter().copied(), vec![]);
    let [ones, others] =
        signatures.each_ref().map(|signature| it.spelled(&signature.inputs.layouts, &mut parts, &mut made));
    let mut exits = vec![];
    for (path, one) in it.enter(it.frame(first), &ones, Path::start(0))? {
        for (path, other) in it.enter(it.frame(second), &others, path)? {
            exits.push((path, it.overlaps(ones[pairing.shared], [one, other])));
        }
    }
    let ([signature, _], assumption) = (signatures, Assumption::default());
    it.paths.members.push(Member { place: 0, signature, inputs: vec![], exits, assumption, classes: vec![] });
    Ok(it.paths)
}

impl Execution<'_, '_> {
    /// Goes on knowing what the call that has just given `result` splits with earlier ones.
    pub fn know_splits(&mut self, callee: FunctionId, args: &[Value], result: Value, path: Path) -> Path {
        let layout = self.value(result).layout;
        if !self.tracks_ints() || !self.context.layouts[layout].is_recursive {
            return path;
        }
        let is_shared = |&arg: &Value| {
            self.value(arg).layout == layout && args.iter().any(|&it| self.are_same(&[arg], &[it], path))
        };
        let partners = self.paths.events(path).filter_map(|event| match event {
            Event::Returned { call, args: earlier, result: first } if self.value(*first).layout == layout => {
                let shared = earlier.iter().position(is_shared).filter(|_| self.paths[*call].target.is_none())?;
                let mut arguments = vec![];
                self.spell(&[earlier, args].concat(), path, MAX_DEPTH, &mut arguments, &mut vec![]);
                Some((
                    Pairing { functions: [self.sites[*call].callee, callee], arguments, shared },
                    earlier[shared],
                    *first,
                ))
            }
            _ => None,
        });
        let partners: Vec<_> = partners.take(MAX_PARTNERS).collect();
        partners.into_iter().fold(path, |path, (pairing, whole, first)| {
            let splits = self.hypothesis == Some(&pairing) || self.context.splits(pairing);
            let overlaps = if splits { self.overlaps(whole, [first, result]) } else { vec![] };
            overlaps.into_iter().fold(path, |path, overlap| self.know(path, overlap))
        })
    }

    /// For each count, how much more of it the parts have than the whole.
    fn overlaps(&self, whole: Value, [one, other]: [Value; 2]) -> Vec<Form> {
        let dimensions = self.context.layouts[self.value(whole).layout].dimensions.iter().enumerate();
        let counts = dimensions.filter(|(_, dimension)| matches!(dimension, Dimension::Count { .. }));
        counts
            .map(|(at, _)| {
                Form::sum([(1, one), (1, other), (-1, whole)].map(|(sign, it)| (sign, &self.value(it).sizes[at])))
            })
            .collect()
    }

    fn spell(&self, values: &[Value], path: Path, depth: usize, parts: &mut Vec<Part>, seen: &mut Vec<Value>) {
        for &value in values {
            let is_plain =
                depth > 0 && parts.len() < MAX_PARTS && !self.context.layouts[self.value(value).layout].is_recursive;
            match self.constructor_of(value, path).filter(|_| is_plain) {
                Some((constructor, fields)) => {
                    parts.push(Part::Constructor(constructor));
                    self.spell(&fields, path, depth - 1, parts, seen);
                }
                None => {
                    let earlier = seen.iter().position(|&it| self.are_same(&[it], &[value], path));
                    parts.push(Part::Any(earlier.unwrap_or(seen.len())));
                    seen.extend(earlier.is_none().then_some(value));
                }
            }
        }
    }

    /// The most general values that `parts` spell.
    fn spelled(
        &mut self,
        layouts: &[LayoutId],
        parts: &mut impl Iterator<Item = Part>,
        made: &mut Vec<Value>,
    ) -> Vec<Value> {
        let value = |&layout: &LayoutId| match parts.next().expect("every argument is spelled") {
            Part::Constructor(constructor) => {
                let fields = self.context.layouts[layout].shapes[constructor].fields.clone();
                let fields = self.spelled(&fields, parts, made);
                self.construct(layout, constructor, fields)
            }
            Part::Any(number) => {
                if number == made.len() {
                    made.push(self.unknown(layout));
                }
                made[number]
            }
        };
        layouts.iter().map(value).collect()
    }
}
