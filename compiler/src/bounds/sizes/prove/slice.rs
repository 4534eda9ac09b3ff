//! The sizes that bear on a question, by backward slicing (Weiser, 1981).
//!
//! A proof weighs only the inputs in its slice. So a field that a function only moves plays no part in the bound on
//! any other, and takes no time unless someone asks about it. A slice that is too small can lose a proof, but cannot
//! make a false one.

use std::rc::Rc;

use super::basis::{Basis, Port};
use crate::bounds::sizes::paths::{Form, Member, Origin, Size, is_widest};
use crate::bounds::sizes::signature::SlotKind;
use crate::bounds::sizes::tuning::LARGE_GROUP;

/// For each size, whether it is in the slice.
#[derive(Clone)]
pub struct Slice(Vec<bool>);

impl Slice {
    pub fn has_input(&self, member: &Member, slot: usize) -> bool {
        member.inputs[slot].variables().all(|size| self.0[size.0])
    }
}

impl Basis {
    /// What can decide which path is taken.
    pub fn tested(&self) -> &Slice {
        self.tested.get_or_init(|| {
            let nothing = Slice(vec![!self.is_sliced(); self.paths.sizes.len()]);
            self.close(nothing, self.paths.tested.clone())
        })
    }

    pub fn is_sliced(&self) -> bool {
        self.paths.members.len() <= LARGE_GROUP
    }

    /// What `forms` are made of, and what can decide which path is taken.
    pub fn slice<'f>(&self, forms: impl IntoIterator<Item = &'f Form>) -> Slice {
        self.close(self.tested().clone(), forms.into_iter().flat_map(Form::variables).collect())
    }

    pub fn slice_of_outputs(&self, outputs: impl IntoIterator<Item = Port>) -> Slice {
        self.close(self.tested().clone(), outputs.into_iter().flat_map(|output| self.parts_of(output)).collect())
    }

    /// The inputs of a member that one of its outputs, or its cost, may depend on.
    pub fn sources(&self, output: Port) -> Rc<[usize]> {
        self.sources.get_or(output, || {
            let member = &self.paths.members[output.member];
            let slice = self.is_sliced().then(|| self.slice_of_outputs([output]));
            (0..member.inputs.len())
                .filter(|&slot| slice.as_ref().is_none_or(|it| it.has_input(member, slot)))
                .collect()
        })
    }

    fn parts_of(&self, Port { member, slot }: Port) -> Vec<Size> {
        let paths = &self.paths;
        if slot < paths.members[member].signature.cost_slot() {
            return paths.members[member].exits.iter().flat_map(|(_, outputs)| outputs[slot].variables()).collect();
        }
        (0..paths.sizes.len()).map(Size).filter(|&size| paths[size].is_cost).collect()
    }

    fn close(&self, mut slice: Slice, mut pending: Vec<Size>) -> Slice {
        let mut outputs = vec![];
        while !pending.is_empty() {
            while let Some(size) = pending.pop() {
                if !std::mem::replace(&mut slice.0[size.0], true) {
                    self.follow(size, &mut outputs, &mut pending);
                }
            }
            for member in &self.paths.members {
                for (at, slot) in member.signature.inputs.slots.iter().enumerate() {
                    if let SlotKind::Widest(_, alike) = &slot.kind
                        && alike.iter().filter(|&&it| slice.has_input(member, it)).count() > 1
                        && !slice.has_input(member, at)
                    {
                        pending.extend(member.inputs[at].variables());
                    }
                }
            }
        }
        slice
    }

    /// Adds what `size` is made of to `pending`. `outputs` are those of the group that have been followed.
    fn follow(&self, size: Size, outputs: &mut Vec<Port>, pending: &mut Vec<Size>) {
        let (paths, definition) = (&self.paths, &self.paths[size]);
        pending.extend(definition.caps.iter().filter(|cap| !is_widest(size, cap)).flat_map(Form::variables));
        match &definition.origin {
            &Origin::Input { member, slot } => {
                let arriving = paths.edges.iter().filter(|&&edge| paths.target(edge) == member);
                pending.extend(arriving.flat_map(|&edge| paths[edge].inputs[slot].variables()));
            }
            &Origin::Output { call, slot } => {
                let call = &paths[call];
                match (&call.summary, call.target.map(|member| Port { member, slot })) {
                    _ if call.signature.outputs.slots.get(slot).is_some_and(|it| it.is_tag()) => {}
                    (Some(callee), _) => {
                        pending.extend(callee.sources(slot).iter().flat_map(|&input| call.inputs[input].variables()));
                    }
                    (_, Some(output)) if !outputs.contains(&output) => {
                        outputs.push(output);
                        pending.extend(self.parts_of(output));
                    }
                    _ => {}
                }
            }
            Origin::OneOf(forms) | Origin::Largest(forms, _) => pending.extend(forms.iter().flat_map(Form::variables)),
            Origin::Product(forms) => pending.extend(forms.iter().flat_map(Form::variables)),
            Origin::Literal(_) | Origin::Capped => {}
        }
    }
}
