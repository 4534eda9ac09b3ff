//! The free variables of each λ, found when they are first needed.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Specialiser;
use crate::engines::compiled::Unsupported;
use crate::{Term, TermId, VarId, deep};

pub type Captures = FxHashMap<TermId, Rc<[VarId]>>;

impl Specialiser<'_> {
    /// The free variables of `lambda`, in a fixed order.
    pub(super) fn captures(&mut self, lambda: TermId) -> Result<Rc<[VarId]>, Unsupported> {
        if let Some(known) = self.captures.get(&lambda) {
            return Ok(known.clone());
        }
        // A variable has one binder, so it is free if it is used here and not bound here.
        let (mut used, mut bound) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![lambda];
        while let Some(id) = pending.pop() {
            match self.module[id] {
                Term::Var(var) => used.push(var),
                Term::Lambda { .. } if id != lambda => used.extend(deep(|| self.captures(id))?.iter()),
                term => {
                    bound.extend(term.binders());
                    pending.extend(term.children());
                }
            }
        }
        self.spend(used.len())?;
        used.retain(|var| bound.insert(*var));
        Ok(self.captures.entry(lambda).or_insert(used.into()).clone())
    }
}
