//! Turns claims about sizes into a linear program, by Farkas' lemma.
//!
//! A claim says that a sum is at most zero on some path. It holds if, after taking away multiples of the premises, no
//! size is left with a positive coefficient. Where it is allowed, sizes that have bounds may be left over: they are the
//! *remainder*, which is paid for as often as the path can be taken.

use std::collections::BTreeMap;

use super::basis::Port;
use super::group::Group;
use super::premises::{Case, FactId, Hypothesis, Maxima, Premises};
use super::template::Claim;
use crate::bounds::sizes::algebra::{Growth, LinearProgram, Polynomial, Solution, Weight};
use crate::bounds::sizes::limits;
use crate::bounds::sizes::paths::{Form, Origin, Path, Size};
use crate::bounds::sizes::signature::SlotKind;
use crate::bounds::sizes::tuning::objective;
use crate::ir;

/// How often a remainder is paid in one activation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Times {
    Once,
    Stage(usize),
    EveryCall,
}

/// What a row of the linear program is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    One,
    Size(Size),
    Excess(FactId),
}

struct Remainder {
    times: Times,
    /// Its case assumes the hypothesis of no call.
    ends_induction: bool,
    /// How many claims came before its own.
    claim: usize,
    terms: Vec<(Atom, Weight, Polynomial)>,
}

pub struct Proof<'g> {
    group: &'g Group<'g>,
    pub program: LinearProgram,
    /// The coefficient of a unit of a remainder that grows so fast.
    pub objective: fn(Growth) -> i64,
    /// The only parameters whose sizes may be left over, unless they are constant.
    pub remainders_from: Option<Vec<usize>>,
    pub maxima: Maxima,
    /// It was begun while the group was waiting, so nothing that it finds would be kept.
    is_moot: bool,
    remainders: Vec<Remainder>,
    claims: usize,
    /// Some case assumes the hypothesis of several calls.
    forks: bool,
}

pub struct Proved {
    pub solution: Solution,
    /// All the remainders of an activation, times the solution's denominator.
    pub remainder: Polynomial,
    /// For each claim in turn, the most of each atom that it leaves over, times the denominator.
    pub left_over: Vec<BTreeMap<Atom, i128>>,
}

impl<'g> Proof<'g> {
    pub fn new(group: &'g Group<'g>) -> Self {
        Proof {
            group,
            program: LinearProgram::default(),
            objective: objective::of_remainder,
            remainders_from: None,
            maxima: Maxima::None,
            is_moot: group.is_waiting(),
            remainders: vec![],
            claims: 0,
            forks: false,
        }
    }

    pub fn require(&mut self, claim: &Claim, path: Path, hypothesis: Option<&Hypothesis>, remainder: Option<Times>) {
        if self.is_moot || !self.is_affordable() {
            return;
        }
        let premises = Premises::new(self.group, path, hypothesis, self.maxima);
        let rising = claim.iter().filter(|(weight, _)| !weight.is_never_positive());
        let mentioned = claim.iter().flat_map(|(_, form)| form.variables());
        for case in premises.cases(rising.flat_map(|(_, form)| form.variables()), mentioned) {
            let mut assumptions = Claim::new();
            for (&call, hypothesis) in case.assumed.iter().zip(hypothesis.iter().cycle()) {
                let (member, call) = (self.group.paths.target(call), &self.group.paths[call]);
                hypothesis.outputs[member].add_to(&mut assumptions, -1, &call.output_forms());
                hypothesis.inputs[member].add_to(&mut assumptions, 1, &call.inputs);
            }
            let Some(rows) = self.rows(claim.iter().chain(&assumptions), &case, &premises) else { continue };
            self.forks |= case.assumed.len() > 1;
            self.close(rows, remainder, hypothesis.is_some() && case.assumed.is_empty());
        }
        self.claims += 1;
    }

