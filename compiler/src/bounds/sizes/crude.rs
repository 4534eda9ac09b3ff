//! The bound on cost that always exists: no loop outruns the capacity, so loops that nest `d` deep cost its `d`th power.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::bounds::formula::{Aggregate, Factor, Formula, Measure, Term};
use crate::bounds::{Capacity, charges};
use crate::ir::{DataGroups, Expr, ExprKind, FunctionId, Groups, Program, Type};

/// `coefficient · capacity ^ exponent`, for a capacity of at least 1.
#[derive(Clone, Default)]
struct Power {
    coefficient: BigUint,
    exponent: u32,
}

impl Power {
    fn constant(cost: u64) -> Power {
        Power { coefficient: cost.into(), exponent: 0 }
    }

    fn plus(self, other: Power) -> Power {
        Power { coefficient: self.coefficient + other.coefficient, exponent: self.exponent.max(other.exponent) }
    }

    fn looped(self, is_loop: bool) -> Power {
        Power { exponent: self.exponent + u32::from(is_loop), ..self }
    }
}

pub struct Crude<'a> {
    program: &'a Program,
    groups: &'a Groups,
    data_groups: DataGroups,
    calls: FxHashMap<FunctionId, Power>,
    comparisons: FxHashMap<Type, Power>,
}

impl<'a> Crude<'a> {
    pub fn new(program: &'a Program, groups: &'a Groups) -> Self {
        let data_groups = DataGroups::of(&program.data);
        Crude { program, groups, data_groups, calls: FxHashMap::default(), comparisons: FxHashMap::default() }
    }

    /// The capacity is at most the sum of its coefficients times a power of the largest argument's size, or of 1.
    pub fn cost(&mut self, function: FunctionId, capacity: &Capacity) -> Formula {
        let Power { coefficient, exponent } = self.call(function);
        let weight: BigUint = capacity.monomials.iter().map(|(coefficient, _)| coefficient).sum();
        let coefficient = coefficient * weight.max(1u8.into()).pow(exponent);
        let degree = exponent as usize * capacity.degree() as usize;
        let counts =
            |&argument: &usize| degree > 0 && capacity.monomials.iter().any(|(_, powers)| powers[argument] > 0);
        let power =
            |argument| vec![Factor::Plain(Measure { argument, path: vec![], aggregate: Aggregate::Whole }); degree];
        let powers = (0..self.program[function].params.len()).filter(counts).map(power).chain([vec![]]);
        Formula { terms: powers.map(|factors| Term { coefficient: coefficient.clone(), factors }).collect() }
    }

    /// Each call within a group is charged for all the code of the group.
    fn call(&mut self, function: FunctionId) -> Power {
        let group = self.groups.around(function);
        if !self.calls.contains_key(&group[0]) {
            let (program, mut round) = (self.program, Power::constant(charges::ROUND));
            for &member in group {
                for expr in program[member].body.walk() {
                    round = round.plus(deep(|| self.node(expr, member)));
                }
            }
            self.calls.insert(group[0], round.looped(self.groups.is_recursive(function)));
        }
        self.calls[&group[0]].clone()
    }

    fn node(&mut self, expr: &Expr, within: FunctionId) -> Power {
        let own = Power::constant(charges::operation(self.program, expr, &self.program[within]));
        own.plus(match &*expr.kind {
            ExprKind::Case { branches, .. } => {
                Power::constant((0..branches.len()).map(|it| charges::branch(it, branches.len())).max().unwrap_or(0))
            }
            ExprKind::Compare(_, walked, _) => self.comparison(&walked.ty),
            ExprKind::Call { function, .. } if !self.groups.together(*function, within) => self.call(*function),
            _ => Power::default(),
        })
    }

    /// Each call of a walk is charged for every constructor of every type that the walk passes through.
    fn comparison(&mut self, ty: &Type) -> Power {
        if let Some(known) = self.comparisons.get(ty) {
            return known.clone();
        }
        let recursive =
            if let Type::Data(id, _) = ty { Some(*id).filter(|&id| self.data_groups.is_recursive(id)) } else { None };
        let (mut family, mut visited, mut call) = (vec![ty.clone()], 0, Power::constant(charges::COMPARE_WORDS));
        while let Some(member) = family.get(visited).cloned() {
            let constructors = self.program.constructors(&member);
            for (index, fields) in constructors.iter().enumerate() {
                call = call.plus(Power::constant(charges::compare_constructor(
                    index,
                    constructors.len(),
                    fields.len(),
                    true,
                )));
                for field in fields {
                    let leads_back = |id| field.mentions().any(|other| self.data_groups.together(id, other));
                    if !recursive.is_some_and(leads_back)
                        || ty.parts().iter().any(|part| part.walk().any(|it| it == field))
                    {
                        call = call.plus(deep(|| self.comparison(field)));
                    } else if !family.contains(field) {
                        family.push(field.clone());
                    }
                }
            }
            visited += 1;
        }
        self.comparisons.entry(ty.clone()).or_insert(call.looped(recursive.is_some())).clone()
    }
}
