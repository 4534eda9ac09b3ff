//! Cells with reference counts, in one row of words.
//!
//! A cell is a header and then its fields. A freed cell goes to the front of the list for its size, so a cell that is
//! matched and rebuilt stays where it is.
//!
//! The header's low half counts references. Its high half remembers the cell's *extent* once it has been asked for. A
//! value with no cell has extent 1. A cell's is 1, plus the rounds of its kind, plus what each summed field has over 1.
//! If a field's extent and its detour come to more, it is that. Each cell is measured at most once, so measuring costs
//! no more than building did.

use std::ops::{DerefMut, RangeInclusive};

use crate::RunError;
use crate::engines::compiled::interrupt::Interrupt;
use crate::engines::compiled::ir::flat::{Field, Kind, KindId, address_of, kind_of, value};

/// The fewest and the most words that are added to a free list at a time.
const CHUNK: RangeInclusive<usize> = 32..=4096;

/// The most words in the heap, and on the stack. An address then fits in half a word, and so does a count of references.
pub const MAX_WORDS: usize = 1 << 31;

/// The header of a new cell.
pub const ONE_REFERENCE: u64 = 1;

/// The words at the start of the heap that are for the machine's own use. The free lists follow, then the
/// constants, and then the frame.
const RESERVED_WORDS: usize = 3;

/// The last cell whose count machine code took to zero. Its header is the one before. The host frees them in bulk.
#[cfg(feature = "native")]
pub const DYING: usize = 1;

/// Holds a value while a walk goes over it.
pub const SCRATCH: usize = 2;

/// Where the address of the first free cell with this many fields is. Its header is that of the next. 0 ends a list.
pub const fn free_list(fields: usize) -> usize {
    RESERVED_WORDS + fields
}

/// Why the heap cannot grow.
pub enum Full {
    /// It would pass its limit.
    Limit,
    /// The system gave it no more memory.
    System,
}

impl From<Full> for Interrupt {
    fn from(full: Full) -> Interrupt {
        match full {
            Full::Limit => Interrupt::Full,
            Full::System => RunError::MemoryRefused.into(),
        }
    }
}

/// What a heap is kept in. It holds zeros at first.
pub trait Words: DerefMut<Target = [u64]> {
    /// Makes room for `length` words, which is more than there are.
    fn grow(&mut self, length: usize) -> Result<(), Full>;
}

impl Words for Vec<u64> {
    #[cold]
    fn grow(&mut self, length: usize) -> Result<(), Full> {
        let length = length.next_multiple_of(*CHUNK.end());
        self.try_reserve(length - self.len()).map_err(|_| Full::System)?;
        self.resize(length, 0);
        Ok(())
    }
}

/// A field that may refer to a cell.
struct Pointer {
    offset: usize,
    is_summed: bool,
    detour: u32,
}

/// What the heap must know of a kind of cell.
struct Shape {
    fields: usize,
    pointers: Vec<Pointer>,
    rounds: u32,
}

pub struct Shapes {
    kinds: Vec<Shape>,
    most_fields: usize,
    constants: usize,
}

impl Shapes {
    pub fn new(kinds: &[Kind], constants: usize) -> Shapes {
        let shape = |kind: &Kind| {
            let pointers = kind.fields.iter().enumerate().filter_map(|(index, field)| match *field {
                Field::Pointer { is_summed, detour } => Some(Pointer { offset: 1 + index, is_summed, detour }),
                Field::Plain => None,
            });
            Shape { fields: kind.fields.len(), pointers: pointers.collect(), rounds: kind.rounds }
        };
        let most_fields = kinds.iter().map(|kind| kind.fields.len()).max().unwrap_or(0);
        Shapes { kinds: kinds.iter().map(shape).collect(), most_fields, constants }
    }

    /// Where the word of a constant is kept.
    pub fn constant(&self, constant: usize) -> usize {
        free_list(self.most_fields) + 1 + constant
    }

