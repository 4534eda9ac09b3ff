//! Collects what is known on a path and bears on a claim, by following each size back to where it was made.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::group::Group;
use super::template::Template;
use crate::bounds::sizes::dimensions::Family;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::{CallId, Equations, Event, Form, Origin, Path, Size, is_widest};
use crate::bounds::sizes::signature::Slot;
use crate::bounds::sizes::tuning::{CASES, CASES_BY_SIGN};

/// The maxima that a proof takes to be each of their parts in turn. That multiplies its cases.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Maxima {
    None,
    Of(Family),
    All,
}

impl Maxima {
    /// For a bound on `subject`.
    pub fn like(subject: &Slot) -> Maxima {
        subject.family().filter(|_| subject.is_maximum()).map_or(Maxima::None, Maxima::Of)
    }

    pub fn includes(self, family: Family) -> bool {
        self == Maxima::All || self == Maxima::Of(family)
    }
}

/// One of the facts about an output of a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FactId {
    pub call: CallId,
    pub slot: usize,
    pub index: usize,
}

/// `form ≤ excess`, where the excess is that of a fact about a call, or else zero.
#[derive(Clone)]
pub struct Premise {
    pub form: Form,
    pub excess: Option<FactId>,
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
    facts: FxHashSet<FactId>,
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

pub struct Premises<'p> {
    group: &'p Group<'p>,
    hypothesis: Option<&'p Hypothesis<'p>>,
    maxima: Maxima,
    pub equations: Equations<'p>,
    comparisons: Vec<&'p Form>,
    /// A path can have many comparisons, so a case takes only those that its sizes lead to.
    mentions: FxHashMap<Size, Vec<usize>>,
    signed: FxHashMap<Size, [Size; 2]>,
    returned: FxHashSet<CallId>,
}

impl<'p> Premises<'p> {
    pub fn new(group: &'p Group<'p>, path: Path, hypothesis: Option<&'p Hypothesis<'p>>, maxima: Maxima) -> Self {
        let (equations, comparisons) = (group.paths.equations(path), group.paths.comparisons(path).collect());
        let (mentions, signed, returned) = Default::default();
        let mut it = Premises { group, hypothesis, maxima, equations, comparisons, mentions, signed, returned };
        for (index, form) in it.comparisons.iter().enumerate() {
            it.equations.expand(form).variables().for_each(|size| it.mentions.entry(size).or_default().push(index));
        }
        for event in group.paths.events(path) {
            match *event {
                Event::Signed(sides) => it.signed.extend(sides.map(|side| (side, sides))),
                Event::Returned { call, .. } => it.returned.extend([call]),
                _ => {}
            }
        }
        it
    }

    /// The cases that bound `rising` from above, for a claim that mentions `others` too.
    pub fn cases(&self, rising: impl Iterator<Item = Size>, others: impl Iterator<Item = Size>) -> Vec<Case> {
        let (mut case, mut cases) = (Case::default(), vec![]);
        case.need(others, Need::Mention);
        // A result that is known not to be empty shows that what it came from was not.
        let is_from_outside = |&size: &Size| {
            matches!(self.group.paths[size].origin, Origin::Output { call, slot } if {
                let call = &self.group.paths[call];
                call.target.is_none() && !call.signature.outputs.slots[slot].is_tag()
            })
        };
        case.need(
            self.equations.positive().filter(|size| self.group.is_detailed() && is_from_outside(size)),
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
                let is_of_use = |cap: &&Form| !is_widest(size, cap) || self.leans_on_widest(size);
                definition.caps.iter().filter(is_of_use).for_each(|cap| case.cap(size, cap, need));
                match definition.origin {
                    Origin::Output { call, slot } => self.add_facts(call, slot, need, &mut case),
                    Origin::Largest(ref forms, family) if !self.maxima.includes(family) => {
                        case.cap(size, &Form::envelope(forms), need)
                    }
                    Origin::OneOf(ref forms) | Origin::Largest(ref forms, _) if siblings * forms.len() <= CASES => {
                        choices.extend(forms.iter().map(|form| (size, form.clone())));
                    }
                    Origin::OneOf(ref forms) | Origin::Largest(ref forms, _) => {
                        case.cap(size, &Form::envelope(forms), need)
                    }
                    Origin::Input { .. } | Origin::Literal(_) | Origin::Product(_) | Origin::Capped => {}
                }
            }
            if let Some(sides) = self.signed.get(&size).filter(|_| need == Need::Bound && 2 * siblings <= CASES_BY_SIGN)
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

    /// An output that has facts of its own gains nothing from those about the widest.
    fn leans_on_widest(&self, size: Size) -> bool {
        match self.group.paths[size].origin {
            _ if self.maxima == Maxima::None => false,
            Origin::Output { call, slot } => self.group.facts_at(call, slot).is_empty(),
            _ => true,
        }
    }

    fn add_comparisons(&self, size: Size, case: &mut Case) {
        for &index in self.mentions.get(&size).into_iter().flatten() {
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
        let facts = self.group.facts_at(id, slot);
        let facts = facts.iter().enumerate().filter(|(_, fact)| applies(fact));
        let is_about_a_maximum = |fact: &Fact| {
            self.hypothesis.is_some_and(|it| it.prefers_maxima)
                && fact.inputs.variables().any(|input| call.signature.inputs.slots[input].is_maximum())
        };
        let terms = |fact: &Fact| fact.inputs.terms().len();
        let fewest = facts.clone().filter(|(_, fact)| is_about_a_maximum(fact)).map(|(_, fact)| terms(fact)).min();
        let is_preferred = |fact| fewest.is_none_or(|fewest| is_about_a_maximum(fact) && terms(fact) == fewest);
        for (index, fact) in facts.filter(|&(_, fact)| is_preferred(fact)) {
            let id = FactId { call: id, slot, index };
            if case.facts.insert(id) {
                let outputs =
                    Form::new(0, fact.outputs.terms().map(|(it, weight)| (call.outputs[it], weight)).collect());
                let mut inputs = Form::sum(fact.inputs.terms().map(|(it, weight)| (weight, &call.inputs[it])));
                inputs.constant += fact.inputs.constant;
                let form = outputs.minus(&inputs);
                case.need(form.terms().filter(|&(_, weight)| weight < 0).map(|(size, _)| size), need);
                case.need(form.variables(), Need::Mention);
                case.premises.push(Premise { form, excess: (!fact.excess.is_zero()).then_some(id) });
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
