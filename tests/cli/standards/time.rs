//! `Time`, beside `chrono`.

use std::sync::LazyLock;

use chrono::{DateTime, Datelike, TimeDelta, Timelike, Utc};
use fastrand::Rng;
use soft::Program;

use super::{call, cases, compile, perhaps_damaged, pick};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(
        "
def parts t =
  [Time.to_unix t, Time.year t, Time.month t, Time.day t, Time.hour t, Time.minute t, Time.second t]
  ++ [Time.nanosecond t, Time.weekday t, Time.day_of_year t]

def describe text = Time.parse text |> Option.map (fun time -> (Time.show time, parts time))

def compare (first, second) =
  case (Time.parse first, Time.parse second) of
  | (Some a, Some b) -> Some (a < b, a == b, Time.to_seconds (Time.between a b), Time.add (Time.between a b) a == b)
  | _ -> None
  end

def shift (time, duration) =
  case (Time.parse time, Time.parse_duration duration) of
  | (Some t, Some d) if Time.parse_duration (Time.show_duration d) == Some d ->
      Some (parts (Time.add d t), parts (Time.sub d t))
  | _ -> None
  end
",
    )
});

/// Some are no dates, and many are at the ends of their ranges.
fn generate(rng: &mut Rng) -> String {
    let mut number =
        |most: u32| [0, 1, most - 1, most, most + 1].get(rng.usize(..25)).copied().unwrap_or(rng.u32(..=most));
    let (year, month, day) = (number(99) * 100 + number(99), number(12), number(31));
    let clock = format!("{:02}:{:02}:{:02}", number(23), number(59), number(59));
    let offset = format!("{:02}:{:02}", number(23), number(59));
    let digits: String = (0..rng.usize(1..13)).map(|_| rng.digit(10)).collect();
    let fraction = if rng.bool() { format!(".{digits}") } else { String::new() };
    let zone = pick(rng, &["Z", "z", "+_", "-_"]).replace('_', &offset);
    format!("{year:04}-{month:02}-{day:02}{}{clock}{fraction}{zone}", pick(rng, &["T", "T", "t", " "]))
}

/// `chrono` also reads the year 0, and keeps a leap second apart from the one before it.
fn read(text: &str) -> Option<DateTime<Utc>> {
    let time = DateTime::parse_from_rfc3339(text).ok().filter(|time| time.year() > 0)?;
    time.to_utc().with_nanosecond(time.nanosecond() % 1_000_000_000)
}

fn parts(time: DateTime<Utc>) -> Vec<i64> {
    let (weekday, nanosecond) = (time.weekday().number_from_monday(), time.nanosecond());
    let rest =
        [time.month(), time.day(), time.hour(), time.minute(), time.second(), nanosecond, weekday, time.ordinal()];
    [time.timestamp(), time.year().into()].into_iter().chain(rest.map(i64::from)).collect()
}

fn shown(time: DateTime<Utc>) -> String {
    let text = time.to_rfc3339_opts(chrono::SecondsFormat::Nanos, true);
    format!("{}Z", text.trim_end_matches('Z').trim_end_matches('0').trim_end_matches('.'))
}

#[test]
fn times_are_read_and_shown_alike() {
    let generated = (0..cases()).map(Rng::with_seed).map(|mut rng| {
        let text = generate(&mut rng);
        perhaps_damaged(&mut rng, &text, "0129-:.+TZ ٣")
    });
    let leap_days = [4, 1900, 2000, 2023, 2024, 2100].map(|year| format!("{year:04}-02-29T00:00:00Z"));
    let ends = ["0001-01-01T00:00:00+23:59", "9999-12-31T23:59:60.999999999-23:59"].map(str::to_owned);
    let mut valid = 0;
    for text in generated.chain(leap_days).chain(ends) {
        let found: Option<(String, Vec<i64>)> = call(&PROGRAM, "describe", &text);
        assert_eq!(found, read(&text).map(|time| (shown(time), parts(time))), "{text}");
        valid += u64::from(found.is_some());
    }
    assert!(valid > cases() / 5, "{valid}");
}

#[test]
fn times_compare_as_instants() {
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let (first, other) = (generate(&mut rng), generate(&mut rng));
        // The same day at another time, or the same instant in UTC.
        let near = [format!("{}{}", &first[..10], &other[10..]), read(&first).map(shown).unwrap_or_default(), other];
        let second = &near[rng.usize(..3)];
        let expected = read(&first).zip(read(second)).map(|(a, b)| (a < b, a == b, (b - a).num_seconds(), true));
        assert_eq!(call::<Option<_>>(&PROGRAM, "compare", (&first, second)), expected, "{first} and {second}");
    }
}

#[test]
fn durations_are_added_and_subtracted_alike() {
    let units = [("h", 3_600_000_000_000), ("m", 60_000_000_000), ("s", 1_000_000_000), ("ms", 1_000_000), ("ns", 1)];
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let (time, sign) = (generate(&mut rng), pick(&mut rng, &["", "+", "-"]));
        let (mut duration, mut nanoseconds) = (sign.to_owned(), 0);
        for _ in 0..rng.usize(1..4) {
            let ((name, unit), thousandths) = (units[rng.usize(..units.len())], rng.i64(0..500_000_000));
            duration += &format!("{}.{:03}{name}", thousandths / 1000, thousandths % 1000);
            nanoseconds += thousandths / 1000 * unit + thousandths % 1000 * unit / 1000;
        }
        let delta = TimeDelta::nanoseconds(if sign == "-" { -nanoseconds } else { nanoseconds });
        let expected = read(&time).map(|time| (parts(time + delta), parts(time - delta)));
        assert_eq!(call::<Option<_>>(&PROGRAM, "shift", (&time, &duration)), expected, "{time} and {duration}");
    }
}
