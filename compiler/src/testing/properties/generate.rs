//! Random well-typed programs.
//!
//! Most recursive calls are on a part of the caller's first argument that no other call has used, so most programs
//! end. Nothing else is held back: other arguments and results grow freely, and a few calls are on anything at all.

use fastrand::Rng;

use super::language::{Arm, Declared, Definition, Expr, Pattern, Program, Type};

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// It is a proper part of the argument that the enclosing recursion walks over.
    pub is_smaller: bool,
}

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    pub params: Vec<Type>,
    pub result: Type,
}

pub struct Generator<'r> {
    pub rng: &'r mut Rng,
    pub scope: Vec<Variable>,
    /// The functions that are finished, and those whose bodies are being written.
    pub finished: Vec<Signature>,
    pub recursive: Vec<Signature>,
    names: usize,
}

pub fn program(rng: &mut Rng) -> Program {
    program_named_from(rng, 0)
}

/// The numbers in its names come after `first`.
pub fn program_named_from(rng: &mut Rng, first: usize) -> Program {
    let mut generator = Generator { names: first, ..Generator::new(rng) };
    let groups = (0..generator.rng.usize(1..=3)).flat_map(|_| generator.any_group());
    let definitions = groups.collect();
    with_main(generator, definitions, 50)
}

/// One loop on `Int`s or one split, and little else. These are quick to analyse, so many can be tried.
pub fn edge_case(rng: &mut Rng) -> Program {
    let mut generator = Generator::new(rng);
    let definitions = if generator.chance(70) { generator.int_loop() } else { generator.split() };
    with_main(generator, definitions, 0)
}

/// `main` calls the last definition, and so often in a hundred goes on from its result.
fn with_main(mut generator: Generator, mut definitions: Vec<Definition>, goes_on: u8) -> Program {
    let last = generator.finished.last().cloned().expect("there is a definition");
    let params =
        last.params.iter().filter(|ty| ty.can_be_encoded()).map(|ty| (generator.bind(ty, false), ty.clone())).collect();
    let (mut body, mut result) = (generator.call(&last, None, 1), last.result.clone());
    if !result.can_be_encoded() || generator.chance(goes_on) {
        let first = Pattern::Name(generator.bind(&result, false));
        result = generator.data_type(1);
        body = Expr::Let(first, [body, generator.expr(&result, 3)].into());
    }
    definitions.push(Definition {
        name: "main".to_owned(),
        params,
        body: Expr::Annotated(body.into(), result.clone()),
        declared: Declared::default(),
    });
    Program { definitions, result }
}

impl<'r> Generator<'r> {
    fn new(rng: &'r mut Rng) -> Self {
        Generator { rng, scope: vec![], finished: vec![], recursive: vec![], names: 0 }
    }

