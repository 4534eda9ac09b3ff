//! Formulas as a reader would write them: `3·|xs|² + 7·sum|rows[]|·log|rows| + 4`.

use std::cmp::Reverse;

use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use super::{Aggregate, Factor, Formula, Measure, Step, Term};
use crate::ir::{DataId, DataType, Type, UNNAMED};
use crate::report::superscript;

/// A brief formula has as many terms as fit in this many characters, and at least one.
const BRIEF_WIDTH: usize = 72;

/// Writes formulas in the names of some parameters.
#[derive(Default)]
pub struct Notation<'a> {
    data: &'a [DataType],
    parameters: Vec<(String, &'a Type)>,
}

impl<'a> Notation<'a> {
    /// The default notation knows no parameters, and calls them `n1`, `n2` and so on.
    pub fn new(data: &'a [DataType], parameters: &'a [(String, Type)]) -> Self {
        let mut seen = FxHashSet::default();
        let repeated: FxHashSet<_> = parameters.iter().map(|(name, _)| name).filter(|&it| !seen.insert(it)).collect();
        let named = parameters.iter().zip(1..).map(|((name, ty), number)| {
            (if repeated.contains(name) { format!("{name}{number}") } else { name.clone() }, ty)
        });
        Notation { data, parameters: named.collect() }
    }

    /// Every term, the fastest growing first.
    pub fn full(&self, formula: &Formula) -> String {
        self.terms(formula).join(" + ")
    }

    /// The leading terms. If there are others it ends in `+ …`, since the leading ones alone are no bound.
    pub fn brief(&self, formula: &Formula) -> String {
        let mut terms = self.terms(formula);
        let ends = terms.iter().scan(0, |end, term| {
            *end += term.chars().count() + " + ".len();
            Some(*end)
        });
        let kept = ends.take_while(|&end| end <= BRIEF_WIDTH).count().max(1);
        // A last constant is hardly longer than the dots.
        let only_a_constant = kept + 1 == terms.len() && terms[kept].bytes().all(|byte| byte.is_ascii_digit());
        if kept < terms.len() && !only_a_constant {
            terms.splice(kept.., ["…".to_owned()]);
        }
        terms.join(" + ")
    }

    pub fn term(&self, term: &Term) -> String {
        let coefficient = (!term.coefficient.is_one() || term.factors.is_empty()).then(|| term.coefficient.to_string());
        let powers = term.powers().map(|(factor, exponent)| match factor {
            Factor::Plain(measure) => self.measure(measure) + &superscript(exponent),
            Factor::Log(measure) => match self.measure(measure) {
                text if text.starts_with('|') => format!("log{}{text}", superscript(exponent)),
                text => format!("log{}({text})", superscript(exponent)),
            },
        });
        coefficient.into_iter().chain(powers).collect::<Vec<_>>().join("·")
    }

    fn terms(&self, formula: &Formula) -> Vec<String> {
        let mut terms: Vec<_> = formula.terms.iter().filter(|term| !term.coefficient.is_zero()).collect();
        terms.sort_by_key(|term| (Reverse((term.degree(), term.factors.len())), &term.factors));
        if terms.is_empty() { vec!["0".to_owned()] } else { terms.into_iter().map(|term| self.term(term)).collect() }
    }

    fn measure(&self, measure: &Measure) -> String {
        let part = self.part(measure);
        match measure.aggregate {
            Aggregate::Total(0) if !measure.path.contains(&Step::Element) => format!("|{part}|"),
            Aggregate::Total(level) => format!("sum|{part}{}|", "[]".repeat(level)),
            Aggregate::Longest(level) => format!("max|{part}{}|", "[]".repeat(level)),
            Aggregate::Whole => format!("size({part})"),
        }
    }

    /// `request.roles`, `pods[].name`, or `pair.2` where fields have no names.
    fn part(&self, Measure { argument, path, .. }: &Measure) -> String {
        let (mut text, mut ty) = match self.parameters.get(*argument) {
            Some((name, ty)) => (name.clone(), Some((*ty).clone())),
            None => (format!("n{}", argument + 1), None),
        };
        let is_pattern = text == UNNAMED;
        for (place, &step) in path.iter().enumerate() {
            while let Some(Type::Data(DataId::OPTION, held)) = &ty {
                ty = Some(held[0].clone());
            }
            let Step::Field(field) = step else {
                (text, ty) = (text + "[]", ty.and_then(|list| list.parts().first().cloned()));
                continue;
            };
            let names = if let Some(Type::Data(id, _)) = &ty { self.data[id.0].record_fields() } else { None };
            text = match names.and_then(|names| Some(&names.get(field)?.name)) {
                // A parameter that is a record pattern has no name, and the body knows it by its fields.
                Some(name) if is_pattern && place == 0 => name.clone(),
                Some(name) => format!("{text}.{name}"),
                None => format!("{text}.{}", field + 1),
            };
            ty = match &ty {
                Some(Type::Data(id, args)) => self.data[id.0].fields(0, args).get(field).cloned(),
                other => other.as_ref().and_then(|tuple| tuple.parts().get(field).cloned()),
            };
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measure(argument: usize, fields: &[usize], aggregate: Aggregate) -> Measure {
        Measure { argument, path: fields.iter().copied().map(Step::Field).collect(), aggregate }
    }

    fn term(coefficient: u32, factors: &[&Factor]) -> Term {
        Term { coefficient: coefficient.into(), factors: factors.iter().copied().cloned().collect() }
    }

    #[test]
    fn terms_are_ordered_and_named() {
        let length = Factor::Plain(measure(0, &[], Aggregate::Total(0)));
        let digits = Factor::Log(length.measure().clone());
        let longest = Factor::Plain(measure(1, &[1], Aggregate::Longest(1)));
        let size = Factor::Log(measure(1, &[], Aggregate::Whole));
        let terms = vec![
            term(4, &[]),
            term(7, &[&longest]),
            term(1, &[&length, &digits]),
            term(2, &[&size, &size]),
            term(3, &[&length; 12]),
        ];
        let parameters = ["xs", "pair"].map(|name| (name.to_owned(), Type::Int));
        let formula = Formula { terms };
        assert_eq!(
            Notation::new(&[], &parameters).full(&formula),
            "3·|xs|¹² + |xs|·log|xs| + 7·max|pair.2[]| + 2·log²(size(pair)) + 4"
        );
        assert_eq!(formula.at(|_| 4), (3 * 4_u64.pow(12) + 4 * 3 + 7 * 4 + 2 * 9 + 4).into());
        assert_eq!(Notation::default().full(&Formula::default()), "0");
    }

    #[test]
    fn a_shortened_formula_says_that_terms_are_missing() {
        let length = Factor::Plain(measure(0, &[], Aggregate::Total(0)));
        let formula = Formula { terms: (0..20).map(|exponent| term(1000, &vec![&length; exponent])).collect() };
        assert_eq!(
            Notation::default().brief(&formula),
            "1000·|n1|¹⁹ + 1000·|n1|¹⁸ + 1000·|n1|¹⁷ + 1000·|n1|¹⁶ + 1000·|n1|¹⁵ + …"
        );
    }
}
