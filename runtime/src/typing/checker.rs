//! The typing rules, one arm each. A rule turns a goal into smaller ones, so depth costs no recursion.

use rustc_hash::{FxHashMap, FxHashSet};

use super::agenda::{Agenda, Goal, Stage};
use super::builtin::Builtin;
use super::describe::Describer;
use super::graph::{Graph, Reach, Shape, Ty};
use super::type_error::{Place, TypeError};
use super::unify::Clash;
use crate::text::quote;
use crate::{DefId, Module, Term, TermId, VarId};

/// What each subterm adds to the steps that checking may take.
const STEPS_PER_TERM: usize = 32;

/// Checks one definition.
pub(super) struct Checker<'a> {
    pub module: &'a Module,
    pub graph: &'a mut Graph,
    pub agenda: Agenda,
    signatures: &'a [Option<Ty>],
    /// The definition behind each [`Goal::copy`].
    copies: Vec<DefId>,
    /// That of the goal in hand.
    copy: usize,
    copied_at: FxHashSet<(DefId, Ty)>,
    variables: FxHashMap<(usize, VarId), Ty>,
}

impl<'a> Checker<'a> {
    pub fn new(module: &'a Module, signatures: &'a [Option<Ty>], graph: &'a mut Graph, definition: DefId) -> Self {
        let (agenda, copied_at, variables) = Default::default();
        Checker { module, graph, agenda, signatures, copies: vec![definition], copy: 0, copied_at, variables }
    }

    pub fn check(mut self, signature: Ty) -> Result<(), TypeError> {
        let definition = self.copies[0];
        self.require(self.module[definition].body, signature, Stage::Start);
        let outcome = self.work();
        if !self.graph.is_exhausted() {
            return outcome;
        }
        let name = quote(&self.module[definition].name);
        let hint = if self.copies.len() > 1 { "; give signatures to the definitions that it uses" } else { "" };
        Err(TypeError::new(Place::Signature(definition), format!("the types in {name} are too large to check{hint}")))
    }

    fn work(&mut self) -> Result<(), TypeError> {
        while self.graph.step() {
            if let Some(Goal { term, expected, copy, stage }) = self.agenda.ready.pop() {
                self.copy = copy;
                match stage {
                    Stage::Start => self.start(term, expected)?,
                    Stage::Applying { head, found, calls } => self.apply(head, found, calls, expected)?,
                    Stage::Splitting { found } => self.split(term, found, expected)?,
                }
            } else if let Some(unknown) = self.agenda.longest_awaited() {
                // Only functions and their uses wait, and nothing is left that could say more about this one.
                let (from, to) = (self.graph.unknown(), self.graph.unknown());
                let function = self.graph.arrow(from, to);
                self.unify(unknown, function)
                    .unwrap_or_else(|_| unreachable!("unknowns can be made as old as need be"));
            } else {
                break;
            }
        }
        Ok(())
    }

    pub fn goal(&self, term: TermId, expected: Ty, stage: Stage) -> Goal {
        Goal { term, expected, copy: self.copy, stage }
    }

    /// Adds a goal, to be done before those that were added earlier.
    pub fn require(&mut self, term: TermId, expected: Ty, stage: Stage) {
        self.agenda.ready.push(self.goal(term, expected, stage));
    }

    fn require_in_order<const N: usize>(&mut self, goals: [(TermId, Ty); N]) {
        goals.into_iter().rev().for_each(|(term, expected)| self.require(term, expected, Stage::Start));
    }

    pub fn unify(&mut self, found: Ty, expected: Ty) -> Result<(), Clash> {
        let mut solved = Vec::new();
        self.graph.unify(found, expected, &mut solved)?;
        solved.into_iter().for_each(|unknown| self.agenda.wake(unknown));
        Ok(())
    }

    fn bind(&mut self, var: VarId, ty: Ty) {
        self.variables.insert((self.copy, var), ty);
    }

