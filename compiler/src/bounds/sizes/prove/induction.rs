//! Proves that a weighted sum of outputs is at most one of inputs, by induction on the calls that return.

use std::rc::Rc;

use super::basis::{Basis, Port};
use super::group::{Findings, Group};
use super::premises::Hypothesis;
use super::proof::{Presolved, Proof};
use super::slice::Slice;
use super::template::{Claim, Inputs, Template};
use crate::bounds::sizes::algebra::{LinearProgram, Solver, Weight};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::dimensions::Side;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::Paths;
use crate::bounds::sizes::signature::{Slot, SlotKind};
use crate::bounds::sizes::tuning::{OTHER_OUTPUT_WEIGHT, objective};
use crate::ir;

/// The facts to look among.
#[derive(Clone, Copy)]
pub struct FactTemplate<'s> {
    pub subject: Port,
    pub slice: &'s Slice,
    pub inputs: Inputs,
    /// The slot of an `Int` that is taken away from the inputs.
    pub less: Option<usize>,
    pub others: OtherOutputs<'s>,
    pub prefers_maxima: bool,
    pub has_remainder: bool,
}

/// Which of the member's other outputs are added to the subject.
#[derive(Clone, Copy, PartialEq)]
pub enum OtherOutputs<'s> {
    None,
    /// As much of them as takes no more inputs.
    Free,
    /// Also as much of these as takes only a larger constant, as for the nodes of a 2-3 tree.
    ForAConstant(&'s [usize]),
    /// Also all of these, whatever that takes.
    Required(&'s [usize]),
}

/// The linear program for some templates, which can be solved again without some of its weights.
pub struct Induction<'g> {
    proof: Presolved<'g>,
    /// For each template, the outputs and the inputs of each member.
    sides: Vec<[Vec<Template>; 2]>,
}

impl Induction<'_> {
    /// The weights of a member's inputs in the first template.
    pub fn inputs(&self, member: usize) -> &Template {
        &self.sides[0][1][member]
    }

    /// For the first template, a fact about each member.
    pub fn solve(&self, without: &[&Weight]) -> Option<Vec<Fact>> {
        let proved = self.proof.solve(without)?;
        let fact = |(outputs, inputs): (&Template, &Template)| {
            let [outputs, inputs] = [outputs, inputs].map(|side| side.solved(&proved.solution));
            Some(Fact { outputs, inputs, excess: proved.remainder.clone() }.in_lowest_terms()).filter(Fact::is_small)
        };
        self.sides[0][0].iter().zip(&self.sides[0][1]).map(fact).collect()
    }
}

impl Group<'_> {
    /// Each template assumes the facts of the next, and the last those of the first.
    pub fn induct(&self, templates: &[FactTemplate]) -> Option<Induction<'_>> {
        let mut proof = Proof::new(self);
        if let Inputs::All(maxima) = templates[0].inputs {
            proof.maxima = maxima;
        }
        let sides: Vec<_> = templates.iter().map(|template| self.sides(template, &mut proof.program)).collect();
        for (at, (template, [outputs, inputs])) in templates.iter().zip(&sides).enumerate() {
            let [next_outputs, next_inputs] = &sides[(at + 1) % sides.len()];
            let hypothesis =
                Hypothesis { outputs: next_outputs, inputs: next_inputs, prefers_maxima: template.prefers_maxima };
            for (index, member) in self.paths.members.iter().enumerate() {
                for (path, result) in &member.exits {
                    let mut claim = Claim::new();
                    outputs[index].add_to(&mut claim, 1, result);
                    inputs[index].add_to(&mut claim, -1, &member.inputs);
                    proof.require(
                        &claim,
                        *path,
                        Some(&hypothesis),
                        template.has_remainder.then(|| self.times_to(*path)),
                    );
                }
            }
        }
        Some(Induction { proof: proof.presolve()?, sides })
    }

    /// The outputs and the inputs of a fact about each member.
    fn sides(&self, template: &FactTemplate, program: &mut LinearProgram) -> [Vec<Template>; 2] {
        let mut inputs = self.templates(program, template.inputs, template.slice);
        template.less.into_iter().for_each(|slot| inputs[template.subject.member].weights[slot] = Weight::constant(-1));
        [(0..inputs.len()).map(|member| self.output_template(member, template, program)).collect(), inputs]
    }

    /// Maxima are not added to anything: a fact about one leans only on outputs of the same family.
    fn output_template(&self, member: usize, template: &FactTemplate, program: &mut LinearProgram) -> Template {
        let FactTemplate { subject: Port { member: owner, slot: subject_slot }, others, slice, .. } = *template;
        let subject = &self.outputs(owner)[subject_slot];
        let is_counted = || self.paths.declared.iter().any(|declared| declared.claim == ir::Claim::Calls);
        let weight = |(index, slot): (usize, &Slot)| match (member == owner, others) {
            (true, _) if index == subject_slot => Weight::constant(1),
            (true, OtherOutputs::Required(these)) if these.contains(&index) => Weight::constant(1),
            (true, OtherOutputs::ForAConstant(these)) if these.contains(&index) => {
                program.wanted(objective::CONSTANT + 50, OTHER_OUTPUT_WEIGHT)
            }
            _ if self.paths.members[member].classes[index] != Class::Bounded => Weight::ZERO,
            (true, _) if others == OtherOutputs::None || subject.is_maximum() => Weight::ZERO,
            (false, _) if subject.is_maximum() && slot.family() == subject.family() => program.unknown(1),
            _ if subject.is_maximum() => Weight::ZERO,
            // What a result has gained, its counter of declared calls has lost.
            _ if matches!(slot.kind, SlotKind::Extreme { side: Side::Above, .. }) && is_counted() => {
                program.wanted(1, OTHER_OUTPUT_WEIGHT)
            }
            _ if slot.is_tag() => program.wanted(objective::TAG_REWARD, OTHER_OUTPUT_WEIGHT),
            _ if slot.is_count() && self.comes_from(Port { member, slot: index }, slice) => {
                program.wanted(1, OTHER_OUTPUT_WEIGHT)
            }
            _ => Weight::ZERO,
        };
        Template { weights: self.outputs(member).iter().enumerate().map(weight).collect(), constant: Weight::ZERO }
    }

    /// Whether the counts that an output depends on are all in `slice`. If not, no proof in it can bound the output.
    pub fn comes_from(&self, output: Port, slice: &Slice) -> bool {
        let (member, sources) = (output.member, self.basis.sources(output));
        let mut counts = sources.iter().filter(|&&slot| self.input(Port { member, slot }).is_count());
        counts.all(|&slot| slice.has_input(&self.paths.members[member], slot))
    }
}

/// Whether every output of the one member is at most zero, on every path.
pub fn outputs_are_at_most_zero(paths: Paths, solver: Rc<Solver>) -> bool {
    let basis = Basis::new(paths, solver);
    let group = Group::new(&basis, Findings::default());
    let mut proof = Proof::new(&group);
    for (path, outputs) in &basis.paths.members[0].exits {
        outputs.iter().for_each(|it| proof.require(&vec![(Weight::constant(1), it.clone())], *path, None, None));
    }
    proof.solve().is_some()
}
