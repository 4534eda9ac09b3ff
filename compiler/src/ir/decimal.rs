//! Exact decimal numbers, and how the library's `Decimal` and `Json.Number` hold them.
//!
//! Both start with two `Int`s that carry the sign: a *scale*, which is the exponent of the first digit plus a bias, and
//! a *coefficient* of exactly 18 digits. Zero has 0 for both. So the order of the fields is the order of the numbers.

use std::fmt;

/// The digits of a coefficient.
const PRECISION: usize = 18;
/// The first digit of a `Decimal` has an exponent nearer zero than this.
const DECIMAL_BIAS: i64 = 1000;
/// The same for a `Json.Number`.
const JSON_BIAS: i64 = 1_000_000_000_000_000_000;
/// A number that would need more zeros than this to reach its point is written with an exponent.
const MAX_PADDING: i64 = 20;

/// A number of any length, in its one normal form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Number {
    is_negative: bool,
    /// Neither the first nor the last is `0`, so zero has none.
    digits: String,
    /// The power of ten of the first digit. It stops at the ends of its range.
    exponent: i64,
}

impl Number {
    /// Reads digits, which may have a minus sign before them, and a fraction and an exponent after them.
    pub fn read(spelling: &str) -> Option<Number> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = spelling.strip_prefix('-').unwrap_or(spelling);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
        if ![whole, fraction, exponent.strip_prefix(['+', '-']).unwrap_or(exponent)].into_iter().all(is_digits) {
            return None;
        }
        let exponent = exponent.parse().unwrap_or(if exponent.starts_with('-') { i64::MIN } else { i64::MAX });
        let first = exponent.saturating_add(whole.len() as i64 - 1);
        Some(Number::new(spelling.starts_with('-'), [whole, fraction].concat(), first))
    }

    fn new(is_negative: bool, mut digits: String, exponent: i64) -> Number {
        digits.truncate(digits.trim_end_matches('0').len());
        if digits.is_empty() {
            return Number::default();
        }
        let zeros = digits.len() - digits.trim_start_matches('0').len();
        digits.drain(..zeros);
        Number { is_negative, digits, exponent: exponent.saturating_sub(zeros as i64) }
    }

    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    pub fn is_whole(&self) -> bool {
        self.exponent >= self.digits.len() as i64 - 1
    }

    /// The same number as a `T`, which is a type of integers, if it is one.
    pub fn to_integer<T: std::str::FromStr>(&self) -> Option<T> {
        const MOST_DIGITS: i64 = 40;
        let (sign, width) = (if self.is_negative { "-" } else { "" }, self.exponent.unsigned_abs() as usize);
        let is_short = self.is_whole() && self.exponent < MOST_DIGITS;
        is_short.then(|| format!("{sign}{:0<1$}", self.digits, width + 1).parse().ok())?
    }

    /// The fields of the nearest `Decimal`, with a tie going to the even one. `None` if it is too large for one.
    pub fn to_decimal(&self) -> Option<[i64; 2]> {
        let (mut coefficient, mut exponent) = (self.coefficient(), self.exponent);
        match self.rest() {
            "5" if coefficient % 2 == 0 => {}
            rest if rest >= "5" => coefficient += 1,
            _ => {}
        }
        if coefficient == 10_i64.pow(PRECISION as u32) {
            (coefficient, exponent) = (coefficient / 10, exponent.saturating_add(1));
        }
        if exponent <= -DECIMAL_BIAS { Some([0, 0]) } else { self.fields(exponent, coefficient, DECIMAL_BIAS) }
    }

    /// The number that these fields of a `Decimal` stand for, if they are in normal form.
    pub fn of_decimal(fields: [i64; 2]) -> Option<Number> {
        Number::of_fields(fields, DECIMAL_BIAS, "")
    }

    /// The first two fields of a `Json.Number` and its further digits, unless its exponent is out of range.
    pub fn to_json(&self) -> Option<([i64; 2], &str)> {
        Some((self.fields(self.exponent, self.coefficient(), JSON_BIAS)?, self.rest()))
    }

    /// The inverse of [`Number::to_json`].
    pub fn of_json(fields: [i64; 2], rest: &str) -> Option<Number> {
        Number::of_fields(fields, JSON_BIAS, rest)
    }

    /// It displays as a literal of the language does, with a point even if it is whole.
    pub fn as_literal(&self) -> impl fmt::Display {
        fmt::from_fn(|out| self.write(".0", out))
    }

    fn coefficient(&self) -> i64 {
        let digits = self.digits.bytes().chain(std::iter::repeat(b'0')).take(PRECISION);
        digits.fold(0, |total, digit| total * 10 + i64::from(digit - b'0'))
    }

    /// The digits that the coefficient has no room for.
    fn rest(&self) -> &str {
        self.digits.get(PRECISION..).unwrap_or_default()
    }

    fn fields(&self, exponent: i64, coefficient: i64, bias: i64) -> Option<[i64; 2]> {
        let sign = if self.is_negative { -1 } else { coefficient.signum() };
        (1 - bias..bias).contains(&exponent).then(|| [sign * (exponent + bias), sign * coefficient])
    }

    fn of_fields([scale, coefficient]: [i64; 2], bias: i64, rest: &str) -> Option<Number> {
        let digits = coefficient.unsigned_abs().to_string();
        let is_normal = match scale.checked_abs()? {
            0 => coefficient == 0 && rest.is_empty(),
            magnitude => magnitude < 2 * bias && digits.len() == PRECISION && (scale < 0) == (coefficient < 0),
        };
        is_normal.then(|| Number::new(scale < 0, digits + rest, scale.abs() - bias))
    }

    /// `no_fraction` is written where there are no digits after the point.
    fn write(&self, no_fraction: &str, out: &mut fmt::Formatter) -> fmt::Result {
        let (sign, digits) = (if self.is_negative { "-" } else { "" }, &self.digits);
        let zeros_after = self.exponent.saturating_sub(digits.len() as i64 - 1);
        if self.exponent < -MAX_PADDING || zeros_after > MAX_PADDING {
            let (first, others) = digits.split_at(1);
            let point = if others.is_empty() { no_fraction } else { "." };
            write!(out, "{sign}{first}{point}{others}e{}", self.exponent)
        } else if self.exponent < 0 {
            write!(out, "{sign}0.{}{digits}", "0".repeat((-1 - self.exponent) as usize))
        } else if zeros_after >= 0 {
            write!(out, "{sign}{digits}{}{no_fraction}", "0".repeat(zeros_after as usize))
        } else {
            let (whole, fraction) = digits.split_at(self.exponent as usize + 1);
            write!(out, "{sign}{whole}.{fraction}")
        }
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Number {
        let digits = value.unsigned_abs().to_string();
        let exponent = digits.len() as i64 - 1;
        Number::new(value < 0, digits, exponent)
    }
}