    /// The type of a term that has one of its own.
    pub fn known_type(&mut self, term: TermId) -> Option<Ty> {
        match self.module[term] {
            Term::Var(var) => Some(self.variables[&(self.copy, var)]),
            Term::Def(definition) => self.signatures[definition.index()],
            Term::Numeral(_) => Some(self.graph.builtin(Builtin::Numeral, &[])),
            Term::Word(_) => Some(self.graph.builtin(Builtin::Int, &[])),
            Term::Char(_) => Some(self.graph.builtin(Builtin::Char, &[])),
            Term::Operation(operation) => Some(self.graph.operation(operation)),
            _ => None,
        }
    }

    fn start(&mut self, term: TermId, expected: Ty) -> Result<(), TypeError> {
        if self.copy == 0 {
            self.graph.refuel(STEPS_PER_TERM);
        }
        match self.module[term] {
            Term::Stuck => {}
            Term::Def(definition) if self.signatures[definition.index()].is_none() => self.copy(definition, expected),
            Term::Lambda { var, body } => self.lambda(term, var, body, expected)?,
            Term::Bang(inner) => {
                let [contents] = self.introduce(term, "a box", expected, |[contents]| Shape::Bang(contents))?;
                self.require_in_order([(inner, contents)]);
            }
            Term::Pair(first, second) => {
                let [a, b] = match self.additive(expected, Graph::generic) {
                    Some(sides) => self.additive_triple(sides, Graph::unknown),
                    None if let Some(parts) = self.as_function(expected, 1, 0) => parts,
                    None => self.introduce(term, "a pair", expected, |parts| Builtin::Tensor.of(&parts))?,
                };
                self.require_in_order([(first, a), (second, b)]);
            }
            Term::Left(inner) | Term::Right(inner) => {
                let side = usize::from(self.module[term] == Term::Right(inner));
                let contents = match self.as_function(expected, 2, side) {
                    Some([contents]) => contents,
                    None => self.introduce::<2>(term, "one side of a ⊕", expected, |it| Builtin::Plus.of(&it))?[side],
                };
                self.require_in_order([(inner, contents)]);
            }
            Term::Let { value, var, body } | Term::LetBang { value, var, body } => {
                let expected = self.graph.generic(expected, Reach::Nothing);
                let bound = self.graph.unknown();
                let opens_box = matches!(self.module[term], Term::LetBang { .. });
                let whole = if opens_box { self.graph.share(Shape::Bang(bound)) } else { bound };
                self.bind(var, bound);
                self.require_in_order([(value, whole), (body, expected)]);
            }
            Term::LetPair { value, .. } => {
                let expected = self.graph.generic(expected, Reach::Nothing);
                let found = self.graph.unknown();
                self.require(term, expected, Stage::Splitting { found });
                self.require_in_order([(value, found)]);
            }
            Term::Case { value, left, right } => {
                let expected = self.graph.generic(expected, Reach::Nothing);
                let sides = [self.graph.unknown(), self.graph.unknown()];
                let sum = self.graph.builtin(Builtin::Plus, &sides);
                self.bind(left.var, sides[0]);
                self.bind(right.var, sides[1]);
                self.require_in_order([(value, sum), (left.body, expected), (right.body, expected)]);
            }
            Term::Apply { .. } | Term::Var(_) | Term::Def(_) => self.application(term, expected)?,
            Term::Numeral(_) | Term::Word(_) | Term::Char(_) | Term::Operation(_) => {
                self.application(term, expected)?
            }
        }
        Ok(())
    }

    /// A definition without a signature is an abbreviation and no more, so its body is checked in its place.
    fn copy(&mut self, definition: DefId, expected: Ty) {
        if self.copied_at.insert((definition, self.graph.resolve(expected))) {
            self.copy = self.copies.len();
            self.copies.push(definition);
            self.require_in_order([(self.module[definition].body, expected)]);
        }
    }

    fn lambda(&mut self, term: TermId, var: VarId, body: TermId, expected: Ty) -> Result<(), TypeError> {
        let opened = self.graph.generic(expected, Reach::Connectives);
        let opened = self.graph.expose(opened, Reach::Connectives);
        match *self.graph.shape(opened) {
            Shape::Unknown => self.agenda.wait(opened, self.goal(term, opened, Stage::Start)),
            Shape::Arrow(from, to) => {
                self.bind(var, from);
                self.require_in_order([(body, to)]);
            }
            _ => return Err(self.wrong_form(term, "a function", expected)),
        }
        Ok(())
    }

