//! How the values of each type are stored.
//!
//! A value is a row of slots: none for a unit, one for a word, a sum or a closure, and those of its parts for a pair or
//! a box. Sums that nest to the right share one slot, so each constructor of a data type is a single kind of cell.

use std::mem;
use std::rc::Rc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use crate::deep;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::flat::{BUILT_IN_TAGS, Field, Kind, KindId, Label};
use crate::engines::compiled::optimiser::types::{Type, TypeId, Types};

/// The most slots in a value. Types can double with each definition.
const MAX_SLOTS: usize = 1000;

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
    /// The strongly connected component of each type.
    components: Vec<usize>,
    slots: Vec<Option<Rc<[TypeId]>>>,
    spines: Vec<Option<Spine>>,
    sides: Vec<Option<Sides>>,
}

impl Layouts {
    pub fn new(types: Types) -> Result<Layouts, Unsupported> {
        let count = types.len();
        let roots: Vec<_> = (0..count).filter(|ty| types.root(*ty) == *ty).collect();
        let mut layouts = Layouts {
            components: components(&types, &roots),
            types,
            kinds: Vec::new(),
            kind_ids: FxHashMap::default(),
            slots: vec![None; count],
            spines: vec![None; count],
            sides: vec![None; count],
        };
        for tag in BUILT_IN_TAGS {
            layouts.intern(Kind { label: Label::Tag(tag), fields: Vec::new() })?;
        }
        let mut entered = vec![false; count];
        roots.iter().try_for_each(|ty| layouts.find_slots(*ty, &mut entered).map(drop))?;
        // A cycle of sums is cut where it is first entered. Entering as the program does cuts it between constructors.
        entered.fill(false);
        for ty in layouts.types.matched.clone().iter().chain(&roots) {
            layouts.find_spine(*ty, &mut entered);
        }
        roots.iter().try_for_each(|ty| layouts.find_sides(*ty))?;
        Ok(layouts)
    }

    /// The type of each slot in a value of `ty`.
    pub fn slots(&self, ty: TypeId) -> &[TypeId] {
        self.slots[self.types.root(ty)].as_ref().expect("every type has slots")
    }

    /// Whether a slot of this type may refer to a cell.
    pub fn is_pointer(&self, slot: TypeId) -> bool {
        matches!(self.types.get(slot), Type::Arrow(..)) || self.spines[slot].is_some_and(|spine| spine.has_cells)
    }

    pub fn sides(&self, sum: TypeId) -> Sides {
        self.sides[self.types.root(sum)].expect("every sum has sides")
    }

    /// The kind of a value of type `owner` whose fields are the slots of `contents`.
    pub fn kind(&mut self, label: Label, owner: TypeId, contents: &[TypeId]) -> Result<KindId, Unsupported> {
        let owner = self.components[self.types.root(owner)];
        let fields = contents.iter().flat_map(|ty| self.slots(*ty)).map(|slot| match self.is_pointer(*slot) {
            false => Field::Plain,
            true if self.components[*slot] == owner => Field::Recursive,
            true => Field::Pointer,
        });
        self.intern(Kind { label, fields: fields.collect() })
    }

    fn intern(&mut self, kind: Kind) -> Result<KindId, Unsupported> {
        let next = KindId::try_from(self.kinds.len()).map_err(|_| Unsupported::TooLarge)?;
        Ok(*self.kind_ids.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            next
        }))
    }

    fn find_slots(&mut self, ty: TypeId, entered: &mut [bool]) -> Result<Rc<[TypeId]>, Unsupported> {
        let ty = self.types.root(ty);
        if mem::replace(&mut entered[ty], true) {
            // A type that is still being visited holds itself with no sum in between, so it has no finite size.
            return self.slots[ty].clone().ok_or(Unsupported::Untyped);
        }
        let slots: Rc<[TypeId]> = deep(|| match self.types.get(ty) {
            Type::Unknown | Type::Unit => Ok([].into()),
            Type::Opaque | Type::Word | Type::Sum(..) | Type::Arrow(..) => Ok([ty].into()),
            Type::Bang(contents) => self.find_slots(contents, entered),
            Type::Pair(a, b) => Ok([self.find_slots(a, entered)?, self.find_slots(b, entered)?].concat().into()),
        })?;
        if slots.len() > MAX_SLOTS {
            return Err(Unsupported::TooLarge);
        }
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

    fn find_sides(&mut self, ty: TypeId) -> Result<(), Unsupported> {
        if let (Type::Sum(left, right), Some(Spine { height, .. })) = (self.types.get(ty), self.spines[ty]) {
            let left = self.kind(Label::Tag(height), ty, &[left])?;
            let right = (height == 1).then(|| self.kind(Label::Tag(0), ty, &[right])).transpose()?;
            self.sides[ty] = Some(Sides { left, right });
        }
        Ok(())
    }
}

fn components(types: &Types, roots: &[TypeId]) -> Vec<usize> {
    let edges = roots.iter().flat_map(|&ty| {
        let parts = match types.get(ty) {
            Type::Bang(contents) => Some([contents, contents]),
            Type::Pair(first, second) | Type::Sum(first, second) => Some([first, second]),
            _ => None,
        };
        parts.into_iter().flatten().map(move |part| (ty, types.root(part)))
    });
    let mut components = vec![usize::MAX; types.len()];
    for (number, component) in kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges)).iter().enumerate() {
        component.iter().for_each(|node| components[node.index()] = number);
    }
    components
}
