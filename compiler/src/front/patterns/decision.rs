//! Decision trees.

use la_arena::{Arena, Idx};

use crate::front::syntax::tree::PatternId;

/// A part of the value that is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub(super) usize);

impl Place {
    pub const WHOLE: Place = Place(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Word {
    Int(i64),
    Char(char),
}

pub type NodeId = Idx<Node>;

/// No path looks at a place twice.
pub enum Node {
    Arm(Entry),
    /// Takes the arm if its guard holds.
    Guard {
        entry: Entry,
        otherwise: NodeId,
    },
    Tuple {
        place: Place,
        branch: Branch,
    },
    /// One branch for each constructor.
    Data {
        place: Place,
        branches: Vec<Branch>,
    },
    Words {
        place: Place,
        cases: Vec<(Word, NodeId)>,
        otherwise: NodeId,
    },
    /// Only in a program that is refused.
    Missing,
}

/// One way into an arm.
pub struct Entry {
    pub arm: usize,
    /// The variables of the alternatives that this path has matched.
    pub variables: Vec<(PatternId, Place)>,
}

pub struct Branch {
    pub fields: Vec<Place>,
    pub next: NodeId,
}

pub struct Decision {
    pub nodes: Arena<Node>,
    /// In a `fold`, always a [`Node::Data`] on the whole value.
    pub root: NodeId,
    pub arms: Vec<Outcome>,
    /// Some variable stands for the whole value.
    pub names_whole: bool,
}

pub struct Outcome {
    /// Those that are in no alternative, and so have the same place on every path.
    pub variables: Vec<(PatternId, Place)>,
    /// How many paths end in this arm.
    pub paths: usize,
}
