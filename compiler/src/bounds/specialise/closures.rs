//! Defunctionalisation (Reynolds, 1972): each set of `fun`s becomes a data type, and calling one becomes a `case`.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::duplication;
use super::flow::{Flow, Placeholder, Shape};
use super::writer::take;
use crate::ir::{
    Branch, Constructor, DataId, DataType, Expr, ExprKind, Function, FunctionId, FunctionKind, Label, Program, Type,
    VarId, Variable,
};
use crate::report::Span;

struct Closures<'a> {
    flow: Flow<'a>,
    program: Program,
    data_of: FxHashMap<Placeholder, DataId>,
    apply_of: FxHashMap<DataId, FunctionId>,
    labels: usize,
}

/// The variables and labels of one body, on their way into the function `target`.
struct Move<'a> {
    from: &'a Function,
    target: FunctionId,
    variables: FxHashMap<VarId, VarId>,
    labels: FxHashMap<Label, Label>,
}

impl<'a> Move<'a> {
    fn new(from: &'a Function, target: FunctionId) -> Self {
        Move { from, target, variables: FxHashMap::default(), labels: FxHashMap::default() }
    }
}

/// The functions keep their places, and the `apply` functions follow them.
pub fn defunctionalise(functions: Vec<Function>, flow: Flow) -> Program {
    let hollow = |from: &Function| Function {
        name: from.name.clone(),
        owner: from.owner.clone(),
        kind: from.kind,
        ..hollow_function(from.span)
    };
    let program = Program {
        data: flow.declared.to_vec(),
        functions: functions.iter().map(hollow).collect(),
        ..Program::default()
    };
    let mut closures = Closures { flow, program, data_of: Default::default(), apply_of: Default::default(), labels: 0 };
    for (index, mut function) in functions.into_iter().enumerate() {
        duplication::mark_captured(&mut function);
        let mut body = take(&mut function.body);
        let mut moving = Move::new(&function, FunctionId(index));
        let params = function.params.iter().map(|&param| closures.variable(param, &mut moving)).collect();
        closures.rewrite(&mut body, &mut moving);
        let result = closures.resolve(&function.result, &function);
        let made = &mut closures.program.functions[index];
        (made.params, made.result, made.body) = (params, result, body);
    }
    closures.inhabit_empty_sets();
    closures.program
}

fn hollow_function(span: Span) -> Function {
    Function {
        name: "apply".to_owned(),
        owner: String::new(),
        kind: FunctionKind::Apply,
        span,
        type_params: vec![],
        params: vec![],
        result: Type::unit(),
        variables: vec![],
        body: Expr::new(ExprKind::Unreachable, Type::unit(), span),
        degree: None,
        max: Default::default(),
    }
}

