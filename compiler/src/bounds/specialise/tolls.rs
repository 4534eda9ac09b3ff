//! Makes long runs of calls that cost nothing pay a *toll*.
//!
//! A call that does not recurse is free, so forty definitions that each call the one before twice would do 2⁴⁰ calls at
//! no cost. A function that may make many free calls therefore starts by building a `Nat` and matching it. That costs
//! what any such code does, so neither the analysis nor the machine needs a rule for it.

use rustc_hash::FxHashSet;
use soft_runtime::deep;

use super::writer::{Writer, take};
use crate::ir::{Branch, DataId, Expr, ExprKind, Function, FunctionId, FunctionKind, Groups, Program, Type, VarId};

/// A function that may make more free calls than this pays a toll.
const MAX_FREE_CALLS: usize = 256;

/// The calls that each unit of a toll pays for.
const CALLS_PER_COST: usize = 16;

/// What evaluating something is known to do.
#[derive(Clone, Copy, Default)]
struct Work {
    /// It costs at least 1 on every path.
    pays: bool,
    /// The most calls that it makes, directly or not, of functions that may cost nothing.
    free_calls: usize,
}

impl Work {
    const PAID: Work = Work { pays: true, free_calls: 0 };

    fn and(self, other: Work) -> Work {
        Work { pays: self.pays || other.pays, free_calls: self.free_calls + other.free_calls }
    }

    fn or(self, other: Work) -> Work {
        Work { pays: self.pays && other.pays, free_calls: self.free_calls.max(other.free_calls) }
    }
}

/// Gives the functions that now pay one.
pub fn add(program: &mut Program) -> Vec<FunctionId> {
    let (groups, mut tolled) = (Groups::of(program), Vec::new());
    // What a call of each function does. One that recurses takes a round.
    let mut calls = vec![Work::PAID; program.functions.len()];
    for &id in groups.all().flatten() {
        let work = Survey { program, calls: &calls, used: FxHashSet::default() }.of(&program[id].body);
        if work.free_calls > MAX_FREE_CALLS && program[id].kind != FunctionKind::For {
            pay(&mut program.functions[id.0], work.free_calls / CALLS_PER_COST);
            tolled.push(id);
        } else if !work.pays && !groups.is_recursive(id) {
            calls[id.0].pays = false;
            calls[id.0].free_calls = 1 + work.free_calls;
        }
    }
    tolled
}

/// Starts the body with `case toll of | Z -> unreachable | S _ -> …`.
fn pay(function: &mut Function, toll: usize) {
    let mut body = &mut function.body;
    while matches!(*body.kind, ExprKind::Declare { .. }) {
        body = body.children_mut().remove(1);
    }
    let mut writer = Writer { variables: std::mem::take(&mut function.variables), span: body.span };
    let nat = Type::Data(DataId::NAT, [].into());
    let never = Branch { fields: vec![], body: writer.expr(ExprKind::Unreachable, body.ty.clone()) };
    let always = Branch { fields: vec![writer.declare("toll", nat.clone())], body: take(body) };
    *body = writer.case(writer.expr(ExprKind::Nat(toll), nat), vec![never, always]);
    function.variables = writer.variables;
}

/// Goes over a body from its end, since the lowering drops a value that nothing uses.
struct Survey<'a> {
    program: &'a Program,
    calls: &'a [Work],
    used: FxHashSet<VarId>,
}

impl Survey<'_> {
    fn of(&mut self, expr: &Expr) -> Work {
        deep(|| match &*expr.kind {
            ExprKind::Var(var) => {
                self.used.insert(*var);
                Work::default()
            }
            ExprKind::Let { var, value, body } => self.binding(value, &[*var], body),
            ExprKind::Split { value, parts, body } => self.binding(value, parts, body),
            ExprKind::Case { value, branches } if let [only] = &branches[..] => {
                self.binding(value, &only.fields, &only.body)
            }
            ExprKind::Case { value, branches } => {
                let either = branches.iter().fold(Work::PAID, |either, branch| either.or(self.of(&branch.body)));
                either.and(self.of(value)).and(self.tag(&value.ty))
            }
            ExprKind::Join { shared, body, .. } => Work { pays: false, ..self.of(shared) }.and(self.of(body)),
            kind => {
                let own = match kind {
                    ExprKind::Arithmetic(..) | ExprKind::Compare(..) | ExprKind::List(_) | ExprKind::Nat(_) => {
                        Work::PAID
                    }
                    ExprKind::Construct { .. } => self.tag(&expr.ty),
                    // A constant pays only once.
                    ExprKind::Call { args, .. } if args.is_empty() => Work::default(),
                    ExprKind::Call { function, .. } => self.calls[function.0],
                    _ => Work::default(),
                };
                expr.children().into_iter().fold(own, |work, child| work.and(self.of(child)))
            }
        })
    }

    fn binding(&mut self, value: &Expr, vars: &[VarId], body: &Expr) -> Work {
        let body = self.of(body);
        if vars.iter().any(|var| self.used.contains(var)) { body.and(self.of(value)) } else { body }
    }

    /// Making or testing a constructor of this type. A closure may be lowered as the λ that it was, which is free.
    fn tag(&self, ty: &Type) -> Work {
        let pays =
            matches!(ty, Type::Data(id, _) if !self.program[*id].closure && self.program[*id].constructors.len() > 1);
        Work { pays, free_calls: 0 }
    }
}
