//! Unification of infinite regular types, by coinduction: a pair that is met again is taken to be equal.
//!
//! There is no occurs check, since an unknown that holds itself is a `μ` type. Ages keep a rigid variable out of the
//! unknowns that were made before it, which is the side condition on the right rule of `∀`.

use std::rc::Rc;

use super::graph::{Binder, Graph, Reach, Shape, Ty};

/// Why two types are not equal.
pub(super) enum Clash {
    Different,
    /// They would be, if this rigid variable could leave its scope.
    Escape(Rc<str>),
}

impl Graph {
    /// Makes two closed types equal. Each unknown that this solves is added to `solved`.
    pub fn unify(&mut self, left: Ty, right: Ty, solved: &mut Vec<Ty>) -> Result<(), Clash> {
        let mut pairs = vec![(left, right)];
        while let Some((left, right)) = pairs.pop().filter(|_| self.step()) {
            let (left, right) = (self.resolve_through_aliases(left), self.resolve_through_aliases(right));
            if left == right {
                continue;
            }
            match (self.shape(left).clone(), self.shape(right).clone()) {
                (Shape::Unknown, _) => solved.push(self.solve(left, right)?),
                (_, Shape::Unknown) => solved.push(self.solve(right, left)?),
                _ if !self.equal.insert((left, right)) => {}
                (ours, theirs) if !ours.is_like(&theirs) => pairs.push(self.unfold_either(left, right)?),
                (Shape::Binder(_, name, ours), Shape::Binder(_, _, theirs)) => {
                    let variable = [self.rigid(name)];
                    pairs.push((self.substitute(ours, &variable), self.substitute(theirs, &variable)));
                }
                (ours, theirs) => pairs.extend(ours.parts().zip(theirs.parts())),
            }
        }
        Ok(())
    }

    /// Sees through `type Same a = a` and its like, so that no unknown is solved by a disguise of itself.
    fn resolve_through_aliases(&mut self, ty: Ty) -> Ty {
        let ty = self.resolve(ty);
        let may_hide_unknown = match *self.shape(ty) {
            Shape::Alias(alias, _) => self.aliases[alias].exposes.is_some(),
            Shape::Binder(binder, ..) => binder == Binder::Mu,
            _ => false,
        };
        let exposed = if may_hide_unknown { self.expose(ty, Reach::Abbreviations) } else { ty };
        if self.is_unknown(exposed) { exposed } else { ty }
    }

    /// The pair with as little unfolded as changes it.
    fn unfold_either(&mut self, left: Ty, right: Ty) -> Result<(Ty, Ty), Clash> {
        let mut unfolded = [Reach::Abbreviations, Reach::Connectives]
            .into_iter()
            .map(|reach| (self.expose(left, reach), self.expose(right, reach)));
        unfolded.find(|&pair| pair != (left, right)).ok_or(Clash::Different)
    }

    fn solve(&mut self, unknown: Ty, solution: Ty) -> Result<Ty, Clash> {
        let age = self.node(unknown).age;
        let mut rest = vec![solution];
        while let Some(ty) = rest.pop().filter(|_| self.step()) {
            let node = self.node_mut(ty);
            if node.age > age {
                match &node.shape {
                    Shape::Rigid(name) => return Err(Clash::Escape(name.clone())),
                    Shape::Unknown => rest.extend(node.link),
                    shape => rest.extend(shape.parts()),
                }
                node.age = age;
            }
        }
        self.node_mut(unknown).link = Some(solution);
        Ok(unknown)
    }
}
