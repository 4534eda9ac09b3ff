//! The numbers that steer the search for proofs. They decide which proof is found, never whether one is valid.

/// The coefficients of the objective of a linear program, for a unit of each kind of weight.
pub mod objective {
    use crate::bounds::sizes::algebra::Growth;

    pub const COUNT: i64 = 4_000;
    pub const EXTREME: i64 = 4_100;
    pub const PEAK: i64 = 3_600;
    pub const CONSTANT: i64 = 200;
    pub const TAG: i64 = 190;
    /// The widest of some slots is this much cheaper than their sum.
    pub const WIDEST_DISCOUNT: i64 = 100;
    /// In a bound on cost, the sizes of the elements of a collection are this many times dearer than other counts.
    pub const NESTED: i64 = 3;
    /// The rate of one kind of constructor of a tree matters this many times less than that of the dearest.
    pub const KINDS: i64 = 8;
    /// A remainder is this many times dearer if the number of rounds depends on it too. `|text|·|part|` is linear for
    /// a caller whose `part` is a constant, and `|text|²` is not.
    pub const SQUARE: i64 = 4;
    /// A tag among a fact's outputs is worth this many counts, because recursions end on tags.
    pub const TAG_REWARD: i64 = 4;
    /// The reward for a measure that shrinks at one more call: more than any proof of that is likely to cost.
    pub const PROGRESS: i64 = 64 * COUNT * 8i64.pow(4);

    /// For a remainder in a bound on a size: more than any weight that could take its place.
    pub fn of_remainder(Growth { degree, .. }: Growth) -> i64 {
        if degree == 0 { CONSTANT + 10 } else { COUNT * 8i64.pow(degree.min(6) as u32) }
    }

    /// For a term of a bound on cost. Any number of units of one growth should be cheaper than one of the next.
    pub fn of_cost(Growth { degree, logs }: Growth) -> i64 {
        let plain = [32, 8 * COUNT, 1 << 24, 1 << 29, 1 << 32][degree.min(4)];
        plain + (plain << 3) * logs.min(3) as i64 + degree as i64
    }
}

/// In a group with more members, everything is proved at once, and what is found for one member is kept for all.
pub const SMALL_GROUP: usize = 8;
/// A group with more members is first tried without detail, and its proofs are not sliced.
pub const LARGE_GROUP: usize = 64;
/// After this many proofs in which some arithmetic might wrap, all of it is taken to.
pub const WRAP_RETRIES: usize = 4;
/// How many proofs of splits may wait for each other.
pub const OPEN_PAIRINGS: usize = 4;

/// The most dimensions of a type that is not recursive. One that would have more adds some of them together.
pub const FLAT_DIMENSIONS: usize = 32;
/// The same for a recursive type. Each count inside it has a peak too, so this keeps nine apart in a list's elements.
pub const RECURSIVE_DIMENSIONS: usize = 20;
/// The same for a recursive type of many kinds of closure.
pub const CLOSURE_DIMENSIONS: usize = 16;

/// The most paths that may go on through the same expressions.
pub const PATH_WIDTH: usize = 48;
/// A callee is unfolded down to this depth, if it has at most so many calls, expressions and outcomes.
pub const UNFOLD_CALLS: usize = 4;
pub const UNFOLD_DEPTH: usize = 4;
pub const UNFOLD_EXPRESSIONS: usize = 120;
pub const UNFOLD_OUTCOMES: usize = 8;
/// Fewer outcomes are worth having of one that only rearranges a list or a tree.
pub const UNFOLD_TREES: usize = 2;

/// The most cases that one claim is split into, and the most of those that may come from the signs of `Int`s.
pub const CASES: usize = 32;
pub const CASES_BY_SIGN: usize = 4;
/// A function with more sizes, and no recursion, gets its facts by estimation alone.
pub const SIZES_FOR_INDUCTION: usize = 2_000;
/// The most weight that another output may have in a fact, beside the 1 of its subject.
pub const OTHER_OUTPUT_WEIGHT: i128 = 64;
/// The most potential that a unit of an output may be left with.
pub const POTENTIAL_LEFT: i128 = 1 << 12;
/// The most inputs that a bound on cost tries to do without, one at a time.
pub const COST_ALTERNATIVES: usize = 6;
/// With more sums than this, each product in a cost is bounded at its largest instead.
pub const SUMS: usize = 48;
