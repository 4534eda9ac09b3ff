//! Cells with reference counts, in one vector of words.
//!
//! A cell is a header and then its fields. A freed cell goes to the front of the list for its size, so a cell that is
//! matched and rebuilt stays where it is.
//!
//! The header's low half counts references. Its high half remembers the cell's *extent* once it has been asked for. A
//! value with no cell has extent 1. A cell's is 1 plus those of its recursive fields, or that of another field if that
//! is more, where each field counts with its detour. Each cell is measured at most once, so measuring costs no more than
//! building did.

use crate::engines::compiled::ir::flat::{Detours, Field, Kind, KindId, address_of, kind_of};

/// How many words are added to the heap at a time.
const CHUNK: usize = 4096;

/// The most words in the heap, and on the stack. An address then fits in half a word, and so does a count of references.
pub const MAX_WORDS: usize = 1 << 31;

/// The header of a new cell.
const ONE_REFERENCE: u64 = 1;

/// The heap would pass its limit.
pub struct Full;

/// A field that may refer to a cell.
struct Pointer {
    offset: usize,
    is_recursive: bool,
    detour: u32,
}

pub struct Heap {
    pub words: Vec<u64>,
    limit: usize,
    /// For each number of fields, the first free cell, whose header is the address of the next. 0 ends a list.
    free: Vec<usize>,
    /// For each kind, its number of fields, and those that may refer to cells.
    shapes: Vec<(usize, Vec<Pointer>)>,
    /// The stack of a traversal, kept for its capacity.
    pending: Vec<u64>,
}

impl Heap {
    pub fn new(kinds: &[Kind], detours: &Detours, limit_in_bytes: usize) -> Heap {
        let shape = |(id, kind): (KindId, &Kind)| {
            let pointers = kind.fields.iter().enumerate().filter(|(_, field)| **field != Field::Plain);
            let pointers = pointers.map(|(index, field)| Pointer {
                offset: 1 + index,
                is_recursive: *field == Field::Recursive,
                detour: detours.get(&(id, index)).copied().unwrap_or(0),
            });
            (kind.fields.len(), pointers.collect())
        };
        Heap {
            words: vec![0],
            limit: MAX_WORDS.min(limit_in_bytes / size_of::<u64>()),
            free: vec![0; kinds.iter().map(|kind| kind.fields.len() + 1).max().unwrap_or(0)],
            shapes: (0..=KindId::MAX).zip(kinds).map(shape).collect(),
            pending: Vec::new(),
        }
    }

    /// The address of `count` new words that belong to no cell.
    pub fn extend(&mut self, count: usize) -> Result<usize, Full> {
        let start = self.words.len();
        if start + count > self.limit || self.words.try_reserve(count).is_err() {
            return Err(Full);
        }
        self.words.resize(start + count, 0);
        Ok(start)
    }

    /// The address of a new cell, and its fields for the caller to fill.
    #[inline(always)]
    pub fn allocate(&mut self, fields: usize) -> Result<(usize, &mut [u64]), Full> {
        let address = match self.free[fields] {
            0 => self.refill(fields)?,
            address => address,
        };
        let cell = &mut self.words[address..][..fields + 1];
        self.free[fields] = cell[0] as usize;
        cell[0] = ONE_REFERENCE;
        Ok((address, &mut cell[1..]))
    }

    #[cold]
    fn refill(&mut self, fields: usize) -> Result<usize, Full> {
        let (size, cells) = (fields + 1, CHUNK.div_ceil(fields + 1));
        let first = self.extend(size * cells)?;
        for cell in (first..).step_by(size).take(cells - 1) {
            self.words[cell] = (cell + size) as u64;
        }
        Ok(first)
    }

    /// Trades a reference to a cell for references to its fields, which are passed to `receive`.
    #[inline(always)]
    pub fn unpack(&mut self, value: u64, fields: usize, receive: impl FnOnce(&[u64])) {
        let address = address_of(value);
        let cell = &mut self.words[address..][..fields + 1];
        receive(&cell[1..]);
        if cell[0] as u32 == 1 {
            cell[0] = self.free[fields] as u64;
            self.free[fields] = address;
        } else {
            cell[0] -= 1;
            self.share_fields(value);
        }
    }

    fn share_fields(&mut self, value: u64) {
        for Pointer { offset, .. } in &self.shapes[usize::from(kind_of(value))].1 {
            let field = self.words[address_of(value) + offset];
            share(&mut self.words, field);
        }
    }

    #[inline]
    pub fn share(&mut self, value: u64) {
        share(&mut self.words, value);
    }

    #[inline]
    pub fn release(&mut self, value: u64) {
        if is_last_reference(&mut self.words, value) {
            self.free(value);
        }
    }

    fn free(&mut self, value: u64) {
        self.pending.push(value);
        while let Some(value) = self.pending.pop() {
            let (address, (fields, pointers)) = (address_of(value), &self.shapes[usize::from(kind_of(value))]);
            for Pointer { offset, .. } in pointers {
                let field = self.words[address + offset];
                if is_last_reference(&mut self.words, field) {
                    self.pending.push(field);
                }
            }
            self.words[address] = self.free[*fields] as u64;
            self.free[*fields] = address;
        }
    }

    /// Whether the extent of `value` is at most `limit`.
    pub fn is_within(&mut self, value: u64, limit: u64) -> bool {
        self.pending.push(value);
        while let Some(&cell) = self.pending.last() {
            if self.extent(cell).is_some() {
                self.pending.pop();
            } else if let Some(extent) = self.measure(cell) {
                self.words[address_of(cell)] |= u64::from(extent) << 32;
            }
        }
        self.extent(value).is_some_and(|extent| extent < u32::MAX && u64::from(extent) <= limit)
    }

    /// The extent, if it is known. One that is too large to keep is `u32::MAX`.
    fn extent(&self, value: u64) -> Option<u32> {
        match address_of(value) {
            0 => Some(1),
            address => Some((self.words[address] >> 32) as u32).filter(|extent| *extent > 0),
        }
    }

    /// The extent of a cell, if those of its fields are known. Those that are not become pending.
    fn measure(&mut self, cell: u64) -> Option<u32> {
        let (mut recursive, mut other, waiting) = (1_u32, 0, self.pending.len());
        for Pointer { offset, is_recursive, detour } in &self.shapes[usize::from(kind_of(cell))].1 {
            let value = self.words[address_of(cell) + offset];
            match self.extent(value).map(|extent| extent.saturating_add(*detour)) {
                None => self.pending.push(value),
                Some(extent) if *is_recursive => recursive = recursive.saturating_add(extent),
                Some(extent) => other = other.max(extent),
            }
        }
        (self.pending.len() == waiting).then_some(recursive.max(other))
    }
}

#[inline]
fn share(words: &mut [u64], value: u64) {
    if address_of(value) != 0 {
        words[address_of(value)] += 1;
    }
}

/// Gives up a reference, and says whether that leaves a cell to be freed.
#[inline]
fn is_last_reference(words: &mut [u64], value: u64) -> bool {
    address_of(value) != 0 && {
        let header = &mut words[address_of(value)];
        *header -= 1;
        *header as u32 == 0
    }
}
