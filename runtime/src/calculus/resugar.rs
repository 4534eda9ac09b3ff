//! Finds pairs, injections, numerals and words in a term of the five constructs, and writes them as derived forms.
//!
//! Every engine's normal form passes through here, so all of them print alike.

use crate::calculus::term::{Module, Term, TermId, VarId};
use crate::calculus::word::Bits;

/// Rewrites in place. Every subterm in `module` must be part of one well-formed term.
pub(crate) fn resugar(module: &mut Module) {
    let subterms = (0..module.term_count()).map(TermId::at);
    let mut is_used = vec![false; module.variable_count()];
    for id in subterms.clone() {
        if let Term::Var(var) = module[id] {
            is_used[var.index()] = true;
        }
    }
    for id in subterms.clone() {
        if let Some(term) = pair(module, id).or_else(|| injection(module, id, &is_used)) {
            module.replace(id, term);
        } else if let Some(count) = numeral(module, id) {
            let numeral = module.numeral(count.into());
            module.replace(id, numeral);
        }
    }
    for id in subterms {
        if let Some(bits) = bits(module, id, Bits::WORD_WIDTH) {
            module.replace(id, Term::Word(bits.word()));
        }
    }
}

fn lambda(module: &Module, id: TermId) -> Option<(VarId, TermId)> {
    if let Term::Lambda { var, body } = module[id] { Some((var, body)) } else { None }
}

/// The argument, if the term is `head argument`.
fn call(module: &Module, id: TermId, head: VarId) -> Option<TermId> {
    let Term::Apply { function, argument } = module[id] else { return None };
    (module[function] == Term::Var(head)).then_some(argument)
}

fn pair(module: &Module, id: TermId) -> Option<Term> {
    let (k, body) = lambda(module, id)?;
    let Term::Apply { function, argument: second } = module[body] else { return None };
    Some(Term::Pair(call(module, function, k)?, second))
}

fn injection(module: &Module, id: TermId, is_used: &[bool]) -> Option<Term> {
    let (l, rest) = lambda(module, id)?;
    let (r, body) = lambda(module, rest)?;
    match (is_used[l.index()], is_used[r.index()]) {
        (true, false) => call(module, body, l).map(Term::Left),
        (false, true) => call(module, body, r).map(Term::Right),
        _ => None,
    }
}

fn numeral(module: &Module, id: TermId) -> Option<usize> {
    let (s, rest) = lambda(module, id)?;
    let (x, opened) = lambda(module, rest)?;
    let Term::LetBang { value, var: f, body } = module[opened] else { return None };
    let (count, base) = std::iter::successors(Some(body), |&rest| call(module, rest, f)).enumerate().last()?;
    (module[value] == Term::Var(s) && module[base] == Term::Var(x)).then_some(count)
}

fn bits(module: &Module, id: TermId, width: u32) -> Option<Bits> {
    let is_unit = |inner| lambda(module, inner).is_some_and(|(x, body)| module[body] == Term::Var(x));
    match (width, module[id]) {
        (1, Term::Left(inner)) if is_unit(inner) => Some(Bits::one(false)),
        (1, Term::Right(inner)) if is_unit(inner) => Some(Bits::one(true)),
        (2.., Term::Pair(low, high)) => Some(Bits::join(bits(module, low, width / 2)?, bits(module, high, width / 2)?)),
        _ => None,
    }
}
