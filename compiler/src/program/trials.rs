//! Runs a definition that the analysis refuses, to see how it behaves. What is seen is never taken as proved.

use fastrand::Rng;

use super::values::{Interface, Order, Value};
use super::{Entry, Limits, compile};
use crate::ir::sums::Sums;
use crate::ir::{Claim, Expr, ExprKind, FunctionId, Program, Type};
use crate::report::{Diagnostic, ErrorKind, Meter};

/// What one run that looks for exponential growth may cost.
const PROBE_FUEL: u64 = 1_000_000;
const PROBE_MEMORY: usize = 32 << 20;
const LARGEST_PROBE: usize = 48;
/// A unit of the compiler's work is about this much cost.
const COST_PER_UNIT: u64 = 100;

/// The same program with one more declaration on `function`, in place of any of its kind.
pub fn with_declaration(program: &Program, function: FunctionId, claim: Claim, limit: Expr) -> Program {
    let mut program = program.clone();
    let mut place = &mut program.functions[function.0].body;
    while matches!(*place.kind, ExprKind::Declare { claim: outer, .. } if outer < claim) {
        let ExprKind::Declare { body, .. } = &mut *place.kind else { unreachable!("it was just matched") };
        place = body;
    }
    let body = match &*place.kind {
        ExprKind::Declare { claim: other, body, .. } if *other == claim => body.clone(),
        _ => place.clone(),
    };
    let (ty, span) = (body.ty.clone(), limit.span);
    *place = Expr::new(ExprKind::Declare { claim, limit, body }, ty, span);
    program
}

/// A function as an entry, with `Int` for each type variable. It must take and give only data.
pub fn entry(program: &Program, id: FunctionId, meter: &Meter) -> Result<Entry, Vec<Diagnostic>> {
    let function = &program[id];
    let types = vec![Type::Int; function.type_params.len()];
    let params: Vec<_> = function.param_types().cloned().collect();
    let ty = params.into_iter().rfold(function.result.clone(), |result, param| Type::function(param, result));
    let ty = ty.substitute(&function.type_params, &types);
    let unfit = || vec![Diagnostic::error(format!("`{}` cannot be run on its own", function.name))];
    let interface =
        Interface::new(&function.name, &program.data, ty, Sums::Current).map_err(|_| unfit())?.within(function.max);
    Entry::new(compile::executable(program, &[], id, &types, meter)?, interface).map_err(|_| unfit())
}

/// The same, whether or not it has a bound, for runs that are given less than `fuel`.
pub fn fuelled_entry(program: &Program, id: FunctionId, fuel: u64, meter: &Meter) -> Result<Entry, Vec<Diagnostic>> {
    let limit = Expr::new(ExprKind::Int(2 * fuel as i64), Type::Int, program[id].span);
    entry(&with_declaration(program, id, Claim::Cost, limit), id, meter)
}

/// The cost of one run, which `meter` pays for.
pub fn probe(entry: &Entry, arguments: &[Value], meter: &Meter) -> Result<u64, ErrorKind> {
    let limits = Limits::default().fuel(PROBE_FUEL).max_memory(PROBE_MEMORY);
    let cost = entry.run(arguments, &limits).map(|it| it.cost.unwrap_or(0)).map_err(|error| error.kind());
    let spent = cost.unwrap_or_else(|kind| if kind == ErrorKind::FalseDeclaration { 0 } else { PROBE_FUEL });
    meter.spend((spent / COST_PER_UNIT) as usize).map_err(|_| ErrorKind::OutOfFuel)?;
    cost
}

/// Costs that were measured at two sizes, between which they grew by a steady factor.
pub struct Explosion([(usize, u64); 2]);

impl Explosion {
    /// Looks for it on arguments that grow by 2 at a time, until the fuel runs out.
    pub fn find(program: &Program, id: FunctionId, meter: &Meter) -> Option<Explosion> {
        let entry = fuelled_entry(program, id, PROBE_FUEL, meter).ok()?;
        [Order::Ascending, Order::Equal].into_iter().find_map(|order| {
            let mut costs = vec![];
            for size in (2..=LARGEST_PROBE).step_by(2) {
                let arguments = entry.interface.generate(|_| size, order, &mut Rng::with_seed(0))?;
                match probe(&entry, &arguments, meter) {
                    Ok(cost) => costs.push((size, cost.max(1))),
                    Err(_) => return meter.check().ok().and_then(|()| Explosion::in_costs(&costs)),
                }
            }
            None
        })
    }

    /// A polynomial's factor from one size to the next falls towards 1: its logarithm halves as the size doubles.
    fn in_costs(costs: &[(usize, u64)]) -> Option<Explosion> {
        let growth = |at: usize| (costs[at].1 as f64 / costs[at - 1].1 as f64).ln();
        let (last, middle) = (costs.len().checked_sub(1).filter(|&last| last >= 2)?, costs.len() / 2);
        let is_steady = last > middle && growth(last) >= 0.4 && growth(last) >= 0.8 * growth(middle);
        is_steady.then(|| Explosion([costs[middle], costs[last]]))
    }

    pub fn describe(&self, name: &str) -> String {
        let Explosion([(small, less), (large, more)]) = self;
        format!(
            "on generated arguments the cost of `{name}` grows exponentially: {less} at size {small}, and {more} at size {large}"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Explosion;

    #[test]
    fn a_high_degree_is_no_explosion() {
        let explodes = |cost: &dyn Fn(u64) -> u64| {
            let costs = (2..=48).step_by(2).map(|size| (size, cost(size as u64)));
            Explosion::in_costs(&costs.take_while(|&(_, cost)| cost <= 1_000_000).collect::<Vec<_>>()).is_some()
        };
        assert!(
            explodes(&|n| 1 << n) && explodes(&|n| 3 * n * (1 << n)) && explodes(&|n| 1.618f64.powi(n as i32) as u64)
        );
        assert!((2..=6).all(|degree| !explodes(&|n| 5 * n.pow(degree))));
    }
}
