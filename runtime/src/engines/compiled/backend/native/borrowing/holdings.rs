//! The references that a function holds at one point, and the statements that turn one holding into another.
//!
//! Matching a cell only reads it. Its fields are then held *through* it, and cost nothing until one of them has to
//! outlive it or be given away. Only then is the cell dismantled, which for its only owner changes no count.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::demand::Demand;
use crate::deep;
use crate::engines::compiled::backend::native::counted::{Fate, Op};
use crate::engines::compiled::ir::flat::{Field, Kind, KindId};
use crate::engines::compiled::ir::{Atom, Statement, Var};

/// What keeps a value alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A reference of the function's own.
    Owned,
    /// The cell that it is a field of.
    Through(Var),
    /// Something that outlasts the function, or the loop that this is the body of.
    Anchored,
}

#[derive(Clone)]
pub struct Held {
    pub source: Source,
    /// How many variables that are still needed stand for it.
    pub names: usize,
    /// Its contents, once it has been matched.
    pub opened: Option<Contents>,
}

#[derive(Clone)]
pub struct Contents {
    pub kind: KindId,
    pub fields: Rc<[Var]>,
}

/// A cell that is free to be built in, and what it still holds.
#[derive(Clone)]
pub struct Spare {
    pub cell: Var,
    pub contents: Contents,
}

/// A value that is not in `held` is anchored, or refers to no cell.
#[derive(Clone, Default)]
pub struct Holdings {
    pub held: BTreeMap<Var, Held>,
    pub spares: Vec<Spare>,
    /// The values that were found to be constructors without fields.
    pub constants: Vec<(Var, u64)>,
}

/// A block as far as it has been written.
pub struct Path<'a> {
    pub kinds: &'a [Kind],
    pub holdings: Holdings,
    pub statements: Vec<Statement<Op>>,
    pub demand: Demand,
    /// The first variable that is not in use.
    pub fresh: usize,
}

impl Holdings {
    pub fn source(&self, value: Var) -> Source {
        self.held.get(&value).map_or(Source::Anchored, |held| held.source)
    }

    pub fn hold(&mut self, value: Var, source: Source) {
        self.held.insert(value, Held { source, names: 1, opened: None });
    }

    pub fn name(&mut self, value: Var) {
        self.held.entry(value).and_modify(|held| held.names += 1);
    }

    pub fn unname(&mut self, value: Var) {
        self.held.entry(value).and_modify(|held| held.names = held.names.saturating_sub(1));
    }

    /// The fields that are held through `cell`.
    pub fn dependants(&self, cell: Var) -> impl Iterator<Item = Var> {
        let fields = self.held.get(&cell).and_then(|held| held.opened.as_ref());
        let fields = fields.into_iter().flat_map(|contents| contents.fields.iter().copied());
        fields.filter(move |field| self.source(*field) == Source::Through(cell))
    }

    pub fn is_needed(&self, value: Var) -> bool {
        self.held[&value].names > 0 || self.has_needed_part(value)
    }

    pub fn has_needed_part(&self, cell: Var) -> bool {
        deep(|| self.dependants(cell).any(|field| self.is_needed(field)))
    }

    /// Whether the function has a reference to `value`, or to a cell around it, that no name needs.
    pub fn is_unclaimed(&self, mut value: Var) -> bool {
        loop {
            match self.held.get(&value) {
                Some(Held { names: 0, source: Source::Owned, .. }) => return true,
                Some(Held { names: 0, source: Source::Through(cell), .. }) => value = *cell,
                _ => return false,
            }
        }
    }

    /// Whether `atom` is known to have the same bits as `field`.
    pub fn is_same(&self, atom: Atom, field: Var) -> bool {
        match atom {
            Atom::Var(var) => var == field,
            Atom::Constant(bits) => self.constants.contains(&(field, bits)),
        }
    }

    /// Stops tracking `value` and what is held through it.
    pub fn forget(&mut self, value: Var) {
        let mut forgotten = vec![value];
        while let Some(value) = forgotten.pop() {
            forgotten.extend(self.dependants(value));
            self.held.remove(&value);
        }
    }
}

