//! The numbers that describe a call: the dimensions of its arguments, and those of its result.

use std::collections::BTreeMap;

use super::algebra::Polynomial;
use super::dimensions::{Dimension, Family, LayoutId, Layouts, Side};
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
    /// With the slots of its total, and of the count of its elements.
    Peak {
        family: Family,
        total: usize,
        elements: Option<usize>,
    },
    /// `is_whole`: the value is itself an `Int`.
    Extreme {
        side: Side,
        is_whole: bool,
    },
    /// The largest of these slots. It lets a linear fact speak of a maximum.
    Widest(Family, Vec<usize>),
}

impl Slot {
    pub fn is_count(&self) -> bool {
        matches!(self.kind, SlotKind::Count(_))
    }

    pub fn is_tag(&self) -> bool {
        matches!(self.kind, SlotKind::Tag)
    }

    pub fn is_maximum(&self) -> bool {
        matches!(self.kind, SlotKind::Peak { .. } | SlotKind::Extreme { .. } | SlotKind::Widest(..))
    }

    pub fn is_widest(&self) -> bool {
        matches!(self.kind, SlotKind::Widest(..))
    }

    /// Whether it measures `Int`s.
    pub fn is_word(&self) -> bool {
        Side::BOTH.iter().any(|side| self.family() == Some(side.family()))
    }

    pub fn is_below(&self) -> bool {
        self.family() == Some(Side::Below.family())
    }

    /// Whether it is one side of a value that is an `Int`.
    pub fn is_int(&self) -> bool {
        matches!(self.kind, SlotKind::Extreme { is_whole: true, .. })
    }

    /// Whether both count constructors of one family.
    pub fn is_count_beside(&self, other: &Slot) -> bool {
        matches!((&self.kind, &other.kind), (SlotKind::Count(own), SlotKind::Count(others)) if own == others)
    }

    pub fn family(&self) -> Option<Family> {
        match self.kind {
            SlotKind::Count(family) | SlotKind::Peak { family, .. } | SlotKind::Widest(family, _) => Some(family),
            SlotKind::Extreme { side, .. } => Some(side.family()),
            SlotKind::Tag => None,
        }
    }
}

impl Signature {
    /// Facts speak of the cost of a call as the output in this slot.
    pub fn cost_slot(&self) -> usize {
        self.outputs.slots.len()
    }

    pub fn of(function: &Function, layouts: &mut Layouts) -> Result<Signature, Limit> {
        let params = function.param_types().map(|ty| layouts.of(ty)).collect::<Result<_, _>>()?;
        let result = layouts.of(&function.result)?;
        Ok(Signature {
            inputs: Slots::new(params, layouts, |param| !function.matches(function.params[param])),
            outputs: Slots::new(vec![result], layouts, |_| true),
        })
    }
}

impl Slots {
    /// A proof considers each of them in turn.
    const MAX_ALIKE: usize = 8;

    /// Accumulators also have a widest of their own, since they may swap places while another argument is used up.
    fn new(ids: Vec<LayoutId>, layouts: &Layouts, is_accumulator: impl Fn(usize) -> bool) -> Slots {
        let mut slots = vec![];
        let mut alike: BTreeMap<Family, Vec<usize>> = BTreeMap::new();
        for (value, &id) in ids.iter().enumerate() {
            let first = slots.len();
            for &dimension in &layouts[id].dimensions {
                if let Dimension::Count { family, peak: None, .. } | Dimension::Peak { family, .. } = dimension {
                    alike.entry(family).or_default().push(slots.len());
                }
                if let Dimension::Extreme(side) = dimension {
                    alike.entry(side.family()).or_default().push(slots.len());
                }
                let kind = match dimension {
                    Dimension::Extreme(side) => SlotKind::Extreme { side, is_whole: layouts[id].is_int() },
                    Dimension::Count { family, .. } => SlotKind::Count(family),
                    Dimension::Peak { family, total, elements } => {
                        SlotKind::Peak { family, total: first + total, elements: elements.map(|it| first + it) }
                    }
                    Dimension::Tag => SlotKind::Tag,
                };
                slots.push(Slot { value, kind });
            }
        }
        let mut alike: Vec<_> = alike.into_iter().filter(|(family, _)| family.is_simple).collect();
        alike.retain(|(_, all)| !all.iter().all(|&it| slots[it].is_int()));
        // The order of families depends on the rest of the program, and would decide which proof is found.
        alike.sort_by_key(|(_, all)| all[0]);
        for (family, all) in alike {
            let accumulators: Vec<usize> = all.iter().copied().filter(|&it| is_accumulator(slots[it].value)).collect();
            let sets = if accumulators == all { vec![all] } else { vec![all, accumulators] };
            for members in sets.into_iter().filter(|members| (2..=Self::MAX_ALIKE).contains(&members.len())) {
                slots.push(Slot { value: slots[members[0]].value, kind: SlotKind::Widest(family, members) });
            }
        }
        Slots { layouts: ids, slots }
    }

    pub fn has_ints(&self) -> bool {
        self.slots.iter().any(Slot::is_word)
    }

    /// The places of the values that are `Int`s.
    pub fn ints(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().filter(|slot| slot.is_int() && !slot.is_below()).map(|slot| slot.value)
    }

    /// The first slot of the value at this place. That of an `Int` is how far it is above zero.
    pub fn first_of(&self, value: usize) -> usize {
        self.slots.iter().position(|slot| slot.value == value).expect("the value has slots")
    }

    /// The first count of each value that has one.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        (0..self.layouts.len())
            .filter_map(move |value| self.slots.iter().position(|it| it.value == value && it.is_count()))
    }

    /// `slot`, and those that are never below it.
    pub fn at_least(&self, slot: usize) -> impl Iterator<Item = usize> {
        let total = if let SlotKind::Peak { total, .. } = self.slots[slot].kind { Some(total) } else { None };
        let covers = move |&at: &usize| matches!(&self.slots[at].kind, SlotKind::Widest(_, all) if all.contains(&slot));
        [slot].into_iter().chain(total).chain((0..self.slots.len()).filter(covers))
    }

    /// Each total that is at most the product of two other slots, and those slots.
    pub fn products(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        self.slots.iter().enumerate().filter_map(|(peak, slot)| match slot.kind {
            SlotKind::Peak { total, elements, .. } => Some((total, [elements?, peak])),
            _ => None,
        })
    }

    /// A bound on a slot that mentions only counts. There is none on an `Int`.
    pub fn in_counts(&self, slot: usize) -> Option<Polynomial> {
        match &self.slots[slot].kind {
            SlotKind::Count(_) => Some(Polynomial::variable(slot)),
            SlotKind::Tag => Some(Polynomial::constant(1u8)),
            SlotKind::Peak { total, .. } => Some(Polynomial::variable(*total)),
            SlotKind::Widest(_, members) => members.iter().map(|&member| self.in_counts(member)).sum(),
            SlotKind::Extreme { .. } => None,
        }
    }
}
