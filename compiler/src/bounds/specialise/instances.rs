//! Copies each function for the types and the function arguments that it is used with.
//!
//! A recursive group that no function passes in or out of needs one *plain* copy for each choice of types. Any other
//! gets a new copy for each call from outside it. Either way the calls within a group stay within one copy of it.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::flow::Flow;
use super::{Root, charge};
use crate::ir::{Expr, ExprKind, Function, FunctionId, Groups, Label, Program, Type, VarId};
use crate::report::{Diagnostic, Meter};

/// How many expressions the copies may have beyond those of the source.
const MAX_GROWTH: usize = 500_000;

/// So many parts of a type are charged as one expression.
const PARTS_PER_NODE: usize = 8;

pub struct Instances<'a> {
    /// Their types are annotated, and they still have `Lambda`s.
    pub functions: Vec<Function>,
    pub origins: Vec<Option<FunctionId>>,
    pub plain: FxHashMap<(FunctionId, Vec<Type>), FunctionId>,
    pub entries: Vec<FunctionId>,
    pub flow: Flow<'a>,
}

/// The copies that were made for one call into a recursive group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Activation(usize);

struct Job {
    instance: FunctionId,
    type_args: Vec<Type>,
    activation: Activation,
}

struct Instantiation<'a> {
    source: &'a Program,
    groups: &'a Groups,
    made: Instances<'a>,
    /// For each source function: some signature in its group holds a function.
    higher_order: Vec<bool>,
    activated: FxHashMap<(Activation, FunctionId, Vec<Type>), FunctionId>,
    jobs: Vec<Job>,
    budget: usize,
    meter: &'a Meter,
}

pub fn instantiate<'a>(
    source: &'a Program,
    groups: &'a Groups,
    roots: &[Root],
    meter: &'a Meter,
) -> Result<Instances<'a>, Diagnostic> {
    let flow = Flow::new(&source.data);
    let mut higher_order = vec![false; source.functions.len()];
    let holds_function = |&id: &FunctionId| source[id].signature().any(|ty| flow.data_groups.holds_function(ty));
    groups.all().filter(|group| group.iter().any(holds_function)).flatten().for_each(|id| higher_order[id.0] = true);
    let made = Instances { functions: vec![], origins: vec![], plain: FxHashMap::default(), entries: vec![], flow };
    let budget = MAX_GROWTH + 8 * source.functions.iter().map(|function| function.body.walk().count()).sum::<usize>();
    let mut state = Instantiation {
        source,
        groups,
        made,
        higher_order,
        activated: FxHashMap::default(),
        jobs: vec![],
        budget,
        meter,
    };
    for root in roots {
        let entry = state.add(root.entry(source), None, vec![], None)?;
        state.made.entries.push(entry);
        while let Some(job) = state.jobs.pop() {
            state.annotate_body(job)?;
        }
    }
    let Instances { functions, entries, flow, .. } = &mut state.made;
    entries.iter().flat_map(|entry| functions[entry.0].param_types()).for_each(|ty| flow.mark_from_outside(ty));
    Ok(state.made)
}

