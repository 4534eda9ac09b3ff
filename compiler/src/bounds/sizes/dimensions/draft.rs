//! Chooses the dimensions of one family of types, given those of the types inside it.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::layout::{ConstructorLayout, Dimension, Family, FamilyName, Flow, Kind, Layout, LayoutId, Side};
use crate::bounds::charges;
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::tuning::{CLOSURE_DIMENSIONS, FLAT_DIMENSIONS, RECURSIVE_DIMENSIONS};

/// The types of one family share their dimensions: the finest that are few enough.
pub fn lay_out(known: &[Layout], members: &[LayoutId]) -> Result<Vec<Layout>, Limit> {
    let recursive_shapes = members.iter().flat_map(|&id| &known[id].shapes).filter(|it| it.recursive).count();
    let family = Family { name: FamilyName::Types(known[members[0]].content.0), is_simple: recursive_shapes == 1 };
    // The `Int`s of other recursive types, such as the heights of a tree, seldom bound a loop and slow every proof.
    let keeps_words = members.iter().all(|&id| known[id].kind == Kind::List) || recursive_shapes == 0;
    let draft = Draft { keeps_words, ..Draft::new(known, members, family, recursive_shapes > 0) };
    let (finest, most) = match draft.is_recursive {
        // Facts about many kinds of closure, each on its own, lose how many there are in all.
        true if recursive_shapes > 3 && members.iter().any(|&id| known[id].kind == Kind::Closure) => {
            (Grain::Families, CLOSURE_DIMENSIONS)
        }
        true => (Grain::Places, RECURSIVE_DIMENSIONS),
        false => (Grain::Tags, FLAT_DIMENSIONS),
    };
    let mut grains = [Grain::Tags, Grain::Places, Grain::Families].into_iter().filter(|&grain| grain >= finest);
    let fitting = grains.find_map(|it| {
        draft.clone().at(it).ok().filter(|it| it[0].dimensions.len() - extremes(&it[0].dimensions) <= most)
    });
    fitting.map_or_else(|| draft.at(Grain::Whole), Ok)
}

fn extremes(dimensions: &[Dimension]) -> usize {
    dimensions.iter().filter(|dimension| matches!(dimension, Dimension::Extreme(_))).count()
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
    Side(Side),
}

/// The layouts of a family, while their dimensions are being collected.
#[derive(Clone)]
struct Draft<'a> {
    known: &'a [Layout],
    members: &'a [LayoutId],
    inside: FxHashSet<LayoutId>,
    family: Family,
    is_recursive: bool,
    keeps_words: bool,
    dimensions: Vec<Dimension>,
    keys: FxHashMap<Key, usize>,
    spans: FxHashMap<LayoutId, u64>,
    /// The most that a comparison spends on one value of the family.
    visit: u64,
}

impl<'a> Draft<'a> {
    /// Telling more constructors apart seldom helps a proof, and slows each one down.
    const MAX_TAGS: usize = 8;
    /// Further `Int`s share one dimension for each side.
    const MAX_EXTREMES: usize = 12;

    fn new(known: &'a [Layout], members: &'a [LayoutId], family: Family, is_recursive: bool) -> Self {
        let inside = members.iter().copied().filter(|_| is_recursive).collect();
        let (dimensions, keys, spans) = Default::default();
        Draft { known, members, inside, family, is_recursive, keeps_words: false, dimensions, keys, spans, visit: 0 }
    }

