//! From the checked syntax tree to an [`ir::Program`](Program), by lambda lifting (Johnsson, 1985).
//!
//! Local functions, `fold`s and `for`s become functions of the program, which take what they captured first.

mod apply;
mod bindings;
mod definitions;
mod exprs;
mod frame;
mod functions;
mod loops;
mod matching;
mod open;
mod operators;
mod options;
mod rebuild;
mod records;
mod strings;

use std::rc::Rc;

use frame::Frame;
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::front::names::{Names, Unit, as_member};
use crate::front::patterns::Matches;
use crate::front::syntax::tree::{DefId, Definition, Ident, PatternId, Tree};
use crate::front::types::Typing;
use crate::ir::{Expr, ExprKind, Function, FunctionId, Program, TypeVar};
use crate::report::{Depth, Diagnostic, FileId, Meter, Spent};

/// How much work lifting may take, counted in expressions. Captures and repeated guards can outgrow the source.
const BASE_BUDGET: usize = 2_000_000;
const BUDGET_PER_EXPR: usize = 20;

/// In bytes, with the allocator's share.
const KEPT_PER_EXPR: usize = size_of::<Expr>() + size_of::<ExprKind>() + 16;

pub struct Lifted {
    pub program: Program,
    pub functions: ArenaMap<DefId, FunctionId>,
}

/// What a call needs to know of a function.
struct Callee {
    function: FunctionId,
    type_params: Vec<TypeVar>,
    captures: Vec<PatternId>,
    /// Without the captures.
    arity: usize,
}

struct Lifter<'a> {
    tree: &'a Tree,
    names: &'a Names,
    typing: &'a Typing,
    matches: &'a Matches,
    meter: &'a Meter,
    /// A function has its place here before it has a body.
    functions: Vec<Option<Function>>,
    definitions: ArenaMap<DefId, Rc<Callee>>,
    /// The variables whose `let` became a function, each with the pattern of that `let`.
    lifted: FxHashMap<PatternId, (Rc<Callee>, PatternId)>,
    owner: String,
    /// The definition is `@checked`.
    is_checked: bool,
    frame: Frame,
    depth: Depth,
    /// Once it is spent, the result is rubbish, and is thrown away.
    budget: usize,
}

/// The program must have no errors.
pub fn lift(
    tree: &Tree,
    units: &[Unit],
    names: &Names,
    typing: &Typing,
    matches: &Matches,
    meter: &Meter,
) -> Result<Lifted, Diagnostic> {
    let (functions, definitions, lifted, owner, is_checked, depth) = Default::default();
    let frame = Frame::new(vec![], meter);
    let budget = BASE_BUDGET + BUDGET_PER_EXPR * tree.exprs.len();
    let mut lifter = Lifter {
        tree,
        names,
        typing,
        matches,
        meter,
        functions,
        definitions,
        lifted,
        owner,
        is_checked,
        frame,
        depth,
        budget,
    };
    let definitions = || typing.definitions.iter().filter(|(id, _)| !names.defaults.contains_key(id));
    for (id, scheme) in definitions() {
        let (params, _) = tree.all_params(&tree[id].params, tree[id].body);
        let callee = lifter.reserve(scheme.params.clone(), vec![], params.len());
        lifter.definitions.insert(id, callee);
    }
    for (id, _) in definitions() {
        let (definition, callee) = (&tree[id], lifter.definitions[id].clone());
        lifter.owner = name_of(definition, units);
        lifter.definition(&callee, definition);
        if meter.is_spent() {
            return Err(meter.refusal(definition.name.span, "making functions of this"));
        } else if lifter.budget == 0 {
            return Err(too_large(&definition.name));
        }
    }
    let functions = lifter.functions.into_iter().map(|function| function.expect("every function was built")).collect();
    Ok(Lifted {
        program: Program { data: names.data.clone(), functions, ..Program::default() },
        functions: lifter.definitions.iter().map(|(id, callee)| (id, callee.function)).collect(),
    })
}

/// Messages call a function of the library as a program does, as in `Map.get`.
fn name_of(Definition { name: Ident { name, span }, .. }: &Definition, units: &[Unit]) -> String {
    let is_module = span.in_prelude() && span.file != FileId::PRELUDE;
    match is_module.then(|| units.iter().find(|unit| unit.file == span.file)).flatten() {
        Some(module) => format!("{}.{}", module.prefix, as_member(name)),
        None => name.to_string(),
    }
}

fn too_large(name: &Ident) -> Diagnostic {
    Diagnostic::error(format!("`{}` is too large to compile", name.name))
        .label(name.span, "the limit was reached in this definition")
        .note("each local function and loop passes on every variable that those inside it use")
        .help("make some of them definitions of their own")
}

impl Lifter<'_> {
    /// Whether there was that much left.
    fn spend(&mut self, work: usize) -> bool {
        self.take_from_budget(work, self.meter.allocate(work * KEPT_PER_EXPR))
    }

    /// Runs one level of a recursion on the source.
    fn deeper(&mut self, level: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let paid = self.depth.enter(self.meter);
        self.take_from_budget(0, paid);
        let expr = deep(|| level(self));
        self.depth.leave();
        expr
    }

    /// Ends the budget if the meter has not `paid`.
    fn take_from_budget(&mut self, work: usize, paid: Result<(), Spent>) -> bool {
        self.budget = if paid.is_ok() { self.budget.saturating_sub(work) } else { 0 };
        self.budget > 0
    }
}
