//! Names for types and functions that depend only on what they say, by hash-consing.
//!
//! Copies of one function have the same name, and so do its versions before and after an edit elsewhere. Names are
//! compared exactly, so no two different things ever share one.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Content(u64);

/// All that the analysis reads of a type or a function, as a sequence of numbers.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Description(Vec<u64>);

impl Description {
    pub fn word(&mut self, word: impl Into<u64>) {
        self.0.push(word.into());
    }

    pub fn count(&mut self, count: usize) {
        self.0.push(count as u64);
    }

    pub fn text(&mut self, text: &str) {
        self.count(text.len());
        self.0.extend(text.bytes().map(u64::from));
    }

    /// One of the types or functions that are recursive together, which have one name between them.
    pub fn member(&mut self, group: Content, place: usize) {
        self.word(group.0);
        self.count(place);
    }
}

#[derive(Default)]
pub struct Contents {
    /// With the generation in which each was last met.
    names: FxHashMap<Description, (Content, u64)>,
    made: u64,
    generation: u64,
}

impl Content {
    /// Stands for the group that is being described, and is the name of nothing.
    pub const OWN: Content = Content(0);
}

impl Contents {
    /// An undo, or a look at another file, finds what was known this many programs ago.
    const KEPT_GENERATIONS: u64 = 16;

    pub fn name(&mut self, description: Description) -> Content {
        let (name, met) = self.names.entry(description).or_insert_with(|| {
            self.made += 1;
            (Content(self.made), 0)
        });
        *met = self.generation;
        *name
    }

    /// Starts on another program, and gives the names that are forgotten. They are never used again.
    pub fn next_generation(&mut self) -> impl Iterator<Item = Content> {
        self.generation += 1;
        let now = self.generation;
        self.names.extract_if(move |_, (_, met)| *met + Self::KEPT_GENERATIONS < now).map(|(_, (name, _))| name)
    }
}
