//! What arithmetic tells of its result.
//!
//! A sum or a product is exact only if it does not wrap. That is shown by its range, or by the tests on its path. Or
//! else its operands seem to have bounds, and it is a *hazard*: the proof of the group must go on to bound it.

use soft_runtime::WordOp;

use super::clauses::{Event, Path};
use super::numbers::{ANY_WORD, Range, reaches};
use super::size::{Form, Origin};
use super::state::Execution;
use super::symbolic::{Known, Number, Value};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::dimensions::LayoutId;
use crate::ir::Expr;

/// A larger factor or divisor does not go into a linear program, and nor does a form with more terms.
const MAX_FACTOR: i128 = 1 << 20;
const MAX_TERMS: usize = 16;
/// How many of the `Int`s that a path has tested are tried as bounds on a result.
const MAX_WITNESSES: usize = 6;

/// A result, if integers did not wrap.
struct Ideal {
    exact: Option<Form>,
    range: Range,
    /// On its sides.
    caps: [Form; 2],
}

impl<'a> Execution<'a, '_> {
    pub fn calculate(&mut self, expr: &'a Expr, operator: WordOp, operands: [Value; 2], path: Path) -> (Path, Value) {
        let int = self.value(operands[0]).layout;
        let folded = match (operator, self.words(operands)) {
            // Counting up and down is enough to see that `drop 1` drops something.
            (WordOp::Add, Some((left, right))) => Some(left.wrapping_add(right)),
            (WordOp::Subtract, Some((left, right))) => Some(left.wrapping_sub(right)),
            (WordOp::Multiply, Some((left, right))) => Some(left.wrapping_mul(right)),
            _ => None,
        };
        if let Some(word) = folded {
            return (path, self.word(int, word));
        }
        if !operands.iter().all(|&operand| self.is_int(operand)) {
            return (path, self.unknown(int));
        }
        if let Some(earlier) = self.computed_before(operator, operands, path) {
            return (path, earlier);
        }
        let [left, right] = operands.map(|operand| self.narrowest(operand, path));
        let (path, value) = match operator {
            WordOp::Add | WordOp::Subtract => {
                let sum = self.sum(left, right, operator == WordOp::Subtract);
                self.unless_it_wraps(expr, int, sum, path)
            }
            WordOp::Multiply => self.multiply(expr, [left, right], path),
            WordOp::Divide => self.divide(left, self.number(right).range, path),
            WordOp::Remainder => self.remainder(left, right, path),
            WordOp::ShiftRight
                if let (0.., Some(places @ 0..63)) = (self.number(left).range.start(), self.literal(right)) =>
            {
                self.divide(left, 1 << places..=1 << places, path)
            }
            WordOp::And
                if let Some(mask) = [right, left].into_iter().find(|&it| *self.number(it).range.start() >= 0) =>
            {
                let [above, _] = self.sides(mask);
                self.new_number(int, None, 0..=*self.number(mask).range.end(), [vec![above], vec![]], path)
            }
            _ => self.new_number(int, None, ANY_WORD, Default::default(), path),
        };
        if let Known::Number(number) = &mut self.values[value.0].known {
            number.made_by = Some((operator, [left, right]));
        }
        (self.paths.extend(path, Event::Computed(value), false), value)
    }

    /// The same word at another type. A character's code is the one thing that is known of such a word.
    pub fn reinterpret(&mut self, layout: LayoutId, word: Value, path: Path) -> (Path, Value) {
        match self.value(word).known {
            Known::Word(word) => (path, self.word(layout, word)),
            _ if self.tracks_ints() && self.context.layouts[layout].is_int() && !self.is_int(word) => {
                self.new_number(layout, None, 0..=u32::from(char::MAX).into(), Default::default(), path)
            }
            _ => (path, self.unknown(layout)),
        }
    }

    fn literal(&self, int: Value) -> Option<i128> {
        let range = self.number(int).range;
        (range.start() == range.end()).then_some(*range.start())
    }

    fn magnitude(&self, int: Value) -> Form {
        let [above, below] = self.sides(int);
        above.plus(&below)
    }

    fn sum(&self, left: Value, right: Value, subtracts: bool) -> Ideal {
        let (left, right) = (self.scaled(left, 1), self.scaled(right, if subtracts { -1 } else { 1 }));
        Ideal {
            exact: left.exact.zip(right.exact).map(|(left, right)| left.plus(&right)),
            range: left.range.start() + right.range.start()..=left.range.end() + right.range.end(),
            caps: [0, 1].map(|side| left.caps[side].plus(&right.caps[side])),
        }
    }

    fn scaled(&self, int: Value, factor: i128) -> Ideal {
        let (number, mut caps) = (self.number(int), self.sides(int).map(|side| side.times(factor.abs())));
        if factor < 0 {
            caps.reverse();
        }
        Ideal { exact: Some(number.exact.times(factor)), range: product(&number.range, &(factor..=factor)), caps }
    }

    fn multiply(&mut self, expr: &'a Expr, [left, right]: [Value; 2], path: Path) -> (Path, Value) {
        let int = self.value(left).layout;
        let small = |int: Value| self.literal(int).filter(|factor| factor.abs() <= MAX_FACTOR);
        if let Some((other, factor)) =
            [(left, right), (right, left)].into_iter().find_map(|(one, other)| Some((one, small(other)?)))
        {
            return self.unless_it_wraps(expr, int, self.scaled(other, factor), path);
        }
        let is_square = self.identity(left) == self.identity(right);
        let range = product(&self.number(left).range, &self.number(right).range);
        let range = if is_square { 0..=*range.end() } else { range };
        let cap =
            Form::variable(self.paths.define(Origin::Product([left, right].map(|it| self.magnitude(it))), vec![]));
        let (mut path, value) =
            self.unless_it_wraps(expr, int, Ideal { exact: None, range, caps: [cap.clone(), cap] }, path);
        // A result that may have wrapped may be negative, so this one has not.
        if *self.number(value).range.start() >= 0 {
            for (factor, other) in [(left, right), (right, left)] {
                if is_square || *self.number(other).range.start() >= 1 {
                    path = self.know(path, self.magnitude(factor).minus(&self.number(value).exact));
                }
            }
        }
        (path, value)
    }

    fn unless_it_wraps(&mut self, expr: &'a Expr, int: LayoutId, ideal: Ideal, path: Path) -> (Path, Value) {
        let Ideal { exact, range, caps } = ideal;
        let may_wrap = self.guess.may_wrap(expr) || (exact.is_none() && self.guess.products_wrap);
        let exact = exact
            .filter(|it| it.terms().len() <= MAX_TERMS && it.terms().all(|(_, factor)| factor.abs() <= MAX_FACTOR));
        let (mut reach, mut hazards) = (reaches(&range), vec![]);
        for (side, sign) in [(0, 1), (1, -1)] {
            let signed = exact.as_ref().map(|exact| exact.times(sign));
            if reach[side] > 0 && signed.as_ref().is_some_and(|signed| self.entails(path, signed)) {
                reach[side] = 0;
            } else if reach[side] > reaches(&ANY_WORD)[side] {
                if self.paths.class(&caps[side]) != Class::Wild && !may_wrap {
                    hazards.push(caps[side].clone());
                } else if !signed.is_some_and(|signed| self.is_within_a_tested_int(&signed, sign, path)) {
                    return self.new_number(int, None, ANY_WORD, Default::default(), path);
                }
                reach[side] = reaches(&ANY_WORD)[side];
            }
        }
        self.sites.arithmetic.extend(hazards.iter().map(|_| expr));
        self.paths.hazards.extend(hazards);
        let range = (*range.start()).max(-reach[1])..=(*range.end()).min(reach[0]);
        // Forms with large coefficients would grow along a chain of operations.
        let caps =
            caps.map(|cap| match cap.terms().len() <= MAX_TERMS && cap.terms().all(|(_, it)| it <= MAX_FACTOR) {
                true => vec![cap],
                false => vec![Form::variable(self.paths.define(Origin::Product([cap, Form::constant(1)]), vec![]))],
            });
        self.new_number(int, exact, range, caps, path)
    }

    /// Whether `signed` is at most `sign` times an `Int` that the path has tested, which does fit a word.
    fn is_within_a_tested_int(&self, signed: &Form, sign: i128, path: Path) -> bool {
        let tested =
            self.paths.events(path).filter_map(|it| if let Event::Narrowed(int) = it { Some(*int) } else { None });
        tested.take(MAX_WITNESSES).any(|int| self.entails(path, &signed.minus(&self.number(int).exact.times(sign))))
    }

    /// A quotient is no further from zero than its dividend, even for a divisor of 0 or -1.
    fn divide(&mut self, dividend: Value, divisor: Range, path: Path) -> (Path, Value) {
        let (int, range, sides) = (self.value(dividend).layout, self.number(dividend).range, self.sides(dividend));
        let (least, most) = divisor.into_inner();
        self.paths.divides = true;
        if least < 0 {
            let furthest = reaches(&range).into_iter().fold(0, i128::max);
            let range = if furthest > *ANY_WORD.end() { ANY_WORD } else { -furthest..=furthest };
            return self.new_number(int, None, range, [(); 2].map(|()| vec![self.magnitude(dividend)]), path);
        }
        let quotients =
            [least, most].map(|divisor| [range.start(), range.end()].map(|it| it.checked_div(divisor).unwrap_or(0)));
        let range = if least == 0 { -reaches(&range)[1]..=reaches(&range)[0] } else { hull(quotients.as_flattened()) };
        let (mut path, quotient) = self.new_number(int, None, range, sides.clone().map(|side| vec![side]), path);
        for (part, whole) in self.sides(quotient).iter().zip(&sides) {
            path = self.know(path, part.times(least.min(MAX_FACTOR)).minus(whole));
            if least >= 1 && most <= MAX_FACTOR {
                path = self.know(path, Form::sum([(1, whole), (-most, part), (1 - most, &Form::constant(1))]));
            }
        }
        (path, quotient)
    }

    /// A remainder is between zero and its dividend, and is nearer zero than a divisor that is not 0.
    fn remainder(&mut self, dividend: Value, divisor: Value, path: Path) -> (Path, Value) {
        let (mut reach, mut caps) =
            (reaches(&self.number(dividend).range), self.sides(dividend).map(|side| vec![side]));
        let (Number { mut range, exact, .. }, modulus) = (self.number(divisor), self.magnitude(divisor));
        if *range.start() == 0 && *range.end() > 0 && self.entails(path, &Form::constant(1).minus(&exact)) {
            range = 1..=*range.end();
        }
        if !range.contains(&0) {
            reach = reach.map(|side| side.min(reaches(&range).into_iter().fold(0, i128::max) - 1));
            caps.iter_mut().for_each(|side| side.insert(0, modulus.clone()));
        }
        let (path, rest) = self.new_number(self.value(dividend).layout, None, -reach[1]..=reach[0], caps, path);
        let excess = self.magnitude(rest).plus(&Form::constant(1)).minus(&modulus);
        (if range.contains(&0) { path } else { self.know(path, excess) }, rest)
    }
}

fn product(one: &Range, other: &Range) -> Range {
    hull([one.start(), one.end()].map(|end| [end * other.start(), end * other.end()]).as_flattened())
}

fn hull(points: &[i128]) -> Range {
    points.iter().fold(i128::MAX, |least, &it| least.min(it))..=points.iter().fold(i128::MIN, |most, &it| most.max(it))
}
