//! Finds facts about results.
//!
//! Each search is for one output, with as little of the inputs as will do. It then adds as much of the other outputs
//! as comes for free, which is how `|yes| + |no| ≤ |xs|` is found for `partition`.

use super::basis::{Direct, Facts, Port};
use super::group::{Findings, Goal, Group, Search};
use super::induction::{FactTemplate, Induction, OtherOutputs};
use super::premises::Maxima;
use super::slice::Slice;
use super::template::Inputs;
use crate::bounds::sizes::assumption::{Class, Operand};
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::signature::{Slot, SlotKind};
use crate::bounds::sizes::tuning::SIZES_FOR_INDUCTION;

/// A fact about each member, all proved together.
type Joint = Vec<Fact>;

impl Group<'_> {
    /// Those about an output of a member. If there are none yet, they are searched for.
    pub fn facts(&self, output: Port) -> Facts {
        let facts = self.known_facts(output);
        if facts.is_empty() {
            self.miss(Goal::Output(output));
        }
        facts
    }

    pub fn known_facts(&self, output: Port) -> Facts {
        let is_open = || {
            let slot = &self.outputs(output.member)[output.slot];
            self.paths.members[output.member].classes[output.slot] == Class::Bounded
                && (slot.is_count() || slot.is_word() || (slot.is_maximum() && self.is_detailed()))
        };
        match self.found.facts.get(&output) {
            Some(known) => known.clone(),
            None if self.is_direct || !self.basis.is_small() || !is_open() => Facts::default(),
            None => self.direct(output).facts,
        }
    }

    pub fn direct(&self, output: Port) -> Direct {
        self.basis.direct.get_or(output, || {
            let direct = Group { is_direct: true, ..Group::new(self.basis, Findings::default()) };
            let found = direct.find_facts(output, false).into_iter().flatten().chain(direct.share_of_a_pair(output));
            let mut facts = vec![];
            for fact in found.map(|mut joint| joint.swap_remove(output.member)) {
                if !facts.contains(&fact) {
                    facts.push(fact);
                }
            }
            Direct {
                facts: facts.into(),
                wished_for: direct.missed.take().into_iter().filter_map(Goal::output).collect(),
            }
        })
    }

    /// Whether it found more. These facts do not depend on the calls being bounded, and help to bound them.
    pub fn find_linear_results(&mut self) -> bool {
        self.find_results(Search::LinearResult, false)
    }

    pub fn find_polynomial_results(&mut self) -> bool {
        self.all_calls().is_some() && (self.find_results(Search::PolynomialResult, true) || self.estimate_results())
    }

    fn find_results(&mut self, search: fn(Port) -> Search, has_remainder: bool) -> bool {
        let mut found = false;
        for output in self.open_outputs() {
            if !self.found.facts.contains_key(&output)
                && let Some(joints) = self.attempt(search(output), || self.find_facts(output, has_remainder))
            {
                joints.into_iter().for_each(|joint| self.keep(output, joint));
                found = true;
            }
        }
        found
    }

    /// Maxima come first, since the remainders of totals are smaller in terms of them.
    pub fn open_outputs(&self) -> Vec<Port> {
        let outputs = self.found.goals.iter().copied().filter_map(Goal::output);
        let mut open: Vec<_> = outputs.filter(|&output| self.known_facts(output).is_empty()).collect();
        open.sort_by_key(|output| !self.outputs(output.member)[output.slot].is_maximum());
        open
    }

    fn keep(&mut self, subject: Port, joint: Joint) {
        for (member, fact) in joint.into_iter().enumerate() {
            for output in fact.outputs.variables().map(|slot| Port { member, slot }) {
                if output == subject || !(self.basis.is_small() || self.outputs(member)[output.slot].is_tag()) {
                    self.add_facts(output, [fact.clone()]);
                }
            }
        }
    }

    fn find_facts(&self, subject: Port, has_remainder: bool) -> Option<Vec<Joint>> {
        if self.paths.edges.is_empty() && self.paths.sizes.len() > SIZES_FOR_INDUCTION {
            return None;
        }
        let (slice, outputs) = (&self.basis.slice_of_outputs([subject]), self.outputs(subject.member));
        let (inputs, others) = (self.widest_inputs(Maxima::like(&outputs[subject.slot])), OtherOutputs::Free);
        let usual = FactTemplate { subject, slice, inputs, less: None, others, prefers_maxima: false, has_remainder };
        let alone = (outputs.len() > 1).then_some(FactTemplate { others: OtherOutputs::None, ..usual });
        let templates = match outputs[subject.slot].is_maximum() {
            true => [self.by_maxima(usual), Some(usual), None],
            false => [Some(usual), alone, self.by_maxima(usual).or(self.by_widest(usual))],
        };
        templates.into_iter().flatten().find_map(|template| {
            let induction = self.induct(&[template])?;
            let first = induction.solve(&[])?;
            let has_alternatives = self.is_detailed() && !has_remainder;
            let others = has_alternatives.then(|| self.alternatives(template, &induction, &first[subject.member]));
            Some([first].into_iter().chain(others.into_iter().flatten()).collect())
        })
    }

    fn by_maxima<'s>(&self, template: FactTemplate<'s>) -> Option<FactTemplate<'s>> {
        let (member, sources) = (template.subject.member, self.basis.sources(template.subject));
        let has_maxima = sources.iter().any(|&slot| self.input(Port { member, slot }).is_maximum());
        let may_help = has_maxima && self.is_detailed() && !self.paths.departures.is_empty();
        may_help.then_some(FactTemplate {
            prefers_maxima: true,
            inputs: self.with_own_maxima(template.subject),
            ..template
        })
    }

    fn with_own_maxima(&self, Port { member, slot }: Port) -> Inputs {
        Inputs::All(self.outputs(member)[slot].family().map_or(Maxima::None, Maxima::Of))
    }

    /// The larger of two numbers is at most their sum, but a loop can use only that it is at most the wider.
    fn by_widest<'s>(&self, template: FactTemplate<'s>) -> Option<FactTemplate<'s>> {
        let (member, sources) = (template.subject.member, self.basis.sources(template.subject));
        let has_widest = sources.iter().any(|&slot| self.input(Port { member, slot }).is_widest());
        (has_widest && template.inputs == Inputs::All(Maxima::None))
            .then_some(FactTemplate { inputs: self.with_own_maxima(template.subject), ..template })
    }

    /// No one fact need be the best for every caller: `zip` is bounded by either list. So it tries to do without each
    /// term of the first.
    fn alternatives(&self, template: FactTemplate, induction: &Induction, first: &Fact) -> Vec<Joint> {
        let Port { member, slot: subject } = template.subject;
        let (weights, is_maximum) = (induction.inputs(member), |slot| self.input(Port { member, slot }).is_maximum());
        let slots = &self.paths.members[member].signature.inputs;
        let at_least = |slot: usize| slots.at_least(slot).map(|slot| &weights.weights[slot]).collect();
        let mut exclusions: Vec<Vec<_>> = first.inputs.variables().map(at_least).collect();
        exclusions.extend((first.inputs.constant > 0).then(|| vec![&weights.constant]));
        if first.inputs.variables().any(is_maximum) && self.outputs(member)[subject].is_count() {
            let maxima = (0..weights.weights.len()).filter(|&slot| is_maximum(slot));
            let maxima = maxima.filter(|&slot| !self.input(Port { member, slot }).is_int());
            exclusions.push(maxima.map(|slot| &weights.weights[slot]).collect());
        }
        let solve = |template: FactTemplate| self.induct(&[template])?.solve(&[]);
        let mut found: Vec<_> = exclusions.iter().filter_map(|without| induction.solve(without)).collect();
        if self.outputs(member)[subject].is_count() {
            found.extend(self.with_relatives(template, first));
            let adds_up = |slot: &Slot| match &slot.kind {
                SlotKind::Widest(_, alike) => alike.iter().filter(|&&it| first.inputs.coefficient(it) > 0).count() > 1,
                _ => false,
            };
            let by_widest = self.by_widest(template).filter(|_| slots.slots.iter().any(adds_up)).and_then(solve);
            found.extend(
                by_widest.filter(|joint| joint[member].inputs.variables().any(|it| slots.slots[it].is_widest())),
            );
            let it = &self.paths.members[member];
            let bounded_by_a_count = it.assumption.relations.iter().filter_map(|relation| match *relation {
                [Operand::Int(place), Operand::Count(_)] => Some(it.signature.inputs.first_of(place)),
                _ => None,
            });
            found.extend(bounded_by_a_count.filter_map(|slot| solve(FactTemplate { less: Some(slot), ..template })));
        }
        found
    }

    /// Two accumulators that share out one list each have a cheap bound of their own, which hides the one on their sum.
    fn with_relatives(&self, template: FactTemplate, first: &Fact) -> Vec<Joint> {
        let (member, relatives) = (template.subject.member, self.relatives(template.subject));
        if relatives.len() < 2 {
            return vec![];
        }
        let slice = &self.basis.slice_of_outputs(relatives.iter().map(|&slot| Port { member, slot }));
        let leaves_one_out = relatives.iter().any(|&slot| first.outputs.coefficient(slot) == 0);
        let has_kinds = self.outputs(member)[template.subject.slot].family().is_some_and(|family| !family.is_simple);
        let others =
            [(OtherOutputs::Required(&relatives), leaves_one_out), (OtherOutputs::ForAConstant(&relatives), has_kinds)];
        let templates = others.into_iter().filter(|(_, may_help)| *may_help);
        let templates =
            templates.map(|(others, _)| FactTemplate { others, slice, inputs: Inputs::WithoutMaxima, ..template });
        templates.filter_map(|template| self.induct(&[template])?.solve(&[])).collect()
    }

    /// The counts among the outputs that are of the family of `subject`, and may share an input of it. It is one of them.
    fn relatives(&self, subject: Port) -> Vec<usize> {
        let (member, outputs) = (subject.member, self.outputs(subject.member));
        let alike = |output: usize| {
            let is_alike = |&slot: &usize| self.input(Port { member, slot }).is_count_beside(&outputs[subject.slot]);
            self.basis.sources(Port { member, slot: output }).iter().copied().filter(is_alike).collect::<Vec<_>>()
        };
        let own = alike(subject.slot);
        let counts = (0..outputs.len()).filter(|&slot| outputs[slot].is_count_beside(&outputs[subject.slot]));
        counts.filter(|&slot| own.is_empty() || alike(slot).iter().any(|source| own.contains(source))).collect()
    }

    /// The two halves that a list is dealt into swap places at each call, so the bound on each needs that on the other.
    fn share_of_a_pair(&self, subject: Port) -> Option<Joint> {
        if !self.is_detailed() || self.paths.members.len() > 1 || self.paths.fan_out() != 1 {
            return None;
        }
        let [one, other] = self.relatives(subject).try_into().ok()?;
        let pair = if one == subject.slot { [one, other] } else { [other, one] }.map(|slot| Port { slot, ..subject });
        let slice: &Slice = &self.basis.slice_of_outputs(pair);
        let template = |subject| FactTemplate {
            subject,
            slice,
            inputs: Inputs::WithoutMaxima,
            less: None,
            others: OtherOutputs::None,
            prefers_maxima: false,
            has_remainder: false,
        };
        self.induct(&pair.map(template))?.solve(&[]).filter(|joint| joint[0].outputs.coefficient(subject.slot) > 1)
    }

    /// The last resort, which takes no linear program, and so no care over what is shared or what is large.
    fn estimate_results(&mut self) -> bool {
        let estimate = |output: Port| {
            let exits = self.paths.members[output.member].exits.iter();
            Some((output, Fact::at_most(output.slot, self.estimate_all(exits.map(|it| &it.1[output.slot])).ok()?)))
        };
        let mut facts: Vec<_> = self.open_outputs().into_iter().filter_map(estimate).collect();
        facts.retain(|_| !self.is_waiting());
        let found = !facts.is_empty();
        facts.into_iter().for_each(|(output, fact)| self.add_facts(output, [fact]));
        found
    }
}
