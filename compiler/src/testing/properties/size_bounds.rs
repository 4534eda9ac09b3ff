//! The inferred bounds hold at every call: on the size of its result, and on the rounds of its recursion.
//!
//! A clock is usually longer than it need be, which would hide a wrong bound from the test of results. So this one
//! steps through the specialised program, and compares each call with what was proved about it.

use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use soft_runtime::{WordOp, deep};

use super::language;
use super::value::{Value, operate};
use super::{Sample, WORK, for_each_sample, generate};
use crate::bounds::sizes::{Cache, CaptureWeights, Prover};
use crate::bounds::specialise::Specialised;
use crate::ir::{DataGroups, DataId, Expr, ExprKind, FunctionId, Label, Program, Type, VarId};
use crate::program::compile::Plan;
use crate::report::Meter;

/// A run stops after this many calls, or at a value of this size.
const FUEL: usize = 5_000;

#[test]
fn size_bounds_hold_at_every_call() {
    let (mut checked, mut tight) = (0, 0);
    let programs = for_each_sample(100, generate::program, |sample: &Sample| {
        let Ok(Plan { specialised, meter, .. }) =
            Plan::new(&sample.checked.program, &[sample.main], None, &Meter::new(WORK))
        else {
            return;
        };
        let (program, entry) = (&specialised.program, specialised.entries[0]);
        let mut analysis = Prover::new(&specialised, Cache::default(), &meter);
        let Some(capacity) = analysis.capacity(entry) else { return };
        let data = Sizer { program, groups: DataGroups::of(&program.data), captures: CaptureWeights::of(program) };
        for input in &sample.inputs {
            let types = sample.program.params().iter().zip(program[entry].param_types());
            let args: Vec<Measured> =
                input.iter().zip(types).map(|(value, ((_, own), ty))| data.convert(value, own, ty)).collect();
            let capacity = capacity.at(&sizes(&args));
            let (specialised, analysis, data) = (&specialised, &mut analysis, &data);
            let mut run = Checker { specialised, analysis, data, capacity, fuel: FUEL, rounds: 0, slack: vec![] };
            run.call(None, entry, args);
            checked += run.slack.len();
            tight += run.slack.iter().filter(|&slack| *slack == BigUint::ZERO).count();
        }
    });
    println!("of {programs} programs: {checked} results with a size were checked, and {tight} met their bound exactly");
    assert!(programs < 100 || tight as u64 >= programs, "too few bounds were put to the test");
}

/// A word, or the place of a constructor, with its fields.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Measured {
    head: i64,
    fields: Rc<[Measured]>,
    size: usize,
    /// Its size as an argument of a bound, where a closure's captures count once for each use.
    weight: usize,
}

fn word(head: i64) -> Measured {
    Measured { head, fields: Rc::new([]), size: 0, weight: 0 }
}

fn sizes(values: &[Measured]) -> Vec<u64> {
    values.iter().map(|value| value.weight as u64).collect()
}

struct Sizer<'a> {
    program: &'a Program,
    groups: DataGroups,
    captures: CaptureWeights,
}

impl Sizer<'_> {
    fn construct(&self, ty: &Type, constructor: usize, fields: Vec<Measured>) -> Measured {
        let is_recursive = |id: DataId| {
            let declared = &self.program[id].constructors[constructor].fields;
            declared.iter().flat_map(Type::mentions).any(|other| self.groups.together(id, other))
        };
        let own = usize::from(matches!(ty, Type::Data(id, _) if is_recursive(*id)));
        let size = own + fields.iter().map(|field| field.size).sum::<usize>();
        let weights =
            fields.iter().enumerate().map(|(at, field)| field.weight * self.captures.get(ty, constructor, at));
        Measured { head: constructor as i64, size, weight: own + weights.sum::<usize>(), fields: fields.into() }
    }

    fn convert(&self, value: &Value, own: &language::Type, ty: &Type) -> Measured {
        let Value::Data(name, fields) = value else { return word(value.int()) };
        let (index, own_types) = own.constructor(name);
        let types =
            if let Type::Data(id, args) = ty { self.program[*id].fields(index, args) } else { ty.parts().to_vec() };
        self.construct(
            ty,
            index,
            (0..fields.len()).map(|at| self.convert(&fields[at], &own_types[at], &types[at])).collect(),
        )
    }
}

struct Checker<'c, 'a> {
    specialised: &'a Specialised,
    analysis: &'c mut Prover<'a>,
    data: &'c Sizer<'a>,
    capacity: BigUint,
    fuel: usize,
    /// The calls so far in the recursion that is running.
    rounds: usize,
    /// By how much each result with a size fell short of its bound.
    slack: Vec<BigUint>,
}

struct Frame<'a> {
    function: FunctionId,
    variables: FxHashMap<VarId, Measured>,
    joins: FxHashMap<Label, (&'a [VarId], &'a Expr)>,
}

