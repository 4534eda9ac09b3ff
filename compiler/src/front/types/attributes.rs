//! What the attributes of a function ask of its types.

use soft_runtime::WordOp;

use super::solver::{Demand, Head, Node, Ty};
use super::{Checked, Inference, Why};
use crate::front::names::Helper;
use crate::front::syntax::tree::{AttributeKind, Attributes, ExprId, PatternId};
use crate::ir::{Claim, DataId};

impl Inference<'_> {
    /// `function` is the type of what has these `params` and this `body`.
    pub(super) fn attributes(
        &mut self,
        attributes: &Attributes,
        function: Ty,
        params: &[PatternId],
        body: ExprId,
    ) -> Checked {
        if attributes.0.is_empty() {
            return Ok(());
        }
        let (params, body) = self.tree.all_params(params, body);
        let (result, body) = (self.result_after(function, params.len()), self.tree[body].span);
        for (claim, limit, span) in attributes.limits() {
            let int = self.solver.known(Head::Int, &[]);
            self.check(limit, int, Why::Limit)?;
            if claim == Claim::Size {
                let data = self.solver.unknown_at(self.solver.level, Some(Demand::Size(span)));
                self.expect(body, result, data, Why::Free)?;
            }
        }
        if attributes.find(AttributeKind::Checked).is_some() {
            WordOp::ALL.into_iter().for_each(|op| self.need(Helper::Fits(op)));
        }
        attributes.test().into_iter().try_for_each(|attribute| {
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
