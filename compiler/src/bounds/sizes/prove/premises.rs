//! Collects what is known on a path and bears on a claim, by following each size back to where it was made.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::group::Group;
use super::template::Template;
use crate::bounds::sizes::paths::{CallId, Equations, Event, Form, Origin, Path, Size};
use crate::bounds::sizes::summary::Fact;

/// The most cases that one claim is split into.
const MAX_CASES: usize = 32;
const MAX_CASES_BY_SIGN: usize = 4;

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
    /// A callee's shortest facts about maxima hide its others. The hypothesis is assumed in full of every call that some fact
    /// leads back to, and a bound by a sum leads back to more of them.
    pub prefers_maxima: bool,
}

/// One choice for each maximum. Some case holds whenever the path is taken.
#[derive(Clone, Default)]
pub struct Case {
    pub premises: Vec<Premise>,
    /// The calls whose results matter, so that the hypothesis is assumed of them.
    pub assumed: Vec<CallId>,
    pending: Vec<(Size, Need)>,
    seen: FxHashSet<(Size, Need)>,
    facts: FxHashSet<(CallId, usize)>,
    /// The path's comparisons that are among the premises, and the `Int`s whose sign has been chosen.
    comparisons: FxHashSet<usize>,
    signs: FxHashSet<Size>,
}

/// Why a size matters to a claim.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    /// It must be bounded from above.
    Bound,
    /// The same, but only because of a comparison.
    Link,
    /// It only lowers the claim.
    Mention,
}

impl Case {
    fn need(&mut self, sizes: impl Iterator<Item = Size>, need: Need) {
        self.pending.extend(sizes.map(|size| (size, need)));
    }

    fn cap(&mut self, size: Size, cap: &Form, need: Need) {
        self.need(cap.variables(), need);
        self.premises.push(Premise { form: Form::variable(size).minus(cap), excess: None });
    }
}

pub struct Premises<'p, 'a> {
    group: &'p Group<'a, 'p>,
    hypothesis: Option<&'p Hypothesis<'p>>,
    pub equations: Equations<'p>,
    comparisons: Vec<&'p Form>,
    /// Where `Int`s are tracked a path has many comparisons, so a case takes only those that its sizes lead to.
    mentions: Option<FxHashMap<Size, Vec<usize>>>,
    signed: FxHashMap<Size, [Size; 2]>,
    returned: FxHashSet<CallId>,
}

impl<'p, 'a> Premises<'p, 'a> {
    pub fn new(group: &'p Group<'a, 'p>, path: Path, hypothesis: Option<&'p Hypothesis<'p>>) -> Self {
        let (equations, comparisons) = (group.paths.equations(path), group.paths.comparisons(path).collect());
        let (mentions, signed, returned) = Default::default();
        let mut it = Premises { group, hypothesis, equations, comparisons, mentions, signed, returned };
        if group.context.tracks_ints() {
            let mentions = it.mentions.insert(FxHashMap::default());
            for (index, form) in it.comparisons.iter().enumerate() {
                it.equations.expand(form).variables().for_each(|size| mentions.entry(size).or_default().push(index));
            }
            for event in group.paths.events(path) {
                match *event {
                    Event::Signed(sides) => it.signed.extend(sides.map(|side| (side, sides))),
                    Event::Returned { call, .. } => it.returned.extend([call]),
                    _ => {}
                }
            }
        }
        it
    }

    /// The cases that bound `rising` from above, for a claim that mentions `others` too.
    pub fn cases(&self, rising: impl Iterator<Item = Size>, others: impl Iterator<Item = Size>) -> Vec<Case> {
        let (mut case, mut cases) = (Case::default(), vec![]);
        match self.mentions {
            Some(_) => case.need(others, Need::Mention),
            None => case.premises.extend(self.comparisons.iter().map(|&it| Premise { form: it.clone(), excess: None })),
        }
        // A result that is known not to be empty shows that what it came from was not.
        let is_from_outside = |&size: &Size| {
            matches!(self.group.paths[size].origin, Origin::Output { call, slot } if {
                let call = &self.group.paths[call];
                call.target.is_none() && !call.signature.outputs.slots[slot].is_tag()
            })
        };
        case.need(
            self.equations.positive().filter(|size| self.group.is_thorough() && is_from_outside(size)),
            Need::Link,
        );
        case.need(rising, Need::Bound);
        self.complete(case, 1, &mut cases);
        cases
    }