    /// Where the entry's parameters are put, and its results are found.
    pub fn frame(&self) -> usize {
        self.constant(self.constants)
    }
}

pub struct Heap<'a, W> {
    pub words: W,
    /// How many of the words are in use.
    used: usize,
    limit: usize,
    shapes: &'a [Shape],
    /// The stack of a traversal, kept for its capacity.
    pending: Vec<u64>,
}

impl<'a, W: Words> Heap<'a, W> {
    pub fn new(words: W, shapes: &'a Shapes, limit_in_bytes: usize) -> Result<Self, Full> {
        let limit = MAX_WORDS.min(limit_in_bytes / size_of::<u64>());
        let mut heap = Heap { words, used: 0, limit, shapes: &shapes.kinds, pending: Vec::new() };
        heap.extend(shapes.frame())?;
        Ok(heap)
    }

    /// Leaves its words as zeros, so that a later run can use them and finds nothing of this one.
    pub fn clear(&mut self) {
        self.words[..self.used].fill(0);
    }

    pub fn bytes(&self) -> usize {
        self.used * size_of::<u64>()
    }

    /// The address of `count` new words that belong to no cell.
    #[inline]
    pub fn extend(&mut self, count: usize) -> Result<usize, Full> {
        let end = self.used + count;
        if end > self.limit {
            return Err(Full::Limit);
        }
        if end > self.words.len() {
            self.words.grow(end)?;
        }
        Ok(std::mem::replace(&mut self.used, end))
    }

    /// The address of a new cell at the end of the heap.
    #[inline]
    pub fn fresh_cell(&mut self, fields: usize) -> Result<usize, Full> {
        let address = self.extend(1 + fields)?;
        self.words[address] = ONE_REFERENCE;
        Ok(address)
    }

    /// A new list whose cells each hold a word and then the rest. Their extents are known from the start.
    pub fn word_list(
        &mut self,
        [end, cell]: [KindId; 2],
        items: impl ExactSizeIterator<Item = u64>,
    ) -> Result<u64, Full> {
        const SIZE: usize = 3;
        let Shape { pointers, rounds, .. } = &self.shapes[usize::from(cell)];
        let step = matches!(pointers[..], [Pointer { is_summed: true, detour: 0, .. }]).then_some(u64::from(*rounds));
        let length = items.len();
        let first = self.extend(SIZE * length)?;
        let (cells, _) = self.words[first..][..SIZE * length].as_chunks_mut::<SIZE>();
        // An extent of 0 is one that is not known, and is measured if it is asked for.
        let (mut extent, step) = match step {
            Some(step) if step * (length as u64) < u32::MAX.into() => (1 + step * length as u64, step),
            _ => (0, 0),
        };
        let mut rest = value(cell, first as u32);
        for (words, item) in cells.iter_mut().zip(items) {
            rest += SIZE as u64;
            *words = [ONE_REFERENCE | extent << 32, item, rest];
            extent -= step;
        }
        let Some([.., last_link]) = cells.last_mut() else { return Ok(value(end, 0)) };
        *last_link = value(end, 0);
        Ok(value(cell, first as u32))
    }

    /// The address of a new cell, and its fields for the caller to fill.
    #[inline(always)]
    pub fn allocate(&mut self, fields: usize) -> Result<(usize, &mut [u64]), Full> {
        if self.words[free_list(fields)] == 0 {
            self.add_chunk(fields)?;
        }
        let address = self.words[free_list(fields)] as usize;
        self.words[free_list(fields)] = self.words[address];
        let cell = &mut self.words[address..][..fields + 1];
        cell[0] = ONE_REFERENCE;
        Ok((address, &mut cell[1..]))
    }

