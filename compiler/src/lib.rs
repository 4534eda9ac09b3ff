//! Soft: a small functional language in which every program runs in polynomial time.
#![allow(dead_code, unused_imports)]

mod capacity;
mod diagnostic;
mod ir;
mod sizes;
mod source;
mod specialise;