    /// `siblings` is how many cases the choices made so far have led to.
    fn complete(&self, mut case: Case, siblings: usize, cases: &mut Vec<Case>) {
        while let Some((size, need)) = case.pending.pop() {
            let is_bounded = [Need::Bound, Need::Link].iter().any(|&need| case.seen.contains(&(size, need)));
            if !case.seen.insert((size, need)) {
                continue;
            }
            case.need(self.equations.parts(size), need);
            self.add_comparisons(size, &mut case);
            let definition = &self.group.paths[size];
            if let Origin::Output { call, slot } = definition.origin {
                self.add_hypothesis(call, slot, need, &mut case);
            }
            let mut choices = vec![];
            if need != Need::Mention && !is_bounded {
                definition.caps.iter().for_each(|cap| case.cap(size, cap, need));
                match definition.origin {
                    Origin::Output { call, slot } => self.add_facts(call, slot, need, &mut case),
                    Origin::OneOf(ref forms) if siblings * forms.len() <= MAX_CASES => {
                        choices.extend(forms.iter().map(|form| (size, form.clone())));
                    }
                    Origin::OneOf(ref forms) => case.cap(size, &Form::envelope(forms), need),
                    Origin::Input { .. } | Origin::Literal(_) | Origin::Product(_) | Origin::Capped => {}
                }
            }
            if let Some(sides) =
                self.signed.get(&size).filter(|_| need == Need::Bound && 2 * siblings <= MAX_CASES_BY_SIGN)
                && case.signs.insert(sides[0])
            {
                choices.extend(sides.map(|side| (side, Form::ZERO)));
            }
            for (size, cap) in &choices {
                let mut case = case.clone();
                case.cap(*size, cap, need);
                deep(|| self.complete(case, siblings * choices.len(), cases));
            }
            if !choices.is_empty() {
                return;
            }
        }
        cases.push(case);
    }

    fn add_comparisons(&self, size: Size, case: &mut Case) {
        for &index in self.mentions.iter().filter_map(|mentions| mentions.get(&size)).flatten() {
            if case.comparisons.insert(index) {
                let form = self.comparisons[index];
                case.pending
                    .extend(form.terms().map(|(size, it)| (size, if it < 0 { Need::Link } else { Need::Mention })));
                case.premises.push(Premise { form: form.clone(), excess: None });
            }
        }
    }

    /// A fact with a negative input is false of a call that is not made, whose outputs count as 0.
    fn add_facts(&self, id: CallId, slot: usize, need: Need, case: &mut Case) {
        let call = &self.group.paths[id];
        let applies = |fact: &Fact| self.returned.contains(&id) || fact.inputs.coefficients().all(|weight| weight >= 0);
        let facts = self.group.facts_at(id).iter().enumerate().filter(|(_, fact)| fact.bounds(slot) && applies(fact));
        let is_about_a_maximum =
            |fact| self.hypothesis.is_some_and(|it| it.prefers_maxima) && self.group.is_about_a_maximum(id, fact);
        let terms = |fact: &Fact| fact.inputs.terms().len();
        let fewest = facts.clone().filter(|(_, fact)| is_about_a_maximum(fact)).map(|(_, fact)| terms(fact)).min();
        let is_preferred = |fact| fewest.is_none_or(|fewest| is_about_a_maximum(fact) && terms(fact) == fewest);
        for (index, fact) in facts.filter(|&(_, fact)| is_preferred(fact)) {
            if case.facts.insert((id, index)) {
                let outputs =
                    Form::new(0, fact.outputs.terms().map(|(it, weight)| (call.outputs[it], weight)).collect());
                let mut inputs = Form::sum(fact.inputs.terms().map(|(it, weight)| (weight, &call.inputs[it])));
                inputs.constant += fact.inputs.constant;
                let form = outputs.minus(&inputs);
                case.need(form.terms().filter(|&(_, weight)| weight < 0).map(|(size, _)| size), need);
                case.need(form.variables().filter(|_| self.mentions.is_some()), Need::Mention);
                case.premises.push(Premise { form, excess: (!fact.excess.is_zero()).then_some((id, index)) });
            }
        }
    }

    /// The hypothesis helps with an output that it weighs on the side on which the claim does.
    fn add_hypothesis(&self, id: CallId, slot: usize, need: Need, case: &mut Case) {
        let call = &self.group.paths[id];
        let Some((hypothesis, member)) = self.hypothesis.zip(call.target) else { return };
        let Some((output, weight)) =
            call.signature.outputs.slots.get(slot).zip(hypothesis.outputs[member].weights.get(slot))
        else {
            return;
        };
        let helps = !weight.is_zero() && (need != Need::Mention || weight.is_never_positive());
        if helps && !output.is_tag() && !case.assumed.contains(&id) {
            case.assumed.push(id);
            let weighed = call.inputs.iter().zip(&hypothesis.inputs[member].weights).filter(|(_, it)| !it.is_zero());
            case.need(weighed.flat_map(|(input, _)| input.variables()), Need::Bound);
        }
    }
}
