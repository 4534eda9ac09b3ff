//! The fast machine. Each tier takes what the one before it gives up on: [`compiled`], [`direct`], and [`general`].

mod captures;
pub(crate) mod compiled;
mod copies;
pub(crate) mod direct;
pub(crate) mod general;
mod pattern;
mod prices;
mod roles;
mod subject;
#[cfg(test)]
mod tests;

pub(crate) use roles::{Role, role_of_trap};
pub(crate) use subject::Subject;
