//! `soft explain`: where a definition's degree and its cost come from.

mod dot;
mod loops;
mod text;

use std::collections::BTreeSet;

use self::loops::Loop;
use crate::bounds::shares::{self, Share, Shares};
use crate::front::types;
use crate::front::{Checked, Definition};
use crate::ir::{DataGroups, Function, FunctionId, FunctionKind};
use crate::program::certified::Certified;
use crate::program::compile::{Compilation, Plan};
use crate::report::Meter;
use crate::report::{Diagnostic, Sources, Span};

#[derive(Clone, Copy)]
pub enum Style {
    Text { colour: bool },
    Dot,
}

struct Explanation {
    name: String,
    ty: String,
    certified: Certified,
    /// The capacity, in the names of the definition's parameters.
    capacity: Option<String>,
    loops: Vec<Loop>,
    results: Vec<ResultSize>,
    costs: Vec<Cost>,
}

/// The cost of one call of a function, and what it is made of.
struct Cost {
    function: String,
    bound: String,
    shares: Vec<Share>,
}

/// A bound on the size of what one function gives.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ResultSize {
    /// The prelude's functions come last.
    place: (bool, Span),
    function: String,
    bound: String,
}

/// Explains one definition, or else all of them.
pub fn explain(
    sources: &Sources,
    checked: &Checked,
    only: Option<FunctionId>,
    style: Style,
) -> Result<String, Vec<Diagnostic>> {
    let functions = checked.functions();
    let plan = Plan::new(&checked.program, &functions, None, &Meter::default())?;
    let mut compilation = Compilation::new(&plan);
    let data_groups = DataGroups::of(&plan.specialised.program.data);
    let mut explanations = vec![];
    for (root, certified) in compilation.certify_definitions()?.into_iter().enumerate() {
        if only.is_some_and(|only| only != certified.function) {
            continue;
        }
        let (Definition { name, ty, .. }, entry) = (&checked.definitions[root], plan.specialised.entries[root]);
        let start = compilation.start(root).map_err(|refusal| vec![refusal])?;
        explanations.push(Explanation {
            name: name.clone(),
            ty: types::show(&checked.program.data, ty),
            capacity: certified.capacity.as_ref().map(|it| it.show(&param_names(&plan.specialised.program[entry]))),
            certified,
            loops: loops::of(compilation.lowering.nests(), start.nests(), sources),
            results: result_sizes(&plan, &mut compilation, &data_groups, entry),
            costs: costs(&mut compilation.shares(), entry),
        });
    }
    Ok(match style {
        Style::Text { colour } => {
            explanations.iter().map(|it| text::render(it, sources, colour)).collect::<Vec<_>>().join("\n")
        }
        Style::Dot => dot::render(&explanations, sources),
    })
}

/// For each function of the user's own that `entry` reaches and whose cost is no constant, callers first.
fn costs(shares: &mut Shares, entry: FunctionId) -> Vec<Cost> {
    let (mut reached, mut costs) = (vec![entry], Vec::<Cost>::new());
    for next in 0.. {
        let Some(&id) = reached.get(next) else { break };
        let callees = shares.groups.callees(id).iter().filter(|callee| !reached.contains(callee));
        reached.extend(callees.copied().collect::<Vec<_>>());
        let function = &shares.program[id];
        let is_shown =
            !function.span.in_prelude() && !matches!(function.kind, FunctionKind::Apply | FunctionKind::Entry);
        if let Some(formula) = is_shown.then(|| shares.prover.cost(id)).flatten().filter(|it| it.degree() > 0) {
            let (function, bound) = (shares::describe(function), shares::show(shares.program, function, &formula));
            if !costs.iter().any(|known| known.function == function && known.bound == bound) {
                costs.push(Cost { function, bound, shares: shares.of(id) });
            }
        }
    }
    costs
}

/// For each function that `entry` reaches and whose result has a size.
fn result_sizes(
    plan: &Plan,
    compilation: &mut Compilation,
    data_groups: &DataGroups,
    entry: FunctionId,
) -> Vec<ResultSize> {
    let (mut pending, mut seen, mut sizes) = (vec![entry], BTreeSet::new(), BTreeSet::new());
    while let Some(id) = pending.pop() {
        pending.extend(plan.specialised.groups.callees(id).iter().filter(|&&callee| seen.insert(callee)));
        let function = &plan.specialised.program[id];
        let params = param_names(function);
        let described = match function.kind {
            FunctionKind::Definition | FunctionKind::Local => {
                format!("`{}`", [&[&*function.name], &params[..]].concat().join(" "))
            }
            FunctionKind::Fold => format!("the `fold` in `{}`", function.owner),
            FunctionKind::For => format!("the `for` in `{}`", function.owner),
            FunctionKind::Apply | FunctionKind::Entry => continue,
        };
        if data_groups.has_size(&function.result)
            && let Some(bound) = compilation.analysis.result_size(id)
        {
            let place = (function.span.in_prelude(), function.span);
            sizes.insert(ResultSize { place, function: described, bound: bound.show(&params) });
        }
    }
    sizes.into_iter().collect()
}

fn param_names(function: &Function) -> Vec<&str> {
    function.params.iter().map(|&param| &*function[param].name).collect()
}

/// `line 3`, or `lists.soft, line 3` in a program of several files.
fn place(span: Span, sources: &Sources) -> String {
    let line = sources.positions(span).0.line;
    match sources.files().nth(1) {
        Some(_) => format!("{}, line {line}", sources.path(span.file).display()),
        None => format!("line {line}"),
    }
}
