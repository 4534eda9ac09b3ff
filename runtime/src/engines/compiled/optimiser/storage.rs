//! How the values of each type are stored.
//!
//! A value is a row of slots: none for a unit, one for a word, a sum or a closure, and those of its parts for a pair or
//! a box. Sums that nest to the right share one slot, so each constructor of a data type is a single kind of cell. A
//! pair that would be wide is kept in a cell, and takes one slot.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::extents::{Contents, Extents};
use crate::deep;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::flat::{BUILT_IN_TAGS, Field, Kind, KindId, Label};
use crate::engines::compiled::optimiser::types::{Type, TypeId, Types};
use crate::engines::copies::{NodeId, Walks};

/// The most slots in a value. It bounds the work of moving one.
const MAX_SLOTS: usize = 32;

/// The kinds of a sum's two sides.
#[derive(Clone, Copy, Debug)]
pub struct Sides {
    pub left: KindId,
    /// `None` if the right side is a sum too, and `right` of a value is that same value.
    pub right: Option<KindId>,
}

/// A sum together with the sums that are nested to its right.
#[derive(Clone, Copy)]
struct Spine {
    /// The tag of `left`. It is 1 if the right side is a constructor.
    height: usize,
    has_cells: bool,
}

/// The layout of every type. The tables are indexed by the root of a type.
pub struct Layouts {
    pub types: Types,
    pub kinds: Vec<Kind>,
    kind_ids: FxHashMap<Kind, KindId>,
    /// The pairs that are kept in a cell, with its kind once that is known.
    cells: FxHashMap<TypeId, KindId>,
    extents: Extents,
    slots: Vec<Option<Rc<[TypeId]>>>,
    spines: Vec<Option<Spine>>,
    sides: Vec<Option<Sides>>,
}

impl Layouts {
    pub fn new(types: Types, walks: &Walks) -> Result<Layouts, Unsupported> {
        let count = types.len();
        let roots: Vec<_> = (0..count).filter(|ty| types.root(*ty) == *ty).collect();
        let mut layouts = Layouts {
            cells: FxHashMap::default(),
            extents: Extents::default(),
            types,
            kinds: Vec::new(),
            kind_ids: FxHashMap::default(),
            slots: vec![None; count],
            spines: vec![None; count],
            sides: vec![None; count],
        };
        for tag in BUILT_IN_TAGS {
            layouts.intern(Kind { label: Label::Tag(tag), fields: Vec::new(), rounds: 0 })?;
        }
        let mut entered = vec![false; count];
        roots.iter().try_for_each(|ty| layouts.find_slots(*ty, &mut entered).map(drop))?;
        // A cycle of sums is cut where it is first entered. Entering as the program does cuts it between constructors.
        entered.fill(false);
        for ty in layouts.types.matched.clone().iter().chain(&roots) {
            layouts.find_spine(*ty, &mut entered);
        }
        layouts.extents = Extents::of(&layouts, walks);
        roots.iter().try_for_each(|ty| layouts.find_kinds(*ty))?;
        Ok(layouts)
    }

    /// The type of each slot in a value of `ty`.
    pub fn slots(&self, ty: TypeId) -> &[TypeId] {
        self.slots[self.types.root(ty)].as_ref().expect("every type has slots")
    }

    /// Whether a slot of this type may refer to a cell.
    pub fn is_pointer(&self, slot: TypeId) -> bool {
        let is_always_one = matches!(self.types.get(slot), Type::Arrow(..) | Type::Pair(..));
        is_always_one || self.spines[self.types.root(slot)].is_some_and(|spine| spine.has_cells)
    }

    /// The kind of the cell that a pair of this type is kept in, if it is.
    pub fn cell(&self, pair: TypeId) -> Option<KindId> {
        self.cells.get(&self.types.root(pair)).copied()
    }

    /// Whether `right` of a value is that same value.
    pub fn shares_its_right_side(&self, sum: TypeId) -> bool {
        self.spines[self.types.root(sum)].is_some_and(|spine| spine.height > 1)
    }

    /// What a cell would hold that had the data of this walk in it.
    pub fn contents_of_walk(&self, walks: &Walks, node: NodeId) -> Contents {
        self.extents.contents(self, walks, &[node])
    }

