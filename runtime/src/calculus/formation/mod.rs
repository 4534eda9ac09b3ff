//! Formation: which pseudo-terms are terms, by the paper's Definition 1.
//!
//! `scope` checks that each definition is a closed tree. `desugar` then expands the derived forms, and shows `usage`
//! each variable of the expansion as it goes, so a derived form is judged exactly as its expansion is.

mod desugar;
mod fault;
mod scope;
mod usage;

pub use fault::{Fault, FormationError};

use crate::calculus::plain::{GlobalId, Plain};
use crate::calculus::term::{DefId, Module, TermId, VarId};
use desugar::Desugar;
use scope::Scopes;

/// A module whose definitions are all closed, well-formed terms, so that the paper's bounds hold for them.
#[derive(Debug)]
pub struct WellFormed<'a> {
    pub(crate) module: &'a Module,
    pub(crate) plain: Plain<'a>,
    scopes: Scopes,
    /// What each definition of the module became.
    globals: Vec<GlobalId>,
}

impl<'a> WellFormed<'a> {
    /// Checks every definition. `library` gives the definitions behind the word operations, if any are needed.
    pub(crate) fn with_library(module: &'a Module, library: fn() -> &'static Module) -> Result<Self, FormationError> {
        let scopes = Scopes::of(module)?;
        let mut plain = Plain::default();
        let mut operations = Vec::new();
        if !scopes.operations.is_empty() {
            let library = library();
            let library_scopes = Scopes::of(library)?;
            let mut desugar = Desugar::new(library, &library_scopes, &[], &mut plain);
            for &operation in &scopes.operations {
                let definition = library.find(&operation.definition()).expect("the library defines every operation");
                operations.push((operation, desugar.definition(definition)?));
            }
        }
        let mut desugar = Desugar::new(module, &scopes, &operations, &mut plain);
        let globals = module.definitions().map(|(id, _)| desugar.definition(id)).collect::<Result<_, _>>()?;
        Ok(WellFormed { module, plain, scopes, globals })
    }

    /// How deeply boxes nest in a definition.
    pub fn depth(&self, definition: DefId) -> u32 {
        self.plain[self.global(definition)].depth
    }

    /// The `Γ` of a `case`: the variables that are free in both of its branches, outermost binder first.
    pub(crate) fn shared(&self, case: TermId) -> &[VarId] {
        self.scopes.shared(case)
    }

    pub(crate) fn global(&self, definition: DefId) -> GlobalId {
        self.globals[definition.index()]
    }
}
