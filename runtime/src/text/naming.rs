//! Chooses the names to print.
//!
//! A variable keeps its own name unless that is a keyword or would capture a use of something else. The uses are
//! numbered in order, so that a scope is a range of numbers, and capture is a binary search in one list of uses.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{CONTEXTUAL, RESERVED, is_name_character};
use crate::{DefId, Module, Term, TermId, VarId};

/// Hands out `x`, then `x1`, `x2` and so on.
#[derive(Default)]
struct Numbering(FxHashMap<String, usize>);

impl Numbering {
    fn choose(&mut self, hint: &str, is_free: impl Fn(&str) -> bool) -> String {
        let stem = legal(hint);
        if !RESERVED.contains(&&*stem) && !CONTEXTUAL.contains(&&*stem) && is_free(&stem) {
            return stem;
        }
        let separator = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let last = self.0.entry(stem.clone()).or_default();
        loop {
            *last += 1;
            let name = format!("{stem}{separator}{last}");
            if is_free(&name) {
                return name;
            }
        }
    }
}

fn legal(hint: &str) -> String {
    let name: String = hint.chars().map(|c| if is_name_character(c) { c } else { '_' }).collect();
    if name.is_empty() { "_".into() } else { name.replace("--", "__") }
}

/// A distinct name for each definition. Of several with one name the last keeps it, as [`Module::find`] has it.
pub(super) fn definition_names(module: &Module) -> Vec<String> {
    let wanted: FxHashSet<&str> = module.definitions().map(|(_, definition)| &*definition.name).collect();
    let mut taken = FxHashSet::default();
    let mut numbering = Numbering::default();
    let name = |(id, _): (DefId, _)| {
        let own = &module[id].name;
        let name = numbering.choose(own, |name| !taken.contains(name) && (name == own || !wanted.contains(name)));
        taken.insert(name.clone());
        name
    };
    let mut names: Vec<_> = module.definitions().rev().map(name).collect();
    names.reverse();
    names
}

/// What a name can stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Referent {
    Def(DefId),
    Var(VarId),
}

/// The uses and the scopes in a term.
#[derive(Default)]
struct Survey {
    uses: FxHashMap<Referent, Vec<usize>>,
    /// In the order that they open.
    scopes: Vec<(VarId, Range<usize>)>,
}

impl Survey {
    /// Looks no further than the first `budget` leaves and binders.
    fn new(module: &Module, root: TermId, budget: usize) -> Survey {
        enum Step {
            Visit(TermId),
            Enter(VarId),
            Leave,
        }
        use Step::{Enter, Leave, Visit};
        let mut survey = Survey::default();
        let (mut steps, mut open, mut now) = (vec![Visit(root)], Vec::new(), 0);
        while let Some(step) = steps.pop().filter(|_| now < budget) {
            let mut then = |next: &mut dyn DoubleEndedIterator<Item = Step>| steps.extend(next.rev());
            let scope = |var, body| [Enter(var), Visit(body), Leave].into_iter();
            match step {
                Enter(var) => {
                    now += 1;
                    open.push(survey.scopes.len());
                    survey.scopes.push((var, now..usize::MAX));
                }
                Leave => open.pop().into_iter().for_each(|index| survey.scopes[index].1.end = now + 1),
                Visit(id) => match module[id] {
                    Term::Lambda { var, body } => then(&mut scope(var, body)),
                    Term::Apply { function: a, argument: b } | Term::Pair(a, b) => steps.extend([Visit(b), Visit(a)]),
                    Term::Bang(inner) | Term::Left(inner) | Term::Right(inner) => steps.push(Visit(inner)),
                    Term::LetBang { value, var, body } | Term::Let { value, var, body } => {
                        then(&mut [Visit(value)].into_iter().chain(scope(var, body)));
                    }
                    Term::LetPair { value, first, second, body } => {
                        then(&mut [Visit(value), Enter(first)].into_iter().chain(scope(second, body)).chain([Leave]));
                    }
                    Term::Case { value, left, right } => {
                        let branches = scope(left.var, left.body).chain(scope(right.var, right.body));
                        then(&mut [Visit(value)].into_iter().chain(branches));
                    }
                    leaf => {
                        now += 1;
                        match leaf {
                            Term::Var(var) => survey.uses.entry(Referent::Var(var)).or_default().push(now),
                            Term::Def(def) => survey.uses.entry(Referent::Def(def)).or_default().push(now),
                            _ => {}
                        }
                    }
                },
            }
        }
        survey
    }

    fn is_used(&self, referent: Referent, scope: &Range<usize>) -> bool {
        let uses = self.uses.get(&referent).map_or(&[][..], Vec::as_slice);
        uses.get(uses.partition_point(|&at| at < scope.start)).is_some_and(|&at| at < scope.end)
    }
}

/// The names in one term.
pub(super) struct Names<'a> {
    module: &'a Module,
    survey: Survey,
    chosen: FxHashMap<Referent, String>,
}

impl<'a> Names<'a> {
    /// Names what the first `cap` characters of `root` can show. `definition` gives the hint for a definition.
    pub fn new(module: &'a Module, root: TermId, cap: Option<usize>, definition: impl Fn(DefId) -> &'a str) -> Self {
        let survey = Survey::new(module, root, cap.unwrap_or(usize::MAX));
        let mut chosen = FxHashMap::default();
        let mut visible: FxHashMap<String, Referent> = FxHashMap::default();
        let mut numbering = Numbering::default();

        let bound: FxHashSet<_> = survey.scopes.iter().map(|&(var, _)| Referent::Var(var)).collect();
        let mut free: Vec<_> = survey.uses.keys().copied().filter(|referent| !bound.contains(referent)).collect();
        free.sort();
        for referent in free {
            let hint = match referent {
                Referent::Def(def) => definition(def),
                Referent::Var(var) => &module[var],
            };
            let name = numbering.choose(hint, |name| !visible.contains_key(name));
            visible.insert(name.clone(), referent);
            chosen.insert(referent, name);
        }

        // The open scopes: where each ends, its variable, and what its name meant before.
        let mut open: Vec<(usize, Referent, Option<Referent>)> = Vec::new();
        for (var, scope) in &survey.scopes {
            while let Some((_, closed, outer)) = open.pop_if(|(end, ..)| *end <= scope.start) {
                match outer {
                    Some(outer) => visible.insert(chosen[&closed].clone(), outer),
                    None => visible.remove(&chosen[&closed]),
                };
            }
            let is_free = |name: &str| visible.get(name).is_none_or(|&outer| !survey.is_used(outer, scope));
            let name = numbering.choose(&module[*var], is_free);
            let referent = Referent::Var(*var);
            open.push((scope.end, referent, visible.insert(name.clone(), referent)));
            chosen.insert(referent, name);
        }
        Names { module, survey, chosen }
    }

    pub fn variable(&self, var: VarId) -> &str {
        self.chosen.get(&Referent::Var(var)).map_or(&self.module[var], String::as_str)
    }

    pub fn definition(&self, def: DefId) -> &str {
        self.chosen.get(&Referent::Def(def)).unwrap_or(&self.module[def].name)
    }

    pub fn is_used_once(&self, var: VarId) -> bool {
        self.survey.uses.get(&Referent::Var(var)).is_some_and(|uses| uses.len() == 1)
    }
}
