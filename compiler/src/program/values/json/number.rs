//! JSON's numbers, read exactly.

use crate::program::values::node::Json;

/// What `spelling` stands for, if it is a number by JSON's grammar. `3.0` and `0.3e1` are both the `Int` 3.
pub(super) fn read(spelling: &str) -> Option<Json> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = spelling.strip_prefix('-').unwrap_or(spelling);
    let has_leading_zero = matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if !has_leading_zero
        && is_digits(unsigned)
        && let Ok(value) = spelling.parse()
    {
        return Some(Json::Int(value));
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if has_leading_zero || ![whole, fraction, exponent_digits].into_iter().all(is_digits) {
        return None;
    }

    let digits = format!("{whole}{fraction}");
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some(Json::Int(0));
    }
    let exponent = exponent.parse().unwrap_or(if exponent.starts_with('-') { i64::MIN } else { i64::MAX });
    let zeros = exponent.saturating_add(whole.len() as i64 - significant.len() as i64);
    let value = || {
        let magnitude = significant.parse::<i128>().ok()?.checked_mul(10_i128.checked_pow(zeros.try_into().ok()?)?)?;
        i64::try_from(if spelling.starts_with('-') { -magnitude } else { magnitude }).ok()
    };
    Some(match value() {
        Some(value) => Json::Int(value),
        None if zeros < 0 => Json::Fraction(spelling.into()),
        None => Json::Huge(spelling.into()),
    })
}

pub(in crate::program::values) fn of_float(value: f64) -> Json {
    let whole = (value.fract() == 0.0).then(|| read(&format!("{value:.0}"))).flatten();
    whole.unwrap_or_else(|| Json::Fraction(value.to_string().into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact_however_they_are_spelled() {
        for (spelling, value) in [
            ("-0", 0),
            ("3.0", 3),
            ("0.3e1", 3),
            ("1200E-2", 12),
            ("1e+18", 10_i64.pow(18)),
            ("0e99999999999999999999", 0),
            ("9007199254740993.0", 9_007_199_254_740_993),
            ("-9223372036854775808.00", i64::MIN),
            ("0.000000000000000000000000000000000000000000001e45", 1),
        ] {
            assert_eq!(read(spelling), Some(Json::Int(value)), "{spelling}");
        }
    }

    #[test]
    fn other_numbers_are_not_rounded() {
        for spelling in ["1.5", "1.0000000000000000001", "1e-99999999999999999999"] {
            assert_eq!(read(spelling), Some(Json::Fraction(spelling.into())));
        }
        for spelling in ["9223372036854775808", "-9223372036854775809", "1e19", "1e99999999999999999999"] {
            assert_eq!(read(spelling), Some(Json::Huge(spelling.into())));
        }
        for spelling in ["01", "-", "+1", "1.", ".5", "1e", "1e+-1", "1.2.3", "--1"] {
            assert_eq!(read(spelling), None, "{spelling}");
        }
    }
}
