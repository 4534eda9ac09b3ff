//! What the tiers' values have in common: code that is known exactly, around holes for data.

use crate::{DefId, TermId, WordOp};

/// The longest pattern. Closures that share their parts can be exponentially long when they are written out.
const MAX_LENGTH: usize = 1 << 16;

/// The value of a numeral.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Count {
    /// No run lasts 2⁶⁴ rounds, so a longer one is cut to that.
    Fixed(u64),
    /// The length of the run's clock.
    Clock,
}

impl Count {
    pub fn at(self, clock_length: u64) -> u64 {
        match self {
            Count::Fixed(count) => count,
            Count::Clock => clock_length,
        }
    }
}

/// The outermost construct of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// Data, or a value that is not known yet. Its parts are left out.
    Hole,
    /// A λ, whose parts are the values of its free variables.
    Lambda(TermId),
    Bang,
    /// An operation or a numeral, whose parts are the arguments that it has so far.
    Operation(WordOp),
    Numeral(Count),
    Bundle(DefId),
    /// What is left of the clock that has this number.
    Rounds(usize),
}

pub trait Viewed: Sized {
    /// `None` for a value that has no place in a pattern.
    fn view(&self) -> Option<(Symbol, &[Self])>;
}

/// Some values in prefix order, each symbol with the number of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(pub Vec<(Symbol, usize)>);

impl Pattern {
    /// The pattern of a function and its argument, with the data in it, if that fills at most one hole.
    pub fn of_call<'v, V: Viewed>(function: &'v V, argument: &'v V) -> Option<(Pattern, Option<&'v V>)> {
        let (mut symbols, mut data, mut pending) = (Vec::new(), None, vec![argument, function]);
        while let Some(value) = pending.pop() {
            let (symbol, parts) = value.view().filter(|_| symbols.len() < MAX_LENGTH)?;
            if symbol == Symbol::Hole && data.replace(value).is_some() {
                return None;
            }
            symbols.push((symbol, parts.len()));
            pending.extend(parts.iter().rev());
        }
        Some((Pattern(symbols), data))
    }

    /// The pattern of a call that is given nothing but clocks.
    pub fn of_constant<V: Viewed>(function: &V, argument: &V) -> Option<Pattern> {
        let is_clocks = |symbol| matches!(symbol, Symbol::Numeral(_) | Symbol::Bundle(_) | Symbol::Bang);
        argument.view().filter(|(symbol, _)| is_clocks(*symbol))?;
        let (pattern, _) = Pattern::of_call(function, argument)?;
        pattern.0[1..].iter().all(|(symbol, _)| is_clocks(*symbol)).then_some(pattern)
    }

    /// The pattern that stands for a definition by itself, whose body is `term`.
    pub fn of_definition(term: TermId) -> Pattern {
        Pattern(vec![(Symbol::Lambda(term), 0)])
    }
}
