//! From flat code to a result.
//!
//! | | Pass | Gives |
//! | --- | --- | --- |
//! | 1 | [`ownership`] | where references are shared and released |
//! | 2 | [`generate`] | register [`code`] |
//! | 3 | [`interpreter`] | the result |

pub mod code;
pub mod generate;
pub mod interpreter;
pub mod ownership;
