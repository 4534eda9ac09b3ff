//! Reads a formula in the default [`Notation`](super::Notation), as the header of a built file states it.

use num_bigint::BigUint;

use super::{Aggregate, Factor, Formula, Measure, Step, Term};
use crate::report::SUPERSCRIPTS;

// These keep a stranger's bound a number that can be computed at once.
pub const MAX_TERMS: usize = 10_000;
pub const MAX_DEGREE: usize = 1_000;
const MAX_DIGITS: usize = 10_000;
/// The most factors in all, with the steps in their paths.
const MAX_PARTS: usize = 1_000_000;

/// The formula over `params` arguments, or what is wrong with it. `*` will do for `·`, and `^2` for `²`.
pub fn read(text: &str, params: usize) -> Result<Formula, String> {
    if text.split('+').nth(MAX_TERMS).is_some() {
        return Err(format!("has more than {MAX_TERMS} terms"));
    }
    let mut parts = 0;
    let mut term = |text: &str| {
        let mut powers = text.split(['·', '*']).map(str::trim).peekable();
        let coefficient = powers.next_if(|first| first.starts_with(|it: char| it.is_ascii_digit()));
        let mut term = Term { coefficient: coefficient.map_or(Some(1_u8.into()), read_coefficient)?, factors: vec![] };
        for text in powers {
            let (factor, exponent) = power(text).filter(|(factor, _)| factor.measure().argument < params)?;
            parts += exponent * (1 + factor.measure().path.len());
            (parts <= MAX_PARTS && term.factors.len() + exponent <= MAX_DEGREE).then_some(())?;
            term.factors.extend(std::iter::repeat_n(factor, exponent));
        }
        term.factors.sort();
        Some(term)
    };
    let terms = text.split('+').map(&mut term).collect::<Option<_>>();
    terms.map(|terms| Formula { terms }).ok_or_else(|| {
        format!("is not a formula in the arguments, of degree at most {MAX_DEGREE} and {MAX_PARTS} factors in all")
    })
}

pub fn read_coefficient(digits: &str) -> Option<BigUint> {
    (digits.len() <= MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| digits.parse().ok())?
}

/// `|n1|²`, `log²|n1|` or `log(size(n1))`.
fn power(text: &str) -> Option<(Factor, usize)> {
    let Some(rest) = text.strip_prefix("log") else {
        let (base, raised) = text.split_at(text.rfind(['|', ')'])? + 1);
        return Some((Factor::Plain(measure(base)?), exponent(raised)?));
    };
    let (raised, base) = rest.split_at(rest.find(['|', '('])?);
    let base = base.strip_prefix('(').map_or(Some(base), |inner| inner.strip_suffix(')'))?;
    Some((Factor::Log(measure(base)?), exponent(raised)?))
}

fn exponent(text: &str) -> Option<usize> {
    let digit = |raised| SUPERSCRIPTS.iter().zip('0'..).find(|(it, _)| **it == raised).map(|(_, digit)| digit);
    let digits = match text.strip_prefix('^') {
        _ if text.is_empty() => return Some(1),
        Some(digits) => digits.to_owned(),
        None => text.chars().map(digit).collect::<Option<_>>()?,
    };
    digits.parse::<u16>().ok().map(usize::from)
}

fn measure(text: &str) -> Option<Measure> {
    let (part, aggregate) = match text.strip_prefix("size(") {
        Some(rest) => (rest.strip_suffix(')')?, Aggregate::Whole),
        None => {
            let (kind, inside) = text.strip_suffix('|')?.split_once('|')?;
            let part = inside.trim_end_matches("[]");
            match (kind, (inside.len() - part.len()) / "[]".len()) {
                ("", level @ 0) if !part.contains("[]") => (part, Aggregate::Total(level)),
                ("sum", level) => (part, Aggregate::Total(level)),
                ("max", level) => (part, Aggregate::Longest(level)),
                _ => return None,
            }
        }
    };
    let (mut places, mut path) = (part.strip_prefix('n')?.split('.'), vec![]);
    let mut place = |text: &str, step: Option<fn(usize) -> Step>| {
        let digits = text.trim_end_matches("[]");
        let place = digits.parse::<usize>().ok()?.checked_sub(1)?;
        path.extend(step.map(|step| step(place)));
        path.extend(std::iter::repeat_n(Step::Element, (text.len() - digits.len()) / "[]".len()));
        Some(place)
    };
    let argument = place(places.next()?, None)?;
    places.try_for_each(|field| place(field, Some(Step::Field)).map(drop))?;
    (path.last() != Some(&Step::Element)).then_some(Measure { argument, path, aggregate })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bounds::formula::Notation;

    #[test]
    fn a_formula_is_read_as_it_is_written() {
        let text = "3·|n1|¹² + |n1|·log|n1| + sum|n2[][]| + 7·max|n2.2.1[]| + 2·log²(size(n2)) + 4";
        assert_eq!(Notation::default().full(&read(text, 2).unwrap()), text);
        let text = "sum|n1.2[].3| + max|n1.2[][].1[]| + size(n2[].1)";
        assert_eq!(Notation::default().full(&read(text, 2).unwrap()).len(), text.len());
        assert_eq!(read("3 * |n1|^2+1", 1), read("3·|n1|² + 1", 1));
    }

    #[test]
    fn nothing_else_is_a_formula() {
        for text in
            ["", "1 +", "-1", "1_0", "|n2|", "|n0|", "|xs|", "|n1[]|", "|n1|·3", "|n1|^1001", "log", "n1", "1 2"]
        {
            assert!(read(text, 1).is_err(), "{text}");
        }
    }
}
