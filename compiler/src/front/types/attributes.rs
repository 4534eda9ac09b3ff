//! What the attributes of a definition ask of its types.

use super::solver::{Demand, Head, Node, Ty};
use super::{Checked, Inference, Why};
use crate::front::syntax::tree::DefId;
use crate::ir::{Claim, DataId};

impl Inference<'_> {
    pub(super) fn attributes(&mut self, id: DefId) -> Checked {
        let definition = &self.tree[id];
        let (params, body) = self.tree.all_params(&definition.params, definition.body);
        let (result, body) = (self.result_after(self.found.members[&id], params.len()), self.tree[body].span);
        for (claim, limit, span) in definition.attributes.limits() {
            let int = self.solver.known(Head::Int, &[]);
            self.check(limit, int, Why::Limit)?;
            if claim == Claim::Size {
                let data = self.solver.unknown_at(self.solver.level, Some(Demand::Size(span)));
                self.expect(body, result, data, Why::Free)?;
            }
        }
        definition.attributes.test().into_iter().try_for_each(|attribute| {
            let bool = self.solver.known(Head::Data(DataId::BOOL), &[]);
            self.expect(body, result, bool, Why::Test(attribute))
        })
    }

    fn result_after(&mut self, function: Ty, params: usize) -> Ty {
        (0..params).fold(function, |ty, _| match self.solver.look(ty).1 {
            Node::Known(Head::Function, parts) => parts[1],
            _ => unreachable!("a function has an arrow for each parameter"),
        })
    }
}
