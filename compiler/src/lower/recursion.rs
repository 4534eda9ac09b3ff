//! How the functions of a recursive group call each other.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::ir::{Expr, ExprKind, Function, FunctionId, Label, Program, Type};

/// The shape of one recursive group.
#[derive(Clone, Copy)]
pub struct Rounds {
    pub members: usize,
    /// Some path makes several calls, so every call hands back the rounds that it did not use.
    pub threaded: bool,
}

pub struct Recursion<'a> {
    /// In ascending order.
    pub group: &'a [FunctionId],
    pub rounds: Rounds,
    /// The places of the function parameters that every call passes on as they are, which stay outside the rounds.
    pub unchanged: Vec<usize>,
}

impl<'a> Recursion<'a> {
    /// There is none if a member is called at other types than its own, since a round has one type.
    pub fn of(program: &Program, group: &'a [FunctionId]) -> Option<Recursion<'a>> {
        let bodies = || group.iter().map(|&id| &program[id].body);
        let mut arguments = vec![];
        for expr in bodies().flat_map(Expr::walk) {
            if let ExprKind::Call { function, type_args, args } = &*expr.kind
                && group.binary_search(function).is_ok()
            {
                let own_types = program[*function].type_params.iter().map(|&var| Some(var));
                type_args.iter().map(Type::as_variable).eq(own_types).then(|| arguments.push(&args[..]))?;
            }
        }
        let threaded = bodies().any(|body| Paths { group, joins: FxHashMap::default() }.most_calls(body) > 1);
        let unchanged = if let [only] = group { unchanged_functions(&program[*only], &arguments) } else { vec![] };
        Some(Recursion { group, rounds: Rounds { members: group.len(), threaded }, unchanged })
    }
}

fn unchanged_functions(function: &Function, calls: &[&[Expr]]) -> Vec<usize> {
    let is_unchanged = |&index: &usize| {
        let param = function.params[index];
        function[param].ty.is_function() && calls.iter().all(|args| args[index].as_variable() == Some(param))
    };
    (0..function.params.len()).filter(is_unchanged).collect()
}

struct Paths<'a> {
    group: &'a [FunctionId],
    joins: FxHashMap<Label, usize>,
}

impl Paths<'_> {
    /// The most calls into the group on one path through `expr`.
    fn most_calls(&mut self, expr: &Expr) -> usize {
        deep(|| match &*expr.kind {
            ExprKind::Case { value, branches } => {
                self.most_calls(value) + branches.iter().map(|branch| self.most_calls(&branch.body)).max().unwrap_or(0)
            }
            ExprKind::Join { label, shared, body, .. } => {
                let calls = self.most_calls(shared);
                self.joins.insert(*label, calls);
                self.most_calls(body)
            }
            kind => {
                let own = match kind {
                    ExprKind::Call { function, .. } => self.group.binary_search(function).map_or(0, |_| 1),
                    ExprKind::Jump { label, .. } => self.joins[label],
                    _ => 0,
                };
                own + expr.children().into_iter().map(|child| self.most_calls(child)).sum::<usize>()
            }
        })
    }
}
