//! From a term to flat code.
//!
//! | | Pass | Gives |
//! | --- | --- | --- |
//! | 1 | [`inlining`] | the definitions and λs that are to be called |
//! | 2 | [`partial`] | first-order functions, with no boxes, copies, clocks or known closures left |
//! | 3 | [`types`] | a type for each variable |
//! | 4 | [`storage`] | a row of machine words for each type, and with [`extents`] what a copy takes of its clocks |
//! | 5 | [`flatten`] | the same functions over machine words |
//! | 6 | [`simplify`] | skipped idle rounds, and loops in place of tail calls |

mod extents;
pub mod flatten;
pub mod inlining;
pub mod partial;
pub mod simplify;
pub mod storage;
pub mod types;
