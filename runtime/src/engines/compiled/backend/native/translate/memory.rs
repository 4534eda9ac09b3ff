//! Every load and store. A [`Place`] can only be made here, and each lies in the sandbox.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Value};
use cranelift_frontend::Variable;

use super::Writer;
use crate::engines::compiled::backend::native::protocol::{CONTROL_WORDS, Control, Reach};

/// The first word of the heap or of a cell.
#[derive(Clone, Copy)]
pub struct Place(Value);

/// The result under construction. The pointer to its hole is never kept in the heap, so no value can pose as it.
#[derive(Clone, Copy)]
pub struct Chain {
    head: cranelift_codegen::ir::StackSlot,
    hole: Variable,
}

fn offset(word: usize) -> i32 {
    assert!(word < Reach::SLACK, "an offset is within the slack");
    (word * size_of::<u64>()) as i32
}

impl Writer<'_> {
    pub(super) fn start_of_heap(&mut self) -> Place {
        Place(self.builder.use_var(self.heap))
    }

    /// The address in a value, without its kind.
    pub(super) fn address(&mut self, value: Value) -> Value {
        let low = self.builder.ins().ireduce(I32, value);
        self.builder.ins().uextend(I64, low)
    }

    /// The cell that a value refers to.
    pub(super) fn cell(&mut self, value: Value) -> Place {
        let address = self.builder.ins().band_imm_u(value, (self.unit.reach.words() - 1).cast_signed());
        let (Place(heap), bytes) = (self.start_of_heap(), self.builder.ins().ishl_imm_u(address, 3));
        Place(self.builder.ins().iadd(heap, bytes))
    }

    pub(super) fn load(&mut self, Place(place): Place, word: usize) -> Value {
        self.builder.ins().load(I64, MemFlagsData::trusted(), place, offset(word))
    }

    pub(super) fn store(&mut self, Place(place): Place, word: usize, value: Value) {
        self.builder.ins().store(MemFlagsData::trusted(), value, place, offset(word));
    }

    pub(super) fn control(&mut self, word: Control) -> Value {
        let Place(heap) = self.start_of_heap();
        self.builder.ins().load(I64, MemFlagsData::trusted(), heap, offset(word as usize) - offset(CONTROL_WORDS))
    }

    pub(super) fn set_control(&mut self, word: Control, value: Value) {
        let Place(heap) = self.start_of_heap();
        self.builder.ins().store(MemFlagsData::trusted(), value, heap, offset(word as usize) - offset(CONTROL_WORDS));
    }

    /// A chain with no cells, whose hole is a word of the frame.
    pub(super) fn empty_chain(&mut self) -> Chain {
        let head = self.builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3));
        let (hole, pointer) = (self.builder.declare_var(I64), self.builder.ins().stack_addr(I64, head, 0));
        self.builder.def_var(hole, pointer);
        Chain { head, hole }
    }

    /// Puts `cell` in the hole, and makes this word of it the hole.
    pub(super) fn extend_chain(&mut self, chain: Chain, cell: Value, word: usize) {
        self.fill_hole(chain, cell);
        let Place(place) = self.cell(cell);
        let hole = self.builder.ins().iadd_imm_s(place, i64::from(offset(word)));
        self.builder.def_var(chain.hole, hole);
    }

    /// Puts `last` in the hole, and gives the whole.
    pub(super) fn finish_chain(&mut self, chain: Chain, last: Value) -> Value {
        self.fill_hole(chain, last);
        let head = self.builder.ins().stack_addr(I64, chain.head, 0);
        self.load(Place(head), 0)
    }

    fn fill_hole(&mut self, chain: Chain, value: Value) {
        let hole = self.builder.use_var(chain.hole);
        self.store(Place(hole), 0, value);
    }
}