impl Instantiation<'_> {
    /// Annotates a function's variables and result, and leaves its body for later.
    fn add(
        &mut self,
        mut function: Function,
        origin: Option<FunctionId>,
        type_args: Vec<Type>,
        activation: Option<Activation>,
    ) -> Result<FunctionId, Diagnostic> {
        let size = function.body.walk().count();
        self.budget = self.budget.checked_sub(size).ok_or_else(|| too_many_copies(&function))?;
        charge(self.meter, size + function.variables.len(), &function)?;
        for index in 0..function.variables.len() {
            function.variables[index].ty = self.annotate(&function.variables[index].ty, &function, &type_args)?;
        }
        function.result = self.annotate(&function.result, &function, &type_args)?;
        let instance = FunctionId(self.made.functions.len());
        self.made.functions.push(function);
        self.made.origins.push(origin);
        self.jobs.push(Job { instance, type_args, activation: activation.unwrap_or(Activation(instance.0)) });
        Ok(instance)
    }

    fn annotate(&mut self, ty: &Type, within: &Function, type_args: &[Type]) -> Result<Type, Diagnostic> {
        let (ty, placeholders) = (concrete(ty, within, type_args)?, self.made.flow.placeholders());
        let annotated = self.made.flow.annotate(&ty);
        charge(self.meter, ty.walk().count() / PARTS_PER_NODE + self.made.flow.placeholders() - placeholders, within)?;
        if self.made.flow.is_exhausted() { Err(too_many_copies(within)) } else { Ok(annotated) }
    }

    /// The copy of `callee` that a call in `job` goes to.
    fn instance(&mut self, job: &Job, callee: FunctionId, type_args: Vec<Type>) -> Result<FunctionId, Diagnostic> {
        let holds_function = |ty| self.made.flow.data_groups.holds_function(ty);
        let activation = (self.higher_order[callee.0] || type_args.iter().any(holds_function)).then(|| {
            let recursive = self.made.origins[job.instance.0].is_some_and(|from| self.groups.together(from, callee));
            if recursive { job.activation } else { Activation(self.made.functions.len()) }
        });
        let next = FunctionId(self.made.functions.len());
        let instance = match activation {
            Some(activation) => *self.activated.entry((activation, callee, type_args.clone())).or_insert(next),
            None => *self.made.plain.entry((callee, type_args.clone())).or_insert(next),
        };
        if instance == next {
            self.add(self.source[callee].clone(), Some(callee), type_args, activation)?;
        }
        Ok(instance)
    }

    fn annotate_body(&mut self, job: Job) -> Result<(), Diagnostic> {
        let function = &mut self.made.functions[job.instance.0];
        let hollow = Expr::new(ExprKind::Unreachable, Type::unit(), function.span);
        let mut body = std::mem::replace(&mut function.body, hollow);
        let header = function.clone();
        self.annotate_expr(&mut body, &header, &job)?;
        let mut joins = FxHashMap::default();
        body.walk().for_each(|expr| self.connect(expr, &header, &mut joins));
        self.made.flow.unify(&body.ty, &header.result);
        let function = &mut self.made.functions[job.instance.0];
        function.body = body;
        function.type_params.clear();
        Ok(())
    }

    fn annotate_expr(&mut self, expr: &mut Expr, within: &Function, job: &Job) -> Result<(), Diagnostic> {
        expr.ty = match expr.as_variable() {
            Some(var) => within[var].ty.clone(),
            None => self.annotate(&expr.ty, within, &job.type_args)?,
        };
        if let ExprKind::Call { function, type_args, .. } = &mut *expr.kind {
            let type_args = type_args.drain(..).map(|ty| concrete(&ty, within, &job.type_args));
            *function = self.instance(job, *function, type_args.collect::<Result<_, _>>()?)?;
        }
        expr.children_mut().into_iter().try_for_each(|child| deep(|| self.annotate_expr(child, within, job)))
    }

    /// Unifies the two ends of every way that a value takes through one node.
    fn connect<'e>(&mut self, expr: &'e Expr, within: &Function, joins: &mut FxHashMap<Label, &'e [VarId]>) {
        let Instances { functions, flow, .. } = &mut self.made;
        let of_exprs = |exprs: &[Expr]| exprs.iter().map(|expr| expr.ty.clone()).collect::<Vec<_>>();
        let of_vars = |vars: &[VarId]| vars.iter().map(|&var| within[var].ty.clone()).collect::<Vec<_>>();
        let mut edges: Vec<(Type, Type)> = vec![];
        let mut pair = |one: Vec<Type>, other: Vec<Type>| edges.extend(one.into_iter().zip(other));
        let mut results = vec![];
        match &*expr.kind {
            ExprKind::List(items) => pair(of_exprs(items), vec![expr.ty.parts()[0].clone(); items.len()]),
            ExprKind::Tuple(parts) => pair(of_exprs(parts), flow.parts(&expr.ty)),
            ExprKind::Construct { constructor, fields } => pair(of_exprs(fields), flow.fields(&expr.ty, *constructor)),
            ExprKind::Call { function, args, .. } => {
                pair(
                    [of_exprs(args), vec![expr.ty.clone()]].concat(),
                    functions[function.0].signature().cloned().collect(),
                );
            }
            ExprKind::Lambda { param, body } => {
                pair(vec![within[*param].ty.clone(), body.ty.clone()], flow.parts(&expr.ty))
            }
            ExprKind::Apply { function, argument } => {
                pair(vec![argument.ty.clone(), expr.ty.clone()], flow.parts(&function.ty));
            }
            ExprKind::Let { var, value, body } => {
                pair(of_vars(&[*var]), vec![value.ty.clone()]);
                results.push(body);
            }
            ExprKind::Split { value, parts, body } => {
                pair(of_vars(parts), flow.parts(&value.ty));
                results.push(body);
            }
            ExprKind::Case { value, branches } => {
                for (constructor, branch) in branches.iter().enumerate() {
                    pair(of_vars(&branch.fields), flow.fields(&value.ty, constructor));
                    results.push(&branch.body);
                }
            }
            ExprKind::Join { label, params, shared, body } => {
                joins.insert(*label, params);
                results.extend([shared, body]);
            }
            ExprKind::Declare { body, .. } => results.push(body),
            ExprKind::Jump { label, args } => pair(of_exprs(args), of_vars(joins[label])),
            ExprKind::Var(_)
            | ExprKind::Int(_)
            | ExprKind::Char(_)
            | ExprKind::Nat(_)
            | ExprKind::Arithmetic(..)
            | ExprKind::Compare(..)
            | ExprKind::Reinterpret(_)
            | ExprKind::Size(_)
            | ExprKind::Trap(_)
            | ExprKind::Unreachable => {}
        }
        edges.iter().for_each(|(one, other)| flow.unify(one, other));
        results.iter().for_each(|result| flow.unify(&result.ty, &expr.ty));
    }
}

fn concrete(ty: &Type, within: &Function, type_args: &[Type]) -> Result<Type, Diagnostic> {
    let ty = ty.substitute(&within.type_params, type_args);
    if ty.is_too_large() {
        return Err(Diagnostic::error(format!("`{}` is used at a type that is too large", within.owner))
            .label(within.span, format!("a type in here has more than {} parts", Type::MAX_SIZE))
            .note("a type doubles each time that a polymorphic function passes on a pair of its argument")
            .help("keep the values in a list, or in a recursive data type"));
    }
    Ok(ty)
}

fn too_many_copies(function: &Function) -> Diagnostic {
    Diagnostic::error(format!("the program needs too many specialised copies of `{}`", function.owner))
        .label(function.span, "the limit was reached while copying this")
        .note("a function is copied for each type that it is used at, and for each call that passes it a function")
        .help("shorten the chains of higher-order or polymorphic functions that call each other several times")
}
