//! Soft: a small functional language in which every program runs in polynomial time.
#![allow(dead_code, unused_imports)]

mod capacity;
mod diagnostic;
mod front;
mod ir;
mod lsp;
mod sizes;
mod source;
mod specialise;
mod syntax;
mod types;
