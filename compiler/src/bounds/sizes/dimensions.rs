//! The dimensions of a type: the numbers by which its values are measured.
//!
//! A `List String` has three: its length, the total length of its strings, and the length of the longest. Each
//! dimension of a value follows from its constructor and the dimensions of its fields.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::captures::CaptureWeights;
use super::effort::Effort;
use super::limits::{self, Limit};
use crate::ir::{Components, DataGroups, Program, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LayoutId(usize);

/// Types that lead to each other, like `Rose` and `List Rose`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family {
    first: usize,
    /// It has one recursive constructor, so that a single number is the size of a value.
    pub is_simple: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Dimension {
    /// How many recursive constructors there are at some places. Each costs a traversal at most `calls` calls.
    Count { family: Family, calls: u64, peak: Option<usize> },
    /// The most that any one element adds to the count `total`.
    Peak { family: Family, total: usize },
    /// 1 if the value has a certain constructor at a certain place, and otherwise 0.
    Tag,
}

/// A dimension of a field that goes into one of the whole: by `max` if that is a peak, and otherwise by `+`.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    pub field: usize,
    pub from: usize,
    pub to: usize,
}

/// A constructor. A tuple has one.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub fields: Vec<LayoutId>,
    /// The dimension to which the constructor itself adds 1.
    pub own: Option<usize>,
    pub flows: Vec<Flow>,
    recursive: bool,
    /// How often each field counts.
    weights: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub dimensions: Vec<Dimension>,
    pub shapes: Vec<Shape>,
    /// The calls that a traversal of the value, or of one inside it, makes beyond those that the counts pay for.
    pub overhead: u64,
    pub is_recursive: bool,
}

impl Layout {
    pub fn has_size(&self) -> bool {
        self.dimensions.iter().any(|dimension| !matches!(dimension, Dimension::Tag))
    }
}

pub struct Layouts<'a> {
    program: &'a Program,
    data_groups: DataGroups,
    captures: CaptureWeights,
    effort: Effort,
    ids: FxHashMap<Type, LayoutId>,
    layouts: Vec<Layout>,
}

impl Index<LayoutId> for Layouts<'_> {
    type Output = Layout;

    fn index(&self, id: LayoutId) -> &Layout {
        &self.layouts[id.0]
    }
}

impl<'a> Layouts<'a> {
    pub fn new(program: &'a Program, effort: Effort) -> Self {
        let data_groups = DataGroups::of(&program.data);
        let captures = if effort == Effort::Thorough { CaptureWeights::of(program) } else { CaptureWeights::default() };
        Layouts { program, data_groups, captures, effort, ids: FxHashMap::default(), layouts: vec![] }
    }

    pub fn of(&mut self, ty: &Type) -> Result<LayoutId, Limit> {
        if let Some(&id) = self.ids.get(ty) {
            return Ok(id);
        }
        let first = self.layouts.len();
        self.add_all_within(ty).inspect_err(|_| {
            self.layouts.truncate(first);
            self.ids.retain(|_, id| id.0 < first);
        })
    }

    fn add_all_within(&mut self, ty: &Type) -> Result<LayoutId, Limit> {
        let first = self.layouts.len();
        let (mut found, mut successors) = (vec![], vec![]);
        let root = self.intern(ty, &mut found)?;
        while let Some(ty) = found.get(successors.len()).cloned() {
            let mut shapes = vec![];
            for (constructor, (fields, recursive)) in self.constructors(&ty).into_iter().enumerate() {
                let weights = (0..fields.len()).map(|field| self.captures.get(&ty, constructor, field)).collect();
                let fields = fields.iter().map(|field| self.intern(field, &mut found)).collect::<Result<_, _>>()?;
                shapes.push(Shape { fields, recursive, weights, ..Shape::default() });
            }
            // A parameter that no field holds can still make a declaration recursive.
            let mut next = ty.parts().iter().map(|it| self.intern(it, &mut found)).collect::<Result<Vec<_>, _>>()?;
            next.extend(shapes.iter().flat_map(|shape| &shape.fields));
            self.layouts[first + successors.len()].shapes = shapes;
            successors.push(next.into_iter().filter_map(move |id| id.0.checked_sub(first)));
        }
        for members in Components::of(successors.into_iter()).members {
            self.lay_out(&members.iter().map(|member| LayoutId(first + member)).collect::<Vec<_>>())?;
        }
        Ok(root)
    }

