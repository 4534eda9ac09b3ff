//! Symbolic `Int`s: what each equals, its range, and what a test adds to those.

use std::ops::RangeInclusive;

use super::clauses::{Event, Path};
use super::size::{Form, Size};
use super::state::Execution;
use super::symbolic::{Known, Number, Value};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::dimensions::LayoutId;
use crate::bounds::sizes::limits::LARGEST_LITERAL;

pub type Range = RangeInclusive<i128>;

pub const ANY_WORD: Range = i64::MIN as i128..=i64::MAX as i128;

/// How far a range reaches above zero, and below.
pub fn reaches(range: &Range) -> [i128; 2] {
    [(*range.end()).max(0), (-*range.start()).max(0)]
}

fn constant(value: i128) -> Option<Form> {
    (value.abs() <= LARGEST_LITERAL).then(|| Form::constant(value))
}

impl Execution<'_, '_> {
    pub fn is_int(&self, value: Value) -> bool {
        self.tracks_ints() && self.context.layouts[self.value(value).layout].is_int()
    }

    pub fn word(&mut self, layout: LayoutId, word: i64) -> Value {
        let sides =
            if self.context.layouts[layout].is_int() { &reaches(&(word.into()..=word.into()))[..] } else { &[] };
        let tracks_ints = self.tracks_ints();
        let sizes = sides.iter().map(|&side| {
            constant(side).filter(|_| tracks_ints).unwrap_or_else(|| Form::variable(self.paths.define_word(vec![])))
        });
        let sizes = sizes.collect();
        self.add(layout, sizes, Known::Word(word))
    }

    /// How far an `Int` is above zero, and below.
    pub fn sides(&self, int: Value) -> [Form; 2] {
        [0, 1].map(|side| self.value(int).sizes[side].clone())
    }

    pub fn number(&self, int: Value) -> Number {
        let [above, below] = self.sides(int);
        let range = match self.value(int).known {
            Known::Number(ref number) => return number.clone(),
            Known::Word(word) => word.into()..=word.into(),
            _ => {
                let reach =
                    |side: &Form, otherwise: i128| if side.terms().len() == 0 { side.constant } else { otherwise };
                -reach(&below, -ANY_WORD.start())..=reach(&above, *ANY_WORD.end())
            }
        };
        Number { exact: above.minus(&below), range, identity: int, made_by: None }
    }

    /// Whether nothing at all is known of an `Int`.
    pub fn is_wild(&self, int: Value) -> bool {
        self.number(int).range == ANY_WORD && self.sides(int).iter().all(|side| self.paths.class(side) == Class::Wild)
    }

    /// A new `Int` in `range`, with these caps on its sides. It equals `exact`, if that is given.
    pub fn new_number(
        &mut self,
        layout: LayoutId,
        exact: Option<Form>,
        range: Range,
        caps: [Vec<Form>; 2],
        mut path: Path,
    ) -> (Path, Value) {
        let mut side = |(reach, caps): (i128, Vec<Form>)| {
            self.paths.define_word(constant(reach).into_iter().chain(caps).collect())
        };
        let sizes: Vec<Size> = reaches(&range).into_iter().zip(caps).map(&mut side).collect();
        let sides: Vec<Form> = sizes.iter().map(|&size| self.paths.form(size)).collect();
        let own = sides[0].minus(&sides[1]);
        if let Some(exact) = &exact {
            path = self.equate(path, &own, exact);
        }
        if sides.iter().all(|side| !side.is_zero()) {
            path = self.paths.extend(path, Event::Signed([sizes[0], sizes[1]]), false);
        }
        if let Some(least) = constant(*range.start()).filter(|least| least.constant > 0) {
            path = self.know(path, least.minus(&own));
        }
        let [above, below] = [0, 1].map(|side| if sides[side].is_zero() { 0 } else { i128::MAX });
        let range = (*range.start()).max(-below)..=(*range.end()).min(above);
        let number = Number { exact: exact.unwrap_or(own), range, identity: Value(self.values.len()), made_by: None };
        (path, self.add(layout, sides, Known::Number(number)))
    }

    /// Goes on knowing that `form` is at most zero. That alone is no reason to keep paths apart.
    pub fn know(&mut self, path: Path, form: Form) -> Path {
        if form.is_never_positive() { path } else { self.paths.extend(path, Event::Compared(form), false) }
    }

    pub fn equate(&mut self, path: Path, one: &Form, other: &Form) -> Path {
        let path = self.know(path, one.minus(other));
        self.know(path, other.minus(one))
    }

    /// `value`, with all that the tests on `path` have shown of it.
    pub fn narrowest(&self, value: Value, path: Path) -> Value {
        let identity = self.identity(value);
        let mut events = self.paths.events(path).take_while(|_| self.value(identity).is_tested);
        let narrowed = events.find_map(|event| match *event {
            Event::Narrowed(narrowed) if self.identity(narrowed) == identity => Some(narrowed),
            _ => None,
        });
        narrowed.unwrap_or(value)
    }

    pub fn identity(&self, value: Value) -> Value {
        if let Known::Number(number) = &self.value(value).known { number.identity } else { value }
    }

    /// The way on from `path` on which `small + gap ≤ large`, if there is one. The gap is 0 or 1.
    pub fn assume_ordered(&mut self, [small, large]: [Value; 2], gap: i128, path: Path) -> Option<Path> {
        let [small, large] = [small, large].map(|int| self.narrowest(int, path));
        let [low, high] = [small, large].map(|int| self.number(int));
        let excess = Form::sum([(1, &low.exact), (-1, &high.exact), (gap, &Form::constant(1))]);
        if low.range.start() + gap > *high.range.end() || self.entails(path, &Form::constant(1).minus(&excess)) {
            return None;
        }
        let path = self.paths.extend(path, Event::Compared(excess), true);
        let ([ceiling, _], [_, floor]) = (self.sides(large), self.sides(small));
        let at_most = *low.range.start()..=(high.range.end() - gap).min(*low.range.end());
        let path = self.narrow(small, at_most, [Some(ceiling), None], path);
        let at_least = (low.range.start() + gap).max(*high.range.start())..=*high.range.end();
        Some(self.narrow(large, at_least, [None, Some(floor)], path))
    }

    /// Goes on knowing that `int` is in `range`, and that its sides have these caps.
    pub fn narrow(&mut self, int: Value, range: Range, caps: [Option<Form>; 2], mut path: Path) -> Path {
        if let Known::Word(_) = self.value(int).known {
            return path;
        }
        let mut sides = self.sides(int);
        for ((side, reach), cap) in sides.iter_mut().zip(reaches(&range)).zip(caps) {
            let rank = |form: &Form| (self.paths.class(form), form.terms().len() > 0);
            let Some(cap) = cap.into_iter().chain(constant(reach)).min_by_key(rank).filter(|it| rank(it) < rank(side))
            else {
                continue;
            };
            let capped = self.paths.define_word(vec![cap, side.clone()]);
            let capped = self.paths.form(capped);
            path = self.equate(path, side, &capped);
            *side = capped;
        }
        let number = Number { range, ..self.number(int) };
        self.values[number.identity.0].is_tested = true;
        let narrowed = self.add(self.value(int).layout, sides.into(), Known::Number(number));
        self.paths.extend(path, Event::Narrowed(narrowed), false)
    }
}
