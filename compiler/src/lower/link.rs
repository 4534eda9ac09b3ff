//! Chooses the drafts that go into a core file, and gives them their order and their names.

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::{DefId, Definition, Module, Term};

use super::model::{DraftId, Section, Start, Version};
use super::names::Names;
use super::state::Lowering;
use crate::ir::{Declaration, FunctionId};

/// A program with its clocks supplied.
pub struct Linked {
    pub module: Module,
    pub start: DefId,
    pub clock: DefId,
    pub traps: Vec<(DefId, Declaration)>,
}

impl Lowering<'_> {
    /// The listed definitions, with everything that they use.
    pub fn library(mut self) -> Module {
        self.link(&[]);
        self.module
    }

    /// The same with a definition that gives `start` its clocks, all of them `ticks` long.
    pub fn executable(mut self, start: Start, name: &str, ticks: BigUint) -> Linked {
        let numeral = self.module.numeral(ticks);
        self.module.replace(self[DraftId::CLOCK].body, numeral);
        let code = self.supply_clocks(start.code);
        let start = match code.uses.references[..] {
            [(entry, hole)] if hole == code.term => entry,
            _ => self.draft(Section::Start, name, start.signature, code),
        };
        let defined = self.link(&[start, DraftId::CLOCK]);
        let mut reached = vec![false; self.drafts.len()];
        self.reach(vec![start], &mut reached);
        let traps =
            self.traps.into_iter().filter(|(_, draft)| reached[draft.0]).map(|(it, draft)| (defined[&draft], it));
        Linked { start: defined[&start], clock: defined[&DraftId::CLOCK], traps: traps.collect(), module: self.module }
    }

    /// Links the listed definitions and `first`, whose names come before all others.
    fn link(&mut self, first: &[DraftId]) -> FxHashMap<DraftId, DefId> {
        let mut reached = vec![false; self.drafts.len()];
        let listed = self.listed_drafts(first, &mut reached);
        let mut order: Vec<DraftId> = (0..reached.len()).filter(|&index| reached[index]).map(DraftId).collect();
        order.sort_by_key(|&draft| self[draft].section);

        let (mut names, mut name_of) = (Names::default(), FxHashMap::default());
        for &draft in listed.iter().chain(&order) {
            name_of.entry(draft).or_insert_with(|| names.fresh(&self[draft].name));
        }
        for abbreviation in self.types.reached_from(order.iter().map(|&draft| &self[draft].signature)) {
            self.module.abbreviate(abbreviation);
        }
        let mut defined = FxHashMap::default();
        for id in order {
            let draft = &self.drafts[id.0];
            draft.references.iter().for_each(|&(to, hole)| self.module.replace(hole, Term::Def(defined[&to])));
            let (name, signature, comment) =
                (name_of[&id].clone(), Some(draft.signature.clone()), draft.comment.clone());
            defined.insert(id, self.module.define(Definition { name, signature, body: draft.body, comment }));
        }
        defined
    }

    /// The drafts that are asked for by name. Marks them and all that they use as reached.
    fn listed_drafts(&self, first: &[DraftId], reached: &mut [bool]) -> Vec<DraftId> {
        let mut listed = first.to_vec();
        listed.extend(self.listed.iter().filter(|listing| listing.is_exact).map(|listing| listing.draft));
        self.reach(listed.clone(), reached);
        // A definition that exists only in specialised copies is shown by those that the program uses, if any.
        let copies =
            self.functions.iter().filter_map(|(&(version, id), callee)| Some((version, id, callee.as_ref()?.draft)));
        let used: FxHashSet<FunctionId> = copies
            .filter(|&(version, _, draft)| version == Version::Specialised && reached[draft.0])
            .filter_map(|(_, id, _)| self.specialised.origin(id))
            .collect();
        let unused = self.listed.iter().filter(|listing| !listing.is_exact && !used.contains(&listing.function));
        listed.extend(unused.map(|listing| listing.draft));
        self.reach(listed.clone(), reached);
        listed
    }

    fn reach(&self, mut pending: Vec<DraftId>, reached: &mut [bool]) {
        while let Some(draft) = pending.pop() {
            if !std::mem::replace(&mut reached[draft.0], true) {
                pending.extend(self[draft].references.iter().map(|&(to, _)| to));
            }
        }
    }
}