    pub fn sides(&self, sum: TypeId) -> Sides {
        self.sides[self.types.root(sum)].expect("every sum has sides")
    }

    /// The kind of a cell whose fields are the slots of `contents`, and which no copy walks over.
    pub fn kind(&mut self, label: Label, contents: &[TypeId]) -> Result<KindId, Unsupported> {
        let fields = contents.iter().flat_map(|ty| self.slots(*ty)).map(|slot| match self.is_pointer(*slot) {
            false => Field::Plain,
            true => Field::Pointer { is_summed: false, detour: 0 },
        });
        self.intern(Kind { label, fields: fields.collect(), rounds: 0 })
    }

    /// The same for a side of the sum `owner`, or for the pair `owner`, which a copy may walk over.
    fn kind_of_data(&mut self, tag: usize, owner: (TypeId, usize), contents: &[TypeId]) -> Result<KindId, Unsupported> {
        match self.extents.of_cell(owner).cloned() {
            Some(Contents { fields, rounds }) if !fields.is_empty() => {
                self.intern(Kind { label: Label::Tag(tag), fields, rounds })
            }
            _ => self.kind(Label::Tag(tag), contents),
        }
    }

    pub fn intern(&mut self, kind: Kind) -> Result<KindId, Unsupported> {
        let next = KindId::try_from(self.kinds.len()).map_err(|_| Unsupported::TooLarge)?;
        Ok(*self.kind_ids.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            next
        }))
    }

    fn find_slots(&mut self, ty: TypeId, entered: &mut [bool]) -> Result<Rc<[TypeId]>, Unsupported> {
        let ty = self.types.root(ty);
        if let Some(slots) = &self.slots[ty] {
            return Ok(slots.clone());
        }
        let is_on_a_cycle = mem::replace(&mut entered[ty], true);
        let slots: Rc<[TypeId]> = deep(|| match self.types.get(ty) {
            Type::Unknown | Type::Unit => Ok([].into()),
            Type::Opaque | Type::Word | Type::Sum(..) | Type::Arrow(..) => Ok([ty].into()),
            Type::Bang(_) if is_on_a_cycle => Err(Unsupported::Untyped),
            Type::Bang(contents) => self.find_slots(contents, entered),
            Type::Pair(a, b) => {
                // A pair that holds itself, with no sum in between, has no values. A cell gives it a size all the same.
                if !is_on_a_cycle {
                    let slots = [self.find_slots(a, entered)?, self.find_slots(b, entered)?].concat();
                    if slots.len() <= MAX_SLOTS && !self.cells.contains_key(&ty) {
                        return Ok(slots.into());
                    }
                }
                self.cells.insert(ty, 0);
                Ok([ty].into())
            }
        })?;
        Ok(self.slots[ty].insert(slots).clone())
    }

    /// `None` if `ty` is not a sum, or if it closes a cycle of sums, as in `μn. 1 ⊕ n`.
    fn find_spine(&mut self, ty: TypeId, entered: &mut [bool]) -> Option<Spine> {
        let ty = self.types.root(ty);
        if let (Type::Sum(left, right), false) = (self.types.get(ty), mem::replace(&mut entered[ty], true)) {
            let rest = deep(|| self.find_spine(right, entered));
            let rest = rest.unwrap_or(Spine { height: 0, has_cells: !self.slots(right).is_empty() });
            let has_cells = rest.has_cells || !self.slots(left).is_empty();
            self.spines[ty] = Some(Spine { height: rest.height + 1, has_cells });
        }
        self.spines[ty]
    }

    fn find_kinds(&mut self, ty: TypeId) -> Result<(), Unsupported> {
        match (self.types.get(ty), self.spines[ty]) {
            (Type::Sum(left, right), Some(Spine { height, .. })) => {
                let left = self.kind_of_data(height, (ty, 0), &[left])?;
                let right = (height == 1).then(|| self.kind_of_data(0, (ty, 1), &[right])).transpose()?;
                self.sides[ty] = Some(Sides { left, right });
            }
            (Type::Pair(first, second), _) if self.cells.contains_key(&ty) => {
                let kind = self.kind_of_data(0, (ty, 0), &[first, second])?;
                self.cells.insert(ty, kind);
            }
            _ => {}
        }
        Ok(())
    }
}