    fn intern(&mut self, ty: &Type, found: &mut Vec<Type>) -> Result<LayoutId, Limit> {
        if ty.is_too_large() || self.layouts.len() >= limits::TYPES {
            return Err(Limit::Types);
        }
        Ok(*self.ids.entry(ty.clone()).or_insert_with(|| {
            found.push(ty.clone());
            self.layouts.push(Layout::default());
            LayoutId(self.layouts.len() - 1)
        }))
    }

    /// The fields of each constructor, and whether it is declared with one that leads back to its type.
    fn constructors(&self, ty: &Type) -> Vec<(Vec<Type>, bool)> {
        let Type::Data(id, args) = ty else {
            return if let Type::Tuple(parts) = ty { vec![(parts.to_vec(), false)] } else { vec![] };
        };
        let data = &self.program[*id];
        let leads_back = |field: &Type| field.mentions().any(|other| self.data_groups.together(*id, other));
        let constructors = data.constructors.iter().enumerate();
        constructors.map(|(index, it)| (data.fields(index, args), it.fields.iter().any(leads_back))).collect()
    }

    /// The types of one family share their dimensions: the finest that are few enough.
    fn lay_out(&mut self, members: &[LayoutId]) -> Result<(), Limit> {
        let recursive_shapes = members.iter().flat_map(|&id| &self[id].shapes).filter(|it| it.recursive).count();
        let family = Family { first: members[0].0, is_simple: recursive_shapes == 1 };
        let draft = Draft::new(self, members, family, recursive_shapes > 0);
        let (finest, most) = match (draft.is_recursive, self.effort) {
            (true, Effort::Quick) => (Grain::Families, 16),
            (true, Effort::Thorough) => (Grain::Places, 16),
            (false, _) => (Grain::Tags, 32),
        };
        let mut grains = [Grain::Tags, Grain::Places, Grain::Families].into_iter().filter(|&grain| grain >= finest);
        let fitting = grains.find_map(|it| draft.clone().at(it).ok().filter(|it| it[0].dimensions.len() <= most));
        let layouts = fitting.map_or_else(|| draft.at(Grain::Whole), Ok)?;
        members.iter().zip(layouts).for_each(|(id, layout)| self.layouts[id.0] = layout);
        Ok(())
    }
}

/// What a layout tells apart, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grain {
    /// Every place, and the constructors of the fields too.
    Tags,
    Places,
    Families,
    /// Only its own recursive constructors from all others.
    Whole,
}

/// Sources with the same key are added into one dimension.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Constructor(LayoutId, usize),
    Constructors,
    Field { of: LayoutId, constructor: usize, field: usize, dimension: usize },
    Family(Family),
    Fields,
}

/// The layouts of a family, while their dimensions are being collected.
#[derive(Clone)]
struct Draft<'a> {
    known: &'a Layouts<'a>,
    members: &'a [LayoutId],
    inside: FxHashSet<LayoutId>,
    family: Family,
    is_recursive: bool,
    dimensions: Vec<Dimension>,
    keys: FxHashMap<Key, usize>,
    spans: FxHashMap<LayoutId, u64>,
}

impl<'a> Draft<'a> {
    /// Telling more constructors apart seldom helps a proof, and slows each one down.
    const MAX_TAGS: usize = 8;

    fn new(known: &'a Layouts, members: &'a [LayoutId], family: Family, is_recursive: bool) -> Self {
        let inside = members.iter().copied().filter(|_| is_recursive).collect();
        let (dimensions, keys, spans) = Default::default();
        Draft { known, members, inside, family, is_recursive, dimensions, keys, spans }
    }

    fn at(mut self, grain: Grain) -> Result<Vec<Layout>, Limit> {
        let (known, mut overhead) = (self.known, 0);
        let mut layouts: Vec<Layout> = self.members.iter().map(|&id| known[id].clone()).collect();
        for (&id, layout) in self.members.iter().zip(&mut layouts) {
            for (constructor, shape) in layout.shapes.iter_mut().enumerate() {
                shape.own = self.own_dimension(id, constructor, grain)?;
                for (field, &inner) in shape.fields.iter().enumerate() {
                    overhead = overhead.max(known[inner].overhead);
                    shape.flows.extend(self.flows(id, constructor, field, grain));
                }
            }
            overhead = overhead.max(self.span(id)?);
        }
        for layout in &mut layouts {
            for shape in &mut layout.shapes {
                for field in (0..shape.fields.len()).filter(|&field| self.inside.contains(&shape.fields[field])) {
                    let flows = (0..self.dimensions.len()).map(|it| Flow { field, from: it, to: it });
                    shape.flows.extend(flows.flat_map(|flow| std::iter::repeat_n(flow, shape.weights[field])));
                }
            }
            (layout.dimensions, layout.overhead) = (self.dimensions.clone(), overhead);
            layout.is_recursive = self.is_recursive;
        }
        Ok(layouts)
    }

