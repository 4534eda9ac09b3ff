//! Random expressions of a given type.

use super::generate::{Generator, Signature, Variable};
use super::language::{Expr, Pattern, Type};

pub fn apply(function: &str, args: impl Into<Vec<Expr>>) -> Expr {
    Expr::Apply(Expr::Name(function.to_owned()).into(), args.into())
}

impl Generator<'_> {
    pub fn expr(&mut self, ty: &Type, depth: u32) -> Expr {
        if depth == 0 {
            return self.chance(60).then(|| self.recursive_call(ty, 0)).flatten().unwrap_or_else(|| self.leaf(ty));
        }
        loop {
            let depth = self.rng.u32(depth / 2..depth);
            let made = match self.rng.u8(..36) {
                0..=3 => self.recursive_call(ty, depth),
                4..=6 => self.call_known(ty, depth),
                7..=11 => Some(self.introduce(ty, depth)),
                12..=16 => self.library_call(ty, depth),
                17..=19 => Some(self.scoped(|this| this.binding(ty, depth))),
                20 | 21 => Some(Expr::If(
                    [self.expr(&Type::Bool, depth.min(1) + 1), self.expr(ty, depth), self.expr(ty, depth)].into(),
                )),
                22..=24 => self.matching(ty, depth),
                25 | 26 => self.scoped(|this| this.for_loop(ty, depth)),
                27 if self.chance(50) => Some(self.scoped(|this| this.local_function(ty, depth))),
                30 | 31 => self.sugar(ty, depth),
                32..=35 => self.module_call(ty, depth),
                28 => self.record_operation(ty, depth),
                _ => Some(self.leaf(ty)),
            };
            if let Some(expr) = made {
                return expr;
            }
        }
    }

    fn variable(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting: Vec<Variable> = self.scope.iter().filter(|variable| wanted(variable)).cloned().collect();
        let recent = self.rng.usize(..=fitting.len() / 2);
        self.pick(&fitting[recent..])
    }

    fn leaf(&mut self, ty: &Type) -> Expr {
        if let Some(variable) = self.variable(|variable| variable.ty == *ty).filter(|_| self.chance(92)) {
            return Expr::Name(variable.name);
        }
        match ty.constructors().first() {
            Some((name, fields)) => Expr::Constructor(name, fields.iter().map(|field| self.leaf(field)).collect()),
            None => self.introduce(ty, 0),
        }
    }

    fn introduce(&mut self, ty: &Type, depth: u32) -> Expr {
        match ty {
            Type::Function(param, result) => return self.fun(param, false, result, depth),
            Type::Map(..) if depth == 0 => return Expr::Name("Map.empty".to_owned()),
            Type::Map(..) => return self.module_call(ty, depth).expect("there are calls that make a map"),
            Type::Char => return self.character(),
            _ if *ty == Type::text() && self.chance(50) => return self.text(),
            _ => {}
        }
        let constructors = ty.constructors();
        match self.pick(&constructors[usize::from(constructors.len() > 1 && *ty != Type::Bool)..]) {
            Some((name, fields)) => {
                Expr::Constructor(name, fields.iter().map(|field| self.expr(field, depth)).collect())
            }
            None => self.literal(),
        }
    }

    fn fun(&mut self, param: &Type, is_smaller: bool, result: &Type, depth: u32) -> Expr {
        self.scoped(|this| Expr::Fun(this.bind(param, is_smaller), this.expr(result, depth).into()))
    }

    pub fn call(&mut self, callee: &Signature, first: Option<Expr>, depth: u32) -> Expr {
        let rest = callee.params.iter().skip(usize::from(first.is_some()));
        let mut args: Vec<Expr> = first.into_iter().chain(rest.map(|ty| self.expr(ty, depth))).collect();
        match args.pop_if(|_| self.chance(10)) {
            Some(last) => Expr::Pipe([last, apply(&callee.name, args)].into()),
            None => apply(&callee.name, args),
        }
    }

    fn record_operation(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let (_, fields) = Type::Row.constructor("Row");
        if *ty == Type::Row {
            let field = self.rng.usize(..fields.len());
            return Some(Expr::Update([self.expr(ty, depth), self.expr(&fields[field], depth)].into(), field));
        }
        let field = fields.iter().position(|field| field == ty)?;
        Some(Expr::Field(self.expr(&Type::Row, depth).into(), field))
    }

    fn recursive_call(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let fitting: Vec<Signature> = self.recursive.iter().filter(|callee| callee.result == *ty).cloned().collect();
        let (callee, is_reckless) = (self.pick(&fitting)?, self.rng.u8(..200) == 0);
        let part = self.variable(|variable| variable.ty == callee.params[0] && (variable.is_smaller || is_reckless))?;
        let may_reuse = self.chance(5);
        self.scope
            .iter_mut()
            .filter(|variable| variable.name == part.name)
            .for_each(|used| used.is_smaller = may_reuse);
        let first = match (&part.ty, Expr::Name(part.name), self.rng.u8(..16)) {
            (Type::List(item), part, 0) => apply("filter", [self.fun(item, false, &Type::Bool, 1), part]),
            (Type::List(_), part, 1) => apply("reverse", [part]),
            (Type::List(item), part, 2) => apply("map", [self.fun(item, false, item, 1), part]),
            (Type::List(item), part, 3) if self.chance(20) => Expr::Constructor("::", vec![self.leaf(item), part]),
            (Type::Nat, part, 0) => apply("sub", [part, self.leaf(&Type::Nat)]),
            (_, part, _) => part,
        };
        Some(self.call(&callee, Some(first), depth.max(1)))
    }

    /// Calls a finished function, perhaps without its last argument, or a function in a variable.
    fn call_known(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let held = self.scope.iter().filter_map(|variable| match &variable.ty {
            Type::Function(param, result) => {
                Some(Signature { name: variable.name.clone(), params: vec![*param.clone()], result: *result.clone() })
            }
            _ => None,
        });
        let partial = self.finished.iter().filter_map(|callee| {
            let (last, params) = callee.params.split_last()?;
            Some(Signature { name: callee.name.clone(), params: params.to_vec(), result: last.to(&callee.result) })
        });
        let known = held.chain(partial).chain(self.finished.iter().cloned());
        let fitting: Vec<Signature> = known.filter(|callee| callee.result == *ty).collect();
        self.pick(&fitting).map(|callee| self.call(&callee, None, depth))
    }

    /// A list in scope: its name, the type of its items, and whether those are smaller.
    fn some_list(&mut self) -> Option<(Expr, Type, bool)> {
        let Variable { name, ty: Type::List(item), is_smaller } = self.variable(|it| matches!(it.ty, Type::List(_)))?
        else {
            return None;
        };
        Some((Expr::Name(name), *item, is_smaller))
    }

    fn operator(&mut self, operators: &[&'static str], operands: &Type, depth: u32) -> Option<Expr> {
        Some(Expr::Operator(self.pick(operators)?, [self.expr(operands, depth), self.expr(operands, depth)].into()))
    }

    fn library_call(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let list = self.some_list();
        let (name, params) = match (ty, self.rng.u8(..12), list) {
            (_, 0, Some((list, item, _))) => {
                let (name, step) =
                    if self.chance(50) { ("foldl", ty.to(&item.to(ty))) } else { ("foldr", item.to(&ty.to(ty))) };
                return Some(apply(name, [self.introduce(&step, depth + 1), self.leaf(ty), list]));
            }
            (Type::Int, 1, Some((list, ..))) => return Some(apply("length", [list])),
            (Type::Nat, 1..=3, Some((list, ..))) => return Some(apply("count", [list])),
            (Type::Bool, 1, Some((list, item, smaller))) => {
                return Some(apply("any", [self.fun(&item, smaller, ty, depth), list]));
            }
            (Type::List(to), 1..=3, Some((list, from, smaller))) => {
                return Some(apply("map", [self.fun(&from, smaller, to, depth), list]));
            }
            (Type::List(_), 4, Some((list, from, smaller))) => {
                return Some(apply("concat_map", [self.fun(&from, smaller, ty, depth), list]));
            }
            (Type::Int, 2 | 3, _) => ("sum", vec![ty.list()]),
            (Type::Int, 4, _) => ("to_int", vec![Type::Nat]),
            (Type::Int, 5, _) => {
                let names = ["bit_and", "bit_or", "bit_xor", "shift_left", "shift_right", "min", "max"];
                (self.pick(&names)?, vec![Type::Int, Type::Int])
            }
            (Type::Int, 6, _) => ("size", vec![Some(self.any_type()).filter(Type::is_first_order)?]),
            (Type::Int, ..) => return self.operator(&["+", "+", "-", "*", "/", "%"], ty, depth),
            (Type::Bool, 2, _) => return self.operator(&["&&", "||"], ty, depth),
            (Type::Bool, ..) => {
                let operands = Some(self.any_type()).filter(Type::is_first_order)?;
                return self.operator(&["==", "!=", "<", "<=", ">", ">="], &operands, depth);
            }
            (Type::Nat, ..) => (self.pick(&["add", "add", "sub", "mul"])?, vec![Type::Nat, Type::Nat]),
            (Type::List(_), 5..=7, _) => return self.operator(&["++"], ty, depth),
            (Type::List(item), ..) => self.list_function(ty, item)?,
            (Type::Pair(first, second), ..) if first == second => {
                let Type::List(item) = &**first else { return None };
                ("partition", vec![item.to(&Type::Bool), item.list()])
            }
            (_, 1, _) if ty.is_first_order() => ("max", vec![ty.clone(), ty.clone()]),
            _ => return None,
        };
        Some(self.call(&Signature { name: name.to_owned(), params, result: ty.clone() }, None, depth))
    }

    fn list_function(&mut self, list: &Type, item: &Type) -> Option<(&'static str, Vec<Type>)> {
        Some(match (self.rng.u8(..8), item) {
            (0 | 1, Type::Pair(first, second)) => ("zip", vec![first.list(), second.list()]),
            (0 | 1, _) => ("filter", vec![item.to(&Type::Bool), list.clone()]),
            (2, _) => ("reverse", vec![list.clone()]),
            (3, _) => ("concat", vec![list.list()]),
            (4, _) if item.is_first_order() => ("sort", vec![list.clone()]),
            (5, _) => ("replicate", vec![Type::Nat, item.clone()]),
            _ => (self.pick(&["take", "drop"])?, vec![Type::Int, list.clone()]),
        })
    }

    fn binding(&mut self, ty: &Type, depth: u32) -> Expr {
        let callees = [&self.recursive[..], &self.finished].concat();
        let callee = self.pick(&callees).filter(|_| self.chance(60));
        let bound = callee.map_or_else(|| self.any_type(), |callee| callee.result);
        let call = self.recursive_call(&bound, depth).or_else(|| self.call_known(&bound, depth));
        let value = call.unwrap_or_else(|| self.expr(&bound, depth + 1));
        Expr::Let(self.irrefutable(&bound, false), [value, self.expr(ty, depth + 1)].into())
    }

    fn matching(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let Variable { name, ty: matched, is_smaller } = self.variable(|it| !it.ty.constructors().is_empty())?;
        let value = Box::new(Expr::Name(name));
        Some(if matches!(matched, Type::Pair(..) | Type::Row) || self.chance(50) {
            Expr::Case(value, self.arms(&matched, None, is_smaller, ty, depth))
        } else {
            Expr::Fold(matched.clone(), value, self.arms(&matched, Some(ty), false, ty, depth))
        })
    }

    fn for_loop(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let ((list, item, is_smaller), start) = (self.some_list()?, self.expr(ty, depth / 2));
        let patterns: [Pattern; 2] = [self.irrefutable(&item, is_smaller), self.irrefutable(ty, false)];
        Some(Expr::For(patterns, [list, start, self.expr(ty, depth + 1)].into()))
    }

    fn local_function(&mut self, ty: &Type, depth: u32) -> Expr {
        let definition = self.group(1, Some(ty), depth).remove(0);
        let callee = self.finished[self.finished.len() - 1].clone();
        Expr::LetFunction(definition.into(), self.call(&callee, None, depth / 2).into())
    }
}
