//! Soft: a small functional language in which every program runs in polynomial time.
#![allow(dead_code, unused_imports)]

mod capacity;
mod compile;
mod diagnostic;
mod front;
mod ir;
mod lower;
mod lsp;
mod sizes;
mod source;
mod specialise;
mod syntax;
mod types;
