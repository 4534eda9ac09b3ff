//! How the dimensions of a value follow from its constructor and its fields.

use std::ops::Index;
use std::rc::Rc;

use crate::bounds::sizes::content::Content;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayoutId(pub(super) usize);

/// Types that lead to each other, like `Rose` and `List Rose`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family {
    pub(super) name: FamilyName,
    /// It has one recursive constructor, so that a single number is the size of a value.
    pub is_simple: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum FamilyName {
    Types(Content),
    Ints(Side),
}

/// A side of zero. An `Int` is how far it is above, less how far it is below, and one of those is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Above,
    Below,
}

impl Side {
    /// In the order of the dimensions of an `Int`.
    pub const BOTH: [Side; 2] = [Side::Above, Side::Below];

    pub fn family(self) -> Family {
        Family { name: FamilyName::Ints(self), is_simple: true }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Dimension {
    /// How many recursive constructors there are at some places. Each takes a traversal at most `calls` calls, and
    /// adds at most `compared` to the cost of a comparison.
    Count { family: Family, calls: u64, compared: u64, peak: Option<usize> },
    /// The most that any one element adds to the count `total`. The count `elements`, if there is one, counts them all.
    Peak { family: Family, total: usize, elements: Option<usize> },
    /// 1 if the value has a certain constructor at a certain place, and otherwise 0.
    Tag,
    /// The furthest that the `Int`s at some places are from zero on this side.
    Extreme(Side),
}

/// A dimension of a field that goes into one of the whole: by `max` if that is a peak or an extreme, and otherwise by `+`.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    pub field: usize,
    pub from: usize,
    pub to: usize,
}

/// A constructor. A tuple has one.
#[derive(Clone, Debug, Default)]
pub struct ConstructorLayout {
    pub fields: Vec<LayoutId>,
    /// The dimension to which the constructor itself adds 1.
    pub own: Option<usize>,
    pub flows: Vec<Flow>,
    pub(super) recursive: bool,
    /// How often each field counts.
    pub(super) weights: Vec<usize>,
}

/// The types that some rule knows more of than their constructors say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Int,
    Char,
    Bool,
    Nat,
    List,
    Option,
    /// The library's, which is a balanced tree.
    Map,
    Closure,
    #[default]
    Other,
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub dimensions: Vec<Dimension>,
    pub shapes: Vec<ConstructorLayout>,
    /// The calls that a traversal of the value, or of one inside it, makes beyond those that the counts pay for.
    pub overhead: u64,
    /// The cost of comparing two values, beyond what the counts pay for.
    pub compared: u64,
    pub is_recursive: bool,
    pub kind: Kind,
    /// That of its family, and its place in that.
    pub content: (Content, usize),
    /// The types that share its dimensions, in ascending order.
    pub(super) members: Rc<[LayoutId]>,
}

impl Index<LayoutId> for [Layout] {
    type Output = Layout;

    fn index(&self, id: LayoutId) -> &Layout {
        &self[id.0]
    }
}

impl Layout {
    pub fn has_size(&self) -> bool {
        self.dimensions.iter().any(|dimension| matches!(dimension, Dimension::Count { .. }))
    }

    pub fn most_children(&self) -> u64 {
        let calls = |dimension: &Dimension| if let Dimension::Count { calls, .. } = dimension { *calls } else { 0 };
        self.dimensions.iter().map(calls).fold(self.overhead, u64::max)
    }

    pub fn is_int(&self) -> bool {
        self.shapes.is_empty() && !self.dimensions.is_empty()
    }
}