    /// The parts of `expected`, which must have the form that `connective` builds.
    fn introduce<const N: usize>(
        &mut self,
        term: TermId,
        form: &str,
        expected: Ty,
        connective: fn([Ty; N]) -> Shape,
    ) -> Result<[Ty; N], TypeError> {
        let opened = self.graph.generic(expected, Reach::Abbreviations);
        let parts = std::array::from_fn(|_| self.graph.unknown());
        let built = self.graph.share(connective(parts));
        self.fit(built, opened).map(|()| parts).map_err(|_| self.wrong_form(term, form, expected))
    }

    /// A pair or an injection is a function of `handlers` arguments, which passes its parts to the `chosen` one. So it
    /// also has function types that no connective describes. If `expected` is one, this gives the parts' types.
    fn as_function<const N: usize>(&mut self, expected: Ty, handlers: usize, chosen: usize) -> Option<[Ty; N]> {
        let (mut parameters, mut result, mut reach) = (vec![], expected, Reach::Abbreviations);
        for _ in 0..handlers {
            let opened = self.graph.generic(result, reach);
            let opened = self.graph.expose(opened, reach);
            let Shape::Arrow(from, to) = *self.graph.shape(opened) else { return None };
            parameters.push(from);
            (result, reach) = (to, Reach::Connectives);
        }
        let (parts, answer) = self.peel(parameters[chosen], N);
        parts.try_into().ok().filter(|_| self.fit(answer, result).is_ok())
    }

    fn split(&mut self, term: TermId, found: Ty, expected: Ty) -> Result<(), TypeError> {
        let Term::LetPair { value, first, second, body } = self.module[term] else { unreachable!("only it splits") };
        let parts = match self.additive(found, Graph::instance) {
            Some(sides) => self.additive_triple(sides, |graph| graph.rigid("e".into())),
            None => {
                let parts = [self.graph.unknown(), self.graph.unknown()];
                let tensor = self.graph.builtin(Builtin::Tensor, &parts);
                self.fit(found, tensor).map_err(|clash| self.mismatch(value, found, tensor, clash))?;
                parts
            }
        };
        self.bind(first, parts[0]);
        self.bind(second, parts[1]);
        self.require_in_order([(body, expected)]);
        Ok(())
    }

    /// The sides of `ty` if it is `A & B`, once `open` has removed its quantifiers.
    fn additive(&mut self, ty: Ty, open: fn(&mut Graph, Ty, Reach) -> Ty) -> Option<[Ty; 2]> {
        let opened = open(self.graph, ty, Reach::Abbreviations);
        let opened = self.graph.expose(opened, Reach::Abbreviations);
        match self.graph.shape(opened) {
            Shape::Alias(alias, sides) if *alias == Builtin::With as usize => Some([sides[0], sides[1]]),
            _ => None,
        }
    }

    /// `e ⊸ A` and `(e ⊸ B) ⊗ e`: what an `A & B` holds, for the `e` that `environment` makes.
    fn additive_triple(&mut self, sides: [Ty; 2], environment: fn(&mut Graph) -> Ty) -> [Ty; 2] {
        let environment = environment(self.graph);
        let [first, second] = sides.map(|side| self.graph.arrow(environment, side));
        [first, self.graph.builtin(Builtin::Tensor, &[second, environment])]
    }

    fn wrong_form(&mut self, term: TermId, form: &str, expected: Ty) -> TypeError {
        let expected = self.graph.generic(expected, Reach::Nothing);
        let expected = Describer::new(self.graph).describe(expected);
        self.error(term, format!("this is {form}, but {expected} is expected"))
    }

    pub fn error(&self, term: TermId, mut message: String) -> TypeError {
        if self.copy > 0 {
            let [user, used] = [0, self.copy].map(|copy| quote(&self.module[self.copies[copy]].name));
            message += &format!(" (where {user} uses {used}, which has no signature)");
        }
        TypeError::new(Place::Term(self.copies[0], term), message)
    }
}