impl Path<'_> {
    pub fn emit(&mut self, results: Vec<Var>, op: Op, operands: Vec<Atom>) {
        self.statements.push(Statement::new(results, op, operands));
    }

    pub fn variable(&mut self) -> Var {
        self.fresh += 1;
        Var(self.fresh - 1)
    }

    pub fn share(&mut self, value: Var) {
        self.emit(Vec::new(), Op::Share, vec![Atom::Var(value)]);
    }

    /// Finds a reference to `value` for the next statement to consume.
    pub fn give(&mut self, value: Var) {
        if !self.holdings.is_unclaimed(value) {
            return self.share(value);
        }
        self.own(value);
        for field in self.holdings.dependants(value).collect::<Vec<_>>() {
            if self.holdings.is_needed(field) {
                self.share(field);
                self.make_owned(field);
            }
        }
        self.holdings.forget(value);
    }

    /// Dismantles the cells around an unclaimed value.
    pub fn own(&mut self, value: Var) {
        if let Source::Through(cell) = self.holdings.source(value) {
            self.holdings.name(value);
            deep(|| self.own(cell));
            self.dismantle(cell);
            self.holdings.unname(value);
        }
    }

    fn make_owned(&mut self, value: Var) {
        self.holdings.held.entry(value).and_modify(|held| held.source = Source::Owned);
    }

    /// Whether one more spare of this many fields might be used.
    pub fn wants_spare(&self, fields: usize) -> bool {
        let spares = self.holdings.spares.iter().filter(|spare| spare.contents.fields.len() == fields);
        spares.count() < self.demand.for_cells_of(fields)
    }

    /// Trades an owned cell that was matched for the fields of it that are needed.
    pub fn dismantle(&mut self, cell: Var) {
        let contents = self.holdings.held[&cell].opened.clone().expect("only a matched cell is dismantled");
        let fields = contents.fields.iter().zip(&self.kinds[usize::from(contents.kind)].fields);
        let fates = fields.map(|(&field, class)| {
            if *class == Field::Plain || self.holdings.source(field) != Source::Through(cell) {
                Fate::Inert
            } else if self.holdings.is_needed(field) {
                self.make_owned(field);
                Fate::Taken
            } else {
                Fate::Dropped
            }
        });
        let fates = fates.collect();
        self.holdings.forget(cell);
        let spare = self.wants_spare(contents.fields.len()).then(|| self.variable());
        self.emit(spare.into_iter().collect(), Op::Dismantle(fates), vec![Atom::Var(cell)]);
        self.holdings.spares.extend(spare.map(|cell| Spare { cell, contents }));
    }

    /// Gives up each owned value that has no name and that `is_due`, and then the same among their fields.
    pub fn shed(&mut self, is_due: impl Fn(&Self, Var, &Held) -> bool) {
        let is_nameless = |held: &Held| held.source == Source::Owned && held.names == 0;
        while let Some((&value, held)) =
            self.holdings.held.iter().find(|(value, held)| is_nameless(held) && is_due(self, **value, held))
        {
            if held.opened.is_some() {
                self.dismantle(value);
            } else {
                self.emit(Vec::new(), Op::Release, vec![Atom::Var(value)]);
                self.holdings.forget(value);
            }
        }
    }

    /// Gives up what a call or a loop must not be left to keep alive: all that no name can reach.
    pub fn shed_garbage(&mut self) {
        fn holds_garbage(holdings: &Holdings, value: Var) -> bool {
            holdings.held[&value].names == 0
                && (!holdings.has_needed_part(value)
                    || deep(|| holdings.dependants(value).any(|field| holds_garbage(holdings, field))))
        }
        self.shed(|path, value, _| holds_garbage(&path.holdings, value));
    }

    /// Takes out the spares that `demand` has no use for.
    pub fn surplus(&mut self, demand: Demand) -> Vec<Spare> {
        let mut surplus = Vec::new();
        let current = std::mem::replace(&mut self.demand, demand);
        for spare in std::mem::take(&mut self.holdings.spares) {
            let is_wanted = self.wants_spare(spare.contents.fields.len());
            if is_wanted { &mut self.holdings.spares } else { &mut surplus }.push(spare);
        }
        self.demand = current;
        surplus
    }

    pub fn discard_surplus(&mut self) {
        for Spare { cell, contents } in self.surplus(self.demand) {
            self.emit(Vec::new(), Op::Discard(contents.fields.len()), vec![Atom::Var(cell)]);
        }
    }

    /// Gives up all that has no name, at the end of a block.
    pub fn finish(&mut self) {
        self.demand = Demand::default();
        self.shed(|_, _, _| true);
        self.discard_surplus();
    }
}
