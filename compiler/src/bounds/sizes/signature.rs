//! The numbers that describe a call: the dimensions of its arguments, and those of its result.

use std::collections::BTreeMap;

use super::algebra::Polynomial;
use super::dimensions::{Dimension, Family, LayoutId, Layouts};
use super::effort::Effort;
use super::limits::Limit;
use crate::ir::Function;

pub struct Signature {
    pub inputs: Slots,
    pub outputs: Slots,
}

/// The dimensions of several values in a row, and after them the widest of those that are alike.
pub struct Slots {
    pub layouts: Vec<LayoutId>,
    pub slots: Vec<Slot>,
}

pub struct Slot {
    /// Which of the values it belongs to.
    pub value: usize,
    pub kind: SlotKind,
}

pub enum SlotKind {
    Count(Family),
    Tag,
    /// With the slot of its total.
    Peak(Family, usize),
    /// The largest of these slots. It lets a linear fact speak of a maximum.
    Widest(Family, Vec<usize>),
}

impl Slot {
    pub fn is_tag(&self) -> bool {
        matches!(self.kind, SlotKind::Tag)
    }

    pub fn is_maximum(&self) -> bool {
        matches!(self.kind, SlotKind::Peak(..) | SlotKind::Widest(..))
    }

    /// Whether both count constructors of one family.
    pub fn is_count_beside(&self, other: &Slot) -> bool {
        matches!((&self.kind, &other.kind), (SlotKind::Count(own), SlotKind::Count(others)) if own == others)
    }

    pub fn family(&self) -> Option<Family> {
        match self.kind {
            SlotKind::Count(family) | SlotKind::Peak(family, _) | SlotKind::Widest(family, _) => Some(family),
            SlotKind::Tag => None,
        }
    }
}

impl Signature {
    /// Facts speak of the cost of a call as the output in this slot.
    pub fn cost_slot(&self) -> usize {
        self.outputs.slots.len()
    }

    pub fn of(function: &Function, layouts: &mut Layouts, effort: Effort) -> Result<Signature, Limit> {
        let params = function.param_types().map(|ty| layouts.of(ty)).collect::<Result<_, _>>()?;
        let result = layouts.of(&function.result)?;
        Ok(Signature {
            inputs: Slots::new(params, layouts, effort, |param| !function.matches(function.params[param])),
            outputs: Slots::new(vec![result], layouts, effort, |_| true),
        })
    }
}

impl Slots {
    /// A proof considers each of them in turn.
    const MAX_ALIKE: usize = 8;

    /// Accumulators also have a widest of their own, since they may swap places while another argument is used up.
    fn new(ids: Vec<LayoutId>, layouts: &Layouts, effort: Effort, is_accumulator: impl Fn(usize) -> bool) -> Slots {
        let mut slots = vec![];
        let mut alike: BTreeMap<Family, Vec<usize>> = BTreeMap::new();
        for (value, &id) in ids.iter().enumerate() {
            let first = slots.len();
            for &dimension in &layouts[id].dimensions {
                if let Dimension::Count { family, peak: None, .. } | Dimension::Peak { family, .. } = dimension {
                    alike.entry(family).or_default().push(slots.len());
                }
                let kind = match dimension {
                    Dimension::Count { family, .. } => SlotKind::Count(family),
                    Dimension::Peak { family, total } => SlotKind::Peak(family, first + total),
                    Dimension::Tag => SlotKind::Tag,
                };
                slots.push(Slot { value, kind });
            }
        }
        for (family, all) in alike.into_iter().filter(|(family, _)| effort == Effort::Thorough && family.is_simple) {
            let accumulators: Vec<usize> = all.iter().copied().filter(|&it| is_accumulator(slots[it].value)).collect();
            let sets = if accumulators == all { vec![all] } else { vec![all, accumulators] };
            for members in sets.into_iter().filter(|members| (2..=Self::MAX_ALIKE).contains(&members.len())) {
                slots.push(Slot { value: slots[members[0]].value, kind: SlotKind::Widest(family, members) });
            }
        }
        Slots { layouts: ids, slots }
    }

    /// A bound on a slot that mentions only counts.
    pub fn in_counts(&self, slot: usize) -> Polynomial {
        match &self.slots[slot].kind {
            SlotKind::Count(_) => Polynomial::variable(slot),
            SlotKind::Tag => Polynomial::constant(1u8),
            SlotKind::Peak(_, total) => Polynomial::variable(*total),
            SlotKind::Widest(_, members) => members.iter().map(|&member| self.in_counts(member)).sum(),
        }
    }
}
