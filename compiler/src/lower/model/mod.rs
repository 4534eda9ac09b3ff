//! The data that lowering builds and passes around. Nothing here knows the rules.

mod code;
mod draft;
mod header;
mod local;
mod need;
mod nest;
mod uses;

pub use code::{Code, Start};
pub use draft::{Draft, DraftId, Listing, Section, Support, Version};
pub use header::{Callee, Header, Input, Param, Passing};
pub use local::{Local, LocalInfo};
pub use need::{BoxedNeed, Derivation, Need};
pub use nest::{Cause, NestId, Nests, Site};
pub use uses::{Holes, Slot, Uses};
