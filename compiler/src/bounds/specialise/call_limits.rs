//! Enforces `@calls`: a recursive group hands a counter from call to call, and a call that finds it empty is a trap.
//!
//! Each member gets a *counting* copy, which takes a counter for each declared member and gives them back beside its
//! result. The member itself only starts the counters. Its own starts at its limit. That of another member starts
//! *unset*, and is set by that member's first call. A limit that is not a literal travels with the counters, for
//! the trap to report.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::{WordOp, deep};

use super::writer::{Writer, take};
use crate::ir::{Claim, Expr, ExprKind, Function, FunctionId, Groups, Program, Type, VarId};
use crate::report::{Diagnostic, Meter};

/// A counter that has been set is never negative.
const UNSET: i64 = -1;

pub fn enforce(program: &mut Program, meter: &Meter) -> Result<(), Diagnostic> {
    if !program.functions.iter().any(|function| limit_of(function).is_some()) {
        return Ok(());
    }
    let groups = Groups::of(program);
    let calls_out = |id| groups.callees(id).iter().filter(|&&it| !groups.together(id, it)).copied().collect::<Vec<_>>();
    let entered: FxHashSet<_> = (0..program.functions.len()).map(FunctionId).flat_map(calls_out).collect();
    for group in groups.all() {
        let declared: Vec<_> = group.iter().copied().filter(|&id| limit_of(&program[id]).is_some()).collect();
        if declared.is_empty() {
            continue;
        }
        let computed = declared.iter().copied().filter(|&id| !limit_of(&program[id]).is_some_and(is_literal));
        let counters = Counters { computed: computed.collect(), declared };
        // Any expression may come to carry every counter, in a copy for each declared member that is entered.
        let size: usize = group.iter().map(|&id| program[id].body.walk().count()).sum();
        let activations = 1 + counters.declared.iter().filter(|id| entered.contains(id)).count();
        let nodes = size.saturating_mul(activations).saturating_mul(counters.owners().count());
        super::charge(meter, nodes, &program[group[0]])?;
        let mut copies = FxHashMap::default();
        let mut starts = vec![];
        for (member, &id) in group.iter().enumerate().filter(|(_, id)| entered.contains(id)) {
            let first = counters.declared.contains(&id).then_some(id);
            let base = *copies.entry(first).or_insert_with(|| add_copies(program, group, &counters, first));
            starts.push((
                id,
                start(&program[id], FunctionId(base + member), counters.owners().map(|it| it == id).collect()),
            ));
        }
        // A member that only the group calls is now out of use.
        group.iter().for_each(|id| *program.functions[id.0].body.kind = ExprKind::Unreachable);
        starts.into_iter().for_each(|(id, start)| program.functions[id.0] = start);
    }
    Ok(())
}

/// The words that a group hands from call to call.
struct Counters {
    /// The members that have a counter. Those come first.
    declared: Vec<FunctionId>,
    /// The members whose limit follows.
    computed: Vec<FunctionId>,
}

impl Counters {
    fn owners(&self) -> impl Iterator<Item = FunctionId> {
        self.declared.iter().chain(&self.computed).copied()
    }

    /// The places of a member's counter and of its limit.
    fn places_of(&self, member: FunctionId) -> Option<(usize, Option<usize>)> {
        let limit = self.computed.binary_search(&member).ok().map(|place| self.declared.len() + place);
        Some((self.declared.binary_search(&member).ok()?, limit))
    }
}

fn is_literal(limit: &Expr) -> bool {
    matches!(*limit.kind, ExprKind::Int(_))
}

fn limit_of(function: &Function) -> Option<&Expr> {
    if let ExprKind::Declare { claim: Claim::Calls, limit, .. } = &*function.body.kind { Some(limit) } else { None }
}

/// A result with this many counters beside it.
fn with_counters(result: &Type, counters: usize) -> Type {
    Type::Tuple([result.clone()].into_iter().chain(vec![Type::Int; counters]).collect())
}

/// `function`, as a call of its counting `copy`. `is_own` tells its counter and its limit from the others.
fn start(function: &Function, copy: FunctionId, is_own: Vec<bool>) -> Function {
    let mut writer = Writer { variables: function.variables.clone(), span: function.body.span };
    let (most, result) = (writer.declare("limit", Type::Int), writer.declare("result", function.result.clone()));
    let parts = [result].into_iter().chain((0..is_own.len()).map(|_| writer.declare("_", Type::Int))).collect();
    let ty = with_counters(&function.result, is_own.len());
    let counters = is_own.into_iter().map(|is_own| if is_own { writer.read(most) } else { writer.int(UNSET) });
    let call = writer.call(copy, writer.read_all(&function.params).into_iter().chain(counters).collect(), ty);
    let mut body = writer.split(call, parts, writer.read(result));
    if let Some(limit) = limit_of(function) {
        body = writer.marked(Claim::Size, literal_or(limit, writer.read(most)), body);
        body = writer.let_in(most, limit.clone(), body);
    }
    Function { variables: writer.variables, body, ..function.clone() }
}

/// Even the quick analysis can read a literal.
fn literal_or(limit: &Expr, otherwise: Expr) -> Expr {
    if is_literal(limit) { limit.clone() } else { otherwise }
}

