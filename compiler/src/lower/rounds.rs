//! Recursion as iteration: a clock applies a *round* to `stuck` as many times as it has ticks.
//!
//! A round takes `rec`, the function made by the rounds inside it, to the same function with one more level of calls.
//! In a mutual group `rec` offers every member, as a balanced tree of `&`.

use std::rc::Rc;

use soft_runtime::{Term, Type as CoreType};

use super::model::{Callee, Code, Header, Site, Support};
use super::recursion::Rounds;
use super::state::Lowering;
use super::steps::Steps;
use super::types;

/// A function of a group. One of its parameters is [`Passing::Clocked`].
pub struct Member {
    pub header: Header,
    pub body: Steps,
}

impl Lowering<'_> {
    pub(super) fn recursive_call(&mut self, rounds: Rounds, member: usize, arguments: Vec<Code>) -> Steps {
        let named_after = arguments.iter().find_map(Code::as_local).filter(|_| arguments.len() == 1);
        let name = named_after.map_or("result".to_owned(), |local| format!("{}'", self.info(local).name));
        let rec = self.var(self.rec);
        let function = self.project(rec, member, rounds.members);
        let call = self.apply(function, arguments);
        if rounds.threaded { self.step(call, &name) } else { call.into() }
    }

    /// Defines the first `wanted` members of a group.
    pub(super) fn define_group(
        &mut self,
        rounds: Rounds,
        site: &Site,
        members: Vec<Member>,
        wanted: usize,
    ) -> Option<Vec<Rc<Callee>>> {
        let (mut headers, mut functions) = (vec![], vec![]);
        for Member { header, body } in members {
            let body = if rounds.threaded { self.threaded(body) } else { self.unthreaded(body) };
            functions.push(self.lambda(&[vec![self.rec], header.changing()].concat(), body));
            headers.push(header);
        }
        let round = balanced(functions, &mut |one, other| self.support(Support::With, [one, other]));
        let round = self.boxed(site, round);
        if wanted == 1 {
            return Some(vec![self.define_member(rounds, 0, headers.swap_remove(0), round)?]);
        }
        let header = self.round_header(rounds, &headers);
        let shared = self.define(header, round)?;
        let define = |(member, header)| {
            let round = self.call(&shared, &shared.own_type_args(), None, vec![]);
            self.define_member(rounds, member, header, round)
        };
        headers.into_iter().take(wanted).enumerate().map(define).collect()
    }

    /// `let Iter round stuck p be data ⊗ go in go arguments`
    fn define_member(&mut self, rounds: Rounds, member: usize, header: Header, round: Code) -> Option<Rc<Callee>> {
        let ((data, clocked), go) = (header.driver(), self.plumbing("go"));
        let (base, clocked, all) = (self.constant(Term::Stuck), self.var(clocked), self.var(go));
        let iterated = self.support(Support::Iter, [round, base, clocked]);
        let function = self.project(all, member, rounds.members);
        let mut result = self.apply_to_locals(function, &header.changing());
        if rounds.threaded {
            let halves = ["result", "unused"].map(|name| self.plumbing(name));
            let value = self.var(halves[0]);
            result = self.let_pair(result, halves, value);
        }
        let body = self.let_pair(iterated, [data, go], result);
        self.define(header, body)
    }

    fn project(&mut self, offer: Code, member: usize, members: usize) -> Code {
        let half = members / 2;
        let (side, member, members) = match members {
            1 => return offer,
            _ if member < half => (Support::First, member, half),
            _ => (Support::Second, member - half, members - half),
        };
        let offer = self.support(side, [offer]);
        self.project(offer, member, members)
    }

    /// For the definition of a round that several members share.
    fn round_header(&mut self, rounds: Rounds, members: &[Header]) -> Header {
        let function = |header: &Header| {
            let unused = rounds.threaded.then(|| types::var(types::SELF));
            let result = types::tensor([header.result.clone()].into_iter().chain(unused).collect());
            types::arrows(header.changing().into_iter().map(|param| self.type_of_local(param)), result)
        };
        let functions = members.iter().map(function).collect();
        let offer = balanced(functions, &mut |one, other| CoreType::With(one.into(), other.into()));
        let offer = if rounds.threaded { CoreType::Mu(types::SELF.to_owned(), offer.into()) } else { offer };
        let names: Vec<String> = members.iter().map(|member| format!("`{}`", member.name)).collect();
        Header {
            name: format!("{}_round", members[0].name),
            comment: Some(format!("One round of the recursion through {}.", names.join(", "))),
            params: vec![],
            result: types::bang(types::arrows([offer.clone()], offer)),
            ..members[0].clone()
        }
    }
}

fn balanced<T>(mut items: Vec<T>, join: &mut impl FnMut(T, T) -> T) -> T {
    if items.len() == 1 {
        return items.remove(0);
    }
    let later = items.split_off(items.len() / 2);
    let (one, other) = (balanced(items, join), balanced(later, join));
    join(one, other)
}
