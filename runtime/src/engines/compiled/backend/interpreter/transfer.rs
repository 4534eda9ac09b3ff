//! Moves the arguments into the heap and the result out of it, by their types.

use super::{Interrupt, Machine};
use crate::engines::compiled::ir::flat::{self, address_of, kind_of};
use crate::engines::compiled::optimiser::layout::Sides;
use crate::engines::compiled::optimiser::types::{Type, first_value};
use crate::{Data, Piece};

/// How many pieces of the result are read between looks at the memory limit. Sharing can make it larger than the heap.
const PIECES_PER_REPORT: usize = 1 << 16;

impl Machine<'_, '_> {
    /// The slots of the arguments, which are known to have their types.
    pub(super) fn load(&mut self, arguments: &[Data]) -> Result<Vec<u64>, Interrupt> {
        let mut slots = Vec::new();
        for (index, ty) in self.layouts.types.arguments.iter().enumerate() {
            let width = self.layouts.slots(*ty).len();
            let start = self.heap.extend(width)?;
            let (pieces, mut position) = (arguments[index].pieces(), 0);
            let mut pending = vec![(*ty, start)];
            while let Some((ty, address)) = pending.pop() {
                match (self.layouts.types.get(ty), pieces[position]) {
                    (Type::Opaque, _) => {
                        self.heap.words[address] = (position * arguments.len() + index) as u64;
                        position += first_value(&pieces[position..]).len() - 1;
                    }
                    (_, Piece::Word(word)) => self.heap.words[address] = word.cast_unsigned(),
                    (Type::Pair(a, b), _) => pending.extend([(b, address + self.layouts.slots(a).len()), (a, address)]),
                    (Type::Sum(left, right), piece) => {
                        let sides = self.layouts.sides(ty);
                        let (contents, kind) =
                            if piece == Piece::Left { (left, Some(sides.left)) } else { (right, sides.right) };
                        pending.push((contents, kind.map_or(Ok(address), |kind| self.construct_at(address, kind))?));
                    }
                    _ => {}
                }
                position += 1;
            }
            slots.extend(&self.heap.words[start..start + width]);
        }
        Ok(slots)
    }

    /// Puts a new value of `kind` at `address`, and gives the address of its first field.
    fn construct_at(&mut self, address: usize, kind: flat::KindId) -> Result<usize, Interrupt> {
        let cell = match self.layouts.kinds[usize::from(kind)].fields.len() {
            0 => 0,
            fields => self.heap.allocate(fields)?.0,
        };
        self.heap.words[address] = flat::value(kind, cell as u32);
        Ok(cell + 1)
    }

    /// The result whose slots are `slots`. Its opaque parts are in `arguments`.
    pub(super) fn unload(&mut self, slots: &[u64], arguments: &[Data]) -> Result<Data, Interrupt> {
        let start = self.heap.extend(slots.len())?;
        self.heap.words[start..].copy_from_slice(slots);
        let (mut pieces, mut next_report) = (Vec::new(), PIECES_PER_REPORT);
        let mut pending = vec![(self.layouts.types.result, start)];
        while let Some((ty, address)) = pending.pop() {
            match self.layouts.types.get(ty) {
                Type::Bang(_) | Type::Arrow(..) => return Err(crate::engines::compiled::Unsupported::NotData.into()),
                Type::Unknown | Type::Unit => pieces.push(Piece::Unit),
                Type::Word => pieces.push(Piece::Word(self.heap.words[address].cast_signed())),
                Type::Opaque => {
                    let place = self.heap.words[address] as usize;
                    pieces.extend(first_value(&arguments[place % arguments.len()].pieces()[place / arguments.len()..]));
                }
                Type::Pair(a, b) => {
                    pieces.push(Piece::Pair);
                    pending.extend([(b, address + self.layouts.slots(a).len()), (a, address)]);
                }
                Type::Sum(left, right) => {
                    let value = self.heap.words[address];
                    let (piece, contents) = match self.layouts.sides(ty) {
                        sides if sides.left == kind_of(value) => (Piece::Left, (left, address_of(value) + 1)),
                        Sides { right: Some(_), .. } => (Piece::Right, (right, address_of(value) + 1)),
                        Sides { right: None, .. } => (Piece::Right, (right, address)),
                    };
                    pieces.push(piece);
                    pending.push(contents);
                }
            }
            if pieces.len() >= next_report {
                next_report = pieces.len() + PIECES_PER_REPORT;
                self.report(0, size_of_val(&pieces[..]))?;
            }
        }
        Ok(Data::new(pieces).expect("each type is read as one value"))
    }
}
