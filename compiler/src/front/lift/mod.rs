//! From the checked syntax tree to an [`ir::Program`](Program), by lambda lifting (Johnsson, 1985).
//!
//! Local functions, `fold`s and `for`s become functions of the program, which take what they captured first.

mod apply;
mod bindings;
mod definitions;
mod exprs;
mod functions;
mod loops;
mod matching;
mod rebuild;

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::front::names::Names;
use crate::front::patterns::Matches;
use crate::front::syntax::tree::{DefId, Ident, PatternId, Tree};
use crate::front::types::Typing;
use crate::ir::{Expr, ExprKind, Function, FunctionId, Label, Program, Type, TypeVar, VarId, Variable};
use crate::report::{Diagnostic, Span};

/// How much work lifting may take, counted in expressions. Captures and repeated guards can outgrow the source.
const BASE_BUDGET: usize = 2_000_000;
const BUDGET_PER_EXPR: usize = 20;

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
    /// A function has its place here before it has a body.
    functions: Vec<Option<Function>>,
    definitions: ArenaMap<DefId, Rc<Callee>>,
    /// The variables whose `let` became a function, each with the pattern of that `let`.
    lifted: FxHashMap<PatternId, (Rc<Callee>, PatternId)>,
    owner: String,
    frame: Frame,
    /// Once it is spent, the result is rubbish, and is thrown away.
    budget: usize,
}

/// The function that is being built.
#[derive(Default)]
struct Frame {
    type_params: Vec<TypeVar>,
    variables: Vec<Variable>,
    /// The variables that will take the name of the first pattern to bind them.
    unnamed: FxHashSet<VarId>,
    /// A variable of the source stands for one of the function, or for a tuple or a constructor of those.
    locals: FxHashMap<PatternId, Expr>,
    labels: usize,
}

/// The program must have no errors.
pub fn lift(tree: &Tree, names: &Names, typing: &Typing, matches: &Matches) -> Result<Lifted, Diagnostic> {
    let (functions, definitions, lifted, owner, frame) = Default::default();
    let budget = BASE_BUDGET + BUDGET_PER_EXPR * tree.exprs.len();
    let mut lifter = Lifter { tree, names, typing, matches, functions, definitions, lifted, owner, frame, budget };
    for (id, scheme) in typing.definitions.iter() {
        let (params, _) = tree.all_params(&tree[id].params, tree[id].body);
        let callee = lifter.reserve(scheme.params.clone(), vec![], params.len());
        lifter.definitions.insert(id, callee);
    }
    for (id, _) in typing.definitions.iter() {
        let (definition, callee) = (&tree[id], lifter.definitions[id].clone());
        lifter.owner = definition.name.name.to_string();
        lifter.definition(&callee, definition);
        if lifter.budget == 0 {
            return Err(too_large(&definition.name));
        }
    }
    let functions = lifter.functions.into_iter().map(|function| function.expect("every function was built")).collect();
    Ok(Lifted {
        program: Program { data: names.data.clone(), functions },
        functions: lifter.definitions.iter().map(|(id, callee)| (id, callee.function)).collect(),
    })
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
        self.budget = self.budget.saturating_sub(work);
        self.budget > 0
    }
}

impl Frame {
    /// A new variable, which is called `name` unless a pattern binds it.
    fn variable(&mut self, name: &str, ty: Type, span: Span) -> VarId {
        let var = VarId(self.variables.len());
        self.variables.push(Variable { name: name.to_owned(), ty, span, duplicated: false });
        self.unnamed.insert(var);
        var
    }

    fn read(&self, var: VarId, span: Span) -> Expr {
        Expr::new(ExprKind::Var(var), self.variables[var.0].ty.clone(), span)
    }

    fn read_all(&self, vars: &[VarId], span: Span) -> Vec<Expr> {
        vars.iter().map(|&var| self.read(var, span)).collect()
    }

    /// The value of a variable of the source, where it is used.
    fn local(&self, variable: PatternId, span: Span) -> Expr {
        let mut value = self.locals[&variable].clone();
        value.span = span;
        value
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}
