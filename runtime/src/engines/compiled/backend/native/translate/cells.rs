//! Cells and their counts, as the [heap](crate::engines::compiled::backend::heap) lays them out.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, InstBuilder, Value};

use super::{Writer, block_arguments};
use crate::engines::compiled::backend::heap::{DYING, ONE_REFERENCE, free_list};
use crate::engines::compiled::backend::native::counted::Fate;
use crate::engines::compiled::backend::native::protocol::{Control, Request};
use crate::engines::compiled::ir::flat::{self, KindId};

const HEADER: usize = 0;

/// Where a field is in its cell.
pub const fn word_of(field: usize) -> usize {
    1 + field
}

impl Writer<'_> {
    pub(super) fn read(&mut self, value: Value, fields: usize) -> Vec<Value> {
        let cell = self.cell(value);
        (0..fields).map(|field| self.load(cell, word_of(field))).collect()
    }

    /// A condition that holds if the value refers to a cell.
    pub(super) fn has_cell(&mut self, value: Value) -> Value {
        self.builder.ins().ireduce(I32, value)
    }

    pub(super) fn kind(&mut self, value: Value) -> Value {
        self.builder.ins().ushr_imm_u(value, 32)
    }

    /// A value with no cell counts in the first word of the heap, which nothing reads. That saves a test.
    pub(super) fn share(&mut self, value: Value) {
        let cell = self.cell(value);
        let header = self.load(cell, HEADER);
        let header = self.builder.ins().iadd_imm_s(header, 1);
        self.store(cell, HEADER, header);
    }

    pub(super) fn release(&mut self, value: Value) {
        let [counted, dying, after] = [(); 3].map(|()| self.label(0));
        let has_cell = self.has_cell(value);
        self.fork(has_cell, counted, after);
        self.enter(counted);
        let cell = self.cell(value);
        let header = self.load(cell, HEADER);
        let header = self.builder.ins().iadd_imm_s(header, -1);
        self.store(cell, HEADER, header);
        let references = self.builder.ins().ireduce(I32, header);
        self.fork(references, after, dying);
        self.enter(dying);
        self.push(DYING, value, value);
        self.goto(after, &[]);
        self.enter(after);
    }

    /// Puts a cell at the front of the list that starts in this word of the heap, under the name `entry`.
    fn push(&mut self, list: usize, value: Value, entry: Value) {
        let (heap, cell) = (self.start_of_heap(), self.cell(value));
        let rest = self.load(heap, list);
        self.store(cell, HEADER, rest);
        self.store(heap, list, entry);
    }

    pub(super) fn discard(&mut self, value: Value, fields: usize) {
        let address = self.address(value);
        self.push(free_list(fields), value, address);
    }

    /// The address of a cell from the free list.
    fn allocate(&mut self, fields: usize) -> Value {
        let heap = self.start_of_heap();
        let first = self.load(heap, free_list(fields));
        let (empty, after) = (self.cold_label(), self.label(1));
        self.builder.ins().brif(first, after, &block_arguments(&[first]), empty, &[]);
        self.enter(empty);
        let size = self.constant(fields as u64);
        self.ask(Request::Refill, &[size]);
        let first = self.load(heap, free_list(fields));
        self.goto(after, &[first]);
        let address = self.enter(after)[0];
        let cell = self.cell(address);
        let rest = self.load(cell, HEADER);
        self.store(heap, free_list(fields), rest);
        address
    }

    pub(super) fn build(&mut self, kind: KindId, places: &[usize], fields: &[Value]) -> Value {
        let address = self.allocate(self.unit.program.kinds[usize::from(kind)].fields.len());
        // An address alone has the kind 0.
        self.reuse(address, [0, kind], places, fields)
    }

    pub(super) fn reuse(
        &mut self,
        spare: Value,
        [was, kind]: [KindId; 2],
        places: &[usize],
        fields: &[Value],
    ) -> Value {
        let (cell, header) = (self.cell(spare), self.constant(ONE_REFERENCE));
        self.store(cell, HEADER, header);
        places.iter().zip(fields).for_each(|(place, field)| self.store(cell, word_of(*place), *field));
        if was == kind { spare } else { self.builder.ins().bxor_imm_u(spare, flat::value(was ^ kind, 0).cast_signed()) }
    }

    /// Gives a spare if one is wanted: the cell itself if nothing else refers to it, and otherwise a copy.
    pub(super) fn dismantle(&mut self, value: Value, fates: &[Fate], wants_spare: bool) -> Vec<Value> {
        let fields = |fate: Fate| (0..fates.len()).filter(move |field| fates[*field] == fate).map(word_of);
        let (unique, shared, after) = (self.label(0), self.cold_label(), self.label(wants_spare.into()));
        let cell = self.cell(value);
        let header = self.load(cell, HEADER);
        let references = self.builder.ins().ireduce(I32, header);
        let is_unique = self.builder.ins().icmp_imm_u(IntCC::Equal, references, 1);
        self.fork(is_unique, unique, shared);

        self.enter(unique);
        for word in fields(Fate::Dropped) {
            let field = self.load(cell, word);
            self.release(field);
        }
        if !wants_spare {
            self.discard(value, fates.len());
        }
        self.goto(after, wants_spare.then_some(value).as_slice());

        self.enter(shared);
        let header = self.builder.ins().iadd_imm_s(header, -1);
        self.store(cell, HEADER, header);
        for word in fields(Fate::Taken) {
            let field = self.load(cell, word);
            self.share(field);
        }
        let copy = wants_spare.then(|| self.copy(value, fates.len()));
        self.goto(after, copy.as_slice());
        self.enter(after)
    }

    fn copy(&mut self, value: Value, fields: usize) -> Value {
        let address = self.allocate(fields);
        let (original, copy) = (self.cell(value), self.cell(address));
        for word in (0..fields).map(word_of) {
            let field = self.load(original, word);
            self.store(copy, word, field);
        }
        let kind = self.builder.ins().band_imm_s(value, -1 << 32);
        self.builder.ins().bor(kind, address)
    }

    /// Goes on if the extent of `value` is at most `limit`, and otherwise jumps. The host measures what is not known.
    pub(super) fn require_within(&mut self, value: Value, limit: Value, otherwise: ir::Block) {
        let (cell, has_cell, one) = (self.cell(value), self.has_cell(value), self.constant(1));
        let header = self.load(cell, HEADER);
        let remembered = self.builder.ins().ushr_imm_u(header, 32);
        let extent = self.builder.ins().select(has_cell, remembered, one);
        // An extent that is not known is 0, and one that is too large to keep is the largest.
        let largest = self.constant((u32::MAX - 1).into());
        let zero = self.constant(0);
        let natural = self.builder.ins().smax(limit, zero);
        let (below, ceiling) = (self.builder.ins().isub(extent, one), self.builder.ins().umin(natural, largest));
        let is_known_within = self.builder.ins().icmp(IntCC::UnsignedLessThan, below, ceiling);
        let (unknown, within) = (self.cold_label(), self.label(0));
        self.fork(is_known_within, within, unknown);
        self.enter(unknown);
        self.ask(Request::Measure, &[value, limit]);
        let answer = self.control(Control::Answer);
        self.fork(answer, within, otherwise);
        self.enter(within);
    }
}
