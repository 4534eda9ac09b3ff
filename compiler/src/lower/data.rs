//! Making data and taking it apart. Sums and tensors of more than two parts nest to the right.

use soft_runtime::Term;

use super::code::{Code, Local};
use super::definition::{DraftId, Section};
use super::support::Support;
use super::{Lowering, types};
use crate::ir::{DataId, Type};

impl Lowering<'_> {
    pub(super) fn tuple(&mut self, parts: Vec<Code>) -> Code {
        let nested = parts.into_iter().rev().reduce(|rest, part| self.pair(part, rest));
        nested.unwrap_or_else(|| self.support(Support::Unit, []))
    }

    pub(super) fn split(&mut self, value: Code, parts: &[Local], mut body: Code) -> Code {
        let [first, middle @ .., last] = parts else {
            return match parts {
                [only] => self.let_in(value, *only, body),
                _ => body,
            };
        };
        let mut rest = *last;
        for &part in middle.iter().rev() {
            let others = self.plumbing("others");
            let value = self.var(others);
            body = self.let_pair(value, [part, rest], body);
            rest = others;
        }
        self.let_pair(value, [*first, rest], body)
    }

    /// Puts `value` at `index` in a sum of `count` parts.
    pub(super) fn inject(&mut self, index: usize, count: usize, value: Code) -> Code {
        let value = if index + 1 < count { self.wrap(Term::Left, value) } else { value };
        (0..index).fold(value, |value, _| self.wrap(Term::Right, value))
    }

    /// Takes a sum apart. Each branch names the parts of the tensor on its side.
    pub(super) fn select(&mut self, value: Code, mut branches: Vec<(Vec<Local>, Code)>) -> Code {
        let (fields, last) = branches.pop().expect("a data type has a constructor");
        if branches.is_empty() {
            return self.split(value, &fields, last);
        }
        let mut right = self.side(&fields, last);
        let mut earlier = branches.into_iter();
        let (fields, first) = earlier.next().expect("one branch is left");
        for (fields, body) in earlier.rev() {
            let (left, other) = (self.side(&fields, body), self.plumbing("other"));
            let value = self.var(other);
            right = (other, self.case(value, left, right));
        }
        let left = self.side(&fields, first);
        self.case(value, left, right)
    }

    fn side(&mut self, fields: &[Local], body: Code) -> (Local, Code) {
        if let [only] = fields {
            return (*only, body);
        }
        let cell = self.plumbing(if fields.iter().any(|&field| body.mentions(field)) { "cell" } else { "_" });
        let value = self.var(cell);
        (cell, self.split(value, fields, body))
    }

    pub(super) fn construct(&mut self, data: DataId, constructor: usize, fields: Vec<Code>) -> Code {
        self.support(Support::Constructor(data, constructor), fields)
    }

    pub(super) fn list(&mut self, items: Vec<Code>) -> Code {
        let nil = self.construct(DataId::LIST, 0, vec![]);
        items.into_iter().rev().fold(nil, |rest, item| self.construct(DataId::LIST, 1, vec![item, rest]))
    }

    pub(super) fn natural(&mut self, value: usize) -> Code {
        let zero = self.construct(DataId::NAT, 0, vec![]);
        (0..value).fold(zero, |less, _| self.construct(DataId::NAT, 1, vec![less]))
    }

    pub(super) fn define_constructor(&mut self, id: DataId, index: usize) -> DraftId {
        let data = &self.types.data[id.0];
        let constructor = &data.constructors[index];
        let fields: Vec<Local> = (0..constructor.fields.len()).map(|at| self.plumbing(&types::letter(at))).collect();
        let parts = self.vars(&fields);
        let body = self.tuple(parts);
        let body = self.inject(index, data.constructors.len(), body);
        let body = self.lambda(&fields, body);
        let result = self.types.encode(&Type::generic(id, data));
        let signature = types::arrows(constructor.fields.iter().map(|field| self.types.encode(field)), result);
        let name = if id == DataId::LIST { ["nil", "cons"][index] } else { &constructor.name };
        self.draft(Section::Constructors, name, signature, body)
    }
}
