//! Makes symbolic values, and takes them apart.

use super::clauses::{Event, Path};
use super::size::{Form, Origin, Size};
use super::state::Execution;
use super::symbolic::{Known, Symbolic, Value};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::dimensions::{Dimension, Family, Layout, LayoutId};
use crate::bounds::sizes::signature::{SlotKind, Slots};

/// A form with more terms, or a larger coefficient, gets a name. That keeps forms short and rules out overflow.
const MAX_TERMS: usize = 64;
const MAX_COEFFICIENT: i128 = 1 << 20;

/// Longer literals are known only by their sizes.
const MAX_SPELLED: usize = 8;

const NIL: usize = 0;
const CONS: usize = 1;

impl Execution<'_, '_> {
    pub fn value(&self, value: Value) -> &Symbolic {
        &self.values[value.0]
    }

    pub fn add(&mut self, layout: LayoutId, sizes: Vec<Form>, known: Known) -> Value {
        self.values.push(Symbolic { layout, sizes, known, is_tested: false });
        Value(self.values.len() - 1)
    }

    pub fn unknown(&mut self, layout: LayoutId) -> Value {
        self.capped(layout, |_| vec![])
    }

    /// A value of which only the caps on each dimension are known.
    pub fn capped(&mut self, layout: LayoutId, mut caps: impl FnMut(usize) -> Vec<Form>) -> Value {
        let first = self.paths.sizes.len();
        let mut sizes = vec![];
        for (index, dimension) in self.context.layouts[layout].dimensions.iter().enumerate() {
            let mut caps = caps(index);
            match *dimension {
                Dimension::Peak { total, .. } => caps.push(Form::variable(Size(first + total))),
                Dimension::Tag => caps.push(Form::constant(1)),
                Dimension::Count { .. } => {}
                Dimension::Extreme(_) => {
                    let size = self.paths.define_word(caps);
                    sizes.push(self.paths.form(size));
                    continue;
                }
            }
            sizes.push(Form::variable(self.paths.define(Origin::Capped, caps)));
        }
        self.add(layout, sizes, Known::Nothing { matched: false })
    }

    /// New values that fill `slots`, and the size in each slot. One without a class may be anything.
    pub fn fill(
        &mut self,
        slots: &Slots,
        classes: &[Class],
        origin: impl Fn(usize) -> Origin,
    ) -> (Vec<Value>, Vec<Size>) {
        let first = self.paths.sizes.len();
        let values: Vec<_> = slots.layouts.iter().map(|&layout| self.capped(layout, |_| vec![])).collect();
        for (index, slot) in slots.slots.iter().enumerate() {
            if let SlotKind::Widest(_, members) = &slot.kind {
                let widest = Form::variable(self.paths.define(Origin::Capped, vec![]));
                members.iter().for_each(|member| self.paths.sizes[first + member].caps.push(widest.clone()));
            }
            let size = &mut self.paths.sizes[first + index];
            size.origin = origin(index);
            if slot.is_word() {
                size.class = classes.get(index).copied().unwrap_or(Class::Wild);
                size.caps.extend((size.class == Class::Zero).then_some(Form::ZERO));
            }
        }
        let mut sizes = (first..).map(Size);
        for value in &values {
            self.values[value.0]
                .sizes
                .iter_mut()
                .zip(&mut sizes)
                .for_each(|(form, size)| *form = self.paths.form(size));
        }
        (values, (first..self.paths.sizes.len()).map(Size).collect())
    }

    /// What `values` put in each of `slots`.
    pub fn measure(&mut self, slots: &Slots, values: &[Value]) -> Vec<Form> {
        let mut forms: Vec<Form> = values.iter().flat_map(|&value| self.value(value).sizes.clone()).collect();
        for slot in &slots.slots[forms.len()..] {
            let SlotKind::Widest(family, members) = &slot.kind else { unreachable!("the dimensions come first") };
            let widest = self.largest(members.iter().map(|&member| forms[member].clone()).collect(), *family);
            forms.push(widest);
        }
        forms
    }

    pub fn one_of(&mut self, forms: Vec<Form>) -> Form {
        self.at_most_one_of(forms, Origin::OneOf)
    }

    fn largest(&mut self, forms: Vec<Form>, family: Family) -> Form {
        let parts = |form: Form| match form.terms().next().map(|(size, _)| (size, &self.paths[size].origin)) {
            Some((size, Origin::Largest(parts, _))) if form == Form::variable(size) && parts.len() < MAX_SPELLED => {
                parts.clone()
            }
            _ => vec![form.clone()],
        };
        self.at_most_one_of(forms.into_iter().flat_map(parts).collect(), |forms| Origin::Largest(forms, family))
    }