impl<'a> Checker<'_, 'a> {
    fn call(&mut self, caller: Option<FunctionId>, id: FunctionId, args: Vec<Measured>) -> Option<Measured> {
        self.fuel = self.fuel.checked_sub(1)?;
        let (function, groups, sizes) = (&self.specialised.program[id], &self.specialised.groups, sizes(&args));
        let is_first = !caller.is_some_and(|caller| groups.together(caller, id));
        let outer_rounds = is_first.then(|| std::mem::take(&mut self.rounds));
        self.rounds += 1;
        let variables = function.params.iter().copied().zip(args).collect();
        let result = self.eval(&function.body, &mut Frame { function: id, variables, joins: FxHashMap::default() })?;

        let rounds = outer_rounds.map(|outer| BigUint::from(std::mem::replace(&mut self.rounds, outer)));
        if let Some(rounds) = rounds.filter(|_| groups.is_recursive(id)) {
            let bound = self.analysis.calls(id).map(|bound| bound.at(&sizes));
            assert!(bound.is_none_or(|bound| rounds <= bound), "`{}` at {sizes:?} makes {rounds} calls", function.name);
            assert!(rounds <= self.capacity, "`{}` outruns the capacity", function.name);
        }
        if let Some(bound) = self.analysis.result_size(id).map(|bound| bound.at(&sizes)) {
            assert!(
                bound >= result.size.into(),
                "`{}` at {sizes:?} gives size {}, over {bound}",
                function.name,
                result.size
            );
            self.slack.extend((result.size > 0).then(|| bound - result.size));
        }
        Some(result)
    }

    fn eval(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Option<Measured> {
        let (variables, values, next): (&[VarId], Vec<Measured>, _) = match &*expr.kind {
            ExprKind::Let { var, value, body } => (std::slice::from_ref(var), vec![self.eval(value, frame)?], body),
            ExprKind::Split { value, parts, body } => (parts, self.eval(value, frame)?.fields.to_vec(), body),
            ExprKind::Case { value, branches } => {
                let value = self.eval(value, frame)?;
                let branch = &branches[value.head as usize];
                (&branch.fields, value.fields.to_vec(), &branch.body)
            }
            ExprKind::Join { label, params, shared, body } => {
                frame.joins.insert(*label, (params, shared));
                (&[], vec![], body)
            }
            ExprKind::Declare { body, .. } => (&[], vec![], body),
            ExprKind::Trap(_) => return None,
            ExprKind::Jump { label, .. } => (frame.joins[label].0, self.children(expr, frame)?, frame.joins[label].1),
            _ => {
                let operands = self.children(expr, frame)?;
                return self.combine(expr, operands, frame).filter(|value| value.weight < FUEL);
            }
        };
        frame.variables.extend(variables.iter().copied().zip(values));
        deep(|| self.eval(next, frame))
    }

    fn children(&mut self, expr: &'a Expr, frame: &mut Frame<'a>) -> Option<Vec<Measured>> {
        expr.children().into_iter().map(|child| deep(|| self.eval(child, frame))).collect()
    }

    fn combine(&mut self, expr: &Expr, operands: Vec<Measured>, frame: &Frame) -> Option<Measured> {
        let construct = |constructor, fields| self.data.construct(&expr.ty, constructor, fields);
        Some(match *expr.kind {
            ExprKind::Var(var) => frame.variables[&var].clone(),
            ExprKind::Int(value) => word(value),
            ExprKind::Char(character) => word(u32::from(character).into()),
            ExprKind::Reinterpret(_) => operands[0].clone(),
            ExprKind::Nat(value) => (0..value).fold(word(0), |less, _| construct(1, vec![less])),
            ExprKind::List(_) => operands.into_iter().rfold(word(0), |rest, item| construct(1, vec![item, rest])),
            ExprKind::Size(_) => word(operands[0].size as i64),
            ExprKind::Tuple(_) => construct(0, operands),
            ExprKind::Construct { constructor, .. } => construct(constructor, operands),
            ExprKind::Arithmetic(operator, ..) => word(operate(symbol(operator), operands[0].head, operands[1].head)),
            ExprKind::Compare(comparison, ..) => word(comparison.holds(deep(|| operands[0].cmp(&operands[1]))).into()),
            ExprKind::Call { function, .. } => self.call(Some(frame.function), function, operands)?,
            _ => panic!("generated programs, once specialised, do not reach {:?}", expr.kind),
        })
    }
}

fn symbol(operator: WordOp) -> &'static str {
    match operator {
        WordOp::Add => "+",
        WordOp::Subtract => "-",
        WordOp::Multiply => "*",
        WordOp::Divide => "/",
        WordOp::Remainder => "%",
        WordOp::And => "bit_and",
        WordOp::Or => "bit_or",
        WordOp::Xor => "bit_xor",
        WordOp::ShiftLeft => "shift_left",
        WordOp::ShiftRight => "shift_right",
        _ => panic!("generated programs do not use {operator:?}"),
    }
}
