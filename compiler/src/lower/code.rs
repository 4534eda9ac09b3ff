//! Core terms under construction, built from the leaves up.
//!
//! A variable starts as a hole, which is filled when its binder is built. Where two parts of a term meet, and both
//! have a hole for one variable, a copy goes in. So every term that these combinators finish is affine.

use soft_runtime::{Branch, Term, TermId, VarId};

use super::model::{Cause, Code, Derivation, Holes, Local, LocalInfo, Site, Uses};
use super::state::Lowering;

impl Lowering<'_> {
    pub(super) fn declare(&mut self, info: LocalInfo) -> Local {
        self.locals.push(info);
        Local(self.locals.len() - 1)
    }

    pub(super) fn plumbing(&mut self, name: &str) -> Local {
        self.declare(LocalInfo::plumbing(name))
    }

    pub(super) fn info(&self, local: Local) -> &LocalInfo {
        &self.locals[local.0]
    }

    /// A term without subterms or variables.
    pub(super) fn constant(&mut self, term: Term) -> Code {
        self.charge_leaf();
        Code { term: self.module.add(term), uses: Uses { leaves: 1, ..Uses::default() } }
    }

    /// Stands for something that cannot be lowered as it is written, and spoils the definition around it.
    pub(super) fn blocked(&mut self) -> Code {
        let mut code = self.constant(Term::Stuck);
        code.uses.blocked = true;
        code
    }

    pub(super) fn var(&mut self, local: Local) -> Code {
        let mut code = self.constant(Term::Stuck);
        code.uses.locals.insert(local, vec![code.term]);
        code
    }

    pub(super) fn fill(&mut self, holes: Holes, name: &str) -> VarId {
        let var = self.module.variable(name);
        holes.into_iter().for_each(|hole| self.module.replace(hole, Term::Var(var)));
        var
    }

    fn bind(&mut self, local: Local, scope: &mut Code) -> VarId {
        let name = self.info(local).name.clone();
        self.fill(scope.uses.locals.remove(&local).unwrap_or_default(), &name)
    }

    /// Finishes a term whose parts are all evaluated, by copying the variables that several of them use.
    fn join(&mut self, term: TermId, parts: impl IntoIterator<Item = Uses>) -> Code {
        let mut code = Code { term, uses: Uses::default() };
        let shared: Vec<_> = parts.into_iter().flat_map(|part| code.uses.followed_by(part)).collect();
        for (local, earlier) in shared.into_iter().rev() {
            let first = self.fill(earlier, &format!("{}'", self.info(local).name));
            let second = self.bind(local, &mut code);
            let copies = self.derive_for(Derivation::Copy, local, Cause::Copy);
            code.term = self.module.add(Term::LetPair { value: copies.term, first, second, body: code.term });
            code.uses.followed_by(copies.uses);
        }
        code
    }

    fn join_two(&mut self, term: Term, first: Code, second: Code) -> Code {
        let term = self.module.add(term);
        self.join(term, [first.uses, second.uses])
    }

    /// Copies or boxes a variable.
    pub(super) fn derive_for(&mut self, derivation: Derivation, local: Local, cause: fn(String) -> Cause) -> Code {
        let LocalInfo { name, ty: Some(ty), span } = self.info(local) else { return self.blocked() };
        let (ty, site) = (ty.clone(), Site::new(cause(name.clone()), *span));
        let value = self.var(local);
        self.derived(derivation, &ty, Some(&site), vec![value])
    }

    /// Puts a construct with one subterm and no binder around `inner`.
    pub(super) fn wrap(&mut self, construct: fn(TermId) -> Term, inner: Code) -> Code {
        Code { term: self.module.add(construct(inner.term)), uses: inner.uses }
    }

    pub(super) fn lambda(&mut self, params: &[Local], mut body: Code) -> Code {
        for &param in params.iter().rev() {
            let var = self.bind(param, &mut body);
            body.term = self.module.add(Term::Lambda { var, body: body.term });
        }
        body
    }

    /// Like `lambda`, but gives `f` for `λx y. f x y` where `f` holds no data.
    pub(super) fn short_lambda(&mut self, params: &[Local], mut body: Code) -> Code {
        let without = |term, param| match self.module[term] {
            Term::Apply { function, argument } if body.uses.locals.get(param)?[..] == [argument] => Some(function),
            _ => None,
        };
        match params.iter().rev().try_fold(body.term, without) {
            Some(term) if body.uses.locals.len() == params.len() => {
                body.uses.locals.clear();
                Code { term, uses: body.uses }
            }
            _ => self.lambda(params, body),
        }
    }

    pub(super) fn apply(&mut self, function: Code, arguments: impl IntoIterator<Item = Code>) -> Code {
        let (mut term, mut parts) = (function.term, vec![function.uses]);
        for argument in arguments {
            term = self.module.add(Term::Apply { function: term, argument: argument.term });
            parts.push(argument.uses);
        }
        self.join(term, parts)
    }

    pub(super) fn apply_to_locals(&mut self, function: Code, arguments: &[Local]) -> Code {
        let arguments = self.vars(arguments);
        self.apply(function, arguments)
    }

    pub(super) fn vars(&mut self, locals: &[Local]) -> Vec<Code> {
        locals.iter().map(|&local| self.var(local)).collect()
    }

    pub(super) fn pair(&mut self, first: Code, second: Code) -> Code {
        self.join_two(Term::Pair(first.term, second.term), first, second)
    }

    /// Drops `value` if `body` does not use it.
    pub(super) fn let_in(&mut self, value: Code, local: Local, mut body: Code) -> Code {
        if !body.mentions(local) {
            return body;
        }
        let var = self.bind(local, &mut body);
        self.join_two(Term::Let { value: value.term, var, body: body.term }, value, body)
    }

    /// Drops `value` if `body` uses neither half.
    pub(super) fn let_pair(&mut self, value: Code, [first, second]: [Local; 2], mut body: Code) -> Code {
        if !body.mentions(first) && !body.mentions(second) {
            return body;
        }
        let [first, second] = [first, second].map(|local| self.bind(local, &mut body));
        self.join_two(Term::LetPair { value: value.term, first, second, body: body.term }, value, body)
    }

    pub(super) fn let_bang(&mut self, value: Code, local: Local, mut body: Code) -> Code {
        let var = self.bind(local, &mut body);
        self.join_two(Term::LetBang { value: value.term, var, body: body.term }, value, body)
    }

    pub(super) fn case(&mut self, value: Code, left: (Local, Code), right: (Local, Code)) -> Code {
        let mut either = Uses::default();
        let [left, right] = [left, right].map(|(local, mut body)| {
            let var = self.bind(local, &mut body);
            let apart = either.locals.len() + body.uses.locals.len();
            either.or(body.uses);
            self.charge_shared(apart - either.locals.len());
            Branch { var, body: body.term }
        });
        let term = self.module.add(Term::Case { value: value.term, left, right });
        self.join(term, [value.uses, either])
    }
}
