//! Weighted sums of a function's inputs or outputs, whose weights are yet to be found.

use super::basis::Port;
use super::group::Group;
use super::premises::Maxima;
use super::slice::Slice;
use crate::bounds::sizes::algebra::{Linear, LinearProgram, Polynomial, Solution, Weight};
use crate::bounds::sizes::paths::{Form, Member};
use crate::bounds::sizes::signature::{Slot, SlotKind};
use crate::bounds::sizes::tuning::objective;

/// The sum of these products is at most zero.
pub type Claim = Vec<(Weight, Form)>;

/// Which inputs a template may weigh.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inputs {
    None,
    WithoutMaxima,
    /// Only the parameters that are `Int`s, even those with no bound.
    Ints,
    /// All, but the widest of several slots only if it is one of these.
    All(Maxima),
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

impl Group<'_> {
    pub fn widest_inputs(&self, maxima: Maxima) -> Inputs {
        if self.is_detailed() { Inputs::All(maxima) } else { Inputs::WithoutMaxima }
    }

    /// A template over the inputs of each member.
    pub fn templates(&self, program: &mut LinearProgram, inputs: Inputs, slice: &Slice) -> Vec<Template> {
        let template = |member: &Member| {
            let slots = &member.signature.inputs.slots;
            let allows = |at: usize, slot: &Slot| match inputs {
                _ if !slice.has_input(member, at) => false,
                Inputs::None => false,
                Inputs::Ints => slot.is_int(),
                Inputs::WithoutMaxima => self.may_weigh(member, at) && (slot.is_int() || !slot.is_maximum()),
                Inputs::All(maxima) => {
                    self.may_weigh(member, at)
                        && !matches!(slot.kind, SlotKind::Widest(family, _) if !maxima.includes(family))
                }
            };
            let weight =
                |(at, slot)| if allows(at, slot) { program.unknown(objective_of(slot, slots)) } else { Weight::ZERO };
            Template {
                weights: slots.iter().enumerate().map(weight).collect(),
                constant: program.unknown(objective::CONSTANT),
            }
        };
        self.paths.members.iter().map(template).collect()
    }

    /// A template over the outputs of each member: its tags, and the counts that `slice` could bound.
    pub fn leftovers(&self, slice: &Slice, mut weight: impl FnMut(&Slot) -> Weight) -> Vec<Template> {
        let template = |member: usize| {
            let weight = |(at, slot): (usize, &Slot)| {
                let is_weighed =
                    slot.is_tag() || (slot.is_count() && self.comes_from(Port { member, slot: at }, slice));
                if is_weighed { weight(slot) } else { Weight::ZERO }
            };
            Template { weights: self.outputs(member).iter().enumerate().map(weight).collect(), constant: Weight::ZERO }
        };
        (0..self.paths.members.len()).map(template).collect()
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

/// The coefficient of the weight of a slot, among `all`.
pub fn objective_of(slot: &Slot, all: &[Slot]) -> i64 {
    match &slot.kind {
        SlotKind::Count(_) => objective::COUNT,
        SlotKind::Peak { .. } => objective::PEAK,
        SlotKind::Tag => objective::TAG,
        SlotKind::Extreme { .. } => objective::EXTREME,
        SlotKind::Widest(_, members) => {
            members.iter().map(|&member| objective_of(&all[member], all)).sum::<i64>() - objective::WIDEST_DISCOUNT
        }
    }
}
