//! All that has been lowered so far.

use std::collections::BTreeMap;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::Module;

use super::model::{Callee, Derivation, Draft, DraftId, Listing, Local, LocalInfo, Nests, Support, Version};
use super::types::Types;
use crate::bounds::specialise::Specialised;
use crate::ir::{Declaration, FunctionId, Groups, Program, Type};

pub struct Lowering<'a> {
    pub(super) source: &'a Program,
    pub(super) source_groups: &'a Groups,
    pub(super) specialised: &'a Specialised,
    /// Holds every term that was built, and no definition until the drafts are linked.
    pub(super) module: Module,
    pub(super) drafts: Vec<Draft>,
    pub(super) listed: Vec<Listing>,
    pub(super) types: Types<'a>,
    pub(super) locals: Vec<LocalInfo>,
    /// The rounds that are left, in any recursion.
    pub(super) rec: Local,
    pub(super) nests: Nests,
    pub(super) support: FxHashMap<Support, DraftId>,
    pub(super) traps: BTreeMap<Declaration, DraftId>,
    pub(super) derived: FxHashMap<(Derivation, Type), Option<Rc<Callee>>>,
    pub(super) functions: FxHashMap<(Version, FunctionId), Option<Rc<Callee>>>,
}

impl Index<DraftId> for Lowering<'_> {
    type Output = Draft;

    fn index(&self, id: DraftId) -> &Draft {
        &self.drafts[id.0]
    }
}