    /// The coefficient of each atom once the premises are taken away, unless they cannot all hold.
    fn rows<'c>(
        &mut self,
        claim: impl Iterator<Item = &'c (Weight, Form)>,
        case: &Case,
        premises: &Premises,
    ) -> Option<Vec<(Atom, Weight)>> {
        let (mut multiples, mut excesses) = (vec![], vec![]);
        for premise in &case.premises {
            let form = premises.equations.expand(&premise.form);
            if form.is_always_positive() && premise.excess.is_none() {
                return None;
            }
            if !form.is_never_positive() {
                let multiple = self.program.unknown(0);
                excesses.extend(premise.excess.map(|fact| (Atom::Excess(fact), multiple.clone())));
                multiples.push((multiple, form));
            }
        }
        let mut products: Vec<(Atom, i128, &Weight)> = Vec::with_capacity(64);
        let mut add = |weight, sign: i128, form: &Form| {
            products.extend(form.terms().map(|(size, factor)| (Atom::Size(size), sign * factor, weight)));
            products.extend((form.constant != 0).then_some((Atom::One, sign * form.constant, weight)));
        };
        claim.for_each(|(weight, form)| add(weight, 1, &premises.equations.expand(form)));
        multiples.iter().for_each(|(multiple, form)| add(multiple, -1, form));
        products.sort_unstable_by_key(|&(atom, ..)| atom);
        let row = |alike: &[(Atom, i128, &Weight)]| (alike[0].0, Weight::sum(alike.iter().map(|it| (it.1, it.2))));
        Some(products.chunk_by(|one, other| one.0 == other.0).map(row).chain(excesses).collect())
    }

    fn close(&mut self, rows: Vec<(Atom, Weight)>, remainder: Option<Times>, ends_induction: bool) {
        let repeats = remainder.and_then(|times| self.group.repeats(if ends_induction { Times::Once } else { times }));
        let mut terms = vec![];
        for (atom, mut row) in rows.into_iter().filter(|(_, row)| !row.is_never_positive()) {
            if let Some((repeats, bound)) = repeats.as_ref().and_then(|it| Some((it, self.estimate(atom)?)))
                && self.may_remain(atom, &bound)
            {
                let left_over = self.program.unknown(self.coefficient(atom, &bound, repeats));
                row = row.minus(&left_over);
                terms.push((atom, left_over, bound));
            }
            self.program.at_most_zero(row);
        }
        self.remainders.extend(remainder.map(|times| Remainder { times, ends_induction, claim: self.claims, terms }));
    }

    fn may_remain(&self, atom: Atom, bound: &Polynomial) -> bool {
        let (Some(params), Atom::Size(size)) = (&self.remainders_from, atom) else { return true };
        bound.growth() == Growth::CONSTANT
            || matches!(self.group.paths[size].origin, Origin::Input { member, slot }
                if params.contains(&self.group.input(Port { member, slot }).value))
    }

    /// That of leaving over a unit of `atom`, which is at most `bound`, so many times.
    fn coefficient(&self, atom: Atom, bound: &Polynomial, repeats: &Polynomial) -> i64 {
        let growth = repeats.growth().times(bound.growth());
        let is_square = self.group.basis.is_small()
            && bound.variables().any(|variable| repeats.variables().any(|it| it == variable));
        let scale = if is_square { objective::SQUARE } else { 1 };
        let (usual, group) = (scale * (self.objective)(growth), self.group);
        match atom {
            // Or it would be left over in the place of 1.
            _ if bound.growth() == Growth::CONSTANT => usual * if *bound == Polynomial::constant(1u8) { 1 } else { 16 },
            // A callee's logarithm is worth having: searches by their keys add up, and those by their map do not.
            Atom::Excess(_) => {
                scale * bound.leading_terms() as i64 * (self.objective)(Growth { logs: 0, ..growth })
                    + growth.logs as i64
            }
            // A loop that is declared to be short pays with its smallest argument, as a search does with its key.
            Atom::Size(size)
                if let Origin::Input { member, slot } = group.paths[size].origin
                    && repeats.growth() == Growth::CONSTANT
                    && group.paths.declared.iter().any(|it| it.claim != ir::Claim::Cost) =>
            {
                let slots = &group.paths.members[member].signature.inputs.slots;
                usual / 256
                    + slots.iter().filter(|it| slots[slot].is_maximum() || it.value == slots[slot].value).count() as i64
            }
            // Callers can bound an input of their own choosing more often than the widest of several.
            Atom::Size(size)
                if let Origin::Input { member, slot } = group.paths[size].origin
                    && !matches!(group.input(Port { member, slot }).kind, SlotKind::Widest(..)) =>
            {
                usual - 1
            }
            _ => usual,
        }
    }

    fn estimate(&self, atom: Atom) -> Option<Polynomial> {
        match atom {
            Atom::One => Some(Polynomial::constant(1u8)),
            // What a cost is made of says more about its total than a bound on it does.
            Atom::Size(size) if self.group.paths[size].is_cost => None,
            Atom::Size(size) => self.group.estimate_size(size).ok(),
            Atom::Excess(FactId { call, slot, index }) => {
                self.group.excess_at(&self.group.facts_at(call, slot)[index].excess, call).ok()
            }
        }
    }

    /// Once it is not, claims are no longer recorded, and the proof fails.
    fn is_affordable(&self) -> bool {
        self.program.rows() < limits::ROWS.min(self.group.rows_left.get()) && self.group.basis.solver.spend(1).is_ok()
    }

    pub fn presolve(mut self) -> Option<Presolved<'g>> {
        let (group, is_affordable) = (self.group, self.is_affordable());
        group.rows_left.update(|left| left.saturating_sub(self.program.rows()));
        group.has_given_up.update(|so_far| so_far || !is_affordable);
        if !is_affordable || group.is_waiting() {
            return None;
        }
        self.program = group.basis.solver.presolve(&self.program)?;
        Some(Presolved(self))
    }

    pub fn solve(self) -> Option<Proved> {
        self.presolve()?.solve(&[])
    }
}

