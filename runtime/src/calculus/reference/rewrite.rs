//! Rebuilds a term from the leaves up, with a stack of its own. A clock unrolls into a term as deep as it is long, and a
//! browser's call stack cannot grow.

use super::tree::Term;

/// Says what becomes of each subterm.
pub(super) trait Rewrite {
    /// The replacement of a subterm that is under this many binders, or `None` to rewrite its parts.
    fn replace(&mut self, term: &Term, binders: u32) -> Option<Term>;

    /// Is told what a subterm became once its parts were rewritten.
    fn rebuilt(&mut self, _old: &Term, _new: &Term) {}

    fn apply(&mut self, term: &Term, binders: u32) -> Term {
        enum Task<'a> {
            Enter(&'a Term, u32),
            Rebuild(&'a Term),
        }
        let (mut tasks, mut results) = (vec![Task::Enter(term, binders)], Vec::new());
        // Parts are entered from the right, so their results come off the stack from the left.
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(term, binders) if let Some(new) = self.replace(term, binders) => results.push(new),
                Task::Enter(term, binders) => {
                    tasks.push(Task::Rebuild(term));
                    tasks.extend(term.shape.parts().map(|(part, more)| Task::Enter(part, binders + more)));
                }
                Task::Rebuild(old) => {
                    let new = old.map(|_, _| results.pop().expect("each part has left a result"));
                    self.rebuilt(old, &new);
                    results.push(new);
                }
            }
        }
        results.pop().expect("the whole term has left a result")
    }
}

impl<F: FnMut(&Term, u32) -> Option<Term>> Rewrite for F {
    fn replace(&mut self, term: &Term, binders: u32) -> Option<Term> {
        self(term, binders)
    }
}
