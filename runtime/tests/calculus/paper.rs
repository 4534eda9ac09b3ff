//! The paper's definitions to the letter, on plain trees with sets of variables: the oracle for the other tests.
//!
//! It shares no code with the runtime, and has its own expansion of the derived forms.

use std::collections::{BTreeSet, HashMap};

use soft_runtime::{Branch, Fragment, Module, Term, TermId, VarId};

/// A variable is the number of binders above its own, so terms that differ only in names are equal.
#[derive(Clone, Debug, PartialEq)]
pub enum Pseudo {
    Var(usize),
    Lambda(usize, Box<Pseudo>),
    Apply(Box<Pseudo>, Box<Pseudo>),
    Bang(Box<Pseudo>),
    Let(Box<Pseudo>, usize, Box<Pseudo>),
    Stuck,
}

use Pseudo::{Apply, Bang, Lambda, Let, Stuck, Var};

type Variables = BTreeSet<usize>;

impl Pseudo {
    pub fn of(module: &Module, term: TermId) -> Pseudo {
        Scope { module, levels: HashMap::new(), depth: 0 }.expand(term)
    }

    pub fn of_fragment(fragment: &Fragment) -> Pseudo {
        Pseudo::of(&fragment.module, fragment.term)
    }

    fn to(self, argument: Pseudo) -> Pseudo {
        Apply(Box::new(self), Box::new(argument))
    }

    fn free(&self) -> Variables {
        match self {
            Var(x) => [*x].into(),
            Lambda(x, t) => &t.free() - &[*x].into(),
            Apply(t, u) => &t.free() | &u.free(),
            Bang(t) => t.free(),
            Let(u, x, t) => &u.free() | &(&t.free() - &[*x].into()),
            Stuck => [].into(),
        }
    }

    fn occurrences(&self, of: usize) -> u64 {
        match self {
            Var(x) => (*x == of).into(),
            Lambda(_, t) | Bang(t) => t.occurrences(of),
            Apply(t, u) | Let(t, _, u) => t.occurrences(of) + u.occurrences(of),
            Stuck => 0,
        }
    }

    /// Definition 1: the temporary variables of a term, or `None` for any other pseudo-term.
    pub fn temporary(&self) -> Option<Variables> {
        let apart = |t: &Pseudo, u: &Pseudo| {
            let (of_t, of_u) = (t.temporary()?, u.temporary()?);
            (of_t.is_disjoint(&u.free()) && of_u.is_disjoint(&t.free())).then_some((of_t, of_u))
        };
        match self {
            Var(_) | Stuck => Some([].into()),
            Lambda(x, t) => t.temporary().filter(|temporary| !temporary.contains(x) && t.occurrences(*x) <= 1),
            Apply(t, u) => apart(t, u).map(|(of_t, of_u)| &of_t | &of_u),
            Bang(t) => (t.temporary()?.is_empty() && t.free().iter().all(|&x| t.occurrences(x) == 1)).then(|| t.free()),
            Let(u, x, t) => apart(u, t).map(|(of_u, of_t)| &of_u | &(&of_t - &[*x].into())),
        }
    }

    pub fn size(&self) -> u64 {
        match self {
            Var(_) | Stuck => 1,
            Lambda(_, t) | Bang(t) => t.size() + 1,
            Apply(t, u) => t.size() + u.size(),
            Let(u, _, t) => u.size() + t.size() + 1,
        }
    }

    pub fn depth(&self) -> u32 {
        match self {
            Var(_) | Stuck => 0,
            Lambda(_, t) => t.depth(),
            Bang(t) => t.depth() + 1,
            Apply(t, u) | Let(t, _, u) => t.depth().max(u.depth()),
        }
    }

    pub fn rank(&self) -> u64 {
        match self {
            Var(_) | Stuck => 0,
            Lambda(_, t) | Bang(t) => t.rank(),
            Apply(t, u) => t.rank().max(u.rank()),
            Let(u, x, t) if t.temporary().unwrap().contains(x) => u.rank().max(t.rank()),
            Let(u, x, t) => u.rank().max(t.rank()).max(t.occurrences(*x)),
        }
    }

    pub fn weight(&self, n: u64) -> u64 {
        match self {
            Var(_) | Stuck => 1,
            Lambda(_, t) => t.weight(n) + 1,
            Bang(t) => n * t.weight(n) + 1,
            Apply(t, u) | Let(t, _, u) => t.weight(n) + u.weight(n),
        }
    }