    fn at(mut self, grain: Grain) -> Result<Vec<Layout>, Limit> {
        let (known, mut overhead) = (self.known, 0);
        let mut layouts: Vec<Layout> = self.members.iter().map(|&id| known[id].clone()).collect();
        self.visit = layouts.iter().map(|layout| self.cost_of_visit(layout)).max().unwrap_or(0);
        for (&id, layout) in self.members.iter().zip(&mut layouts) {
            for (constructor, shape) in layout.shapes.iter_mut().enumerate() {
                shape.own = self.own_dimension(id, constructor, grain)?;
                for (field, &inner) in shape.fields.iter().enumerate() {
                    overhead = overhead.max(known[inner].overhead);
                    shape.flows.extend(self.flows(id, constructor, field, grain));
                }
            }
            overhead = overhead.max(self.span(id)?);
            layout.compared = self.visit.saturating_mul(self.span(id)?.max(1));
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

    /// What a comparison spends on one value of the family, and on the parts of its fields that no count pays for.
    fn cost_of_visit(&self, layout: &Layout) -> u64 {
        let field = |id: &LayoutId| if self.inside.contains(id) { 0 } else { self.known[*id].compared };
        let shape = |(index, shape): (usize, &ConstructorLayout)| {
            let own = charges::compare_constructor(index, layout.shapes.len(), shape.fields.len(), self.is_recursive);
            shape.fields.iter().map(field).fold(own, u64::saturating_add)
        };
        layout.shapes.iter().enumerate().map(shape).max().unwrap_or(charges::COMPARE_WORDS)
    }

    fn own_dimension(&mut self, id: LayoutId, constructor: usize, grain: Grain) -> Result<Option<usize>, Limit> {
        let (known, own) = (self.known, Key::Constructor(id, constructor));
        let shapes = &known[id].shapes;
        if shapes[constructor].recursive {
            let calls = self.spans_of_fields(&shapes[constructor])?;
            let key = if grain <= Grain::Places { own } else { Key::Constructors };
            return Ok(Some(self.count(key, self.family, calls, calls.saturating_mul(self.visit))));
        }
        let is_choice = !self.is_recursive && grain < Grain::Whole && (2..=Self::MAX_TAGS).contains(&shapes.len());
        Ok(is_choice.then(|| self.dimension(own, Dimension::Tag)))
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
                Dimension::Count { family, calls, compared, peak } => {
                    let (key, has_peak) = match grain {
                        Grain::Tags | Grain::Places => (place, self.is_recursive || peak.is_some()),
                        Grain::Families => (Key::Family(family), self.is_recursive),
                        Grain::Whole => (Key::Fields, false),
                    };
                    let total = self.count(key, family, calls, compared);
                    flows.push(Flow { field, from, to: total });
                    if has_peak {
                        let elements = self.elements(of, constructor, field, peak).filter(|_| grain <= Grain::Places);
                        flows.push(Flow { field, from: peak.unwrap_or(from), to: self.peak(total, elements) });
                    }
                }
                Dimension::Extreme(side) if self.keeps_words => {
                    let key = if extremes(&self.dimensions) < Self::MAX_EXTREMES { place } else { Key::Side(side) };
                    flows.push(Flow { field, from, to: self.dimension(key, dimension) });
                }
                Dimension::Tag | Dimension::Peak { .. } | Dimension::Extreme(_) => {}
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

    fn count(&mut self, key: Key, family: Family, least_calls: u64, least_compared: u64) -> usize {
        let index = self.dimension(key, Dimension::Count { family, calls: 0, compared: 0, peak: None });
        if let Dimension::Count { calls, compared, .. } = &mut self.dimensions[index] {
            (*calls, *compared) = (least_calls.max(*calls), least_compared.max(*compared));
        }
        index
    }

    /// The count of what a peak ranges over: the constructors that have this field, or what the field's own `peak` does.
    fn elements(&self, of: LayoutId, constructor: usize, field: usize, peak: Option<usize>) -> Option<usize> {
        let shape = &self.known[of].shapes[constructor];
        let key = match peak.map(|peak| self.known[shape.fields[field]].dimensions[peak]) {
            None if shape.recursive => Key::Constructor(of, constructor),
            Some(Dimension::Peak { elements, .. }) => Key::Field { of, constructor, field, dimension: elements? },
            _ => return None,
        };
        self.keys.get(&key).copied()
    }

    fn peak(&mut self, total: usize, elements: Option<usize>) -> usize {
        let next = self.dimensions.len();
        let Dimension::Count { family, peak, .. } = &mut self.dimensions[total] else { unreachable!("a count peaks") };
        let (family, index) = (*family, *peak.get_or_insert(next));
        if index == next {
            self.dimensions.push(Dimension::Peak { family, total, elements });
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

    fn spans_of_fields(&mut self, shape: &ConstructorLayout) -> Result<u64, Limit> {
        shape.fields.iter().try_fold(0u64, |sum, &field| sum.checked_add(self.span(field)?).ok_or(Limit::Types))
    }
}