    fn any_group(&mut self) -> Vec<Definition> {
        let members = if self.chance(15) { 2 } else { 1 };
        let depth = if self.chance(25) { 3 } else { 2 };
        let mut group = match self.rng.u8(..10) {
            0 | 1 => self.int_loop(),
            2 => self.split(),
            _ => self.group(members, None, depth),
        };
        // With functions as data, an activation can span more than the calls that the evaluator sees as nested.
        let Signature { params, result, .. } = self.finished.last().cloned().expect("one was just finished");
        if params.iter().chain([&result]).all(Type::is_first_order) && members == 1 && self.chance(20) {
            self.declare(&mut group[0], &result);
        }
        group
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.rng.choice(items).cloned()
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn bind(&mut self, ty: &Type, is_smaller: bool) -> String {
        let name = self.fresh("x");
        self.scope.push(Variable { name: name.clone(), ty: ty.clone(), is_smaller });
        name
    }

    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, functions) = (self.scope.len(), self.finished.len());
        let result = inside(self);
        self.scope.truncate(variables);
        self.finished.truncate(functions);
        result
    }

    pub fn sized_type(&mut self, depth: u32) -> Type {
        match self.rng.u8(..13) {
            12 => Type::text(),
            0..=4 => Type::Int.list(),
            5 | 6 => self.data_type(depth.saturating_sub(1)).list(),
            7 | 8 => Type::Nat,
            9 => Type::Tree(self.data_type(0).into()),
            10 => Type::Rose,
            _ => Type::Term,
        }
    }

    pub fn data_type(&mut self, depth: u32) -> Type {
        match self.rng.u8(..10) {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 if depth > 0 => self.data_type(depth - 1).and(&self.data_type(depth - 1)),
            5 if self.chance(50) => Type::Row,
            4 if depth > 0 => Type::Option(self.data_type(depth - 1).into()),
            _ if depth == 0 && self.chance(50) => Type::Int,
            _ => self.sized_type(depth),
        }
    }

    /// Often the type of a variable in scope, so that the variables get used.
    pub fn any_type(&mut self) -> Type {
        match self.rng.u8(..20) {
            0..=8 if !self.scope.is_empty() => self.scope[self.rng.usize(..self.scope.len())].ty.clone(),
            9 | 10 => self.data_type(0).to(&self.data_type(0)),
            11 if self.chance(40) => Type::Int.to(&Type::Int).list(),
            12 | 13 => self.map_type(),
            _ => self.data_type(1),
        }
    }

    /// Functions that may call each other, each of which starts by matching its first parameter.
    pub fn group(&mut self, members: usize, result: Option<&Type>, depth: u32) -> Vec<Definition> {
        let driver = self.sized_type(1);
        let result = result.cloned().unwrap_or_else(|| if self.chance(40) { driver.clone() } else { self.any_type() });
        let mut signature = |_| {
            let other = |this: &mut Self| if this.chance(50) { result.clone() } else { this.any_type() };
            let others: Vec<Type> = (0..self.rng.usize(..3)).map(|_| other(self)).collect();
            Signature { name: self.fresh("f"), params: [vec![driver.clone()], others].concat(), result: result.clone() }
        };
        let signatures: Vec<Signature> = (0..members).map(&mut signature).collect();
        self.recursive.extend(signatures.clone());
        let definitions =
            signatures.iter().map(|signature| self.scoped(|this| this.definition(signature, depth))).collect();
        self.recursive.truncate(self.recursive.len() - members);
        self.finished.extend(signatures);
        definitions
    }

    fn definition(&mut self, signature: &Signature, depth: u32) -> Definition {
        let params: Vec<_> = signature.params.iter().map(|ty| (self.bind(ty, false), ty.clone())).collect();
        let (mut matched, mut ty) = (Expr::Name(params[0].0.clone()), params[0].1.clone());
        if let Some((second, of)) = params.get(1).filter(|_| self.chance(25)) {
            (matched, ty) = (Expr::Constructor(",", vec![matched, Expr::Name(second.clone())]), ty.and(of));
        }
        let arms = self.arms(&ty, None, true, &signature.result, depth);
        let body = Expr::Case(matched.into(), arms);
        Definition { name: signature.name.clone(), params, body, declared: Declared::default() }
    }

    /// A few special cases, then an arm for each constructor. In a `fold`, `folded` is the type of the replaced fields.
    pub fn arms(&mut self, ty: &Type, folded: Option<&Type>, is_smaller: bool, result: &Type, depth: u32) -> Vec<Arm> {
        let mut constructors = ty.constructors();
        let replaceable = constructors.iter_mut().flat_map(|(_, fields)| fields).filter(|field| *field == ty);
        replaceable.for_each(|field| *field = folded.unwrap_or(ty).clone());
        let is_pair = matches!(ty, Type::Pair(..));
        let special = if is_pair { self.rng.usize(1..3) } else { usize::from(self.chance(30)) };
        let special: Vec<_> = (0..special).filter_map(|_| self.pick(&constructors)).map(|it| (it, true)).collect();
        let arm = |((name, fields), is_special): ((&'static str, Vec<Type>), bool)| {
            self.scoped(|this| {
                let nesting = if is_special { 2 } else { 0 };
                let fields =
                    fields.iter().map(|field| this.pattern(field, nesting, is_smaller && !is_pair, is_smaller));
                let pattern = Pattern::Constructor(name, fields.collect());
                let guard = (is_special && this.chance(40)).then(|| this.expr(&Type::Bool, 1));
                Arm { pattern, guard, body: this.expr(result, depth) }
            })
        };
        special.into_iter().chain(constructors.into_iter().map(|it| (it, false))).map(arm).collect()
    }

    fn pattern(&mut self, ty: &Type, nesting: u32, is_smaller: bool, has_smaller_parts: bool) -> Pattern {
        let constructor =
            ty.constructors().into_iter().rev().find(|_| nesting > 0 && self.chance(20 + 20 * nesting as u8));
        match constructor {
            Some((name, fields)) => {
                let fields =
                    fields.iter().map(|field| self.pattern(field, nesting - 1, has_smaller_parts, has_smaller_parts));
                let pattern = Pattern::Constructor(name, fields.collect());
                if self.chance(15) { Pattern::As(self.bind(ty, is_smaller), pattern.into()) } else { pattern }
            }
            None if nesting > 0 && self.chance(8) && (*ty == Type::Int || !ty.constructors().is_empty()) => {
                Pattern::Or([self.shape(ty), self.shape(ty)].into())
            }
            None if nesting > 0 && *ty == Type::Int && self.chance(20) => Pattern::Int(self.rng.i64(-1..3)),
            None if self.chance(5) => Pattern::Any,
            None => Pattern::Name(self.bind(ty, is_smaller)),
        }
    }

    /// A pattern that binds nothing.
    fn shape(&mut self, ty: &Type) -> Pattern {
        match self.pick(&ty.constructors()) {
            Some((name, fields)) => Pattern::Constructor(name, vec![Pattern::Any; fields.len()]),
            None => Pattern::Int(self.rng.i64(-1..3)),
        }
    }

    pub fn irrefutable(&mut self, ty: &Type, is_smaller: bool) -> Pattern {
        match ty {
            Type::Pair(first, second) if self.chance(80) => {
                Pattern::Constructor(",", [first, second].map(|part| self.irrefutable(part, is_smaller)).into())
            }
            _ => Pattern::Name(self.bind(ty, is_smaller)),
        }
    }
}
