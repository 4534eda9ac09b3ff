//! The fast machine. Each tier takes what the one before it gives up on: [`compiled`], [`direct`], and [`general`].

mod captures;
pub(crate) mod compiled;
pub(crate) mod direct;
pub(crate) mod general;
mod prices;
mod subject;
#[cfg(test)]
mod tests;

pub(crate) use subject::Subject;
