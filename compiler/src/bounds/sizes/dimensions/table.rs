//! The layout of every type that the analysis has met.

use std::cell::RefCell;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::captures::CaptureWeights;
use super::draft;
use super::layout::{ConstructorLayout, Dimension, Kind, Layout, LayoutId, Side};
use crate::bounds::sizes::content::{Content, Contents, Description};
use crate::bounds::sizes::limits::{self, Limit};
use crate::ir::{Components, DataGroups, DataId, Notation, Program, Type};

pub struct Layouts<'a> {
    program: &'a Program,
    data_groups: DataGroups,
    captures: CaptureWeights,
    contents: Rc<RefCell<Contents>>,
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
    pub fn new(program: &'a Program, contents: Rc<RefCell<Contents>>) -> Self {
        let data_groups = DataGroups::of(&program.data);
        let captures = CaptureWeights::of(program);
        Layouts { program, data_groups, captures, contents, ids: FxHashMap::default(), layouts: vec![] }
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
                shapes.push(ConstructorLayout { fields, recursive, weights, ..ConstructorLayout::default() });
            }
            // A parameter that no field holds can still make a declaration recursive.
            let mut next = ty.parts().iter().map(|it| self.intern(it, &mut found)).collect::<Result<Vec<_>, _>>()?;
            next.extend(shapes.iter().flat_map(|shape| &shape.fields));
            self.layouts[first + successors.len()].shapes = shapes;
            successors.push(next.into_iter().filter_map(move |id| id.0.checked_sub(first)));
        }
        for mut members in Components::of(successors.into_iter()).members {
            // Or the order of the dimensions, and so which proof is found, would depend on the type that was met first.
            members.sort_by_key(|&member| &found[member]);
            let ids: Vec<_> = members.iter().map(|member| LayoutId(first + member)).collect();
            self.name(&ids, members.iter().map(|&member| &found[member]));
            self.lay_out(&ids)?;
            if found[members[0]] == Type::Int {
                self.layouts[first + members[0]].dimensions = Side::BOTH.map(Dimension::Extreme).into();
            }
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

    /// Gives a family its content, which its layouts follow from.
    fn name<'t>(&mut self, members: &[LayoutId], types: impl Iterator<Item = &'t Type>) {
        members.iter().zip(0..).for_each(|(id, place)| self.layouts[id.0].content = (Content::OWN, place));
        let mut out = Description::default();
        for (id, ty) in members.iter().zip(types) {
            let data = if let Type::Data(data, _) = ty { Some(&self.program[*data]) } else { None };
            let layout = &mut self.layouts[id.0];
            layout.kind = match (ty, data) {
                (Type::Int, _) => Kind::Int,
                (Type::Char, _) => Kind::Char,
                (Type::Data(DataId::BOOL, _), _) => Kind::Bool,
                (Type::Data(DataId::NAT, _), _) => Kind::Nat,
                (Type::Data(DataId::LIST, _), _) => Kind::List,
                (Type::Data(DataId::OPTION, _), _) => Kind::Option,
                (_, Some(data)) if data.notation == Notation::Map => Kind::Map,
                (_, Some(data)) if data.closure => Kind::Closure,
                _ => Kind::Other,
            };
            out.word(layout.kind as u8);
            out.text(data.map_or("", |it| &it.name));
            out.count(layout.shapes.len());
            for shape in &self.layouts[id.0].shapes {
                out.word(shape.recursive);
                out.count(shape.fields.len());
                for (field, &weight) in shape.fields.iter().zip(&shape.weights) {
                    let (family, place) = self.layouts[field.0].content;
                    out.member(family, place);
                    out.count(weight);
                }
            }
        }
        let content = self.contents.borrow_mut().name(out);
        members.iter().for_each(|id| self.layouts[id.0].content.0 = content);
    }

    fn lay_out(&mut self, members: &[LayoutId]) -> Result<(), Limit> {
        let layouts = draft::lay_out(&self.layouts, members)?;
        let mut ascending = members.to_vec();
        ascending.sort();
        let ascending: Rc<[LayoutId]> = ascending.into();
        for (id, layout) in members.iter().zip(layouts) {
            self.layouts[id.0] = Layout { members: ascending.clone(), ..layout };
        }
        Ok(())
    }
}
