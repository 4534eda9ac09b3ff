//! The free variables of each λ, found when they are first needed.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Module, Term, TermId, VarId, deep};

#[derive(Default)]
pub struct Captures {
    known: FxHashMap<TermId, Rc<[VarId]>>,
    /// How many uses of variables have been looked at, which the caller may take as its measure of work.
    pub work: usize,
}

impl Captures {
    /// The free variables of `lambda`, in a fixed order. `None` if that takes `work` past `most_work`.
    pub fn of(&mut self, module: &Module, lambda: TermId, most_work: usize) -> Option<Rc<[VarId]>> {
        if let Some(known) = self.known.get(&lambda) {
            return Some(known.clone());
        }
        // A variable has one binder, so it is free if it is used here and not bound here.
        let (mut used, mut bound) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![lambda];
        while let Some(id) = pending.pop() {
            match module[id] {
                Term::Var(var) => used.push(var),
                Term::Lambda { .. } if id != lambda => used.extend(deep(|| self.of(module, id, most_work))?.iter()),
                term => {
                    bound.extend(term.binders());
                    pending.extend(term.children());
                }
            }
        }
        self.work += used.len();
        used.retain(|var| bound.insert(*var));
        (self.work <= most_work).then(|| self.known.entry(lambda).or_insert(used.into()).clone())
    }
}
