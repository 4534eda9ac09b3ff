//! Examples of the values that no arm matches, written as patterns.

use std::fmt;

use rustc_hash::FxHashMap;

use super::decision::{Place, Word};
use crate::front::syntax::Name;
use crate::front::syntax::tree::ConstructorId;
use crate::ir::decimal::Number;
use crate::ir::{DataId, DataType, Notation};

const MAX_EXAMPLES: usize = 4;
/// Below this depth an example shows `…`.
const MAX_DEPTH: usize = 16;

/// What is known of one place.
pub enum Fact {
    Tuple(Vec<Place>),
    Constructor(ConstructorId, Vec<Place>),
    Word(Word),
}

/// The module that the arms name each type's constructors by.
pub type Modules = FxHashMap<DataId, Name>;

#[derive(Default)]
pub struct Examples {
    shown: Vec<String>,
    /// The same with `_` for each word, since one word stands for all that no arm has.
    general: Vec<String>,
    /// Several may read the same.
    tried: usize,
    has_more: bool,
}

impl Examples {
    /// The most bytes that [`Self::add`] can write.
    pub fn length_of_next(&self, facts: &FxHashMap<Place, Fact>, data: &[DataType]) -> usize {
        let length = |fact: &Fact| match fact {
            Fact::Constructor(id, fields) => {
                let named = data[id.data.0].record_fields().into_iter().flatten().map(|field| field.name.len());
                data[id.data.0].constructors[id.index].name.len() + named.sum::<usize>() + fields.len()
            }
            Fact::Tuple(parts) => parts.len(),
            Fact::Word(_) => 1,
        };
        if self.tried == MAX_EXAMPLES { 0 } else { MAX_DEPTH * facts.values().map(length).sum::<usize>() }
    }

    pub fn add(&mut self, facts: &FxHashMap<Place, Fact>, data: &[DataType], modules: &Modules) {
        if self.tried == MAX_EXAMPLES {
            self.has_more = true;
            return;
        }
        let show = |shows_words| Example { facts, data, modules, shows_words }.show(Place::WHOLE, Context::Alone, 0);
        let shown = show(true);
        if !self.shown.contains(&shown) {
            self.shown.push(shown);
        }
        self.tried += 1;
        let general = show(false).replace('…', "_");
        if !self.general.contains(&general) {
            self.general.push(general);
        }
    }

    /// Patterns that cover the examples, and whatever else is missing.
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.general.iter().map(String::as_str).chain(self.has_more.then_some("_"))
    }

    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }
}

impl fmt::Display for Examples {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let quoted: Vec<_> = self.shown.iter().map(|pattern| format!("`{pattern}`")).collect();
        match quoted.as_slice() {
            all if self.has_more => write!(out, "{} or others", all.join(", ")),
            [others @ .., last] if !others.is_empty() => write!(out, "{} or {last}", others.join(", ")),
            only => write!(out, "{}", only.concat()),
        }
    }
}

impl Word {
    /// Words of the same type, simplest first.
    pub(super) fn others(self) -> Box<dyn Iterator<Item = Word>> {
        match self {
            Word::Int(_) => Box::new((0..).map(Word::Int)),
            Word::Char(_) => Box::new(('a'..=char::MAX).map(Word::Char)),
        }
    }
}

struct Example<'a> {
    facts: &'a FxHashMap<Place, Fact>,
    data: &'a [DataType],
    modules: &'a Modules,
    shows_words: bool,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Alone,
    BeforeCons,
    Field,
}

impl Example<'_> {
    fn show(&self, place: Place, context: Context, depth: usize) -> String {
        let bracket_from = |limit, text| if context >= limit { format!("({text})") } else { text };
        let all = |places: &[Place], context| -> Vec<String> {
            places.iter().map(|&place| self.show(place, context, depth + 1)).collect()
        };
        match self.facts.get(&place) {
            None => "_".into(),
            Some(Fact::Word(_)) if !self.shows_words => "_".into(),
            Some(_) if depth > MAX_DEPTH => "…".into(),
            Some(Fact::Word(Word::Int(value))) if *value < 0 => bracket_from(Context::Field, value.to_string()),
            Some(Fact::Word(Word::Int(value))) => value.to_string(),
            Some(Fact::Word(Word::Char(value))) => format!("{value:?}"),
            Some(Fact::Tuple(parts)) => format!("({})", all(parts, Context::Alone).join(", ")),
            Some(Fact::Constructor(ConstructorId::CONS, _)) => match self.spine(place) {
                (heads, None) => format!("[{}]", all(&heads, Context::Alone).join(", ")),
                (heads, Some(tail)) => {
                    let tail =
                        if heads.len() == MAX_DEPTH { "…".into() } else { self.show(tail, context, depth + 1) };
                    bracket_from(
                        Context::BeforeCons,
                        format!("{} :: {tail}", all(&heads, Context::BeforeCons).join(" :: ")),
                    )
                }
            },
            Some(Fact::Constructor(id, fields)) if self.data[id.data.0].notation == Notation::Decimal => {
                match self.decimal(fields).filter(|_| self.shows_words) {
                    Some(number) if number.is_negative() => {
                        bracket_from(Context::Field, number.as_literal().to_string())
                    }
                    Some(number) => number.as_literal().to_string(),
                    None => "_".into(),
                }
            }
            Some(Fact::Constructor(id, fields)) if let Some(declared) = self.data[id.data.0].record_fields() => {
                let names = declared.iter().map(|field| &field.name);
                let known = names.zip(all(fields, Context::Alone)).filter(|(_, shown)| shown != "_");
                let known: Vec<String> = known.map(|(name, shown)| format!("{name} = {shown}")).collect();
                if known.is_empty() { "_".into() } else { format!("{{ {} }}", known.join(", ")) }
            }
            Some(Fact::Constructor(id, fields)) => {
                let name = &self.data[id.data.0].constructors[id.index].name;
                let name = self.modules.get(&id.data).map_or_else(|| name.clone(), |module| format!("{module}.{name}"));
                if fields.is_empty() {
                    name
                } else {
                    bracket_from(Context::Field, format!("{name} {}", all(fields, Context::Field).join(" ")))
                }
            }
        }
    }

    /// The number that has these fields, if both are known and one has.
    fn decimal(&self, fields: &[Place]) -> Option<Number> {
        let int = |place| if let Fact::Word(Word::Int(value)) = self.facts.get(place)? { Some(*value) } else { None };
        Number::of_decimal([int(&fields[0])?, int(&fields[1])?])
    }

    /// The known elements of a list, and the rest unless that is known to be empty.
    fn spine(&self, mut place: Place) -> (Vec<Place>, Option<Place>) {
        let mut heads = vec![];
        loop {
            match self.facts.get(&place) {
                Some(Fact::Constructor(ConstructorId::NIL, _)) => return (heads, None),
                Some(Fact::Constructor(ConstructorId::CONS, fields)) if heads.len() < MAX_DEPTH => {
                    heads.push(fields[0]);
                    place = fields[1];
                }
                _ => return (heads, Some(place)),
            }
        }
    }
}
