//! Charges the compiler's meter for each piece of a term: for making it, and for what a first run then does with it.
//! That is formation, the optimiser and machine code, whose work is in proportion to what is counted here.

use super::state::Lowering;

/// A leaf of a term, with the construct above it.
const LEAF_BYTES: usize = 240;
const LEAF_WORK: usize = 4;

/// A variable that both branches of a `case` use, which its expansion passes to each.
const SHARED_BYTES: usize = 160;

/// The optimiser's work for each leaf that it writes out.
const INLINED_WORK: usize = 2;

// A meter that is spent stays so, and `Body::expr` then stops.
impl Lowering<'_> {
    pub(super) fn charge_leaf(&self) {
        let meter = &self.specialised.meter;
        let _ = meter.allocate(LEAF_BYTES).and(meter.spend(LEAF_WORK));
    }

    pub(super) fn charge_shared(&self, variables: usize) {
        let _ = self.specialised.meter.allocate(variables * SHARED_BYTES);
    }

    pub(super) fn charge_inlined(&self, leaves: usize) {
        let _ = self.specialised.meter.spend(leaves.saturating_mul(INLINED_WORK));
    }

    pub(super) fn is_spent(&self) -> bool {
        self.specialised.meter.check().is_err()
    }
}