    /// `M`, for a subterm of a term whose weight is `whole`.
    pub fn measure(&self, whole: u64, n: u64) -> u64 {
        match self {
            Var(_) | Stuck => 0,
            Lambda(_, t) | Bang(t) => t.measure(whole, n),
            Apply(t, u) => t.measure(whole, n) + u.measure(whole, n),
            Let(u, _, t) => whole - t.weight(n) + u.measure(whole, n) + t.measure(whole, n),
        }
    }

    pub fn is_normal(&self) -> bool {
        match self {
            Var(_) | Stuck => true,
            Lambda(_, t) | Bang(t) => t.is_normal(),
            Apply(t, u) => !matches!(**t, Lambda(..) | Let(..)) && t.is_normal() && u.is_normal(),
            Let(u, _, t) => !matches!(**u, Bang(_) | Let(..)) && u.is_normal() && t.is_normal(),
        }
    }

    pub fn holds_let(&self) -> bool {
        self.measure(self.weight(1), 1) > 0
    }
}

#[derive(Clone)]
struct Scope<'a> {
    module: &'a Module,
    levels: HashMap<VarId, usize>,
    depth: usize,
}

impl Scope<'_> {
    fn expand(&self, id: TermId) -> Pseudo {
        let here = self.depth;
        match self.module[id] {
            Term::Var(var) => Var(self.levels[&var]),
            Term::Lambda { var, body } => self.function(&[var], body),
            Term::Apply { function, argument } => self.expand(function).to(self.expand(argument)),
            Term::Bang(contents) => Bang(Box::new(self.expand(contents))),
            Term::LetBang { value, var, body } => {
                Let(Box::new(self.expand(value)), here, Box::new(self.under(&[var]).expand(body)))
            }
            Term::Stuck => Stuck,
            Term::Def(definition) => self.expand(self.module[definition].body),
            Term::Let { value, var, body } => self.function(&[var], body).to(self.expand(value)),
            Term::Pair(a, b) => self.lambdas(1, |inner| Var(here).to(inner.expand(a)).to(inner.expand(b))),
            Term::LetPair { value, first, second, body } => {
                self.expand(value).to(self.function(&[first, second], body))
            }
            Term::Left(t) => self.lambdas(2, |inner| Var(here).to(inner.expand(t))),
            Term::Right(t) => self.lambdas(2, |inner| Var(here + 1).to(inner.expand(t))),
            Term::Case { value, left, right } => self.case(value, [left, right]),
            Term::Numeral(numeral) => self.lambdas(2, |_| {
                let count = usize::try_from(&self.module[numeral]).unwrap();
                let body = (0..count).fold(Var(here + 1), |rest, _| Var(here + 2).to(rest));
                Let(Box::new(Var(here)), here + 2, Box::new(body))
            }),
            Term::Word(word) => self.bits(word, 64),
            Term::Char(character) => self.bits(character as i64, 64),
            Term::Operation(_) => panic!("the oracle has no word operations"),
        }
    }

    fn case(&self, value: TermId, branches: [Branch; 2]) -> Pseudo {
        let [left, right] = branches.map(|Branch { var, body }| self.function(&[var], body).free());
        let shared = &left & &right;
        let variable = |level| *self.levels.iter().find(|&(_, bound)| bound == level).unwrap().0;
        let [left, right] = branches.map(|Branch { var, body }| {
            self.function(&[var].into_iter().chain(shared.iter().map(variable)).collect::<Vec<_>>(), body)
        });
        shared.iter().fold(self.expand(value).to(left).to(right), |whole, &level| whole.to(Var(level)))
    }

    fn bits(&self, value: i64, width: u32) -> Pseudo {
        let (here, half) = (self.depth, width / 2);
        match width {
            1 => self.lambdas(2, |inner| Var(here + (value & 1) as usize).to(inner.lambdas(1, |_| Var(here + 2)))),
            _ => self.lambdas(1, |inner| Var(here).to(inner.bits(value, half)).to(inner.bits(value >> half, half))),
        }
    }

    fn function(&self, variables: &[VarId], body: TermId) -> Pseudo {
        self.lambdas(variables.len(), |_| self.under(variables).expand(body))
    }

    fn lambdas(&self, count: usize, body: impl FnOnce(&Scope) -> Pseudo) -> Pseudo {
        let inner = Scope { depth: self.depth + count, ..self.clone() };
        (self.depth..inner.depth).rfold(body(&inner), |body, level| Lambda(level, Box::new(body)))
    }

    fn under(&self, variables: &[VarId]) -> Scope<'_> {
        let mut inner = Scope { depth: self.depth + variables.len(), ..self.clone() };
        inner.levels.extend(variables.iter().copied().zip(self.depth..));
        inner
    }
}
