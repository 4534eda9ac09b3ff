//! What each dimension of a type counts, in the terms in which a caller can measure a value.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::layout::{Dimension, LayoutId};
use super::table::Layouts;
use crate::bounds::formula::Aggregate;

/// A dimension is at most this measure of the part that `fields` lead to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MeasuredPart {
    pub fields: Vec<usize>,
    pub aggregate: Aggregate,
    /// All that the dimension counts is in one recursive value, or it is a maximum over such values.
    is_single: bool,
}

impl MeasuredPart {
    /// A part that takes in both.
    fn with(self, other: MeasuredPart) -> MeasuredPart {
        let shared = self.fields.iter().zip(&other.fields).take_while(|(one, other)| one == other).count();
        let aggregate = if self.aggregate == other.aggregate { self.aggregate } else { Aggregate::Whole };
        MeasuredPart { fields: self.fields[..shared].to_vec(), aggregate, is_single: self.is_single && other.is_single }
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
                add(own, MeasuredPart { fields: vec![], aggregate: Aggregate::Total(0), is_single: true });
            }
            for flow in shape.flows.iter().filter(|flow| members.binary_search(&shape.fields[flow.field]).is_err()) {
                let Some(inner) = self.of(shape.fields[flow.field])[flow.from].clone() else { continue };
                let is_peak = matches!(dimensions[flow.to], Dimension::Peak { .. });
                let is_alone = || !is_recursive && shape.flows.iter().filter(|it| it.to == flow.to).count() == 1;
                let is_single = inner.is_single && (is_peak || is_alone());
                let aggregate = match inner.aggregate {
                    Aggregate::Whole => Aggregate::Whole,
                    Aggregate::Total(level) | Aggregate::Longest(level) => {
                        let level = level + usize::from(is_recursive);
                        if is_peak && is_single { Aggregate::Longest(level) } else { Aggregate::Total(level) }
                    }
                };
                let fields = if has_one_shape { [vec![flow.field], inner.fields].concat() } else { vec![] };
                add(flow.to, MeasuredPart { fields, aggregate, is_single });
            }
        }
        parts.into()
    }
}