/// A proof that has all its claims, and may be solved in several ways.
pub struct Presolved<'g>(Proof<'g>);

impl Presolved<'_> {
    /// The best solution in which each of `without` is zero.
    pub fn solve(&self, without: &[&Weight]) -> Option<Proved> {
        let Proof { group, program, remainders, claims, forks, .. } = &self.0;
        let solution = if without.is_empty() {
            group.basis.solver.solve_presolved(program)?
        } else {
            let mut program = program.clone();
            without.iter().for_each(|&weight| program.at_most_zero(weight.clone()));
            group.basis.solver.solve(&program)?
        };
        let mut largest: BTreeMap<Times, Polynomial> = BTreeMap::new();
        let mut left_over = vec![BTreeMap::new(); *claims];
        for Remainder { times, ends_induction, claim, terms } in remainders {
            let mut sum = Polynomial::default();
            for (atom, weight, bound) in terms.iter().filter(|(_, weight, _)| solution.scaled(weight) > 0) {
                sum.add_multiple(solution.scaled(weight), bound);
                let most = left_over[*claim].entry(*atom).or_insert(0);
                *most = solution.scaled(weight).max(*most);
            }
            // An induction that never forks has one end.
            largest.entry(if *ends_induction && !forks { Times::Once } else { *times }).or_default().cover(&sum);
        }
        let remainder = largest.into_iter().map(|(times, each)| group.repeated(times, &each)).sum::<Option<_>>()?;
        Some(Proved { solution, left_over, remainder })
    }

    /// The weights of what may be left over and is no constant.
    pub fn growing_remainders(&self) -> impl Iterator<Item = &Weight> {
        let terms = self.0.remainders.iter().flat_map(|remainder| &remainder.terms);
        terms.filter(|(_, _, bound)| bound.growth().degree > 0).map(|(_, weight, _)| weight)
    }
}
