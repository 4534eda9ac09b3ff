//! The numbers that describe a call: the dimensions of its arguments, and those of its result.

use std::collections::BTreeMap;

use super::Effort;
use super::algebra::Polynomial;
use super::layout::{Dimension, Family, LayoutId, Layouts};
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

    pub fn family(&self) -> Option<Family> {
        match self.kind {
            SlotKind::Count(family) | SlotKind::Peak(family, _) | SlotKind::Widest(family, _) => Some(family),
            SlotKind::Tag => None,
        }
    }
}

impl Signature {
    pub fn of(function: &Function, layouts: &mut Layouts, effort: Effort) -> Result<Signature, Limit> {
        let params = function.param_types().map(|ty| layouts.of(ty)).collect::<Result<_, _>>()?;
        let result = layouts.of(&function.result)?;
        Ok(Signature {
            inputs: Slots::new(params, layouts, effort),
            outputs: Slots::new(vec![result], layouts, effort),
        })
    }
}

impl Slots {
    /// A proof considers each of them in turn.
    const MAX_ALIKE: usize = 8;

    fn new(ids: Vec<LayoutId>, layouts: &Layouts, effort: Effort) -> Slots {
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
        for (family, members) in alike {
            if effort == Effort::Thorough && family.is_simple && (2..=Self::MAX_ALIKE).contains(&members.len()) {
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
