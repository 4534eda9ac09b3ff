//! Where each constructor lies in the core's two-way sums.

/// How many two-way `case`s find the constructor at `index` among `count`.
#[allow(dead_code)]
pub fn tests_to_reach(index: usize, count: usize) -> usize {
    (index + 1).min(count - 1)
}
