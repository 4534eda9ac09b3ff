//! What is proved of `Int`s alone: that a result equals a form, and that arithmetic does not wrap.

use super::group::Group;
use super::premises::Hypothesis;
use super::proof::Proof;
use super::template::{Claim, Template, objective_of};
use crate::bounds::sizes::algebra::{Linear, Polynomial, Weight};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::{CallId, Hazard, Member};
use crate::bounds::sizes::precision::Ints;
use crate::bounds::sizes::signature::{Slot, SlotKind};
use crate::bounds::sizes::tuning::objective;

const SMALL_ARGUMENT: u64 = 16;

impl Group<'_> {
    /// For each member, what its result equals. That it is at most so, and at least, are two inductions.
    pub fn exact_results(&self) -> Option<Vec<Option<Linear<usize>>>> {
        let gives_a_count =
            |it: &Member| it.signature.outputs.ints().next().is_some() && !it.classes.contains(&Class::Wild);
        self.paths.members.iter().any(gives_a_count).then_some(())?;
        let mut proof = Proof::new(self);
        let (mut outputs, mut inputs) = (vec![], vec![]);
        for member in &self.paths.members {
            let (slots, is_wanted) = (&member.signature.inputs.slots, gives_a_count(member));
            let weight = |(at, slot): (usize, &Slot)| match slot.is_int() || matches!(slot.kind, SlotKind::Count(_)) {
                true if is_wanted && self.may_weigh(member, at) => proof.program.signed(objective_of(slot, slots)),
                _ => Weight::ZERO,
            };
            let weights = slots.iter().enumerate().map(weight).collect();
            inputs.push(Template {
                weights,
                constant: if is_wanted { proof.program.signed(objective::CONSTANT) } else { Weight::ZERO },
            });
            let sign = |(slot, class): (&Slot, &Class)| match is_wanted && *class != Class::Zero {
                true => Weight::constant(if slot.is_below() { -1 } else { 1 }),
                false => Weight::ZERO,
            };
            outputs.push(Template {
                weights: member.signature.outputs.slots.iter().zip(&member.classes).map(sign).collect(),
                constant: Weight::ZERO,
            });
        }
        let negated = [&outputs, &inputs].map(|side| side.iter().map(Template::negated).collect::<Vec<_>>());
        for [outputs, inputs] in [[&outputs, &inputs], negated.each_ref()] {
            let hypothesis = Hypothesis { outputs, inputs, prefers_maxima: false };
            for (index, member) in self.paths.members.iter().enumerate().filter(|(_, member)| gives_a_count(member)) {
                for (path, result) in &member.exits {
                    let mut claim = Claim::new();
                    outputs[index].add_to(&mut claim, 1, result);
                    inputs[index].add_to(&mut claim, -1, &member.inputs);
                    proof.require(&claim, *path, Some(&hypothesis), None);
                }
            }
        }
        let solution = proof.solve()?.solution;
        let whole = |(member, template): (&Member, &Template)| {
            let (solved, unit) = (template.solved(&solution), solution.denominator);
            let is_whole = solved.coefficients().all(|it| it % unit == 0 && (it / unit).abs() <= Fact::MAX_COEFFICIENT);
            (is_whole && gives_a_count(member)).then(|| solved.map_coefficients(|it| it / unit))
        };
        Some(self.paths.members.iter().zip(&inputs).map(whole).collect())
    }

    /// A bound on every `Int` that was taken not to wrap, here or in a callee. Or else what may make one wrap.
    ///
    /// Until the first of them wraps, the run is the one that was analysed. So that one is within the bound too.
    pub fn magnitude(&self, capacity: &Polynomial) -> Result<Polynomial, Vec<Hazard>> {
        let own = self.paths.hazards.iter().zip(0..).map(|(reach, at)| (Hazard::Arithmetic(at), self.estimate(reach)));
        let callees = self.paths.calls.iter().zip(0..).filter_map(|(call, id)| {
            let magnitude = &call.summary.as_ref()?.magnitude;
            (!magnitude.is_zero()).then(|| (Hazard::Call(CallId(id)), self.at_call(magnitude, CallId(id))))
        });
        let (mut magnitude, mut unbounded) = (Polynomial::default(), vec![]);
        // The bounds will cover one that could wrap, so it must not be what makes them large, and is a last resort.
        let is_modest = |bound: &Polynomial| {
            self.paths.precision.ints == Ints::Everywhere
                && bound.fits_a_word_up_to(SMALL_ARGUMENT)
                && bound.growth() <= capacity.growth()
        };
        for (hazard, estimate) in own.chain(callees) {
            match estimate.ok().filter(|bound| bound.fits_a_word() || is_modest(bound)) {
                Some(bound) => magnitude.cover(&bound),
                None => unbounded.push(hazard),
            }
        }
        if unbounded.is_empty() { Ok(magnitude) } else { Err(unbounded) }
    }
}
