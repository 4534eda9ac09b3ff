//! Making data and taking it apart. Tensors of more than two parts nest to the right, and so do all but wide sums.

use soft_runtime::Term;

use super::model::{Code, DraftId, Local, Section, Support};
use super::state::Lowering;
use super::types;
use crate::ir::sums::{self, Sums};
use crate::ir::{DataId, Type};

/// A smaller `Nat` is written with its constructors alone.
const SPELLED_OUT: usize = 8;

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
        let path: Vec<bool> = Sums::Current.path(index, count).collect();
        path.into_iter().rfold(value, |value, is_left| self.wrap(if is_left { Term::Left } else { Term::Right }, value))
    }

    /// Takes a sum apart. Each branch names the parts of the tensor on its side.
    pub(super) fn select(&mut self, value: Code, mut branches: Vec<(Vec<Local>, Code)>) -> Code {
        if branches.len() == 1 {
            let (fields, only) = branches.remove(0);
            return self.split(value, &fields, only);
        }
        let mut left: Vec<_> = branches.into_iter().map(|(fields, body)| self.side(&fields, body)).collect();
        let right = left.split_off(Sums::Current.split(left.len()));
        let mut join = |left, right| {
            let other = self.plumbing("other");
            let value = self.var(other);
            (other, self.case(value, left, right))
        };
        let (left, right) = (sums::nest(left, &mut join), sums::nest(right, &mut join));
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

    /// A large number is written in binary, as in `plus_64 (plus_32 (S Z))`, so that its text stays short.
    pub(super) fn natural(&mut self, value: usize) -> Code {
        let zero = self.construct(DataId::NAT, 0, vec![]);
        let small = self.successors(value % SPELLED_OUT, zero);
        let powers = (SPELLED_OUT.ilog2()..usize::BITS).map(|bit| 1 << bit).filter(|power| value & power != 0);
        powers.fold(small, |less, power| self.support(Support::Plus(power), [less]))
    }

    fn successors(&mut self, count: usize, start: Code) -> Code {
        (0..count).fold(start, |less, _| self.construct(DataId::NAT, 1, vec![less]))
    }

    pub(super) fn define_plus(&mut self, power: usize) -> DraftId {
        let n = self.plumbing("n");
        let start = self.var(n);
        let body = match power {
            SPELLED_OUT => self.successors(power, start),
            _ => (0..2).fold(start, |less, _| self.support(Support::Plus(power / 2), [less])),
        };
        let (body, nat) = (self.lambda(&[n], body), self.types.encode(&Type::Data(DataId::NAT, [].into())));
        self.draft(Section::Constructors, &format!("plus_{power}"), types::arrows([nat.clone()], nat), body)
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
