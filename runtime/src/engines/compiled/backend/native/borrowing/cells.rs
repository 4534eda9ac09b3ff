//! Matching and building cells.

use super::Planner;
use super::holdings::{Contents, Held, Path, Source, Spare};
use crate::engines::compiled::backend::native::counted::Op;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::{self, KindId};
use crate::engines::compiled::ir::{Atom, Var};

/// The operands of a new cell, each with its place. A hole has none.
type Fields = [(usize, Operand)];

impl Planner<'_> {
    pub(super) fn unpack(&mut self, path: &mut Path, kind: KindId, operand: Operand, fields: &[Var]) {
        self.pass(path, operand);
        let cell = self.atom(operand);
        let holdings = &mut path.holdings;
        if fields.is_empty() {
            if let Atom::Var(value) = cell {
                holdings.constants.push((value, flat::value(kind, 0)));
                holdings.held.retain(|held, contents| *held != value || contents.opened.is_some());
            }
            return;
        }
        let anchored = Held { source: Source::Anchored, names: 0, opened: None };
        match cell.var().map(|cell| (cell, holdings.held.entry(cell).or_insert(anchored))) {
            Some((cell, held @ Held { opened: None, .. })) => {
                held.opened = Some(Contents { kind, fields: fields.into() });
                if held.source != Source::Anchored {
                    let pointers = fields.iter().filter(|field| self.program.is_pointer[**field]);
                    pointers.for_each(|field| holdings.hold(*field, Source::Through(cell)));
                }
            }
            Some((_, Held { opened: Some(earlier), .. })) if earlier.kind == kind => {
                for (field, original) in fields.iter().zip(earlier.fields.clone().iter()) {
                    self.attempt.originals.insert(*field, *original);
                    holdings.name(*original);
                }
                return;
            }
            // The value is known to be of another kind, so no run comes here.
            _ => {}
        }
        path.emit(fields.to_vec(), Op::Read, vec![cell]);
    }

    pub(super) fn construct(&mut self, path: &mut Path, kind: KindId, operands: &[Operand], result: Var) {
        let atoms = self.atoms(operands);
        let holdings = &path.holdings;
        let is_the_same = |earlier: &Contents| {
            earlier.kind == kind && atoms.iter().zip(&*earlier.fields).all(|(a, b)| holdings.is_same(*a, *b))
        };
        if let Some((&original, _)) = holdings.held.iter().find(|(_, held)| held.opened.iter().any(is_the_same)) {
            self.attempt.originals.insert(result, original);
            path.holdings.name(original);
            operands.iter().for_each(|operand| _ = self.pass(path, *operand));
        } else {
            self.build(path, kind, &operands.iter().copied().enumerate().collect::<Vec<_>>(), result);
            path.holdings.hold(result, Source::Owned);
        }
    }

    pub(super) fn append(&mut self, path: &mut Path, kind: KindId, hole: usize, operands: &[Operand]) {
        let fields: Vec<_> = (0..).filter(|place| *place != hole).zip(operands.iter().copied()).collect();
        let cell = path.variable();
        self.build(path, kind, &fields, cell);
        path.emit(Vec::new(), Op::Link(hole), vec![Atom::Var(cell)]);
    }

    fn build(&self, path: &mut Path, kind: KindId, fields: &Fields, result: Var) {
        fields.iter().for_each(|(_, operand)| self.give(path, *operand));
        let mut writes: Vec<_> = fields.iter().map(|&(place, operand)| (place, self.atom(operand))).collect();
        let spare = take_spare(path, path.kinds[usize::from(kind)].fields.len(), &writes);
        if let Some(Spare { contents, .. }) = &spare {
            writes.retain(|&(place, atom)| !path.holdings.is_same(atom, contents.fields[place]));
        }
        let places = writes.iter().map(|(place, _)| *place).collect();
        let operands = spare.iter().map(|spare| Atom::Var(spare.cell)).chain(writes.iter().map(|(_, atom)| *atom));
        let op = match &spare {
            Some(spare) => Op::Reuse { was: spare.contents.kind, kind, places },
            None => Op::Build { kind, places },
        };
        path.emit(vec![result], op, operands.collect());
    }
}

/// The spare of this size that needs the fewest writes. A matched cell that has no name is dismantled to make one.
fn take_spare(path: &mut Path, size: usize, writes: &[(usize, Atom)]) -> Option<Spare> {
    let fits = |contents: &Contents| contents.fields.len() == size;
    if !path.holdings.spares.iter().any(|spare| fits(&spare.contents)) && path.wants_spare(size) {
        let holdings = &path.holdings;
        let mut matched = holdings.held.iter().rev().filter(|(_, held)| held.opened.iter().any(fits));
        let (&cell, _) = matched.find(|(cell, _)| holdings.is_unclaimed(**cell))?;
        path.own(cell);
        path.dismantle(cell);
    }
    let holdings = &mut path.holdings;
    let unchanged = |spare: &Spare| {
        writes.iter().filter(|&&(place, atom)| holdings.is_same(atom, spare.contents.fields[place])).count()
    };
    let candidates = holdings.spares.iter().enumerate().filter(|(_, spare)| fits(&spare.contents));
    let (best, _) = candidates.max_by_key(|(_, spare)| unchanged(spare))?;
    Some(holdings.spares.remove(best))
}
