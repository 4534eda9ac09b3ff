//! The small definitions that compiled code is written with. Each is made when it is first used.

use soft_runtime::{Term, Type as CoreType};

use super::model::{Code, DraftId, Section, Support};
use super::state::Lowering;
use super::types::{arrows, bang, named, tensor, var};
use crate::ir::{Comparison, DataId, Type};

impl Lowering<'_> {
    pub(super) fn support(&mut self, which: Support, arguments: impl IntoIterator<Item = Code>) -> Code {
        let known = self.support.get(&which).copied();
        let draft = known.unwrap_or_else(|| self.define_support(which));
        self.support.insert(which, draft);
        let function = self.reference(draft);
        self.apply(function, arguments)
    }

    fn define_support(&mut self, which: Support) -> DraftId {
        match which {
            Support::Unit => {
                let x = self.plumbing("x");
                let body = self.var(x);
                let body = self.lambda(&[x], body);
                self.draft(Section::Constructors, "unit", CoreType::One, body)
            }
            Support::Constructor(data, index) => self.define_constructor(data, index),
            Support::Plus(power) => self.define_plus(power),
            Support::Pay(cost) => self.define_pay(cost),
            Support::Order(order) => {
                let index = (order as isize + 1) as usize;
                let unit = self.tuple(vec![]);
                let (body, signature) = (self.inject(index, 3, unit), self.types.ordering());
                self.draft(Section::Constructors, ["less", "equal", "greater"][index], signature, body)
            }
            Support::Test(comparison) => self.define_test(comparison),
            Support::Build => self.define_build(),
            Support::Iter => self.define_iter(),
            Support::It => self.define_it(),
            Support::With => self.define_with(),
            Support::First => self.define_projection("first", 0),
            Support::Second => self.define_projection("second", 1),
        }
    }

    fn define_test(&mut self, comparison: Comparison) -> DraftId {
        let (name, answers) = match comparison {
            Comparison::Equal => ("is_eq", [false, true, false]),
            Comparison::NotEqual => ("is_ne", [true, false, true]),
            Comparison::Less => ("is_lt", [true, false, false]),
            Comparison::LessOrEqual => ("is_le", [true, true, false]),
            Comparison::Greater => ("is_gt", [false, false, true]),
            Comparison::GreaterOrEqual => ("is_ge", [false, true, true]),
        };
        let branches =
            answers.map(|answer| (vec![], self.support(Support::Constructor(DataId::BOOL, answer.into()), [])));
        let order = self.plumbing("order");
        let value = self.var(order);
        let body = self.select(value, branches.into());
        let body = self.lambda(&[order], body);
        let signature = arrows([self.types.ordering()], self.types.encode(&Type::bool()));
        self.draft(Section::Derived, name, signature, body)
    }

    /// `λclock a s x. a ⊗ clock s x`
    fn define_build(&mut self) -> DraftId {
        let params @ [clock, a, s, x] = ["clock", "a", "s", "x"].map(|name| self.plumbing(name));
        let (clock, a) = (self.var(clock), self.var(a));
        let rounds = self.apply_to_locals(clock, &[s, x]);
        let body = self.pair(a, rounds);
        let body = self.lambda(&params, body);
        self.iterator("build", "Gives data a clock.", arrows([named("N"), var("a")], clocked_a()), body)
    }

    /// `λF e p. p F e`
    fn define_iter(&mut self) -> DraftId {
        let params @ [round, base, p] = ["F", "e", "p"].map(|name| self.plumbing(name));
        let p = self.var(p);
        let body = self.apply_to_locals(p, &[round, base]);
        let body = self.lambda(&params, body);
        let signature = arrows([round_on_b(), var("b"), clocked_a()], tensor(vec![var("a"), var("b")]));
        self.iterator(
            "Iter",
            "Hands back the data, and `F` applied to `e` once for each tick of its clock.",
            signature,
            body,
        )
    }

    /// `λg e p. let Iter (let g be !g in !(λb l. g (b l))) e p be l ⊗ f in f l`
    fn define_it(&mut self) -> DraftId {
        let [g, e, p, b, l, f] = ["g", "e", "p", "b", "l", "f"].map(|name| self.plumbing(name));
        let [opened, before, boxed, start, clocked, all] = [g, b, g, e, p, f].map(|local| self.var(local));
        let state = self.apply_to_locals(before, &[l]);
        let round = self.apply(opened, [state]);
        let round = self.lambda(&[b, l], round);
        let round = self.wrap(Term::Bang, round);
        let round = self.let_bang(boxed, g, round);
        let rounds = self.support(Support::Iter, [round, start, clocked]);
        let result = self.apply_to_locals(all, &[l]);
        let body = self.let_pair(rounds, [l, f], result);
        let body = self.lambda(&[g, e, p], body);
        let signature = arrows([round_on_b(), arrows([var("a")], var("b")), clocked_a()], var("b"));
        self.iterator(
            "It",
            "Makes a state from the data with `e`, and applies `g` to it once for each tick.",
            signature,
            body,
        )
    }

    /// `λf g env. f ⊗ g ⊗ env`
    fn define_with(&mut self) -> DraftId {
        let params = ["f", "g", "env"].map(|name| self.plumbing(name));
        let parts = self.vars(&params);
        let body = self.tuple(parts);
        let body = self.lambda(&params, body);
        let signature = arrows([arrows([var("e")], var("a")), arrows([var("e")], var("b")), var("e")], a_with_b());
        self.iterator("with", "Offers two ways to use `env`, of which one can be taken.", signature, body)
    }

    /// `λw. let w be f ⊗ g ⊗ env in f env`, or the same with `g`.
    fn define_projection(&mut self, name: &str, side: usize) -> DraftId {
        let [w, parts @ ..] = ["w", "f", "g", "env"].map(|name| self.plumbing(name));
        let (offer, chosen) = (self.var(w), self.var(parts[side]));
        let body = self.apply_to_locals(chosen, &parts[2..]);
        let body = self.split(offer, &parts, body);
        let body = self.lambda(&[w], body);
        self.draft(Section::Iterators, name, arrows([a_with_b()], var(["a", "b"][side])), body)
    }

    fn iterator(&mut self, name: &str, comment: &str, signature: CoreType, body: Code) -> DraftId {
        let draft = self.draft(Section::Iterators, name, signature, body);
        self.comment(draft, comment);
        draft
    }
}

fn clocked_a() -> CoreType {
    CoreType::Clocked(var("a").into())
}

fn round_on_b() -> CoreType {
    bang(arrows([var("b")], var("b")))
}

fn a_with_b() -> CoreType {
    CoreType::With(var("a").into(), var("b").into())
}
