//! A plain evaluator: call by value, with closures, and with no clocks but a limit on its own work.

use std::cell::Cell;
use std::rc::Rc;

use soft_runtime::deep;

use super::language::{Arm, Definition, Expr, Pattern, Program, Type};
use super::value::{Value, operate};

#[derive(Clone)]
struct Env<'p> {
    program: &'p Program,
    fuel: Rc<Cell<usize>>,
    bindings: Option<Rc<Binding<'p>>>,
}

enum Binding<'p> {
    Value(&'p str, Value<'p>, Env<'p>),
    Function(&'p Definition, Env<'p>),
}

/// The result of `main`, unless that takes more than `fuel`.
pub fn evaluate<'p>(program: &'p Program, args: &[Value<'p>], fuel: usize) -> Option<Value<'p>> {
    let env = Env { program, fuel: Rc::new(Cell::new(fuel)), bindings: None };
    let result = args.iter().try_fold(env.lookup("main")?, |function, arg| function.call(arg.clone()))?;
    env.pay_for(&result).map(|()| result)
}

impl<'p> Env<'p> {
    fn spend(&self, work: usize) -> Option<()> {
        self.fuel.get().checked_sub(work).map(|left| self.fuel.set(left))
    }

    /// Values share their parts, so one can be far larger than the work that made it.
    fn pay_for(&self, value: &Value) -> Option<()> {
        value.walk().try_for_each(|_| self.spend(1))
    }

    fn with(&self, binding: Binding<'p>) -> Self {
        Env { bindings: Some(Rc::new(binding)), ..self.clone() }
    }

    fn lookup(&self, name: &'p str) -> Option<Value<'p>> {
        match self.bindings.as_deref() {
            Some(Binding::Value(own, value, _)) if *own == name => Some(value.clone()),
            Some(Binding::Function(function, _)) if function.name == name => {
                self.abstracted(&function.params, &function.body)
            }
            Some(Binding::Value(_, _, outer) | Binding::Function(_, outer)) => outer.lookup(name),
            None => match self.program.definitions.iter().find(|definition| definition.name == name) {
                Some(definition) => self.abstracted(&definition.params, &definition.body),
                None => Some(self.built_in(name, vec![])),
            },
        }
    }

    fn abstracted(&self, params: &'p [(String, Type)], body: &'p Expr) -> Option<Value<'p>> {
        let [(first, _), rest @ ..] = params else { return self.eval(body) };
        let env = self.clone();
        Some(Value::function(move |argument| {
            env.with(Binding::Value(first, argument, env.clone())).abstracted(rest, body)
        }))
    }

    fn eval(&self, expr: &'p Expr) -> Option<Value<'p>> {
        self.spend(1)?;
        deep(|| match expr {
            Expr::Name(name) => self.lookup(name),
            Expr::Int(value) => Some(Value::Int(*value)),
            Expr::Annotated(expr, _) => self.eval(expr),
            Expr::Constructor(name, fields) => {
                Some(Value::Data(name, fields.iter().map(|field| self.eval(field)).collect::<Option<_>>()?))
            }
            Expr::Operator(operator, sides) => {
                self.primitive(operator, &[self.eval(&sides[0])?, self.eval(&sides[1])?])
            }
            Expr::Apply(function, args) => args.iter().try_fold(self.eval(function)?, |f, arg| f.call(self.eval(arg)?)),
            Expr::Fun(param, body) => {
                let env = self.clone();
                Some(Value::function(move |argument| env.with(Binding::Value(param, argument, env.clone())).eval(body)))
            }
            Expr::If(parts) => self.eval(&parts[if self.eval(&parts[0])?.is_true() { 1 } else { 2 }]),
            Expr::Let(pattern, parts) => self.matching(pattern, &self.eval(&parts[0])?)?.eval(&parts[1]),
            Expr::LetFunction(function, body) => self.with(Binding::Function(function, self.clone())).eval(body),
            Expr::Case(value, arms) => self.choose(arms, &self.eval(value)?),
            Expr::Fold(ty, value, arms) => self.fold(ty, arms, &self.eval(value)?),
            Expr::For([item, accumulator], parts) => {
                self.eval(&parts[0])?.items().iter().try_fold(self.eval(&parts[1])?, |so_far, next| {
                    self.matching(item, next)?.matching(accumulator, &so_far)?.eval(&parts[2])
                })
            }
        })
    }

    fn matching(&self, pattern: &'p Pattern, value: &Value<'p>) -> Option<Self> {
        match (pattern, value) {
            (Pattern::Name(name), _) => Some(self.with(Binding::Value(name, value.clone(), self.clone()))),
            (Pattern::Int(wanted), _) if *wanted != value.int() => None,
            (Pattern::Constructor(wanted, _), Value::Data(name, _)) if wanted != name => None,
            (Pattern::Constructor(_, patterns), Value::Data(_, fields)) => patterns
                .iter()
                .zip(&**fields)
                .try_fold(self.clone(), |env, (pattern, field)| env.matching(pattern, field)),
            _ => Some(self.clone()),
        }
    }

    fn choose(&self, arms: &'p [Arm], value: &Value<'p>) -> Option<Value<'p>> {
        for Arm { pattern, guard, body } in arms {
            if let Some(env) = self.matching(pattern, value)
                && guard.as_ref().map_or(Some(true), |guard| Some(env.eval(guard)?.is_true()))?
            {
                return env.eval(body);
            }
        }
        panic!("the arms are exhaustive")
    }

    fn fold(&self, ty: &Type, arms: &'p [Arm], value: &Value<'p>) -> Option<Value<'p>> {
        let Value::Data(name, fields) = value else { panic!("only data is folded") };
        let (_, types) = ty.constructor(name);
        let replace = |(field, of): (&Value<'p>, &Type)| {
            if of == ty { deep(|| self.fold(ty, arms, field)) } else { Some(field.clone()) }
        };
        self.choose(arms, &Value::Data(name, fields.iter().zip(&types).map(replace).collect::<Option<_>>()?))
    }

    fn built_in(&self, name: &'p str, args: Vec<Value<'p>>) -> Value<'p> {
        let arity = match name {
            "foldl" | "foldr" => 3,
            "reverse" | "concat" | "sort" | "sum" | "length" | "count" | "to_int" => 1,
            _ => 2,
        };
        let env = self.clone();
        Value::function(move |argument| {
            let args = [&args[..], &[argument]].concat();
            if args.len() < arity { Some(env.built_in(name, args)) } else { env.primitive(name, &args) }
        })
    }

    fn primitive(&self, name: &str, args: &[Value<'p>]) -> Option<Value<'p>> {
        args.iter().try_for_each(|arg| self.pay_for(arg))?;
        let (first, last) = (&args[0], &args[args.len() - 1]);
        let items = last.items();
        let mapped = || items.iter().map(|item| first.call(item.clone())).collect::<Option<Vec<_>>>();
        let kept = |wanted: bool| {
            let tested = items.iter().zip(mapped()?).filter(|(_, test)| test.is_true() == wanted);
            Some(Value::list(tested.map(|(item, _)| item.clone()).collect()))
        };
        Some(match name {
            "+" | "-" | "*" | "/" | "%" => Value::Int(operate(name, first.int(), last.int())),
            "&&" => Value::bool(first.is_true() && last.is_true()),
            "||" => Value::bool(first.is_true() || last.is_true()),
            "==" => Value::bool(first.compare(last).is_eq()),
            "!=" => Value::bool(first.compare(last).is_ne()),
            "<" => Value::bool(first.compare(last).is_lt()),
            "<=" => Value::bool(first.compare(last).is_le()),
            ">" => Value::bool(first.compare(last).is_gt()),
            ">=" => Value::bool(first.compare(last).is_ge()),
            "max" => std::cmp::max_by(first, last, |a, b| a.compare(b)).clone(),
            "++" => Value::list([first.items(), items].concat()),
            "map" => Value::list(mapped()?),
            "concat_map" => Value::list(mapped()?.iter().flat_map(Value::items).collect()),
            "any" => Value::bool(mapped()?.iter().any(Value::is_true)),
            "filter" => kept(true)?,
            "partition" => Value::data(",", [kept(true)?, kept(false)?]),
            "foldl" => items.into_iter().try_fold(args[1].clone(), |so_far, item| first.call(so_far)?.call(item))?,
            "foldr" => items.into_iter().try_rfold(args[1].clone(), |so_far, item| first.call(item)?.call(so_far))?,
            "reverse" => Value::list(items.into_iter().rev().collect()),
            "concat" => Value::list(items.iter().flat_map(Value::items).collect()),
            "sort" => {
                let mut items = items;
                items.sort_by(Value::compare);
                Value::list(items)
            }
            "zip" => Value::list(first.items().into_iter().zip(items).map(|(a, b)| Value::data(",", [a, b])).collect()),
            "take" => Value::list(items.into_iter().take(first.int().max(0) as usize).collect()),
            "drop" => Value::list(items.into_iter().skip(first.int().max(0) as usize).collect()),
            "replicate" => Value::list(vec![last.clone(); first.size()]),
            "sum" => Value::Int(items.iter().map(Value::int).fold(0, i64::wrapping_add)),
            "length" => Value::Int(items.len() as i64),
            "count" => Value::nat(items.len()),
            "to_int" => Value::Int(first.size() as i64),
            "add" => Value::nat(first.size() + last.size()),
            "sub" => Value::nat(first.size().saturating_sub(last.size())),
            "mul" => self.spend(first.size() * last.size()).map(|()| Value::nat(first.size() * last.size()))?,
            _ => panic!("`{name}` is not defined"),
        })
    }
}