    /// Adds cells to a free list: few while the heap is small, so that a short run stays short.
    #[cold]
    fn add_chunk(&mut self, fields: usize) -> Result<(), Full> {
        let size = fields + 1;
        let words = self.used.clamp(*CHUNK.start(), *CHUNK.end()).next_multiple_of(size);
        let first = self.extend(words)?;
        let rest = std::mem::replace(&mut self.words[free_list(fields)], first as u64);
        let chunk = &mut self.words[first..][..words];
        chunk.chunks_exact_mut(size).zip(1..).for_each(|(cell, count)| cell[0] = (first + count * size) as u64);
        chunk[words - size] = rest;
        Ok(())
    }

    /// Sees to it that a free list is not empty, nor so short that it soon will be.
    #[cfg(feature = "native")]
    pub fn stock(&mut self, fields: usize) -> Result<(), Full> {
        const ENOUGH: usize = 64;
        let next = |link: &usize| Some(self.words[*link] as usize).filter(|cell| *cell != 0);
        match std::iter::successors(next(&free_list(fields)), next).take(ENOUGH).count() {
            0 => self.add_chunk(fields),
            ENOUGH => Ok(()),
            _ => self.add_chunk(fields).or(Ok(())),
        }
    }

    /// Frees cells that nothing refers to, each of which has the next in its header. 0 ends them.
    #[cfg(feature = "native")]
    pub fn free_chain(&mut self, mut value: u64) {
        while value != 0 {
            let next = self.words[address_of(value)];
            self.free(value);
            value = next;
        }
    }

    /// Trades a reference to a cell for references to its fields, which are passed to `receive`.
    #[inline(always)]
    pub fn unpack(&mut self, value: u64, fields: usize, receive: impl FnOnce(&[u64])) {
        let address = address_of(value);
        let cell = &mut self.words[address..][..fields + 1];
        receive(&cell[1..]);
        if cell[0] as u32 == 1 {
            self.words[address] = std::mem::replace(&mut self.words[free_list(fields)], address as u64);
        } else {
            cell[0] -= 1;
            self.share_fields(value);
        }
    }

    /// Whether `value` is a cell with more than one reference.
    pub fn is_shared(&self, value: u64) -> bool {
        address_of(value) != 0 && self.words[address_of(value)] as u32 > 1
    }

    fn share_fields(&mut self, value: u64) {
        for Pointer { offset, .. } in &self.shapes[usize::from(kind_of(value))].pointers {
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
            let (address, Shape { fields, pointers, .. }) =
                (address_of(value), &self.shapes[usize::from(kind_of(value))]);
            for Pointer { offset, .. } in pointers {
                let field = self.words[address + offset];
                if is_last_reference(&mut self.words, field) {
                    self.pending.push(field);
                }
            }
            self.words[address] = std::mem::replace(&mut self.words[free_list(*fields)], address as u64);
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
                self.pending.pop();
            }
        }
        self.extent(value).is_some_and(|extent| extent < u32::MAX && i64::from(extent) <= limit.cast_signed())
    }

    /// The extent, if it is known. One that is too large to keep is `u32::MAX`.
    #[inline(always)]
    fn extent(&self, value: u64) -> Option<u32> {
        match address_of(value) {
            0 => Some(1),
            address => Some((self.words[address] >> 32) as u32).filter(|extent| *extent > 0),
        }
    }

    /// The extent of a cell, if those of its fields are known. Those that are not become pending.
    #[inline(always)]
    fn measure(&mut self, cell: u64) -> Option<u32> {
        let Shape { pointers, rounds, .. } = &self.shapes[usize::from(kind_of(cell))];
        let (mut sum, mut most, waiting) = (rounds.saturating_add(1), 0, self.pending.len());
        for Pointer { offset, is_summed, detour } in pointers {
            let value = self.words[address_of(cell) + offset];
            match self.extent(value) {
                None => self.pending.push(value),
                Some(extent) => {
                    sum = sum.saturating_add(if *is_summed { extent - 1 } else { 0 });
                    most = most.max(extent.saturating_add(*detour));
                }
            }
        }
        (self.pending.len() == waiting).then_some(sum.max(most))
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
