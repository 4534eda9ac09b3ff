//! Weighted sums of a function's inputs or outputs, whose weights are yet to be found.

use super::group::Group;
use crate::bounds::sizes::algebra::{Linear, LinearProgram, Polynomial, Solution, Weight};
use crate::bounds::sizes::paths::{Form, Member};
use crate::bounds::sizes::signature::{Slot, SlotKind};

/// What a linear program pays for a unit of each kind of weight. These decide which proof is found, and with it the
/// degree, but never whether a proof is valid.
pub mod price {
    use crate::bounds::sizes::algebra::Growth;

    pub const COUNT: i64 = 4_000;
    pub const EXTREME: i64 = 4_100;
    pub const PEAK: i64 = 3_600;
    pub const CONSTANT: i64 = 200;
    pub const TAG: i64 = 190;

    /// The reward for a measure that shrinks at one more call: more than any proof of that is likely to cost.
    pub const PROGRESS: i64 = 64 * COUNT * 8i64.pow(4);

    /// For a remainder of this degree: more than any weight that could take its place.
    pub fn remainder(Growth { degree, .. }: Growth) -> i64 {
        if degree == 0 { CONSTANT + 10 } else { COUNT * 8i64.pow(degree.min(6) as u32) }
    }
}

/// The sum of these products is at most zero.
pub type Claim = Vec<(Weight, Form)>;

/// Which inputs a template may weigh.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inputs {
    None,
    /// Maxima make a proof split into cases.
    WithoutMaxima,
    /// Only the parameters that are `Int`s, even those with no bound.
    Ints,
    All,
}

pub struct Template {
    pub weights: Vec<Weight>,
    pub constant: Weight,
}

impl Template {
    /// Adds its value at `forms`, times `sign`, to a claim.
    pub fn add_to(&self, claim: &mut Claim, sign: i128, forms: &[Form]) {
        for (weight, form) in self.weights.iter().zip(forms).chain([(&self.constant, &Form::constant(1))]) {
            if !weight.is_zero() && !form.is_zero() {
                claim.push((Weight::sum([(sign, weight)]), form.clone()));
            }
        }
    }

    pub fn negated(&self) -> Template {
        Template {
            weights: self.weights.iter().map(|weight| weight.times(-1)).collect(),
            constant: self.constant.times(-1),
        }
    }

    /// Its weights times the solution's denominator.
    pub fn solved(&self, solution: &Solution) -> Linear<usize> {
        let weights = self.weights.iter().map(|weight| solution.scaled(weight));
        Linear::new(solution.scaled(&self.constant), weights.enumerate().collect())
    }
}

impl Group<'_, '_> {
    pub fn widest_inputs(&self) -> Inputs {
        if self.is_thorough() { Inputs::All } else { Inputs::WithoutMaxima }
    }

    /// A template over the inputs of each member.
    pub fn templates(&self, program: &mut LinearProgram, inputs: Inputs) -> Vec<Template> {
        let template = |member: &Member| {
            let slots = &member.signature.inputs.slots;
            let allows = |at: usize, slot: &Slot| match inputs {
                Inputs::None => false,
                Inputs::Ints => slot.is_int(),
                Inputs::WithoutMaxima => self.may_weigh(member, at) && (slot.is_int() || !slot.is_maximum()),
                Inputs::All => self.may_weigh(member, at),
            };
            let weight =
                |(at, slot)| if allows(at, slot) { program.unknown(price_of(slot, slots)) } else { Weight::ZERO };
            Template {
                weights: slots.iter().enumerate().map(weight).collect(),
                constant: program.unknown(price::CONSTANT),
            }
        };
        self.paths.members.iter().map(template).collect()
    }

    /// A template over the outputs of each member.
    pub fn leftovers(&self, program: &mut LinearProgram) -> Vec<Template> {
        let template = |member: &Member| {
            let weight = |slot: &Slot| if slot.is_maximum() { Weight::ZERO } else { program.unknown(1) };
            Template {
                weights: member.signature.outputs.slots.iter().map(weight).collect(),
                constant: program.unknown(1),
            }
        };
        self.paths.members.iter().map(template).collect()
    }

    /// A bound on the value of the solved templates at the first call of the activation.
    pub fn at_start(&self, solved: &[Linear<usize>]) -> Polynomial {
        let mut bound = Polynomial::default();
        for (member, weights) in self.paths.members.iter().zip(solved) {
            let multiples = weights.terms().map(|(slot, weight)| (weight, &member.inputs[slot]));
            bound.cover(&self.variables_of(&Form::sum(multiples.chain([(weights.constant, &Form::constant(1))]))));
        }
        bound
    }
}

/// The widest of some slots is a little cheaper than their sum.
pub fn price_of(slot: &Slot, all: &[Slot]) -> i64 {
    match &slot.kind {
        SlotKind::Count(_) => price::COUNT,
        SlotKind::Peak { .. } => price::PEAK,
        SlotKind::Tag => price::TAG,
        SlotKind::Extreme { .. } => price::EXTREME,
        SlotKind::Widest(_, members) => members.iter().map(|&member| price_of(&all[member], all)).sum::<i64>() - 100,
    }
}
