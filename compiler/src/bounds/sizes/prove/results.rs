//! Finds facts about results, by induction on the calls that return.
//!
//! Each search is for one output, at the lowest price in inputs. It then adds as much of the other outputs as comes
//! for free, which is how `|yes| + |no| ≤ |xs|` is found for `partition`.

use super::group::{Group, SMALL_GROUP};
use super::premises::Hypothesis;
use super::proof::Proof;
use super::template::{Claim, Inputs, Template, price};
use crate::bounds::sizes::algebra::{LinearProgram, Polynomial, Weight};
use crate::bounds::sizes::assumption::{Class, Operand};
use crate::bounds::sizes::dimensions::Side;
use crate::bounds::sizes::paths::CallId;
use crate::bounds::sizes::signature::{Slot, SlotKind};
use crate::bounds::sizes::summary::Fact;
use crate::ir;

/// A function with more sizes, and no recursion, gets its facts by estimation alone.
const MAX_SIZES: usize = 2_000;
/// The most weight that another output may have, beside the 1 of the subject.
const MAX_WEIGHT: i128 = 64;
/// Tags are worth more than counts, because recursions end on them.
const TAG_REWARD: i64 = 4;

#[derive(Clone, Copy)]
struct Search {
    member: usize,
    subject: usize,
    inputs: Inputs,
    without: Option<Term>,
    /// The slot of an `Int` that is taken away from the inputs.
    less: Option<usize>,
    company: Company,
    prefers_maxima: bool,
    remainder: bool,
}

/// What becomes of the member's other outputs.
#[derive(Clone, Copy, PartialEq)]
enum Company {
    /// They stay out of the fact.
    None,
    /// They join it as far as that costs no more inputs.
    Free,
    /// Those of the subject's family join it even if that costs a constant, as for the nodes of a 2-3 tree.
    Eager,
    /// Those of the subject's family join it at any cost.
    Family,
}

#[derive(Clone, Copy)]
enum Term {
    Input(usize),
    Constant,
}

impl Group<'_, '_> {
    /// Whether it found more. These facts do not depend on the calls being bounded, and help to bound them.
    pub fn find_linear_results(&mut self) -> bool {
        self.find_results(false)
    }

    pub fn find_polynomial_results(&mut self) -> bool {
        self.all_calls().is_some() && (self.find_results(true) || self.estimate_results())
    }

    fn find_results(&mut self, remainder: bool) -> bool {
        if self.paths.edges.is_empty() && self.paths.sizes.len() > MAX_SIZES {
            return false;
        }
        let mut found = false;
        for (member, subject) in self.open_outputs() {
            if self.is_open(member, subject) && !self.has_given_up() {
                let (inputs, prefers_maxima) = (self.widest_inputs(), false);
                found |= self.find_facts(Search {
                    member,
                    subject,
                    inputs,
                    without: None,
                    less: None,
                    company: Company::Free,
                    prefers_maxima,
                    remainder,
                });
            }
        }
        found
    }

    /// Maxima come first, since the remainders of totals are smaller in terms of them.
    fn open_outputs(&self) -> Vec<(usize, usize)> {
        let all =
            (0..self.facts.len()).flat_map(|member| (0..self.outputs(member).len()).map(move |slot| (member, slot)));
        let mut open: Vec<_> = all.filter(|&(member, slot)| self.is_open(member, slot)).collect();
        open.sort_by_key(|&(member, slot)| !self.outputs(member)[slot].is_maximum());
        open
    }

    fn outputs(&self, member: usize) -> &[Slot] {
        &self.paths.members[member].signature.outputs.slots
    }

    fn is_open(&self, member: usize, slot: usize) -> bool {
        let settles =
            |fact: &Fact| fact.subject == slot || (self.takes_any_fact() && fact.outputs.coefficient(slot) > 0);
        self.paths.members[member].classes[slot] == Class::Bounded
            && !self.outputs(member)[slot].is_tag()
            && !self.facts[member].iter().any(settles)
    }

    fn takes_any_fact(&self) -> bool {
        !self.is_thorough() || self.facts.len() > SMALL_GROUP
    }