/// As JSON writes it, with no point if it is whole.
impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write("", out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(spelling: &str) -> Number {
        Number::read(spelling).unwrap()
    }

    #[test]
    fn every_spelling_has_one_normal_form() {
        for (spelling, json, literal) in [
            ("-0.0e7", "0", "0.0"),
            ("007.250", "7.25", "7.25"),
            ("1200E-2", "12", "12.0"),
            ("-0.00125", "-0.00125", "-0.00125"),
            ("1e+20", "100000000000000000000", "100000000000000000000.0"),
            ("10e20", "1e21", "1.0e21"),
            ("15e-31", "1.5e-30", "1.5e-30"),
        ] {
            let number = read(spelling);
            assert_eq!([number.to_string(), number.as_literal().to_string()], [json, literal]);
        }
        for spelling in ["", "-", "+1", "1.", ".5", "1e", "1e+-1", "1.2.3", "--1"] {
            assert_eq!(Number::read(spelling), None, "{spelling}");
        }
    }

    #[test]
    fn a_decimal_is_rounded_half_to_even() {
        for (spelling, nearest) in [
            ("1.000000000000000005", "1"),
            ("1.000000000000000015", "1.00000000000000002"),
            ("-1.0000000000000000050001", "-1.00000000000000001"),
            ("9.999999999999999995", "10"),
            ("9.999999999999999995e-1000", "1e-999"),
            ("9e-1000", "0"),
            ("9.99999999999999999e999", "9.99999999999999999e999"),
            ("1.000000000000000001", "1"),
        ] {
            assert_eq!(read(spelling).to_decimal().and_then(Number::of_decimal), Some(read(nearest)), "{spelling}");
        }
        assert_eq!(read("9.999999999999999995e999").to_decimal(), None);
    }

    #[test]
    fn the_fields_are_ordered_as_the_numbers_are() {
        let ascending = ["-1e999", "-10", "-9.5", "-9", "-1e-999", "0", "1e-999", "0.5", "9", "9.5", "10", "1e999"];
        assert!(ascending.map(|it| read(it).to_decimal().unwrap()).is_sorted_by(|one, next| one < next));
    }
}
