//! A plain evaluator: call by value, with closures, and with no clocks but a limit on its own work.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::language::{Arm, Definition, Expr, Pattern, Program, Type};
use super::modules;
use super::value::{Value, operate};

#[derive(Clone)]
pub struct Env<'p> {
    program: &'p Program,
    run: Rc<Progress<'p>>,
    bindings: Option<Rc<Binding<'p>>>,
}

#[derive(Default)]
struct Progress<'p> {
    fuel: Cell<usize>,
    /// For each definition with `@calls` that is running.
    calls_left: RefCell<FxHashMap<&'p str, i64>>,
    broke_a_declaration: Cell<bool>,
}

pub struct Evaluated<'p> {
    /// It pays no heed to declarations, and is missing if the fuel ran out.
    pub value: Option<Value<'p>>,
    pub broke_a_declaration: bool,
}

enum Binding<'p> {
    Value(&'p str, Value<'p>, Env<'p>),
    Function(&'p Definition, Env<'p>),
}

pub fn evaluate<'p>(program: &'p Program, args: &[Value<'p>], fuel: usize) -> Evaluated<'p> {
    let env = Env { program, run: Rc::new(Progress { fuel: fuel.into(), ..Progress::default() }), bindings: None };
    let value = env.lookup("main").and_then(|main| args.iter().try_fold(main, |f, arg| f.call(arg.clone())));
    let value = value.filter(|value| env.pay_for(value).is_some());
    Evaluated { value, broke_a_declaration: env.run.broke_a_declaration.get() }
}

impl<'p> Env<'p> {
    fn spend(&self, work: usize) -> Option<()> {
        self.run.fuel.get().checked_sub(work).map(|left| self.run.fuel.set(left))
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
                self.abstracted(&function.params, function)
            }
            Some(Binding::Value(_, _, outer) | Binding::Function(_, outer)) => outer.lookup(name),
            None => match self.program.definitions.iter().find(|definition| definition.name == name) {
                Some(definition) => self.abstracted(&definition.params, definition),
                None => Some(self.built_in(name, vec![])),
            },
        }
    }

    fn abstracted(&self, params: &'p [(String, Type)], definition: &'p Definition) -> Option<Value<'p>> {
        let [(first, _), rest @ ..] = params else { return self.enter(definition) };
        let env = self.clone();
        Some(Value::function(move |argument| {
            env.with(Binding::Value(first, argument, env.clone())).abstracted(rest, definition)
        }))
    }

    fn enter(&self, Definition { name, body, declared, .. }: &'p Definition) -> Option<Value<'p>> {
        let note = |is_broken: bool| self.run.broke_a_declaration.update(|was| was || is_broken);
        let mut is_first = false;
        if let Some(limit) = &declared.calls {
            let (limit, mut running) = (self.eval(limit)?.int(), self.run.calls_left.borrow_mut());
            is_first = !running.contains_key(&**name);
            let left = running.entry(name).or_insert(limit);
            *left -= 1;
            note(*left < 0);
        }
        let result = self.eval(body)?;
        if is_first {
            self.run.calls_left.borrow_mut().remove(&**name);
        }
        if let Some(limit) = &declared.size {
            self.pay_for(&result)?;
            note(result.size() as i64 > self.eval(limit)?.int());
        }
        Some(result)
    }

    pub fn eval(&self, expr: &'p Expr) -> Option<Value<'p>> {
        self.spend(1)?;
        deep(|| match expr {
            Expr::Int(value) => Some(Value::Int(*value)),
            Expr::Char(character) => Some(Value::Char(*character)),
            Expr::Text(text) => Some(Value::list(text.chars().map(Value::Char).collect())),
            Expr::Name(name) if name == "Map.empty" => Some(Value::list(vec![])),
            Expr::Name(name) => self.lookup(name),
            Expr::Annotated(expr, _) => self.eval(expr),
            Expr::Sugar(sugar) => sugar.evaluate(self),
            Expr::Pipe(sides) => self.eval(&sides[1])?.call(self.eval(&sides[0])?),
            Expr::Field(row, field) => Some(self.eval(row)?.fields()[*field].clone()),
            Expr::Update(parts, field) => {
                let mut fields = self.eval(&parts[0])?.fields().to_vec();
                fields[*field] = self.eval(&parts[1])?;
                Some(Value::Data("Row", fields.into()))
            }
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

    pub fn matching(&self, pattern: &'p Pattern, value: &Value<'p>) -> Option<Self> {
        match (pattern, value) {
            (Pattern::Name(name), _) => Some(self.with(Binding::Value(name, value.clone(), self.clone()))),
            (Pattern::As(name, pattern), _) => {
                self.with(Binding::Value(name, value.clone(), self.clone())).matching(pattern, value)
            }
            (Pattern::Or(sides), _) => sides.iter().find_map(|side| self.matching(side, value)),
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
            "reverse" | "concat" | "sort" | "sum" | "length" | "count" | "to_int" | "size" => 1,
            _ => modules::arity(name).unwrap_or(2),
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
            "+" | "-" | "*" | "/" | "%" | "bit_and" | "bit_or" | "bit_xor" | "shift_left" | "shift_right" => {
                Value::Int(operate(name, first.int(), last.int()))
            }
            "&&" => Value::bool(first.is_true() && last.is_true()),
            "||" => Value::bool(first.is_true() || last.is_true()),
            "==" => Value::bool(first.compare(last).is_eq()),
            "!=" => Value::bool(first.compare(last).is_ne()),
            "<" => Value::bool(first.compare(last).is_lt()),
            "<=" => Value::bool(first.compare(last).is_le()),
            ">" => Value::bool(first.compare(last).is_gt()),
            ">=" => Value::bool(first.compare(last).is_ge()),
            "max" => std::cmp::max_by(first, last, |a, b| a.compare(b)).clone(),
            "min" => std::cmp::min_by(first, last, |a, b| a.compare(b)).clone(),
            "take_while" | "drop_while" => {
                let (taken, dropped) = items.split_at(mapped()?.iter().take_while(|test| test.is_true()).count());
                Value::list(if name == "take_while" { taken } else { dropped }.to_vec())
            }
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
            "to_int" | "size" => Value::Int(first.size() as i64),
            "add" => Value::nat(first.size() + last.size()),
            "sub" => Value::nat(first.size().saturating_sub(last.size())),
            "mul" => self.spend(first.size() * last.size()).map(|()| Value::nat(first.size() * last.size()))?,
            _ => modules::call(name, args)?,
        })
    }
}
