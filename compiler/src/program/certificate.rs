//! What is known about a definition before it runs.

use std::fmt;

use num_bigint::BigUint;

use super::budget;
use super::certified::{Certified, Need};
use crate::bounds::formula::{Formula, Notation};
use crate::front::Checked;
use crate::ir::{Claim, Declaration};
use crate::report::{FileId, amount, grouped, order_of_growth};

/// What the compiler has proved about one definition. It displays as a line of `soft check`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// The definition's name.
    pub name: String,
    /// Its type, as the language writes it.
    pub ty: String,
    /// The degree of its bound on steps, as a polynomial in the size of its arguments. `None` if that depends on the
    /// functions or the `Int`s that it is given, or on the `@cost` of a caller.
    pub degree: Option<u32>,
    /// How deeply the boxes of its core term are nested.
    pub depth: u32,
    /// It takes functions, whose costs come on top of the degree.
    pub higher_order: bool,
    /// The bound on its cost, in the names of its parameters. `None` where `degree` is, and for a built file that
    /// states none.
    pub cost_formula: Option<String>,
    /// The degree of that bound in the total size of the arguments. Logarithms do not count.
    pub cost_degree: Option<u32>,
    /// The most that a run can cost on any arguments that its `@max`es allow. `None` unless those limit all that the
    /// bound depends on, and for a definition that takes a function or has a type variable.
    pub max_cost: Option<BigUint>,
    /// The declarations that these bounds assume, such as `@calls of search`. A run that breaks one gives no value.
    pub rests_on: Vec<String>,
    cost: Option<Cost>,
    needs: Option<Need>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Cost {
    formula: Formula,
    brief: String,
}

impl Certificate {
    pub(crate) fn new(name: &str, ty: String, certified: &Certified, checked: &Checked) -> Certificate {
        let &Certified { degree, depth, higher_order, needs, .. } = certified;
        let (data, max_cost) = (&checked.program.data, budget::max_cost(checked, certified));
        Certificate { higher_order, needs, max_cost, ..Certificate::of_steps(name, ty, degree, depth) }
            .with_cost(certified.cost.as_ref(), &Notation::new(data, &certified.parameters))
            .resting_on(&certified.rests_on)
    }

    pub(super) fn of_steps(name: &str, ty: String, degree: Option<u32>, depth: u32) -> Certificate {
        let (cost_formula, cost_degree, max_cost, rests_on, cost) = Default::default();
        let (name, higher_order, needs) = (name.to_owned(), false, None);
        Certificate {
            name,
            ty,
            degree,
            depth,
            higher_order,
            cost_formula,
            cost_degree,
            max_cost,
            rests_on,
            cost,
            needs,
        }
    }

    pub(super) fn with_cost(self, formula: Option<&Formula>, notation: &Notation) -> Certificate {
        Certificate {
            cost_formula: formula.map(|formula| notation.full(formula)),
            cost_degree: formula.map(Formula::degree),
            cost: formula.map(|formula| Cost { formula: formula.clone(), brief: notation.brief(formula) }),
            ..self
        }
    }

    pub(super) fn resting_on<'a>(self, declarations: impl IntoIterator<Item = &'a Declaration>) -> Certificate {
        let mut declarations: Vec<_> = declarations.into_iter().filter(|it| !is_the_librarys(it)).collect();
        declarations.sort();
        declarations.dedup_by_key(|it| (&it.definition, it.claim));
        let named = declarations
            .into_iter()
            .filter(|it| it.claim.is_limit())
            .map(|it| format!("{} of {}", attribute(it.claim), it.definition));
        Certificate { rests_on: named.collect(), ..self }
    }

    /// The most that a run can cost if each argument has at most as many recursive constructors as `sizes` says.
    ///
    /// The last size also stands for any arguments after it, so `&[1000]` allows each of them 1,000. `None` if there
    /// is no formula, or it needs a size and none is given.
    pub fn cost_at(&self, sizes: &[u64]) -> Option<BigUint> {
        let formula = &self.cost.as_ref()?.formula;
        (formula.is_constant() || !sizes.is_empty())
            .then(|| formula.at_most(|argument| sizes[argument.min(sizes.len() - 1)]))
    }

    /// Its line of `soft check`, with the cost bound at `size` if there is one.
    pub(crate) fn line(&self, size: Option<u64>) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            write!(out, "{} : {}  -- ", self.name, self.ty)?;
            self.write_bounds(out, size)?;
            if !self.rests_on.is_empty() {
                write!(out, "; rests on {}", self.rests_on.join(", "))?;
            }
            Ok(())
        })
    }

    fn write_bounds(&self, out: &mut fmt::Formatter, size: Option<u64>) -> fmt::Result {
        let Some(degree) = self.degree else {
            return out.write_str(match (self.needs, self.higher_order) {
                (Some(Need::DeclaredCost), _) => "no bound of its own; it runs under a @cost",
                (Some(Need::Ints), false) => "its cost depends on its Int arguments",
                (Some(Need::Ints), true) => {
                    "its cost depends on its Int arguments; its function arguments' costs come on top"
                }
                _ => "its cost depends on its function arguments",
            });
        };
        if let Some(Cost { brief, formula }) = &self.cost {
            write!(out, "cost ≤ {brief}")?;
            if let Some(most) = self.max_cost.as_ref().filter(|_| !formula.is_constant()) {
                write!(out, ", at most {} on any request", grouped(most))?;
            }
        }
        if let Some((size, bound)) = size.and_then(|size| Some((size, self.cost_at(&[size])?))) {
            write!(out, ", at most {} at size {size}", amount(&bound))?;
        }
        write!(out, "{}steps {}", if self.cost.is_some() { "; " } else { "" }, order_of_growth(degree))?;
        if self.higher_order {
            write!(out, "; its function arguments' costs come on top")?;
        }
        Ok(())
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.line(None).fmt(out)
    }
}

/// A claim as a source writes it.
pub(super) fn attribute(claim: Claim) -> &'static str {
    match claim {
        Claim::Cost => "@cost",
        Claim::Calls => "@calls",
        Claim::Size => "@size",
        Claim::Overflow => "overflow",
        Claim::DivisionByZero => "division_by_zero",
        Claim::DecimalOverflow => "decimal_overflow",
        Claim::DecimalDivisionByZero => "decimal_division_by_zero",
    }
}

/// The library's own declarations hold of every value that it can be given, so no user need hear of them.
fn is_the_librarys(declaration: &Declaration) -> bool {
    declaration.definition.split_once('.').is_some_and(|(module, _)| FileId::of_library(module).is_some())
}
