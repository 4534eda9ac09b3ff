//! Bounds the calls of an activation by a *measure*: a weighted sum of the inputs, which is never negative.

use super::group::{Group, Search};
use super::premises::Maxima;
use super::proof::{Proof, Times};
use super::template::{Claim, Inputs, Template};
use crate::bounds::sizes::algebra::{Linear, Polynomial, Weight, common_divisor};
use crate::bounds::sizes::paths::{CallId, Form, Member, Path};
use crate::bounds::sizes::tuning::objective;

/// The measures to look among.
#[derive(Clone, Copy)]
pub struct MeasureTemplate {
    pub inputs: Inputs,
    /// Weights may be negative, as in `n - i` for a loop that counts up to `n`.
    pub signed: bool,
}

impl MeasureTemplate {
    pub const PLAIN: MeasureTemplate = MeasureTemplate { inputs: Inputs::WithoutMaxima, signed: false };
}

/// For each member, the weights of its inputs.
type Measure = Vec<Linear<usize>>;

impl Group<'_> {
    /// From the simplest to the most general.
    pub fn measure_templates(&self) -> Vec<MeasureTemplate> {
        let compares = |&edge: &CallId| self.paths.comparisons(self.paths[edge].path).next().is_some();
        let wide = MeasureTemplate { inputs: Inputs::All(Maxima::All), signed: self.paths.edges.iter().any(compares) };
        if self.is_detailed() { vec![MeasureTemplate::PLAIN, wide] } else { vec![MeasureTemplate::PLAIN] }
    }

    /// How often a path that has got as far as `edge` is taken, if that is known.
    pub fn times_of(&self, edge: CallId) -> Option<Times> {
        self.found.stage_of.get(&self.paths.opening(edge)).map(|&stage| Times::Stage(stage))
    }

    /// How often a complete path is taken.
    pub fn times_to(&self, exit: Path) -> Times {
        // Where no path makes two calls, an activation is a chain, and only its last call makes none.
        if exit.last_call.is_none() && self.paths.edges.iter().all(|&edge| self.paths[edge].path.last_call.is_none()) {
            return Times::Once;
        }
        let declared = self.found.declared.get(&exit.member).copied().map(Times::Stage);
        exit.last_call.and_then(|edge| self.times_of(edge)).or(declared).unwrap_or(Times::EveryCall)
    }

    pub fn repeats(&self, times: Times) -> Option<Polynomial> {
        match times {
            Times::Once => Some(Polynomial::constant(1u8)),
            Times::Stage(stage) => Some(self.found.stages[stage].clone()),
            Times::EveryCall => self.all_calls(),
        }
    }

    /// A bound on `each`, added up so many times.
    pub fn repeated(&self, times: Times, each: &Polynomial) -> Option<Polynomial> {
        let is_in_halves = self.found.counts_halves && matches!(times, Times::Stage(_));
        Some(self.repeats(times)?.times(each).ok()?.divided_by(if is_in_halves { 2 } else { 1 }))
    }

    pub fn all_calls(&self) -> Option<Polynomial> {
        self.uncounted().next().is_none().then(|| {
            let (mut calls, fan_out) = (Polynomial::constant(1u8), self.paths.fan_out());
            self.found.stages.iter().for_each(|stage| calls.add_multiple(fan_out as i128, stage));
            calls
        })
    }

    /// The calls that are the first on their paths, and belong to no stage yet.
    pub fn uncounted(&self) -> impl Iterator<Item = CallId> {
        let is_uncounted =
            |edge: &CallId| self.paths[*edge].path.last_call.is_none() && !self.found.stage_of.contains_key(edge);
        self.paths.edges.iter().copied().filter(is_uncounted)
    }

    pub fn add_stage(&mut self, openings: Vec<CallId>, bound: Polynomial) {
        self.found.stage_of.extend(openings.into_iter().map(|opening| (opening, self.found.stages.len())));
        self.found.stages.push(bound);
        self.make_progress();
    }

    /// Whether one rule has counted all the calls that were left.
    pub fn count_all_calls(&mut self) -> bool {
        if self.uncounted().next().is_none() {
            return false;
        }
        let rules =
            [Self::count_known_steps, Self::count_by_halving, Self::count_by_sharing, Self::count_by_consumption];
        let bound = self.attempt(Search::AllCalls, || rules.iter().find_map(|rule| rule(self)));
        bound.map(|bound| self.add_stage(self.uncounted().collect(), bound)).is_some()
    }

    /// If every call is smaller than its caller and those on one path are together no larger, then at most `2m` calls
    /// make further ones, and at most `m` if no path makes two.
    fn count_by_sharing(&self) -> Option<Polynomial> {
        let edges = &self.paths.edges;
        let exact = self.measure_templates().into_iter().find_map(|it| self.shrinking_measure(it, edges, edges));
        let measure = exact.or_else(|| self.measure_by_rounding())?;
        let mut bound = Polynomial::default();
        bound.add_multiple(if self.paths.fan_out() > 1 { 2 } else { 1 }, &self.at_start(&measure));
        Some(bound)
    }

    /// An integer measure that shrinks at `smaller`, and is shared out on the paths up to `shared`.
    pub fn shrinking_measure(
        &self,
        template: MeasureTemplate,
        smaller: &[CallId],
        shared: &[CallId],
    ) -> Option<Measure> {
        let mut proof = Proof::new(self);
        let measures = self.measures(&mut proof, template, smaller);
        for &edge in smaller {
            let claim = self.descent(&measures, [edge], edge, Weight::constant(1));
            proof.require(&claim, self.paths[edge].path, None, None);
        }
        self.require_sharing(&mut proof, &measures, shared, 0);
        let solution = proof.solve()?.solution;
        let solved: Vec<_> = measures.iter().map(|measure| measure.solved(&solution)).collect();
        let divisor = common_divisor(&solved);
        Some(solved.iter().map(|measure| measure.map_coefficients(|it| it / divisor)).collect())
    }

    /// The calls on the paths up to `edges` together exceed their caller by at most `slack`.
    fn require_sharing(&self, proof: &mut Proof, measures: &[Template], edges: &[CallId], slack: i128) {
        for &edge in edges.iter().filter(|&&edge| self.paths[edge].path.last_call.is_some()) {
            let claim = self.descent(measures, self.paths.up_to(Some(edge)), edge, Weight::constant(-slack));
            proof.require(&claim, self.paths[edge].path, None, None);
        }
    }

    /// An integer that is below 1 is at most 0. That shows that `(n + 1) / 2` and `n / 2` add up to `n`.
    fn measure_by_rounding(&self) -> Option<Measure> {
        const SCALE: i128 = 16;
        if !self.is_detailed() || self.paths.fan_out() < 2 {
            return None;
        }
        let measure = self.shrinking_measure(MeasureTemplate::PLAIN, &self.paths.edges, &[])?;
        let scaled = |(member, it): (&Member, &Linear<usize>)| Template {
            weights: (0..member.inputs.len()).map(|slot| Weight::constant(SCALE * it.coefficient(slot))).collect(),
            constant: Weight::constant(SCALE * it.constant),
        };
        let (mut proof, scaled): (_, Vec<_>) =
            (Proof::new(self), self.paths.members.iter().zip(&measure).map(scaled).collect());
        self.require_sharing(&mut proof, &scaled, &self.paths.edges, SCALE - 1);
        proof.solve().map(|_| measure)
    }

    /// One step of a lexicographic order: a measure that pays for some paths, and grows only on those already counted.
    pub fn count_some_calls(&mut self) -> bool {
        if self.uncounted().next().is_none() {
            return false;
        }
        let stage =
            self.attempt(Search::SomeCalls, || self.measure_templates().into_iter().find_map(|it| self.next_stage(it)));
        stage.map(|(openings, bound)| self.add_stage(openings, bound)).is_some()
    }

    fn next_stage(&self, template: MeasureTemplate) -> Option<(Vec<CallId>, Polynomial)> {
        let mut proof = Proof::new(self);
        let measures = self.measures(&mut proof, template, &self.paths.edges);
        let steps: Vec<_> =
            self.uncounted().map(|opening| (opening, proof.program.wanted(objective::PROGRESS, 1))).collect();
        for &edge in &self.paths.edges {
            let step = steps.binary_search_by_key(&self.paths.opening(edge), |it| it.0);
            let step = step.map_or(Weight::ZERO, |at| steps[at].1.clone());
            let claim = self.descent(&measures, self.paths.up_to(Some(edge)), edge, step);
            proof.require(&claim, self.paths[edge].path, None, self.times_of(edge));
        }
        let proved = proof.solve()?;
        let steps = steps.iter().map(|(opening, step)| (*opening, proved.solution.scaled(step)));
        let (openings, steps): (Vec<_>, Vec<_>) = steps.filter(|&(_, step)| step > 0).unzip();
        let mut bound = self.at_start(&measures.iter().map(|it| it.solved(&proved.solution)).collect::<Vec<_>>());
        bound.add(&proved.remainder);
        Some((openings, bound.divided_by(steps.into_iter().min()?)))
    }

    /// A measure for each member, which is not negative at any of `edges`.
    pub fn measures(&self, proof: &mut Proof, template: MeasureTemplate, edges: &[CallId]) -> Vec<Template> {
        if let Inputs::All(maxima) = template.inputs {
            proof.maxima = maxima;
        }
        let mut measures = self.templates(&mut proof.program, template.inputs, self.basis.tested());
        if template.signed {
            for (measure, member) in measures.iter_mut().zip(&self.paths.members) {
                let slots = measure.weights.iter_mut().zip(&member.signature.inputs.slots);
                for (weight, _) in slots.filter(|(weight, slot)| slot.is_int() || !weight.is_zero()) {
                    *weight = weight.minus(&proof.program.unknown(objective::CONSTANT));
                }
            }
            for &edge in edges {
                let mut claim = Claim::new();
                measures[self.paths.target(edge)].add_to(&mut claim, -1, &self.paths[edge].inputs);
                proof.require(&claim, self.paths[edge].path, None, None);
            }
        }
        measures
    }

    /// The values at `calls`, and `step`, add up to no more than the value at the caller of `edge`.
    pub fn descent(
        &self,
        values: &[Template],
        calls: impl IntoIterator<Item = CallId>,
        edge: CallId,
        step: Weight,
    ) -> Claim {
        let (mut claim, caller) = (vec![(step, Form::constant(1))], self.paths[edge].caller);
        calls.into_iter().for_each(|it| values[self.paths.target(it)].add_to(&mut claim, 1, &self.paths[it].inputs));
        values[caller].add_to(&mut claim, -1, &self.paths.members[caller].inputs);
        claim
    }
}
