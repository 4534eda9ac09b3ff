//! What each dimension of a type counts, in the terms in which a caller can measure a value.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::layout::{Dimension, Kind, LayoutId};
use super::table::Layouts;
use crate::bounds::formula::{Aggregate, MAX_STEPS, Step};

/// A dimension is at most this measure of what `path` leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MeasuredPart {
    pub path: Vec<Step>,
    pub aggregate: Aggregate,
    /// All that the dimension counts is in one recursive value, or it is a maximum over such values.
    is_single: bool,
}

impl MeasuredPart {
    /// One that takes in both.
    fn with(self, other: MeasuredPart) -> MeasuredPart {
        let shared = self.path.iter().zip(&other.path).take_while(|(one, other)| one == other).count();
        let (one, other) = (self.cut_to(shared), other.cut_to(shared));
        let aggregate = if one.aggregate == other.aggregate { one.aggregate } else { Aggregate::Whole };
        MeasuredPart { path: one.path, aggregate, is_single: one.is_single && other.is_single }
    }

    /// One with at most so many steps that takes it in. Each list that it no longer enters is one more level.
    fn cut_to(mut self, steps: usize) -> MeasuredPart {
        while self.path.len() > steps || self.path.last() == Some(&Step::Element) {
            if self.path.pop() == Some(Step::Element)
                && let Aggregate::Total(level) | Aggregate::Longest(level) = &mut self.aggregate
            {
                *level += 1;
            }
        }
        self
    }
}

/// A tag or an extreme has no part.
type PartOfEach = Rc<[Option<MeasuredPart>]>;

pub struct MeasuredParts<'l, 'a> {
    layouts: &'l Layouts<'a>,
    known: FxHashMap<LayoutId, PartOfEach>,
}

impl<'l, 'a> MeasuredParts<'l, 'a> {
    pub fn new(layouts: &'l Layouts<'a>) -> Self {
        MeasuredParts { layouts, known: FxHashMap::default() }
    }

    pub fn of(&mut self, id: LayoutId) -> PartOfEach {
        if !self.known.contains_key(&id) {
            let family = self.layouts[id].members.clone();
            let parts = deep(|| self.of_family(&family));
            self.known.extend(family.iter().map(|&member| (member, parts.clone())));
        }
        self.known[&id].clone()
    }

    fn of_family(&mut self, members: &[LayoutId]) -> PartOfEach {
        let layouts = self.layouts;
        let (dimensions, is_recursive) = (&layouts[members[0]].dimensions, layouts[members[0]].is_recursive);
        let mut parts: Vec<Option<MeasuredPart>> = vec![None; dimensions.len()];
        let mut add = |to: usize, part: MeasuredPart| {
            parts[to] = parts[to].take().into_iter().chain([part]).reduce(MeasuredPart::with)
        };
        let has_one_shape = !is_recursive && layouts[members[0]].shapes.len() == 1;
        for shape in members.iter().flat_map(|&member| &layouts[member].shapes) {
            if let Some(own) = shape.own.filter(|_| is_recursive) {
                add(own, MeasuredPart { path: vec![], aggregate: Aggregate::Total(0), is_single: true });
            }
            for flow in shape.flows.iter().filter(|flow| members.binary_search(&shape.fields[flow.field]).is_err()) {
                let Some(inner) = self.of(shape.fields[flow.field])[flow.from].clone() else { continue };
                let is_peak = matches!(dimensions[flow.to], Dimension::Peak { .. });
                let is_alone = || !is_recursive && shape.flows.iter().filter(|it| it.to == flow.to).count() == 1;
                let is_single = inner.is_single && (is_peak || is_alone());
                let steps: Option<&[Step]> = match layouts[members[0]].kind {
                    _ if has_one_shape => Some(&[Step::Field(flow.field)]),
                    Kind::Option if !is_recursive => Some(&[]),
                    Kind::List if members.len() == 1 => Some(&[Step::Element]),
                    _ => None,
                };
                let inner = if steps.is_some() { inner } else { inner.cut_to(0) };
                let aggregate = match inner.aggregate {
                    Aggregate::Whole => Aggregate::Whole,
                    Aggregate::Total(level) | Aggregate::Longest(level) => {
                        let level = level + usize::from(is_recursive && steps.is_none());
                        if is_peak && is_single { Aggregate::Longest(level) } else { Aggregate::Total(level) }
                    }
                };
                let path = [steps.unwrap_or_default(), &inner.path].concat();
                add(flow.to, MeasuredPart { path, aggregate, is_single }.cut_to(MAX_STEPS));
            }
        }
        parts.into()
    }
}