    fn at_most_one_of(&mut self, forms: Vec<Form>, origin: impl FnOnce(Vec<Form>) -> Origin) -> Form {
        let mut candidates: Vec<Form> = vec![];
        for form in forms {
            if candidates.len() > MAX_TERMS {
                candidates.push(form);
            } else if !candidates.iter().any(|other| form.minus(other).is_never_positive()) {
                candidates.retain(|other| !other.minus(&form).is_never_positive());
                candidates.push(form);
            }
        }
        match candidates.len() {
            0 | 1 => candidates.pop().unwrap_or(Form::ZERO),
            _ => Form::variable(self.paths.define(origin(candidates), vec![])),
        }
    }

    /// One dimension of a value, from what goes into it.
    fn combine(&mut self, dimension: Dimension, parts: Vec<Form>) -> Form {
        match dimension {
            Dimension::Extreme(_) if !self.tracks_ints() => return Form::variable(self.paths.define_word(vec![])),
            Dimension::Extreme(side) => return self.largest(parts, side.family()),
            Dimension::Peak { family, .. } => return self.largest(parts, family),
            Dimension::Count { .. } | Dimension::Tag => {}
        }
        let sum = Form::sum(parts.iter().map(|part| (1, part)));
        if sum.terms().len() > MAX_TERMS || sum.coefficients().any(|it| it > MAX_COEFFICIENT) {
            return Form::variable(self.paths.define(Origin::Capped, vec![sum]));
        }
        sum
    }

    /// The dimensions of constructors that are stacked on each other. A field that is `None` is the next of them.
    fn stack(&mut self, layout: LayoutId, constructor: usize, rows: &[Vec<Option<Value>>]) -> Vec<Form> {
        let layout = &self.context.layouts[layout];
        let (shape, dimensions) = (&layout.shapes[constructor], layout.dimensions.clone());
        let mut parts = vec![vec![]; dimensions.len()];
        shape.own.iter().for_each(|&own| parts[own].push(Form::constant(rows.len() as i128)));
        for (fields, flow) in rows.iter().flat_map(|fields| shape.flows.iter().map(move |flow| (fields, flow))) {
            parts[flow.to].extend(fields[flow.field].map(|field| self.value(field).sizes[flow.from].clone()));
        }
        dimensions.into_iter().zip(parts).map(|(dimension, parts)| self.combine(dimension, parts)).collect()
    }

    pub fn construct(&mut self, layout: LayoutId, constructor: usize, fields: Vec<Value>) -> Value {
        let sizes = self.stack(layout, constructor, &[fields.iter().copied().map(Some).collect()]);
        self.add(layout, sizes, Known::Constructor(constructor, fields))
    }

    pub fn list(&mut self, layout: LayoutId, items: Vec<Value>) -> Value {
        if items.len() <= MAX_SPELLED {
            let nil = self.construct(layout, NIL, vec![]);
            return items.into_iter().rfold(nil, |rest, item| self.construct(layout, CONS, vec![item, rest]));
        }
        let sizes = self.stack(layout, CONS, &items.into_iter().map(|it| vec![Some(it), None]).collect::<Vec<_>>());
        self.capped(layout, |dimension| vec![sizes[dimension].clone()])
    }

    pub fn natural(&mut self, layout: LayoutId, number: usize) -> Value {
        if number <= MAX_SPELLED {
            let zero = self.construct(layout, NIL, vec![]);
            return (0..number).fold(zero, |less, _| self.construct(layout, CONS, vec![less]));
        }
        let size = match number as i128 {
            small @ ..=MAX_COEFFICIENT => Form::constant(small),
            _ => Form::variable(self.paths.define(Origin::Literal(number), vec![])),
        };
        self.capped(layout, |_| vec![size.clone()])
    }

    /// A value that stands for any one of `values`.
    pub fn either(&mut self, values: &[Value]) -> Value {
        let layout = self.value(values[0]).layout;
        let mut sizes = vec![];
        for dimension in 0..self.context.layouts[layout].dimensions.len() {
            let forms = values.iter().map(|&value| self.value(value).sizes[dimension].clone()).collect();
            sizes.push(match self.context.layouts[layout].dimensions[dimension] {
                Dimension::Peak { family, .. } => self.largest(forms, family),
                _ => self.one_of(forms),
            });
        }
        self.capped(layout, |dimension| vec![sizes[dimension].clone()])
    }

