//! Strategies: where to look for the next redex.

use super::rules::Rule;
use super::tree::Term;

/// Which redex to contract next. Every strategy reaches the same normal form, within the same bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The leftmost redex that is inside no other.
    Outermost,
    /// The leftmost redex that has no other inside it.
    Innermost,
    /// The one that a random walk from the last redex stops at.
    Random {
        /// The same seed gives the same reduction.
        seed: u64,
    },
}

#[derive(Clone)]
pub(super) enum Move {
    /// Into this part, which has this number.
    Down(usize, Term),
    Up,
    Contract(Rule),
    Stop,
}

pub(super) struct Search {
    strategy: Strategy,
    draws: u64,
}

impl Search {
    pub fn new(strategy: Strategy) -> Search {
        Search { strategy, draws: 0 }
    }

    pub fn next_move(&mut self, focus: &Term, is_root: bool) -> Move {
        let here = Rule::at(&focus.shape).map(Move::Contract);
        let reducible = focus.shape.parts().enumerate().filter(|(_, (part, _))| !part.is_normal);
        let mut below = reducible.map(|(index, (part, _))| Move::Down(index, part.clone()));
        let above = (!is_root).then_some(Move::Up);
        let chosen = match self.strategy {
            Strategy::Outermost => here.or_else(|| below.next()).or(above),
            Strategy::Innermost => below.next().or(here).or(above),
            Strategy::Random { seed } => {
                // Twice as likely to go down a part as to go up, so the walk does not linger in a long chain.
                let down = below.flat_map(|step| [step.clone(), step]);
                let moves: Vec<_> = here.into_iter().chain(down).chain(above).collect();
                let index = self.draw(seed).checked_rem(moves.len() as u64);
                index.and_then(|index| moves.into_iter().nth(index as usize))
            }
        };
        chosen.unwrap_or(Move::Stop)
    }

    /// SplitMix64 (Steele, Lea and Flood, 2014), spelled out so that a seed keeps its meaning between releases.
    fn draw(&mut self, seed: u64) -> u64 {
        self.draws += 1;
        let mut mixed = seed.wrapping_add(self.draws.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}
