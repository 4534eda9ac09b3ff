//! Definition 1, read one variable at a time.
//!
//! The paper builds sets of free and temporary variables from the leaves up. For a closed term its conditions come to
//! this: a variable of a λ occurs at most once, and in no box; a variable of a `let` occurs any number of times in no
//! box, or exactly once in one box. Only boxes inside the binder count.

use super::Fault;
use crate::calculus::plain::Binder;
use crate::calculus::term::TermId;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Lambda,
    /// A λ that stands for a variable of a `case`'s `Γ` in one branch.
    Shared,
    Let,
}

/// Where a subterm stands among the boxes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Place {
    depth: u32,
    innermost_box: Option<TermId>,
}

impl Place {
    pub fn inside(self, bang: TermId) -> Place {
        Place { depth: self.depth + 1, innermost_box: Some(bang) }
    }
}

/// What is known of a variable so far.
pub(super) struct Usage {
    kind: Kind,
    depth: u32,
    first: Option<(TermId, Place)>,
}

impl Usage {
    pub fn new(kind: Kind, place: Place) -> Usage {
        Usage { kind, depth: place.depth, first: None }
    }

    pub fn first_use(&self) -> Option<TermId> {
        self.first.map(|(at, _)| at)
    }

    /// Judges one more occurrence of `binder`, and counts it. A fault comes with the earlier use that it clashes with.
    pub fn record(&mut self, binder: &mut Binder, at: TermId, place: Place) -> Result<(), (Fault, Option<TermId>)> {
        let boxes = place.depth - self.depth;
        let alone = |fault: fn(String) -> Fault| Err((fault(binder.name.into()), None));
        let second = |fault: fn(String) -> Fault| Err((fault(binder.name.into()), self.first_use()));
        match (self.kind, boxes, self.first) {
            (Kind::Lambda, 1.., _) => return alone(Fault::EntersBox),
            (Kind::Shared, 1.., _) => return alone(Fault::SharedAndEntersBox),
            (Kind::Let, 2.., _) => return alone(Fault::EntersTwoBoxes),
            (_, _, None) => self.first = Some((at, place)),
            (Kind::Lambda, 0, Some(_)) => return second(Fault::UsedTwice),
            (Kind::Shared, 0, Some(_)) => return second(Fault::SharedAndUsedTwice),
            (Kind::Let, 0, Some(_)) if !binder.is_temporary => {}
            (Kind::Let, 1, Some((_, earlier))) if earlier == place => return second(Fault::TwiceInBox),
            (Kind::Let, 0 | 1, Some(_)) => return second(Fault::InBoxAndElsewhere),
        }
        binder.uses += 1;
        binder.is_temporary = boxes == 1;
        Ok(())
    }
}
