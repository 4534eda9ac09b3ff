//! The measures of a definition for every length of one clock, found once.
//!
//! The size and each coefficient of the weight are linear in that length, so measuring at 0 and at 1 gives them all.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Exhausted, Measures, Scales, Tally, weight_of};
use crate::calculus::data::Data;
use crate::calculus::formation::WellFormed;
use crate::calculus::limits::TooLarge;
use crate::calculus::term::DefId;

/// The length of a clock, kept in a machine word where it fits.
#[derive(Clone, Debug)]
pub(crate) enum ClockLength {
    Short(u64),
    Long(BigUint),
}

impl ClockLength {
    pub fn new(length: BigUint) -> ClockLength {
        length.to_u64().map_or(ClockLength::Long(length), ClockLength::Short)
    }

    pub fn exact(&self) -> BigUint {
        match self {
            ClockLength::Short(length) => BigUint::from(*length),
            ClockLength::Long(length) => length.clone(),
        }
    }

    /// No run lasts 2⁶³ rounds, so a longer clock is as good as that.
    pub fn rounds(&self) -> u64 {
        let longest = i64::MAX.cast_unsigned();
        if let ClockLength::Short(length) = self { longest.min(*length) } else { longest }
    }
}

#[derive(Debug)]
pub(crate) struct ClockedMeasures {
    name: String,
    pub depth: u32,
    at_zero: Tally,
    at_one: Tally,
    /// The same in machine words, if they fit.
    short: Option<ShortMeasures>,
}

#[derive(Debug)]
struct ShortMeasures {
    rank: u64,
    uses_clock: bool,
    /// Each coefficient of the weight at length 0, and what each round of the clock adds to it.
    coefficients: Vec<(u128, u128)>,
}

impl ClockedMeasures {
    pub fn new(checked: &WellFormed, entry: DefId, clock: Option<DefId>) -> Result<ClockedMeasures, TooLarge> {
        let name = &checked.module[entry].name;
        let tally = |length: u8| {
            let mut scales = Scales::new(&checked.plain);
            if let Some(clock) = clock {
                let mut numeral = Tally::default();
                numeral.count_numeral(&length.into(), 0);
                scales.tallies[checked.global(clock).index()] = Some(Rc::new(numeral));
            }
            let tally = scales.global(checked.global(entry)).map_err(|Exhausted| TooLarge::Weights(name.clone()))?;
            Ok(Tally::clone(&tally))
        };
        let at_zero = tally(0)?;
        let at_one = if clock.is_some() { tally(1)? } else { at_zero.clone() };
        let short = ShortMeasures::new(&at_zero, &at_one);
        Ok(ClockedMeasures { name: name.clone(), depth: checked.depth(entry), at_zero, at_one, short })
    }

    /// The measures of the definition applied to `arguments`.
    pub fn at(&self, arguments: &[Data], clock: &ClockLength) -> Result<Measures, TooLarge> {
        let ClockedMeasures { at_zero, at_one, .. } = self;
        let mut tally = at_zero.clone();
        tally.count(weight_of(arguments), 0);
        if at_one.size > at_zero.size {
            let length = clock.exact();
            tally.raise_rank(&length);
            tally.size += (&at_one.size - &at_zero.size) * &length;
            for (power, (zero, one)) in
                at_zero.weight.coefficients().iter().zip(at_one.weight.coefficients()).enumerate()
            {
                *tally.weight.coefficient(power) += (one - zero) * &length;
            }
        }
        tally.finish(&self.name, self.depth)
    }

    /// The rank and the bound of [`ClockedMeasures::at`], with no big arithmetic if they are small.
    pub fn rank_and_bound(&self, arguments: &[Data], clock: &ClockLength) -> Result<(BigUint, BigUint), TooLarge> {
        if let (Some(short), ClockLength::Short(length)) = (&self.short, clock)
            && let Some((rank, bound)) = short.rank_and_bound(weight_of(arguments), *length)
        {
            return Ok((rank.into(), bound.into()));
        }
        self.at(arguments, clock).map(|measures| (measures.rank, measures.bound))
    }
}

impl ShortMeasures {
    fn new(at_zero: &Tally, at_one: &Tally) -> Option<ShortMeasures> {
        let pairs = at_zero.weight.coefficients().iter().zip(at_one.weight.coefficients());
        let coefficients =
            pairs.map(|(zero, one)| zero.to_u128().zip((one - zero).to_u128())).collect::<Option<_>>()?;
        Some(ShortMeasures { rank: at_zero.rank.to_u64()?, uses_clock: at_one.size > at_zero.size, coefficients })
    }

    fn rank_and_bound(&self, data: u64, length: u64) -> Option<(u64, u128)> {
        let rank = if self.uses_clock { self.rank.max(length) } else { self.rank };
        let weight = self.coefficients.iter().rev().try_fold(0_u128, |higher, (constant, per_round)| {
            let coefficient = per_round.checked_mul(length.into())?.checked_add(*constant)?;
            higher.checked_mul(rank.max(1).into())?.checked_add(coefficient)
        })?;
        Some((rank, weight.checked_add(data.into())?))
    }
}
