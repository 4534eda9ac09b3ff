//! The body of a derived function: one `case` over the constructors, and the same function on each field.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

use soft_runtime::{Term, deep};

use super::family::{Family, Field, Shape, data_of};
use crate::ir::sums::Sums;
use crate::ir::{DataId, Type};
use crate::lower::model::{
    Callee, Cause, Code, Derivation, Header, Local, LocalInfo, Param, Passing, Section, Site, Support,
};
use crate::lower::recursion::Rounds;
use crate::lower::rounds::Member;
use crate::lower::state::Lowering;
use crate::lower::steps::Steps;
use crate::lower::types;

struct Walk<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    derivation: Derivation,
    rounds: Rounds,
}

impl Lowering<'_> {
    pub(super) fn define_walk(&mut self, derivation: Derivation, ty: &Type) -> Option<Rc<Callee>> {
        let family = Family::of(ty, &self.types)?;
        let rounds = Rounds { members: family.members.len(), threaded: family.branching() > 1 };
        let type_name = match data_of(ty) {
            Some(id) => self.types.data[id.0].name.clone(),
            None => ["Unit", "", "Pair"].get(ty.parts().len()).unwrap_or(&"Tuple").to_string(),
        };
        let name = format!("{}_{}", derivation.name(), type_name.to_lowercase());
        let mut walk = Walk { lowering: self, derivation, rounds };
        let mut members: Vec<Member> = family.members.iter().map(|shape| walk.member(&name, shape)).collect();
        if family.branching() == 0 {
            let Member { header, body } = members.pop()?;
            let body = self.unthreaded(body);
            return self.define(header, body);
        }
        members[0].header.params[0].passing = Passing::Clocked(self.plumbing("p"));
        self.define_group(rounds, &Site::new(Cause::Traversal(type_name), None), members, 1)?.pop()
    }
}

impl Walk<'_, '_> {
    fn member(&mut self, name: &str, shape: &Shape) -> Member {
        let operand = |name: &&str| LocalInfo { name: name.to_string(), ty: Some(shape.ty.clone()), span: None };
        let operands: Vec<Local> =
            self.derivation.operands().iter().map(|name| self.lowering.declare(operand(name))).collect();
        let type_params: BTreeSet<_> = shape.ty.walk().filter_map(Type::as_variable).collect();
        let header = Header {
            section: Section::Derived,
            name: name.to_owned(),
            comment: None,
            type_params: type_params.into_iter().collect(),
            params: operands.iter().map(|&local| Param { local, passing: Passing::Value }).collect(),
            result: self.lowering.derived_result(self.derivation, &shape.ty),
        };
        let body = match operands[..] {
            [one, other] => self.compare(one, other, &shape.constructors),
            _ => self.rebuild(operands[0], shape),
        };
        Member { header, body }
    }

    fn names(&mut self, fields: &[Field], suffix: &str) -> Vec<Local> {
        (0..fields.len()).map(|at| self.lowering.plumbing(&format!("{}{suffix}", types::letter(at)))).collect()
    }

    fn on_field(&mut self, field: &Field, operands: &[Local]) -> Steps {
        let operands = self.lowering.vars(operands);
        match field.member {
            Some(member) => self.lowering.recursive_call(self.rounds, member, operands),
            None => self.lowering.derived(self.derivation, &field.ty, None, operands).into(),
        }
    }

    fn rebuild(&mut self, value: Local, shape: &Shape) -> Steps {
        let branch = |(constructor, fields): (usize, &Vec<Field>)| {
            let parts = self.names(fields, "");
            let results = fields.iter().zip(&parts).map(|(field, &part)| self.on_field(field, &[part])).collect();
            let make = Maker { data: data_of(&shape.ty), constructor };
            let body = Steps::after(results, |results| match self.derivation {
                Derivation::Copy => self.both_copies(make, fields, results).into(),
                _ => self.in_a_box(make, &parts, results).into(),
            });
            (parts, body)
        };
        let branches = shape.constructors.iter().enumerate().map(branch).collect();
        let value = self.lowering.var(value).into();
        self.lowering.select_steps(value, branches)
    }