    /// The constructor and the fields of `value`, if `path` knows them.
    pub fn constructor_of(&self, value: Value, path: Path) -> Option<(usize, Vec<Value>)> {
        match &self.value(value).known {
            Known::Constructor(constructor, fields) => Some((*constructor, fields.clone())),
            Known::Nothing { matched: true } => self.paths.events(path).find_map(|event| match *event {
                Event::Matched { value: matched, built, .. } if matched == value => self.constructor_of(built, path),
                _ => None,
            }),
            Known::Nothing { matched: false } | Known::Word(_) | Known::Number(_) => None,
        }
    }

    /// The way on from `path` on which `value` has this constructor, if it can have, and its fields.
    pub fn assume(&mut self, value: Value, constructor: usize, path: Path) -> Option<(Path, Vec<Value>)> {
        if let Some((known, fields)) = self.constructor_of(value, path) {
            return (known == constructor).then_some((path, fields));
        }
        let (layout, whole) = (self.value(value).layout, self.value(value).sizes.clone());
        let shape = self.context.layouts[layout].shapes[constructor].clone();
        let mut caps = vec![vec![]; shape.fields.len()];
        // A peak follows its total, and is the better cap.
        shape.flows.iter().rev().for_each(|flow| caps[flow.field].push((flow.from, &whole[flow.to])));
        let mut fields = vec![];
        for (&layout, caps) in shape.fields.iter().zip(caps) {
            fields.push(
                self.capped(layout, |it| caps.iter().filter(|cap| cap.0 == it).map(|cap| cap.1.clone()).collect()),
            );
        }
        // An `Int` that alone makes up a dimension is that dimension.
        let Layout { dimensions, is_recursive, .. } = &self.context.layouts[layout];
        for flow in
            shape.flows.iter().filter(|flow| !is_recursive && matches!(dimensions[flow.to], Dimension::Extreme(_)))
        {
            if shape.flows.iter().filter(|other| other.to == flow.to).count() == 1 {
                self.values[fields[flow.field].0].sizes[flow.from] = whole[flow.to].clone();
            }
        }
        let built = self.construct(layout, constructor, fields.clone());
        let layout = &self.context.layouts[layout];
        let sums =
            (0..whole.len()).filter(|&it| matches!(layout.dimensions[it], Dimension::Count { .. } | Dimension::Tag));
        let equation = |it: usize| Some((whole[it].variables().next()?, self.value(built).sizes[it].clone()));
        let event = Event::Matched { value, built, equations: sums.filter_map(equation).collect() };
        self.values[value.0].known = Known::Nothing { matched: true };
        Some((self.paths.extend(path, event, layout.has_size()), fields))
    }

    /// A comparison stops at the end of the smaller operand, or sooner.
    pub fn charge_comparison(&mut self, operands: [Value; 2], path: Path) -> Path {
        let layout = &self.context.layouts[self.value(operands[0]).layout];
        let rate =
            |dimension: &Dimension| if let Dimension::Count { compared, .. } = dimension { *compared } else { 0 };
        let rates: Vec<i128> = layout.dimensions.iter().map(|it| rate(it).into()).collect();
        self.paths.has_huge_cost |= rates.iter().any(|&rate| rate > MAX_COEFFICIENT);
        let path = path.charged(layout.compared);
        if !layout.has_size() || self.paths.has_huge_cost {
            return path;
        }
        let caps = operands.map(|operand| Form::sum(rates.iter().copied().zip(&self.value(operand).sizes)));
        let cost = self.paths.define(Origin::Capped, caps.into());
        self.paths.charge(path, &Form::variable(cost))
    }

    /// Records that a derived copy or comparison may run through `value`.
    pub fn traverse(&mut self, value: Value) {
        let Symbolic { layout, sizes, .. } = self.value(value);
        let layout = &self.context.layouts[*layout];
        let counts = layout.dimensions.iter().enumerate().filter_map(|(index, dimension)| match *dimension {
            Dimension::Count { calls, peak, .. } => Some((i128::from(calls), &sizes[peak.unwrap_or(index)])),
            Dimension::Peak { .. } | Dimension::Tag | Dimension::Extreme(_) => None,
        });
        let calls = Form::sum(counts.chain([(1, &Form::constant(layout.overhead.into()))]));
        if !calls.is_zero() {
            self.paths.traversals.push(calls);
        }
    }
}