/// Adds a counting copy of each member, for activations in which the counter of `first` is set from the start. Gives
/// the place of the first copy.
fn add_copies(program: &mut Program, group: &[FunctionId], carried: &Counters, first: Option<FunctionId>) -> usize {
    let base = program.functions.len();
    for &id in group {
        let mut copy = program[id].clone();
        let writer = Writer { variables: std::mem::take(&mut copy.variables), span: copy.body.span };
        let mut threading = Threading { writer, group, base };
        let counters = threading.fresh(carried.owners().count());
        let mut body = take(&mut copy.body);
        copy.body = match (carried.places_of(id), &mut *body.kind) {
            (Some(own), ExprKind::Declare { limit, body, .. }) => {
                threading.counted(take(limit), take(body), &counters, own, first == Some(id))
            }
            _ => threading.tail(body, &counters),
        };
        copy.params.extend(&counters);
        (copy.result, copy.variables) = (with_counters(&copy.result, counters.len()), threading.writer.variables);
        program.functions.push(copy);
    }
    base
}

struct Threading<'g> {
    writer: Writer,
    group: &'g [FunctionId],
    base: usize,
}

impl Threading<'_> {
    fn fresh(&mut self, counters: usize) -> Vec<VarId> {
        (0..counters).map(|_| self.writer.declare("calls", Type::Int)).collect()
    }

    /// `body`, after one has been taken from the counter at `own`. A limit that is computed is at `kept`.
    fn counted(
        &mut self,
        limit: Expr,
        body: Expr,
        counters: &[VarId],
        (own, kept): (usize, Option<usize>),
        is_set: bool,
    ) -> Expr {
        let names = ["limit", "limit", "calls", "calls"];
        let [most, set_limit, set, fewer] = names.map(|name| self.writer.declare(name, Type::Int));
        let (given, mut later) = (counters[own], counters.to_vec());
        later[own] = fewer;
        kept.filter(|_| !is_set).into_iter().for_each(|kept| later[kept] = set_limit);
        let body = self.tail(body, &later);
        let broken = kept.map_or_else(|| limit.clone(), |kept| self.writer.read(later[kept]));
        let trap = self.writer.trap(Claim::Calls, broken, body.ty.clone());

        let (writer, left) = (&self.writer, if is_set { given } else { set });
        let less = writer.arithmetic(WordOp::Subtract, writer.read(left), writer.int(1));
        let body = writer.if_less(writer.int(0), writer.read(left), writer.let_in(fewer, less, body), trap);
        if is_set {
            return writer.marked(Claim::Calls, literal_or(&limit, writer.read(given)), body);
        }
        let first = writer.marked(Claim::Calls, literal_or(&limit, writer.read(most)), writer.read(most));
        let unless_set = |first, otherwise| {
            writer.if_less(writer.read(given), writer.int(0), writer.let_in(most, limit, first), otherwise)
        };
        match kept {
            None => writer.let_in(set, unless_set(first, writer.read(given)), body),
            Some(kept) => {
                let unchanged = writer.tuple(writer.read_all(&[given, counters[kept]]));
                writer.split(
                    unless_set(writer.tuple(vec![first, writer.read(most)]), unchanged),
                    vec![set, set_limit],
                    body,
                )
            }
        }
    }

    fn member(&self, expr: &Expr) -> Option<usize> {
        if let ExprKind::Call { function, .. } = &*expr.kind { self.group.binary_search(function).ok() } else { None }
    }

    fn calls_a_member(&self, expr: &Expr) -> bool {
        expr.walk().any(|it| self.member(it).is_some())
    }

    /// What gives the value of `expr`, and the counters after it.
    fn tail(&mut self, mut expr: Expr, counters: &[VarId]) -> Expr {
        let (mut counters, mut earlier) = (counters.to_vec(), vec![]);
        let operands = match *expr.kind {
            ExprKind::Let { .. } | ExprKind::Split { .. } | ExprKind::Case { .. } | ExprKind::Declare { .. } => 1,
            ExprKind::Join { .. } => 0,
            _ => usize::MAX,
        };
        for operand in expr.children_mut().into_iter().take(operands) {
            if self.calls_a_member(operand) {
                let value = self.writer.declare("result", operand.ty.clone());
                let call = std::mem::replace(operand, self.writer.read(value));
                let call = deep(|| self.tail(call, &counters));
                counters = self.fresh(counters.len());
                earlier.push((call, [&[value], &counters[..]].concat()));
            }
        }
        let last = deep(|| self.last(expr, &counters));
        earlier.into_iter().rfold(last, |body, (call, parts)| self.writer.split(call, parts, body))
    }

    /// The same for an expression whose operands make no call within the group.
    fn last(&mut self, mut expr: Expr, counters: &[VarId]) -> Expr {
        let member = self.member(&expr);
        match &mut *expr.kind {
            ExprKind::Let { body, .. } | ExprKind::Split { body, .. } | ExprKind::Declare { body, .. } => {
                *body = self.tail(take(body), counters);
            }
            ExprKind::Case { branches, .. } => {
                branches.iter_mut().for_each(|branch| branch.body = self.tail(take(&mut branch.body), counters));
            }
            ExprKind::Join { params, shared, body, .. } => {
                let arriving = self.fresh(counters.len());
                (*shared, *body) = (self.tail(take(shared), &arriving), self.tail(take(body), counters));
                params.extend(arriving);
            }
            ExprKind::Call { function, args, .. } if let Some(member) = member => {
                *function = FunctionId(self.base + member);
                args.extend(self.writer.read_all(counters));
            }
            ExprKind::Jump { args, .. } => args.extend(self.writer.read_all(counters)),
            ExprKind::Trap(_) | ExprKind::Unreachable => {}
            _ => return self.writer.tuple([vec![expr], self.writer.read_all(counters)].concat()),
        }
        expr.ty = with_counters(&expr.ty, counters.len());
        expr
    }
}
