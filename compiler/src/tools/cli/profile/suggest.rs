//! Fits a `@cost` to the runs that were measured.

/// The limit is at least this many times every cost that was seen.
const MARGIN: u64 = 2;

/// The size of all the arguments of a run together, and its cost.
pub type Measurement = (u64, u64);

/// A limit in the sizes of the parameters with these names. With none, it is a constant.
pub fn declaration(measurements: &[Measurement], names: &[String]) -> String {
    let largest = measurements.iter().map(|&(size, _)| size).max().unwrap_or(0);
    let degree = if names.is_empty() || largest == 0 { 0 } else { degree(measurements, largest) };
    let power = |size: u64| if degree == 0 { 0 } else { size.saturating_pow(degree) };
    let large = measurements.iter().filter(|&&(size, _)| degree > 0 && 2 * size >= largest);
    let factor = round_up(large.map(|&(size, cost)| (MARGIN * cost).div_ceil(power(size))).max().unwrap_or(0));
    let rest =
        measurements.iter().map(|&(size, cost)| (MARGIN * cost).saturating_sub(factor.saturating_mul(power(size))));
    let constant = grouped(round_up(rest.fold(100.max(10 * factor), u64::max)));

    let sizes = names.iter().map(|name| format!("size {name}")).collect::<Vec<_>>().join(" + ");
    let size = if names.len() > 1 { format!(" * ({sizes})") } else { format!(" * {sizes}") };
    match degree {
        0 => format!("@cost({constant})"),
        _ => format!("@cost({}{} + {constant})", grouped(factor), size.repeat(degree as usize)),
    }
}

/// From the worst run of all, and the worst at a quarter of the size or less. With no such run, it is taken to be 1.
fn degree(measurements: &[Measurement], largest: u64) -> u32 {
    let worst =
        |most: u64| measurements.iter().filter(|&&(size, _)| (1..=most).contains(&size)).max_by_key(|it| (it.1, it.0));
    let Some((&(small, less), &(_, more))) = worst(largest / 4).zip(worst(largest)) else { return 1 };
    let exponent = (more.max(1) as f64 / less.max(1) as f64).ln() / (largest as f64 / small as f64).ln();
    // A logarithm adds about a fifth, which the margin covers.
    (exponent - 0.3).ceil().max(1.0) as u32
}

/// To two digits.
fn round_up(number: u64) -> u64 {
    number.next_multiple_of(10u64.pow(number.checked_ilog10().unwrap_or(0).saturating_sub(1)))
}

fn grouped(number: u64) -> String {
    if number < 1_000 { number.to_string() } else { format!("{}_{:03}", grouped(number / 1_000), number % 1_000) }
}

#[cfg(test)]
mod tests {
    use super::declaration;

    #[test]
    fn it_has_the_degree_that_was_seen_and_room_to_spare() {
        let of = |cost: fn(u64) -> u64, names: &[&str]| {
            let measurements: Vec<_> = [4, 16, 64, 256].map(|size| (size, cost(size))).into();
            declaration(&measurements, &names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>())
        };
        assert_eq!(of(|n| 7 * n, &["xs"]), "@cost(14 * size xs + 140)");
        assert_eq!(of(|n| 3 * n * n, &["a", "b"]), "@cost(6 * (size a + size b) * (size a + size b) + 100)");
        assert_eq!(of(|n| 4_321 * n, &[]), "@cost(2_300_000)");
    }
}
