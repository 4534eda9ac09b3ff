//! The machine's memory: frames of slots in one vector, with reference counts and a free list for each size.
//!
//! A frame is freed only when all its slots are empty, so a frame that is reused needs no clearing.

/// Where an instruction is.
pub(super) type Address = u32;

/// Where a frame's header is.
pub(super) type Frame = u32;

/// A term that is yet to be run: code, and the frame that holds its variables. It owns one reference to the frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Closure {
    pub code: Address,
    pub frame: Frame,
}

/// A slot holds a closure's code and frame. A header holds a reference count and a size, with the next free frame in
/// place of the count while it is free. A frame of no slots has one cell for a number instead.
type Cell = [u32; 2];

const EMPTY: Cell = [Address::MAX, 0];
const NO_FRAME: Frame = Frame::MAX;

/// The memory that frames can address, with half kept in reserve.
pub(crate) const ADDRESSABLE_BYTES: usize = (Frame::MAX as usize / 2).saturating_mul(size_of::<Cell>());

pub(super) struct Heap {
    cells: Vec<Cell>,
    /// The first free frame of each size.
    free: Vec<Frame>,
}

impl Heap {
    pub fn new(largest_frame: u32) -> Heap {
        Heap { cells: Vec::new(), free: vec![NO_FRAME; largest_frame as usize + 1] }
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * size_of::<Cell>()
    }

    /// A frame of empty slots, with one reference.
    #[inline(always)]
    pub fn allocate(&mut self, size: u32) -> Frame {
        let frame = self.free[size as usize];
        match self.cells.get_mut(frame as usize) {
            Some([count, _]) => {
                self.free[size as usize] = std::mem::replace(count, 1);
                frame
            }
            None => self.grow(size),
        }
    }

    #[cold]
    fn grow(&mut self, size: u32) -> Frame {
        let start = self.cells.len();
        let length = 1 + size.max(1) as usize;
        if self.cells.capacity() - start < length {
            // Doubling could ask the system for twice the memory limit.
            self.cells.reserve_exact(length + start / 4);
        }
        self.cells.resize(start + length, EMPTY);
        self.cells[start] = [1, size];
        Frame::try_from(start).expect("the memory limit is below what frames can address")
    }

    #[inline(always)]
    pub fn retain(&mut self, frame: Frame) {
        self.cells[frame as usize][0] += 1;
    }

    #[inline(always)]
    pub fn release(&mut self, frame: Frame) {
        let [count, size] = &mut self.cells[frame as usize];
        *count -= 1;
        if *count == 0 {
            *count = std::mem::replace(&mut self.free[*size as usize], frame);
        }
    }

    #[inline(always)]
    pub fn is_shared(&self, frame: Frame) -> bool {
        self.cells[frame as usize][0] > 1
    }

    #[inline(always)]
    fn slot(&mut self, frame: Frame, slot: u32) -> &mut Cell {
        &mut self.cells[frame as usize + 1 + slot as usize]
    }

    #[inline(always)]
    pub fn put(&mut self, frame: Frame, slot: u32, closure: Closure) {
        debug_assert!(*self.slot(frame, slot) == EMPTY, "a slot is filled once");
        *self.slot(frame, slot) = [closure.code, closure.frame];
    }

    /// What a full slot holds, which stays its owner.
    #[inline(always)]
    pub fn peek(&mut self, frame: Frame, slot: u32) -> Closure {
        let [code, frame] = *self.slot(frame, slot);
        Closure { code, frame }
    }

    /// Empties a full slot.
    #[inline(always)]
    pub fn take(&mut self, frame: Frame, slot: u32) -> Closure {
        let [code, frame] = std::mem::replace(self.slot(frame, slot), EMPTY);
        Closure { code, frame }
    }

    /// Empties some slots, and adds what they held to `taken`.
    #[inline(always)]
    pub fn drain(&mut self, frame: Frame, [start, end]: [u32; 2], taken: &mut Vec<Closure>) {
        let first = frame as usize + 1;
        for cell in &mut self.cells[first + start as usize..first + end as usize] {
            if cell[0] != EMPTY[0] {
                let [code, frame] = std::mem::replace(cell, EMPTY);
                taken.push(Closure { code, frame });
            }
        }
    }

    /// A frame that holds a number instead of slots.
    pub fn allocate_number(&mut self, number: u64) -> Frame {
        let frame = self.allocate(0);
        self.set_number(frame, number);
        frame
    }

    pub fn number(&self, frame: Frame) -> u64 {
        let [low, high] = self.cells[frame as usize + 1];
        u64::from(low) | u64::from(high) << 32
    }

    pub fn set_number(&mut self, frame: Frame, number: u64) {
        *self.slot(frame, 0) = [number as u32, (number >> 32) as u32];
    }
}