    /// No one fact need be the best for every caller: `zip` is bounded by either list. So a thorough analysis also
    /// tries to do without each term of the first.
    fn find_facts(&mut self, search: Search) -> bool {
        let has_others =
            self.outputs(search.member).len() > 1 && !self.outputs(search.member)[search.subject].is_maximum();
        let has_choice = |&call: &CallId| self.facts_at(call).iter().any(|fact| self.is_about_a_maximum(call, fact));
        let by_maxima =
            self.paths.departures.iter().any(has_choice).then_some(Search { prefers_maxima: true, ..search });
        let searches = [Some(search), has_others.then_some(Search { company: Company::None, ..search }), by_maxima];
        let Some((search, facts)) = searches.into_iter().flatten().find_map(|it| Some((it, self.induct(it)?))) else {
            return false;
        };
        let first = &facts[search.member].inputs;
        let terms = first.variables().map(Term::Input).chain((first.constant > 0).then_some(Term::Constant));
        let mut others: Vec<_> = terms.map(|term| Search { without: Some(term), ..search }).collect();
        let is_maximum = |slot: usize| self.paths.members[search.member].signature.inputs.slots[slot].is_maximum();
        if first.variables().any(is_maximum) {
            others.push(Search { inputs: Inputs::WithoutMaxima, ..search });
        }
        if self.outputs(search.member)[search.subject].is_maximum() && !first.variables().all(is_maximum) {
            others.splice(..0, by_maxima.filter(|_| !search.prefers_maxima));
        }
        let companies = self.better_companies(search, &facts[search.member]);
        others.extend(companies.map(|company| Search { company, inputs: Inputs::WithoutMaxima, ..search }));
        let member = &self.paths.members[search.member];
        for relation in
            member.assumption.relations.iter().filter(|_| !self.outputs(search.member)[search.subject].is_maximum())
        {
            if let [Operand::Int(place), Operand::Count(_)] = *relation {
                others.push(Search { less: Some(member.signature.inputs.above(place)), ..search });
            }
        }
        others.retain(|_| self.is_thorough() && !search.remainder);
        let others: Vec<_> = others.into_iter().filter_map(|other| self.induct(other)).collect();
        [facts].into_iter().chain(others).for_each(|facts| self.keep_facts(search.member, facts));
        true
    }

    /// Two accumulators that share out one list each have a cheap bound of their own, which hides the one on their sum.
    fn better_companies(&self, search: Search, fact: &Fact) -> impl Iterator<Item = Company> {
        let (outputs, subject) = (self.outputs(search.member), &self.outputs(search.member)[search.subject]);
        let relatives: Vec<usize> = (0..outputs.len()).filter(|&slot| outputs[slot].is_count_beside(subject)).collect();
        let is_first = relatives.len() > 1 && relatives[0] == search.subject;
        let leaves_one_out = relatives.iter().any(|&slot| fact.outputs.coefficient(slot) == 0);
        let has_kinds = subject.family().is_some_and(|family| !family.is_simple);
        let companies = [(Company::Family, leaves_one_out), (Company::Eager, has_kinds)];
        companies.into_iter().filter_map(move |(company, may_help)| (is_first && may_help).then_some(company))
    }

    fn keep_facts(&mut self, subject: usize, facts: Vec<Fact>) {
        let keeps_all = self.facts.len() > SMALL_GROUP;
        for (member, fact) in facts.into_iter().enumerate() {
            if (member == subject || keeps_all) && !fact.outputs.is_zero() && !self.facts[member].contains(&fact) {
                self.facts[member].push(fact);
            }
        }
        self.forget_estimates();
    }

    /// The two halves that a list is dealt into swap places at each call, so the bound on each needs that on the other.
    pub fn find_crossed_results(&mut self) {
        let outputs = self.outputs(0);
        if !self.is_thorough() || self.facts.len() > 1 || self.paths.fan_out() != 1 {
            return;
        }
        let alike =
            |slot: usize| (0..outputs.len()).filter(move |&other| outputs[other].is_count_beside(&outputs[slot]));
        let pairs = (0..outputs.len()).filter_map(|slot| {
            <[usize; 2]>::try_from(alike(slot).collect::<Vec<_>>()).ok().filter(|pair| pair[0] == slot)
        });
        let search = |subject| Search {
            member: 0,
            subject,
            inputs: Inputs::WithoutMaxima,
            without: None,
            less: None,
            company: Company::None,
            prefers_maxima: false,
            remainder: false,
        };
        let found: Vec<_> = pairs.filter_map(|pair| self.induct_together(&pair.map(search))).flatten().collect();
        let is_a_share = |facts: &Vec<Fact>| facts[0].outputs.coefficient(facts[0].subject) > 1;
        found.into_iter().filter(is_a_share).for_each(|facts| self.keep_facts(0, facts));
    }

    /// A fact for each member, all proved together.
    fn induct(&self, search: Search) -> Option<Vec<Fact>> {
        self.induct_together(&[search])?.pop()
    }

