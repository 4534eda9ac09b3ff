//! The definitions that the tiers which evaluate by value treat in a way of their own. No name plays a part.

mod signatures;

use std::ops::Index;

use rustc_hash::FxHashSet;

use self::signatures::Signatures;
use super::Subject;
use super::captures::{is_identity, lambdas};
use crate::{DefId, Module, Term, TermId, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// The numeral that each run gives.
    Clock,
    /// A tensor of clocks and of other bundles. It is opened a level at a time, since it can be exponentially large.
    Bundle,
    /// Data that takes work to make. It is made once in a run.
    Constant,
    /// Evaluating it ends the run.
    Trap,
    /// `λlimit. stuck`: applying it ends the run.
    TrapWithLimit,
    /// `λlimit body. body unit`: the call of `body` may cost at most `limit`.
    Budget,
}

pub struct Roles {
    roles: Vec<Role>,
    /// The last λ of each definition that may copy or box data, by its signature.
    copiers: FxHashSet<TermId>,
    /// The last λ of each definition that gives data of one type. It is a constant if it is given only clocks.
    data_makers: FxHashSet<TermId>,
}

impl Roles {
    pub fn of(subject: Subject) -> Roles {
        let module = subject.checked.module;
        let (signatures, traps) = (Signatures::of(module), subject.traps.iter().collect::<FxHashSet<_>>());
        let mut known = Roles { roles: Vec::new(), copiers: FxHashSet::default(), data_makers: FxHashSet::default() };
        let mut is_literal = Vec::new();
        for (id, definition) in module.definitions() {
            let (arity, last) = (lambdas(module, definition.body).count(), lambdas(module, definition.body).last());
            let gives_data = signatures.gives_data(definition, arity);
            is_literal.push(literal(module, definition.body, &is_literal));
            known.copiers.extend(last.filter(|_| signatures::may_copy(definition, arity)));
            known.data_makers.extend(last.filter(|_| gives_data));
            known.roles.push(match module[definition.body] {
                _ if subject.clock == Some(id) => Role::Clock,
                _ if traps.contains(&id) => role_of_trap(module, id),
                Term::Pair(..) if known.holds_only_clocks(module, definition.body) => Role::Bundle,
                _ if gives_data && arity == 0 && !is_literal[id.index()] => Role::Constant,
                _ => Role::Plain,
            });
        }
        known
    }

    pub fn may_copy(&self, lambda: TermId) -> bool {
        self.copiers.contains(&lambda)
    }

    pub fn makes_data(&self, lambda: TermId) -> bool {
        self.data_makers.contains(&lambda)
    }

    fn holds_only_clocks(&self, module: &Module, term: TermId) -> bool {
        match module[term] {
            Term::Numeral(_) => true,
            Term::Def(id) => {
                matches!(self[id], Role::Clock | Role::Bundle) || matches!(module[module[id].body], Term::Numeral(_))
            }
            term @ (Term::Pair(..) | Term::Bang(_)) => {
                term.children().all(|part| deep(|| self.holds_only_clocks(module, part)))
            }
            _ => false,
        }
    }
}

impl Index<DefId> for Roles {
    type Output = Role;

    fn index(&self, definition: DefId) -> &Role {
        &self.roles[definition.index()]
    }
}

/// What a definition that a run lists among its traps stands for.
pub fn role_of_trap(module: &Module, trap: DefId) -> Role {
    let Term::Lambda { body, .. } = module[module[trap].body] else { return Role::Trap };
    match module[body] {
        Term::Stuck => Role::TrapWithLimit,
        Term::Lambda { var, body } => match module[body] {
            Term::Apply { function, argument } if module[function] == Term::Var(var) => {
                let unit = if let Term::Def(unit) = module[argument] { module[unit].body } else { argument };
                if is_identity(module, unit) { Role::Budget } else { Role::Trap }
            }
            _ => Role::Trap,
        },
        _ => Role::Trap,
    }
}

/// Whether a term is a word or a constructor without fields, which is quicker to make than to look up.
fn literal(module: &Module, mut term: TermId, earlier: &[bool]) -> bool {
    while let Term::Left(contents) | Term::Right(contents) = module[term] {
        term = contents;
    }
    match module[term] {
        Term::Word(_) | Term::Char(_) => true,
        Term::Def(definition) => earlier[definition.index()],
        _ => is_identity(module, term),
    }
}
