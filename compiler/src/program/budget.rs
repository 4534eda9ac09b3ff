//! The most that an entry can cost on any arguments within its `@max`es.

use num_bigint::BigUint;

use super::certified::Certified;
use super::values::Interface;
use crate::bounds::formula::Formula;
use crate::front::Checked;
use crate::ir::sums::Sums;
use crate::ir::{DataType, Max, Type};
use crate::report::Meter;

/// There is none for a definition that takes a function or has a type variable, since its callers decide its cost.
pub fn max_cost(Checked { program, meter, .. }: &Checked, certified: &Certified) -> Option<BigUint> {
    let (function, formula) = (&program[certified.function], certified.cost.as_ref()?);
    if certified.higher_order || !function.type_params.is_empty() {
        return None;
    }
    if formula.is_constant() {
        return Some(formula.at(|_| 0));
    }
    meter.step(program.data.len()).ok()?;
    if function.max.is_empty() && !program.data.iter().any(DataType::has_limits) {
        return None;
    }
    meter.spend(program.data.iter().map(|data| 1 + data.all_fields().count()).sum()).ok()?;
    let ty = certified.parameters.iter().rfold(Type::Int, |result, (_, param)| Type::function(param.clone(), result));
    let Ok(interface) = Interface::new(&function.name, &program.data, ty, Sums::Current) else {
        return meter.spend(Interface::MOST_WORK).ok().and(None);
    };
    meter.step(interface.work()).ok()?;
    worst_case(&interface, function.max, formula, meter)
}

/// The same for an interface, if the entry's own `@max` were `max`.
pub fn worst_case(interface: &Interface, max: Max, formula: &Formula, meter: &Meter) -> Option<BigUint> {
    let most = interface.largest(max, formula, meter)?;
    let is_limited = most.values().all(Option::is_some);
    is_limited.then(|| formula.within(|measure| most[measure].unwrap_or(0), max.total))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::program::values::Order;
    use crate::{Limits, Program};

    const RULES: [&str; 5] = [
        "def main (xs : List String) (ys : List String) = filter (fun x -> member x ys) (sort xs)",
        "data Pod = { @max(chars = 2) name : String, @max(total = 7) labels : Option (Map String String) }\n\
         def main (pods : List Pod) = concat_map (fun p -> p.name ++ concat (Map.values (p.labels ?? Map.empty))) pods",
        "@max(items = 3)\ndata Box = Empty | Rows (List (List Int)) | Named String (Set String)\n\
         def main (boxes : List Box) (other : Box) = (sort boxes, member other boxes)",
        "@max(total = 9)\ndata Tree = Leaf String | Node (List Tree)\n\
         def main (trees : List Tree) (json : Json) = (reverse (sort trees), json == Json.Null)",
        "def main (n : Nat) (m : Map String (List Int)) = map (fun i -> i + sum (concat (Map.values m))) (range 0 n)",
    ];

    #[test]
    fn no_bound_on_arguments_within_the_limits_passes_the_worst_case() {
        let (mut random, mut runs) = (Rng::with_seed(0), 0);
        for rule in RULES {
            for max in ["items = 4, chars = 3", "total = 25", "items = 2, chars = 6, total = 14"] {
                let program = Program::compile(&rule.replace("def main", &format!("@max({max})\ndef main"))).unwrap();
                let Some(most) = program.certificate("main").unwrap().max_cost.clone() else { continue };
                let entry = program.entry("main").unwrap();
                for _ in 0..60 {
                    let arguments = entry.interface.generate(|it| it.usize(..60), Order::Random, &mut random).unwrap();
                    let outcome = entry.run(&arguments, &Limits::default()).unwrap();
                    assert!(outcome.cost_bound.unwrap() <= most, "{rule} under {max} on {arguments:?}");
                    runs += 1;
                }
            }
        }
        assert_eq!(runs, 13 * 60, "only a `Nat` or a `Json` without a total has no limit");
    }
}