    /// The same for several searches, each of which assumes the facts of the next.
    fn induct_together(&self, searches: &[Search]) -> Option<Vec<Vec<Fact>>> {
        let mut proof = Proof::new(self);
        let sides: Vec<_> = searches.iter().map(|&search| self.sides(search, &mut proof.program)).collect();
        for (at, (search, [outputs, inputs])) in searches.iter().zip(&sides).enumerate() {
            let [next_outputs, next_inputs] = &sides[(at + 1) % sides.len()];
            let hypothesis =
                Hypothesis { outputs: next_outputs, inputs: next_inputs, prefers_maxima: search.prefers_maxima };
            for (index, member) in self.paths.members.iter().enumerate() {
                for (path, result) in &member.exits {
                    let mut claim = Claim::new();
                    outputs[index].add_to(&mut claim, 1, result);
                    inputs[index].add_to(&mut claim, -1, &member.inputs);
                    proof.require(&claim, *path, Some(&hypothesis), search.remainder.then(|| self.times_to(*path)));
                }
            }
        }
        let proved = proof.solve()?;
        let facts = |(search, [outputs, inputs]): (&Search, &[Vec<Template>; 2])| {
            let fact = |member: usize| {
                let [outputs, inputs] = [outputs, inputs].map(|side| side[member].solved(&proved.solution));
                let subject = if member == search.member { Some(search.subject) } else { outputs.variables().next() };
                let (subject, excess) = (subject.unwrap_or(0), proved.remainder.clone());
                Some(Fact { subject, is_about_cost: false, outputs, inputs, excess }.in_lowest_terms())
                    .filter(Fact::is_small)
            };
            (0..outputs.len()).map(fact).collect()
        };
        searches.iter().zip(&sides).map(facts).collect()
    }

    /// The outputs and the inputs of a fact about each member.
    fn sides(&self, search: Search, program: &mut LinearProgram) -> [Vec<Template>; 2] {
        let mut inputs = self.templates(program, search.inputs);
        match search.without {
            Some(Term::Input(slot)) => inputs[search.member].weights[slot] = Weight::ZERO,
            Some(Term::Constant) => inputs[search.member].constant = Weight::ZERO,
            None => {}
        }
        search.less.into_iter().for_each(|slot| inputs[search.member].weights[slot] = Weight::constant(-1));
        [(0..inputs.len()).map(|member| self.output_template(member, search, program)).collect(), inputs]
    }

    /// Maxima are not added to anything: a fact about one leans only on outputs of the same family.
    fn output_template(&self, member: usize, search: Search, program: &mut LinearProgram) -> Template {
        let subject = &self.outputs(search.member)[search.subject];
        let is_counted = self.paths.declared.iter().any(|declared| declared.claim == ir::Claim::Calls);
        let weight = |(index, slot): (usize, &Slot)| match member == search.member {
            true if index == search.subject => Weight::constant(1),
            true if search.company == Company::Family && slot.is_count_beside(subject) => Weight::constant(1),
            true if search.company == Company::Eager && slot.is_count_beside(subject) => {
                program.wanted(price::CONSTANT + 50, MAX_WEIGHT)
            }
            _ if self.paths.members[member].classes[index] != Class::Bounded => Weight::ZERO,
            true if search.company == Company::None || subject.is_maximum() => Weight::ZERO,
            false if subject.is_maximum() && slot.family() == subject.family() => program.unknown(1),
            // What a result has gained, its counter of declared calls has lost.
            _ if !subject.is_maximum()
                && is_counted
                && matches!(slot.kind, SlotKind::Extreme { side: Side::Above, .. }) =>
            {
                program.wanted(1, MAX_WEIGHT)
            }
            _ if subject.is_maximum() || slot.is_maximum() => Weight::ZERO,
            _ => program.wanted(if slot.is_tag() { TAG_REWARD } else { 1 }, MAX_WEIGHT),
        };
        Template { weights: self.outputs(member).iter().enumerate().map(weight).collect(), constant: Weight::ZERO }
    }

    /// The last resort, which takes no linear program, and so no care over what is shared or what is large.
    fn estimate_results(&mut self) -> bool {
        let estimate = |(member, subject): (usize, usize)| {
            let excess: Polynomial =
                self.estimate_all(self.paths.members[member].exits.iter().map(|it| &it.1[subject])).ok()?;
            Some((member, Fact::at_most(subject, false, excess)))
        };
        let facts: Vec<_> = self.open_outputs().into_iter().filter_map(estimate).collect();
        let found = !facts.is_empty();
        facts.into_iter().for_each(|(member, fact)| self.facts[member].push(fact));
        self.forget_estimates();
        found
    }
}
