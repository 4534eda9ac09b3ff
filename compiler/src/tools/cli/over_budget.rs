//! `check --max-cost`: why an entry may cost more than a budget, and which limit would cure that.

use std::cmp::Reverse;

use crate::bounds::formula::{Formula, Notation, Term};
use crate::ir::Max;
use crate::ir::sums::Sums;
use crate::program::Program;
use crate::program::budget::worst_case;
use crate::program::values::Interface;
use crate::report::{Diagnostic, Error, Meter, grouped};

/// A refusal shows so many terms.
const HEAVIEST_TERMS: usize = 3;
/// The largest limit that is worth suggesting.
const LARGEST_LIMIT: u64 = 1 << 24;

/// Refuses the definition called `name` unless it costs at most `budget` on any arguments within its limits.
pub fn require_of_source(program: &Program, name: &str, budget: u64) -> Result<(), Error> {
    let (definition, source) = (program.definition(name)?, &program.checked.program);
    let function = &source[definition.function];
    let refuse = |error: Diagnostic| program.refuse(error.label(definition.span, "the entry"));
    program.require_data(definition)?;
    if !function.type_params.is_empty() {
        let error = Diagnostic::error(format!("the cost of `{name}` depends on the types of its arguments"));
        return Err(refuse(error.help("give each parameter a type without variables")));
    }
    let interface = Interface::new(name, &source.data, definition.ty.clone(), Sums::Current)?.within(function.max);
    let certified = program.certified.iter().find(|it| it.function == definition.function).expect("all are certified");
    require(&interface, certified.cost.as_ref(), &Notation::new(&source.data, &certified.parameters), budget)
        .map_err(refuse)
}

/// Refuses an entry that may cost more than `budget`.
pub fn require(
    interface: &Interface,
    formula: Option<&Formula>,
    notation: &Notation,
    budget: u64,
) -> Result<(), Diagnostic> {
    let (name, meter) = (&interface.name, Meter::default());
    let Some(formula) = formula else { return Err(Diagnostic::error(format!("`{name}` states no bound on its cost"))) };
    let cost_under = |max| worst_case(interface, max, formula, &meter);
    let error = match cost_under(interface.max) {
        Some(cost) if cost <= budget.into() => return Ok(()),
        Some(cost) => {
            format!("`{name}` may cost {}, which is more than the {} allowed", grouped(&cost), grouped(&budget))
        }
        None => format!("the cost of `{name}` has no limit"),
    };
    let most = interface.largest(interface.max, formula, &meter).unwrap_or_default();
    let weigh = |term: &Term| {
        let mut factors = term.factors.iter().map(|factor| Some(factor.of((*most.get(factor.measure())?)?)));
        factors.try_fold(term.coefficient.clone(), |product, factor| Some(product * factor?))
    };
    let mut terms: Vec<_> = formula.terms.iter().map(|term| (weigh(term), term)).collect();
    terms.sort_by_key(|(weight, term)| Reverse((weight.is_none(), weight.clone(), term.degree())));
    let notes = terms.into_iter().take(HEAVIEST_TERMS).map(|(weight, term)| match weight {
        Some(weight) => format!("the term {} may be {}", notation.term(term), grouped(&weight)),
        None => format!("no `@max` limits the term {}", notation.term(term)),
    });
    let fits = |max| cost_under(max).is_some_and(|cost| cost <= budget.into());
    let cures: Vec<_> = Max::KEYS.iter().filter_map(|key| loosest(interface.max, key, fits)).collect();
    let help = match &cures[..] {
        [] => "no one limit on the entry is enough".to_owned(),
        cures => {
            let cures: Vec<_> = cures.iter().map(|max| format!("`@max({max})`")).collect();
            format!("it would fit with {} before its `def`", cures.join(" or "))
        }
    };
    let help = format!("{help};\n`soft explain` shows the loop behind each term");
    Err(notes.fold(Diagnostic::error(error), Diagnostic::note).help(help))
}

/// `max` with the highest limit under `key` that `fits`, found by halving.
fn loosest(max: Max, key: &str, fits: impl Fn(Max) -> bool) -> Option<Max> {
    let with = |limit| {
        let mut max = max;
        *max.limit(key).expect("it is a key") = Some(limit);
        max
    };
    let (mut fitting, mut too_high) = (fits(with(1)).then_some(1)?, LARGEST_LIMIT + 1);
    while too_high - fitting > 1 {
        let middle = u64::midpoint(fitting, too_high);
        *(if fits(with(middle)) { &mut fitting } else { &mut too_high }) = middle;
    }
    Some(with(fitting))
}
