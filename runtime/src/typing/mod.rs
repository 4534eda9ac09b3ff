//! The type checker for ISALF: intuitionistic soft affine logic with fixpoints.
//!
//! It is bidirectional, with unification, after Serrano and others' *A quick look at impredicativity* (2020). `∀` and
//! `μ` leave no trace in terms, and `μ` is equi-recursive. The checker gives each variable a type and counts nothing:
//! what the logic says about sharing and boxes is exactly what the formation check enforces, so that runs first.

mod agenda;
mod application;
mod builtin;
mod checker;
mod describe;
mod elaborate;
mod graph;
mod operations;
mod recursion;
mod type_error;
mod unify;

use checker::Checker;
use elaborate::TypeNames;
use graph::Graph;
use type_error::Place;
pub use type_error::TypeError;

use crate::{Module, WellFormed};

/// The steps that checking any module may take. Each subterm under a signature adds a few.
const STEPS: usize = 4_000_000;

/// Checks formation, the `type` declarations, and every definition that has a signature.
///
/// A definition without a signature is checked only where a typed one uses it, at the type of that use.
pub fn check_types(module: &Module) -> Result<(), TypeError> {
    WellFormed::check(module)
        .map_err(|error| TypeError::new(Place::Term(error.definition, error.at), error.to_string()))?;
    let mut graph = Graph::new(STEPS);
    let names = TypeNames::declare(&mut graph, module.abbreviations())?;
    let mut signatures = Vec::new();
    for (id, definition) in module.definitions() {
        let signature = definition.signature.as_ref().map(|written| names.signature(&mut graph, written));
        let signature = signature.transpose().map_err(|message| TypeError::new(Place::Signature(id), message))?;
        signatures.push(signature);
        if let Some(signature) = signature {
            Checker::new(module, &signatures, &mut graph, id).check(signature)?;
        }
    }
    Ok(())
}
