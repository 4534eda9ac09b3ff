//! A recursive group with everything but sizes left out: constrained Horn clauses, found by symbolic execution.
//!
//! Each number that is not known is a [`Size`]. A [`Path`] through a body says which sizes are sums of which others,
//! and ends in a call within the group or in a result.

mod arguments;
mod arithmetic;
mod calls;
mod clauses;
mod compare;
mod declared;
mod entail;
mod execute;
mod guess;
mod memory;
mod numbers;
mod sites;
mod size;
mod splits;
mod state;
mod symbolic;
mod unfold;
mod values;

pub use clauses::{Declared, Equations, Event, Hazard, KnownStep, Member, Path, Paths};
pub use execute::execute;
pub use guess::Guess;
pub use sites::{CallSite, Located, Sites, Stop};
pub use size::{CallId, Form, Origin, Size, is_widest};
pub use splits::execute_pair;