    /// `let copy a be a1 ⊗ a2 in … C a1 … ⊗ C a2 …`
    fn both_copies(&mut self, make: Maker, fields: &[Field], copies: Vec<Code>) -> Code {
        let (firsts, seconds) = (self.names(fields, "1"), self.names(fields, "2"));
        let lowering = &mut *self.lowering;
        let (first, second) = (make.applied_to(&firsts, lowering), make.applied_to(&seconds, lowering));
        let both = lowering.pair(first, second);
        let copies = copies.into_iter().enumerate().rev();
        copies.fold(both, |body, (at, copies)| lowering.let_pair(copies, [firsts[at], seconds[at]], body))
    }

    /// `let box a be !a in … !(C a …)`
    fn in_a_box(&mut self, make: Maker, parts: &[Local], boxes: Vec<Code>) -> Code {
        let lowering = &mut *self.lowering;
        let rebuilt = make.applied_to(parts, lowering);
        let rebuilt = lowering.wrap(Term::Bang, rebuilt);
        let rebuilt = lowering.within(&Site::new(Cause::Rebuild, None), rebuilt);
        boxes.into_iter().zip(parts).rev().fold(rebuilt, |body, (boxed, &part)| lowering.let_bang(boxed, part, body))
    }

    /// Goes down both sums a level at a time, so that the term is linear in the number of constructors.
    fn compare(&mut self, one: Local, other: Local, constructors: &[Vec<Field>]) -> Steps {
        if let [only] = constructors {
            return self.compare_fields(one, other, only);
        }
        let (first, rest) = constructors.split_at(Sums::Current.split(constructors.len()));
        let [x, y] = ["x", "y"].map(|name| self.lowering.plumbing(name));
        let (both_first, both_later) = (self.compare(x, y, first), deep(|| self.compare(x, y, rest)));
        let (less, greater) = (self.order(Ordering::Less), self.order(Ordering::Greater));
        let when_first = self.select(other, vec![(vec![y], both_first), (vec![], less)]);
        let when_later = self.select(other, vec![(vec![], greater), (vec![y], both_later)]);
        self.select(one, vec![(vec![x], when_first), (vec![x], when_later)])
    }

    fn compare_fields(&mut self, one: Local, other: Local, fields: &[Field]) -> Steps {
        let (ones, others) = match fields {
            [] => return self.order(Ordering::Equal),
            [only] => return self.on_field(only, &[one, other]),
            _ => (self.names(fields, "1"), self.names(fields, "2")),
        };
        let orders: Vec<Steps> =
            fields.iter().enumerate().map(|(at, field)| self.on_field(field, &[ones[at], others[at]])).collect();
        let break_tie = |tie, order| {
            let (less, greater) = (self.order(Ordering::Less), self.order(Ordering::Greater));
            self.lowering.select_steps(order, vec![(vec![], less), (vec![], tie), (vec![], greater)])
        };
        let order = orders.into_iter().rev().reduce(break_tie).expect("there are several fields");
        let order = self.select(other, vec![(others, order)]);
        self.select(one, vec![(ones, order)])
    }

    fn select(&mut self, value: Local, branches: Vec<(Vec<Local>, Steps)>) -> Steps {
        let value = self.lowering.var(value).into();
        self.lowering.select_steps(value, branches)
    }

    fn order(&mut self, order: Ordering) -> Steps {
        self.lowering.support(Support::Order(order), []).into()
    }
}

/// A constructor of a data type, or else a tuple.
#[derive(Clone, Copy)]
struct Maker {
    data: Option<DataId>,
    constructor: usize,
}

impl Maker {
    fn applied_to(self, fields: &[Local], lowering: &mut Lowering) -> Code {
        let fields = lowering.vars(fields);
        match self.data {
            Some(data) => lowering.construct(data, self.constructor, fields),
            None => lowering.tuple(fields),
        }
    }
}
