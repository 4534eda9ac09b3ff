//! From a term to flat code.
//!
//! | | Pass | Gives |
//! | --- | --- | --- |
//! | 1 | [`partial`] | first-order functions, with no boxes, clocks or known closures left |
//! | 2 | [`types`] | a type for each variable |
//! | 3 | [`storage`] | a row of machine words for each type |
//! | 4 | [`flatten`] | the same functions over machine words |
//! | 5 | [`simplify`] | shared values in place of copies, skipped idle rounds, and loops in place of tail calls |

pub mod flatten;
pub mod partial;
pub mod simplify;
pub mod storage;
pub mod types;
