//! Specialisation: from a polymorphic, higher-order program to a monomorphic, first-order one.
//!
//! This is lambda-set specialisation (Brandon and others, *Better defunctionalization through lambda set
//! specialization*, 2023), done by cloning. A higher-order function is copied for each place that calls it, so the
//! size analysis sees it with the arguments that it is really given. Unification then finds which `fun`s can meet at
//! each function type, and each such set becomes a data type with an `apply` function.
//!
//! Then the code that needs the whole program, or concrete types, is written out: tolls, declarations, `size`, and the
//! comparison of maps.

mod call_limits;
mod closures;
mod duplication;
mod flow;
mod instances;
mod limits;
mod root;
mod tolls;
mod walks;
mod writer;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::root::Root;
use crate::ir::{Declaration, Expr, ExprKind, Function, FunctionId, FunctionKind, Groups, Program, Type};
use crate::report::{Diagnostic, Meter};

pub struct Specialised {
    /// Its data types start with those of the source program.
    pub program: Program,
    pub groups: Groups,
    /// For each root, a function that gives it all the arguments that its type asks for.
    pub entries: Vec<FunctionId>,
    /// For each function, whether a call of it may break a declaration.
    pub may_trap: Vec<bool>,
    /// The source functions that have a copy with a toll. They cost too little as they are written.
    pub tolled: FxHashSet<FunctionId>,
    /// The lowering goes on to charge it.
    pub meter: Meter,
    combinators: Vec<bool>,
    origins: Vec<Option<FunctionId>>,
    plain: FxHashMap<(FunctionId, Vec<Type>), FunctionId>,
    plain_types: FxHashMap<FunctionId, Vec<Type>>,
}

impl Specialised {
    /// The source function that `function` is a copy of.
    pub fn origin(&self, function: FunctionId) -> Option<FunctionId> {
        self.origins.get(function.0).copied().flatten()
    }

    /// Whether it takes a function, and is no loop in the source, as with `Option.map` or the call of a closure. One
    /// with a declaration is not, since that speaks of its own calls.
    pub fn is_combinator(&self, function: FunctionId) -> bool {
        self.combinators[function.0]
    }

    /// The one copy of a source function at these types, if no function passes in or out of it.
    pub fn plain_copy(&self, function: FunctionId, type_args: &[Type]) -> Option<FunctionId> {
        self.plain.get(&(function, type_args.to_vec())).copied()
    }

    /// The inverse of [`Self::plain_copy`].
    pub fn plain_origin(&self, copy: FunctionId) -> Option<(FunctionId, &[Type])> {
        Some((self.origin(copy)?, self.plain_types.get(&copy)?))
    }

    /// The declarations that a call of `function` may break.
    pub fn declarations(&self, function: FunctionId) -> BTreeSet<Declaration> {
        let (mut pending, mut seen, mut found) = (vec![function], BTreeSet::new(), BTreeSet::new());
        while let Some(id) = pending.pop().filter(|_| self.may_trap[function.0]) {
            found.extend(self.program[id].declarations());
            pending.extend(self.groups.callees(id).iter().filter(|&&it| self.may_trap[it.0] && seen.insert(it)));
        }
        found
    }

    /// The copy of its root that an entry calls.
    pub fn behind(&self, entry: FunctionId) -> FunctionId {
        let callees = self.groups.callees(entry);
        *callees.iter().find(|&&callee| self.origin(callee).is_some()).expect("an entry calls its root")
    }
}

/// What an expression or a variable of the specialised program takes, with the tables that later passes keep for it.
const NODE_BYTES: usize = 200;

/// Pays for writing this many expressions and variables on behalf of `function`.
fn charge(meter: &Meter, nodes: usize, function: &Function) -> Result<(), Diagnostic> {
    meter.allocate(nodes.saturating_mul(NODE_BYTES)).map_err(|_| meter.refusal(function.span, "specialising this"))
}

pub fn specialise(source: &Program, groups: &Groups, roots: &[Root], meter: &Meter) -> Result<Specialised, Diagnostic> {
    let instances::Instances { functions, origins, plain, entries, flow } =
        instances::instantiate(source, groups, roots, meter)?;
    let mut program = closures::defunctionalise(functions, flow);
    let tolled = tolls::add(&mut program).into_iter().filter_map(|copy| *origins.get(copy.0)?).collect();
    program.functions.iter_mut().for_each(limits::enforce);
    walks::write_out(&mut program, meter)?;
    call_limits::enforce(&mut program, meter)?;
    let is_generic =
        |expr: &&Expr| matches!(&*expr.kind, ExprKind::Compare(_, left, _) if left.ty.as_variable().is_some());
    let written = source.functions.iter().flat_map(|function| function.body.walk());
    program.generic_comparisons = written.filter(is_generic).map(|expr| expr.span).collect();
    program.functions.iter_mut().for_each(duplication::mark_shared);
    let plain_types = plain.iter().map(|((_, types), &copy)| (copy, types.clone())).collect();
    let is_combinator = |(id, function): (usize, &Function)| {
        let origin = origins.get(id).copied().flatten();
        (function.kind == FunctionKind::Apply || origin.is_some_and(|origin| !groups.is_recursive(origin)))
            && function.param_types().any(|ty| program.is_closure(ty))
            && !function.body.walk().any(|expr| matches!(*expr.kind, ExprKind::Declare { .. }))
    };
    let combinators = program.functions.iter().enumerate().map(is_combinator).collect();
    let (groups, mut may_trap) = (Groups::of(&program), vec![false; program.functions.len()]);
    for group in groups.all() {
        let traps = |&id: &FunctionId| {
            program[id].declarations().next().is_some() || groups.callees(id).iter().any(|it| may_trap[it.0])
        };
        let traps = group.iter().any(traps);
        group.iter().for_each(|id| may_trap[id.0] = traps);
    }
    Ok(Specialised {
        groups,
        program,
        entries,
        may_trap,
        tolled,
        meter: meter.clone(),
        combinators,
        origins,
        plain,
        plain_types,
    })
}