impl Closures<'_> {
    const CLOSURE: VarId = VarId(0);
    const ARGUMENT: VarId = VarId(1);

    /// Replaces the placeholders of an annotated type by data types, declaring those that are new.
    fn resolve(&mut self, ty: &Type, within: &Function) -> Type {
        let Some(placeholder) = self.flow.placeholder(ty) else {
            return ty.map_parts(|part| self.resolve(part, within));
        };
        let known = self.data_of.get(&placeholder).copied();
        Type::Data(known.unwrap_or_else(|| deep(|| self.declare(placeholder, within))), Arc::new([]))
    }

    fn declare(&mut self, placeholder: Placeholder, within: &Function) -> DataId {
        let id = DataId(self.program.data.len());
        self.data_of.insert(placeholder, id);
        match self.flow.shape(placeholder).clone() {
            Shape::Data { declared, fields } => {
                self.program.data.push(DataType { params: vec![], ..self.program[declared].clone() });
                for (constructor, fields) in fields.iter().enumerate() {
                    let fields = fields.iter().map(|field| self.resolve(field, within)).collect();
                    self.program.data[id.0].constructors[constructor].fields = fields;
                }
            }
            Shape::Function { param, result, from_outside } => {
                let (name, span) = ("Closure".to_owned(), within.span);
                self.program.data.push(DataType {
                    name,
                    span,
                    params: vec![],
                    constructors: vec![],
                    closure: true,
                    notation: Default::default(),
                    tagging: Default::default(),
                    skips_none: false,
                    max: Default::default(),
                });
                let (param, result) = (self.resolve(&param, within), self.resolve(&result, within));
                self.declare_apply(id, param, result.clone(), within);
                if from_outside {
                    self.add_stand_in(id, result, span);
                }
            }
        }
        id
    }

    /// An `apply` with no branches yet.
    fn declare_apply(&mut self, set: DataId, param: Type, result: Type, within: &Function) {
        let span = within.span;
        let closure = Type::Data(set, Arc::new([]));
        let value = Expr::new(ExprKind::Var(Self::CLOSURE), closure.clone(), span);
        let variable = |name: &str, ty| Variable { name: name.to_owned(), ty, span, duplicated: false };
        self.apply_of.insert(set, FunctionId(self.program.functions.len()));
        self.program.functions.push(Function {
            owner: within.owner.clone(),
            params: vec![Self::CLOSURE, Self::ARGUMENT],
            variables: vec![variable("closure", closure), variable("argument", param)],
            body: Expr::new(ExprKind::Case { value, branches: vec![] }, result.clone(), span),
            result,
            ..hollow_function(span)
        });
    }

    /// Stands for an unknown function: it holds its result, so that the size of that counts as input.
    fn add_stand_in(&mut self, set: DataId, result: Type, span: Span) {
        let variables = &mut self.program.functions[self.apply_of[&set].0].variables;
        variables.push(Variable { name: "result".to_owned(), ty: result.clone(), span, duplicated: false });
        let held = VarId(variables.len() - 1);
        self.add_case(set, "Given".to_owned(), vec![held], Expr::new(ExprKind::Var(held), result, span));
    }

    /// Adds a constructor to a set, and its branch to the set's `apply`.
    fn add_case(&mut self, set: DataId, name: String, fields: Vec<VarId>, body: Expr) -> usize {
        let apply = &mut self.program.functions[self.apply_of[&set].0];
        let constructors = &mut self.program.data[set.0].constructors;
        let types = fields.iter().map(|&field| apply[field].ty.clone()).collect();
        constructors.push(Constructor { name, span: body.span, fields: types, rename: None });
        let ExprKind::Case { branches, .. } = &mut *apply.body.kind else { unreachable!("`apply` is a case") };
        branches.push(Branch { fields, body });
        constructors.len() - 1
    }

    /// A function type can have no values, as in an empty list of functions, but a data type needs a constructor.
    fn inhabit_empty_sets(&mut self) {
        for (set, apply) in self.apply_of.clone() {
            if self.program[set].constructors.is_empty() {
                let never =
                    Expr::new(ExprKind::Unreachable, self.program[apply].result.clone(), self.program[set].span);
                self.add_case(set, "Never".to_owned(), vec![], never);
            }
        }
    }

    fn variable(&mut self, var: VarId, moving: &mut Move) -> VarId {
        if let Some(&moved) = moving.variables.get(&var) {
            return moved;
        }
        let variable = Variable { ty: self.resolve(&moving.from[var].ty, moving.from), ..moving.from[var].clone() };
        let variables = &mut self.program.functions[moving.target.0].variables;
        variables.push(variable);
        moving.variables.insert(var, VarId(variables.len() - 1));
        VarId(variables.len() - 1)
    }

    fn rewrite(&mut self, expr: &mut Expr, moving: &mut Move) {
        expr.ty = self.resolve(&expr.ty, moving.from);
        if matches!(*expr.kind, ExprKind::Lambda { .. }) {
            *expr.kind = deep(|| self.close(expr, moving));
            return;
        }
        expr.binders_mut().into_iter().for_each(|var| *var = self.variable(*var, moving));
        expr.children_mut().into_iter().for_each(|child| deep(|| self.rewrite(child, moving)));
        match &mut *expr.kind {
            ExprKind::Var(var) => *var = self.variable(*var, moving),
            ExprKind::Join { label, .. } | ExprKind::Jump { label, .. } => {
                self.labels += 1;
                *label = *moving.labels.entry(*label).or_insert(Label(self.labels));
            }
            ExprKind::Apply { function, argument } => {
                let apply = self.apply_of[&set_of(function)];
                let args = vec![take(function), take(argument)];
                *expr.kind = ExprKind::Call { function: apply, type_args: vec![], args };
            }
            _ => {}
        }
    }

    /// Moves the body of a `fun` into its set's `apply`, and leaves the constructor that holds its captures.
    fn close(&mut self, lambda: &mut Expr, moving: &mut Move) -> ExprKind {
        let (set, span, captures) = (set_of(lambda), lambda.span, lambda.free_variables());
        let ExprKind::Lambda { param, body } = &mut *lambda.kind else { unreachable!("only a `fun` is closed") };
        let apply = self.apply_of[&set];
        let mut inside = Move::new(moving.from, apply);
        let fields = captures.iter().map(|&var| self.variable(var, &mut inside)).collect();
        inside.variables.insert(*param, Self::ARGUMENT);
        self.rewrite(body, &mut inside);
        let constructor = self.add_case(set, format!("Fun_{}", moving.from.owner), fields, take(body));

        // Messages about `apply` should point at code that the user wrote.
        let apply = &mut self.program.functions[apply.0];
        if constructor == 0 || (apply.span.in_prelude() && !span.in_prelude()) {
            (apply.span, apply.owner) = (span, moving.from.owner.clone());
            let argument = &mut apply.variables[Self::ARGUMENT.0];
            (argument.name, argument.span) = (moving.from[*param].name.clone(), moving.from[*param].span);
        }
        apply.variables[Self::ARGUMENT.0].duplicated |= moving.from[*param].duplicated;

        let capture = |&var: &VarId| {
            let var = self.variable(var, moving);
            Expr::new(ExprKind::Var(var), self.program[moving.target][var].ty.clone(), span)
        };
        ExprKind::Construct { constructor, fields: captures.iter().map(capture).collect() }
    }
}

fn set_of(closure: &Expr) -> DataId {
    let Type::Data(set, _) = closure.ty else { unreachable!("a function type resolves to a data type") };
    set
}
