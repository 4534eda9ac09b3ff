//! Seeded random modules, untyped, and rich in redexes, boxes and blocked lets.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use soft_runtime::{Branch, DefId, Definition, Module, Term, TermId, VarId};

pub fn rng(seed: u64) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4))
}

/// The seeds to try: `count` of them, or as many as `SOFT_CASES` says.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("SOFT_CASES").map_or(count, |cases| cases.parse().unwrap())
}

/// A well-formed module whose last definition is `main`.
pub fn well_formed(seed: u64) -> Module {
    Generator::module(seed, false)
}

/// A closed module that now and then uses a variable where it may not.
pub fn careless(seed: u64) -> Module {
    Generator::module(seed, true)
}

/// How a variable may still be used.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Once,
    Often,
    OnceInABox,
    Never,
}

struct Generator {
    rng: TestRng,
    module: Module,
    definitions: Vec<DefId>,
    scope: Vec<(VarId, Use)>,
    is_careless: bool,
}

impl Generator {
    fn module(seed: u64, is_careless: bool) -> Module {
        let mut generator =
            Generator { rng: rng(seed), module: Module::default(), definitions: vec![], scope: vec![], is_careless };
        for (name, size) in [("one", 4), ("two", 8), ("main", 8 + seed as u32 % 32)] {
            let body = generator.term(size);
            let definition = Definition { name: name.into(), signature: None, body, comment: None };
            generator.definitions.push(generator.module.define(definition));
        }
        generator.module
    }

    fn below(&mut self, limit: u32) -> u32 {
        self.rng.next_u32() % limit
    }

    fn term(&mut self, size: u32) -> TermId {
        let term = if size <= 1 { self.leaf() } else { self.compound(size - 1) };
        self.module.add(term)
    }

    fn leaf(&mut self) -> Term {
        let breaks_rules = self.is_careless && self.below(12) == 0;
        let is_usable = |&index: &usize| breaks_rules || matches!(self.scope[index].1, Use::Once | Use::Often);
        let usable: Vec<_> = (0..self.scope.len()).filter(is_usable).collect();
        if !usable.is_empty() && self.below(8) > 0 {
            let index = usable[self.below(usable.len() as u32) as usize];
            let (var, allowed) = &mut self.scope[index];
            *allowed = if *allowed == Use::Often { Use::Often } else { Use::Never };
            return Term::Var(*var);
        }
        match self.below(40) {
            0..4 => Term::Stuck,
            4..12 => {
                let count = self.below(4);
                self.module.numeral(count.into())
            }
            12 if self.below(8) == 0 => Term::Word(self.rng.next_u64() as i64),
            13..24 if !self.definitions.is_empty() => {
                let index = self.below(self.definitions.len() as u32);
                Term::Def(self.definitions[index as usize])
            }
            _ => self.lambda(1),
        }
    }

    fn compound(&mut self, size: u32) -> Term {
        let first = 1 + self.below(size);
        let rest = size + 1 - first;
        match self.below(20) {
            0..3 => self.lambda(size),
            3..8 => Term::Apply { function: self.often(first, Self::lambda), argument: self.term(rest) },
            8 | 9 => self.bang(size),
            10..15 => {
                let value = self.often(first.min(rest), Self::bang);
                let allowed = if self.below(3) == 0 { Use::OnceInABox } else { Use::Often };
                let ([var], body) = self.under(allowed, |inner| match allowed {
                    Use::Often => inner.term(first.max(rest)),
                    _ => inner.often(first.max(rest), Self::bang),
                });
                Term::LetBang { value, var, body }
            }
            15 => self.data(size),
            16 => {
                let value = self.term(first);
                let ([var], body) = self.under(Use::Once, |inner| inner.term(rest));
                Term::Let { value, var, body }
            }
            17 => {
                let value = self.often(first, Self::data);
                let ([first, second], body) = self.under(Use::Once, |inner| inner.term(rest));
                Term::LetPair { value, first, second, body }
            }
            _ => self.case(first.min(rest), first.max(rest)),
        }
    }

    /// Half the time, a term of the form that makes a redex.
    fn often(&mut self, size: u32, form: fn(&mut Self, u32) -> Term) -> TermId {
        if self.below(2) == 0 {
            return self.term(size);
        }
        let term = form(self, size);
        self.module.add(term)
    }

    fn lambda(&mut self, size: u32) -> Term {
        let ([var], body) = self.under(Use::Once, |inner| inner.term(size));
        Term::Lambda { var, body }
    }

    fn data(&mut self, size: u32) -> Term {
        match self.below(3) {
            0 => Term::Left(self.term(size)),
            1 => Term::Right(self.term(size)),
            _ => Term::Pair(self.term(size / 2), self.term(size / 2)),
        }
    }

    fn bang(&mut self, size: u32) -> Term {
        let inside = |allowed| (allowed == Use::OnceInABox).then_some(Use::Once);
        Term::Bang(self.restricted(inside, |inner| inner.term(size)))
    }

    fn case(&mut self, value: u32, branches: u32) -> Term {
        let value = self.often(value, Self::data);
        let inside = |allowed| matches!(allowed, Use::Once | Use::Often).then_some(Use::Once);
        let (left, right) = self.restricted(inside, |inner| {
            let before = inner.scope.clone();
            let left = inner.branch(branches / 2);
            let after_left = std::mem::replace(&mut inner.scope, before);
            let right = inner.branch(branches / 2);
            for (variable, after_left) in inner.scope.iter_mut().zip(after_left) {
                *variable = if after_left.1 == Use::Never { after_left } else { *variable };
            }
            (left, right)
        });
        Term::Case { value, left, right }
    }

    fn branch(&mut self, size: u32) -> Branch {
        let ([var], body) = self.under(Use::Once, |inner| inner.term(size));
        Branch { var, body }
    }

    /// Builds with each variable's use changed by `inside`. One that is used up there stays so, unless it is `Often`.
    fn restricted<T>(&mut self, inside: impl Fn(Use) -> Option<Use>, build: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.scope.clone();
        self.scope.iter_mut().for_each(|(_, allowed)| *allowed = inside(*allowed).unwrap_or(Use::Never));
        let built = build(self);
        for ((_, allowed), (_, before)) in self.scope.iter_mut().zip(outside) {
            let is_used_up = inside(before).is_some() && *allowed == Use::Never && before != Use::Often;
            *allowed = if is_used_up { Use::Never } else { before };
        }
        built
    }

    fn under<const N: usize>(&mut self, allowed: Use, body: impl FnOnce(&mut Self) -> TermId) -> ([VarId; N], TermId) {
        let variables =
            std::array::from_fn(|index| self.module.variable(["x", "y", "z"][(self.scope.len() + index) % 3]));
        self.scope.extend(variables.map(|var| (var, allowed)));
        let body = body(self);
        self.scope.truncate(self.scope.len() - N);
        (variables, body)
    }
}
