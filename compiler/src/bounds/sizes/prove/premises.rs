//! Collects what is known on a path and bears on a claim, by following each size back to where it was made.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::group::Group;
use super::template::Template;
use crate::bounds::sizes::paths::{CallId, Form, Origin, Path, Size};
use crate::bounds::sizes::signature::Slot;

/// The most cases that one claim is split into.
const MAX_CASES: usize = 32;

/// `form ≤ excess`, where the excess is that of a fact about a call, or else zero.
#[derive(Clone)]
pub struct Premise {
    pub form: Form,
    pub excess: Option<(CallId, usize)>,
}

/// For each member: `outputs ≤ inputs`, which is being proved by induction.
pub struct Hypothesis<'t> {
    pub outputs: &'t [Template],
    pub inputs: &'t [Template],
    /// A callee's facts about maxima hide its others. The hypothesis is assumed in full of every call that some fact
    /// leads back to, and a bound by a sum leads back to more of them.
    pub prefers_maxima: bool,
}

/// One choice for each maximum. Some case holds whenever the path is taken.
#[derive(Clone, Default)]
pub struct Case {
    pub premises: Vec<Premise>,
    /// The calls whose results matter, so that the hypothesis is assumed of them.
    pub assumed: Vec<CallId>,
    pending: Vec<Size>,
    seen: FxHashSet<Size>,
    facts: FxHashSet<(CallId, usize)>,
}

impl Case {
    fn cap(&mut self, size: Size, cap: &Form) {
        self.pending.extend(cap.variables());
        self.premises.push(Premise { form: Form::variable(size).minus(cap), excess: None });
    }
}

pub struct Premises<'p, 'a> {
    group: &'p Group<'a, 'p>,
    hypothesis: Option<&'p Hypothesis<'p>>,
    path: Path,
    equations: FxHashMap<Size, &'p Form>,
}

impl<'p, 'a> Premises<'p, 'a> {
    pub fn new(group: &'p Group<'a, 'p>, path: Path, hypothesis: Option<&'p Hypothesis<'p>>) -> Self {
        let equations = group.paths.equations(path).map(|(size, form)| (*size, form)).collect();
        Premises { group, hypothesis, path, equations }
    }

    /// The cases that bound `sizes` from above.
    pub fn cases(&self, sizes: impl Iterator<Item = Size>) -> Vec<Case> {
        let premises = self.group.paths.comparisons(self.path).map(|it| Premise { form: it.clone(), excess: None });
        let mut cases = vec![];
        self.complete(
            Case { premises: premises.collect(), pending: sizes.collect(), ..Case::default() },
            1,
            &mut cases,
        );
        cases
    }

    /// The same form, in sizes that this path has not taken apart.
    pub fn expand(&self, form: &Form) -> Form {
        let (mut constant, mut terms) = (form.constant, vec![]);
        let mut pending: Vec<_> = form.terms().collect();
        while let Some((size, factor)) = pending.pop() {
            match self.equations.get(&size) {
                Some(parts) => {
                    constant += factor * parts.constant;
                    pending.extend(parts.terms().map(|(part, coefficient)| (part, factor * coefficient)));
                }
                None => terms.push((size, factor)),
            }
        }
        Form::new(constant, terms)
    }

    /// `siblings` is how many cases the choices made so far have led to.
    fn complete(&self, mut case: Case, siblings: usize, cases: &mut Vec<Case>) {
        while let Some(size) = case.pending.pop() {
            if !case.seen.insert(size) {
                continue;
            }
            let definition = &self.group.paths[size];
            case.pending.extend(self.equations.get(&size).iter().flat_map(|parts| parts.variables()));
            definition.caps.iter().for_each(|cap| case.cap(size, cap));
            match definition.origin {
                Origin::Output { call, slot } => self.add_output(call, slot, &mut case),
                Origin::OneOf(ref forms) if siblings * forms.len() <= MAX_CASES => {
                    return forms.iter().for_each(|form| {
                        let mut case = case.clone();
                        case.cap(size, form);
                        deep(|| self.complete(case, siblings * forms.len(), cases));
                    });
                }
                Origin::OneOf(ref forms) => case.cap(size, &Form::envelope(forms)),
                Origin::Input { .. } | Origin::Literal(_) | Origin::Capped => {}
            }
        }
        cases.push(case);
    }

    fn add_output(&self, id: CallId, slot: usize, case: &mut Case) {
        let call = &self.group.paths[id];
        let facts = self.group.facts_at(id).iter().enumerate().filter(|(_, fact)| fact.bounds(slot));
        let is_preferred =
            |fact| self.hypothesis.is_some_and(|it| it.prefers_maxima) && self.group.is_about_a_maximum(id, fact);
        let hides_others = facts.clone().any(|(_, fact)| is_preferred(fact));
        for (index, fact) in facts.filter(|&(_, fact)| !hides_others || is_preferred(fact)) {
            if case.facts.insert((id, index)) {
                let outputs =
                    Form::new(0, fact.outputs.terms().map(|(it, weight)| (call.outputs[it], weight)).collect());
                let mut inputs = Form::sum(fact.inputs.terms().map(|(it, weight)| (weight, &call.inputs[it])));
                inputs.constant += fact.inputs.constant;
                let form = outputs.minus(&inputs);
                case.pending.extend(form.terms().filter(|&(_, weight)| weight < 0).map(|(size, _)| size));
                case.premises.push(Premise { form, excess: (!fact.excess.is_zero()).then_some((id, index)) });
            }
        }
        let Some((hypothesis, member)) = self.hypothesis.zip(call.target) else { return };
        let output: &Slot = &call.signature.outputs.slots[slot];
        if !output.is_tag() && !hypothesis.outputs[member].weights[slot].is_zero() && !case.assumed.contains(&id) {
            case.assumed.push(id);
            let weighed = call.inputs.iter().zip(&hypothesis.inputs[member].weights).filter(|(_, it)| !it.is_zero());
            case.pending.extend(weighed.flat_map(|(input, _)| input.variables()));
        }
    }
}
