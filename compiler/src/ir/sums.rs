//! Where each constructor lies in the core's two-way sums.

/// Up to this many constructors nest to the right, as in the paper. More are halved, so that none is far from the root.
const LONGEST_CHAIN: usize = 32;

/// A way to nest sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sums {
    /// Always to the right, as in built files of format 1.
    Chains,
    Current,
}

impl Sums {
    /// How many of `count` constructors are on the left.
    pub fn split(self, count: usize) -> usize {
        if self == Sums::Chains || count <= LONGEST_CHAIN { 1 } else { count / 2 }
    }

    /// For each sum on the way to the constructor at `index` among `count`, whether it is on the left.
    pub fn path(self, mut index: usize, mut count: usize) -> impl Iterator<Item = bool> {
        std::iter::from_fn(move || {
            let left = (count > 1).then(|| self.split(count))?;
            let is_left = index < left;
            (index, count) = if is_left { (index, left) } else { (index - left, count - left) };
            Some(is_left)
        })
    }
}

/// Joins `sides`, of which there is at least one, as their sum is nested.
pub fn nest<T>(mut sides: Vec<T>, join: &mut impl FnMut(T, T) -> T) -> T {
    if sides.len() == 1 {
        return sides.remove(0);
    }
    let right = sides.split_off(Sums::Current.split(sides.len()));
    let (left, right) = (nest(sides, join), nest(right, join));
    join(left, right)
}