    fn own_dimension(&mut self, id: LayoutId, constructor: usize, grain: Grain) -> Result<Option<usize>, Limit> {
        let (known, own) = (self.known, Key::Constructor(id, constructor));
        let shapes = &known[id].shapes;
        if shapes[constructor].recursive {
            let calls = self.spans_of_fields(&shapes[constructor])?;
            let key = if grain <= Grain::Places { own } else { Key::Constructors };
            return Ok(Some(self.count(key, self.family, calls)));
        }
        let has_size = || shapes.iter().flat_map(|shape| &shape.fields).any(|&field| known[field].has_size());
        let is_choice = !self.is_recursive && grain < Grain::Whole && (2..=Self::MAX_TAGS).contains(&shapes.len());
        let is_tagged = is_choice && (known.effort == Effort::Thorough || has_size());
        Ok(is_tagged.then(|| self.dimension(own, Dimension::Tag)))
    }

    /// A field of the family itself has no dimensions yet, and gets its flows later.
    fn flows(&mut self, of: LayoutId, constructor: usize, field: usize, grain: Grain) -> Vec<Flow> {
        let (known, mut flows) = (self.known, vec![]);
        for (from, &dimension) in known[known[of].shapes[constructor].fields[field]].dimensions.iter().enumerate() {
            let place = Key::Field { of, constructor, field, dimension: from };
            match dimension {
                Dimension::Tag if grain == Grain::Tags => {
                    flows.push(Flow { field, from, to: self.dimension(place, dimension) });
                }
                Dimension::Count { family, calls, peak } => {
                    let (key, has_peak) = match grain {
                        Grain::Tags | Grain::Places => (place, self.is_recursive || peak.is_some()),
                        Grain::Families => (Key::Family(family), self.is_recursive),
                        Grain::Whole => (Key::Fields, false),
                    };
                    let total = self.count(key, family, calls);
                    flows.push(Flow { field, from, to: total });
                    if has_peak && known.effort == Effort::Thorough {
                        flows.push(Flow { field, from: peak.unwrap_or(from), to: self.peak(total) });
                    }
                }
                Dimension::Tag | Dimension::Peak { .. } => {}
            }
        }
        flows
    }

    fn dimension(&mut self, key: Key, new: Dimension) -> usize {
        *self.keys.entry(key).or_insert_with(|| {
            self.dimensions.push(new);
            self.dimensions.len() - 1
        })
    }

    fn count(&mut self, key: Key, family: Family, least_calls: u64) -> usize {
        let index = self.dimension(key, Dimension::Count { family, calls: 0, peak: None });
        if let Dimension::Count { calls, .. } = &mut self.dimensions[index] {
            *calls = least_calls.max(*calls);
        }
        index
    }

    fn peak(&mut self, total: usize) -> usize {
        let next = self.dimensions.len();
        let Dimension::Count { family, peak, .. } = &mut self.dimensions[total] else { unreachable!("a count peaks") };
        let (family, index) = (*family, *peak.get_or_insert(next));
        if index == next {
            self.dimensions.push(Dimension::Peak { family, total });
        }
        index
    }

    /// The most values of the family that a traversal visits from one of type `id`, up to recursive constructors.
    fn span(&mut self, id: LayoutId) -> Result<u64, Limit> {
        if !self.inside.contains(&id) {
            return Ok(0);
        }
        if let Some(&span) = self.spans.get(&id) {
            return Ok(span);
        }
        let mut below = 0;
        for shape in self.known[id].shapes.iter().filter(|shape| !shape.recursive) {
            below = below.max(deep(|| self.spans_of_fields(shape))?);
        }
        let span = below.checked_add(1).ok_or(Limit::Types)?;
        self.spans.insert(id, span);
        Ok(span)
    }

    fn spans_of_fields(&mut self, shape: &Shape) -> Result<u64, Limit> {
        shape.fields.iter().try_fold(0u64, |sum, &field| sum.checked_add(self.span(field)?).ok_or(Limit::Types))
    }
}
