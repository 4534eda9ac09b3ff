//! What a call knows of its `Int`s. A function is summarised once for each assumption that it is called under.

use super::precision::Ints;
use super::signature::Slots;

/// How much is known of a size. That of anything but an `Int` is `Bounded`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    Zero,
    /// It comes from sizes and literals, so that a polynomial may well bound it. This is a guess, and no proof rests on it.
    Bounded,
    /// Only the width of a word bounds it.
    Wild,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    One,
    /// The parameter at this place, which is an `Int`.
    Int(usize),
    /// The count in this slot.
    Count(usize),
}

/// The first is at most the second.
pub type Relation = [Operand; 2];

/// How far a caller wants its callee to follow `Int`s. A callee that fails so may still try another way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Request {
    /// As far as the callee's own text suggests.
    #[default]
    Any,
    Follow(Ints),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assumption {
    /// For each input slot.
    pub classes: Vec<Class>,
    pub relations: Vec<Relation>,
    /// The `Int`s are so large that a product of two is taken to wrap.
    pub products_wrap: bool,
    pub request: Request,
}

/// Relations are looked for among this many `Int`s, and as many counts.
const MAX_RELATED: usize = 4;

impl Assumption {
    /// It holds of any arguments.
    pub fn none(inputs: &Slots) -> Assumption {
        Assumption::of_words(inputs, |_| Class::Wild)
    }

    /// Every `Int` has a bound, and is at least `least` if that is given.
    pub fn bounded(inputs: &Slots, least: Option<u8>) -> Assumption {
        let class = |is_below| if is_below && least.is_some() { Class::Zero } else { Class::Bounded };
        let positive = inputs.ints().map(|int| [Operand::One, Operand::Int(int)]).filter(|_| least > Some(0));
        let request = Request::Follow(Ints::Nearby);
        Assumption { relations: positive.collect(), request, ..Assumption::of_words(inputs, class) }
    }

    fn of_words(inputs: &Slots, class: impl Fn(bool) -> Class) -> Assumption {
        let classes =
            inputs.slots.iter().map(|slot| if slot.is_word() { class(slot.is_below()) } else { Class::Bounded });
        Assumption { classes: classes.collect(), ..Assumption::default() }
    }

    /// Those that are worth asking about.
    pub fn candidates(inputs: &Slots) -> Vec<Relation> {
        let ints: Vec<_> = inputs.ints().take(MAX_RELATED).map(Operand::Int).collect();
        let larger = ints.iter().copied().chain(inputs.lengths().take(MAX_RELATED).map(Operand::Count));
        let pairs = larger.flat_map(|larger| ints.iter().map(move |&smaller| [smaller, larger]));
        ints.iter().map(|&int| [Operand::One, int]).chain(pairs.filter(|[smaller, larger]| smaller != larger)).collect()
    }

    /// Keeps only what `other` says too.
    pub fn weaken(&mut self, other: &Assumption) {
        weaken(&mut self.classes, &other.classes);
        self.relations.retain(|relation| other.relations.contains(relation));
    }
}

pub fn weaken(classes: &mut [Class], others: &[Class]) {
    classes.iter_mut().zip(others).for_each(|(class, other)| *class = (*class).max(*other));
}
