//! Writes a module out in the five constructs.
//!
//! The result stays linear in the module: definitions remain shared, word operations become uses of the word library,
//! and words are built from shared halves. Only numerals must be written out in full.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::calculus::formation::WellFormed;
use crate::calculus::limits::{EXPANDED_NUMERALS, TooLarge};
use crate::calculus::plain::{BinderId, Node, NodeId, Plain};
use crate::calculus::stack::deep;
use crate::calculus::term::{DefId, Definition, Module, Term, TermId, VarId};
use crate::calculus::word::{Bits, Split};

impl WellFormed<'_> {
    /// The same definitions with no derived forms and no types, after the ones that words need.
    ///
    /// Each has the same measures as before.
    pub fn expand(&self) -> Result<Module, TooLarge> {
        let mut expansion = Expansion::new(&self.plain);
        // Words come first, so that `Module::find` prefers the module's own names.
        for node in &self.plain.nodes {
            if let Node::Word(word) = *node {
                expansion.bits(Bits::of_word(word));
            }
        }
        let mut comments = vec![None; self.plain.globals.len()];
        for (id, definition) in self.module.definitions() {
            comments[self.global(id).index()].clone_from(&definition.comment);
        }
        for (global, comment) in self.plain.globals.iter().zip(comments) {
            let body = expansion.term(global.body).ok_or_else(|| TooLarge::Numerals(global.name.into()))?;
            let definition = Definition { name: global.name.into(), signature: None, body, comment };
            expansion.globals.push(expansion.module.define(definition));
        }
        Ok(expansion.module)
    }
}

struct Expansion<'a> {
    plain: &'a Plain<'a>,
    module: Module,
    variables: Vec<VarId>,
    globals: Vec<DefId>,
    words: FxHashMap<Bits, DefId>,
    numerals_left: u64,
}

impl<'a> Expansion<'a> {
    fn new(plain: &'a Plain<'a>) -> Self {
        let mut module = Module::default();
        let variables = plain.binders.iter().map(|binder| module.variable(binder.name)).collect();
        let words = FxHashMap::default();
        Expansion { plain, module, variables, globals: Vec::new(), words, numerals_left: EXPANDED_NUMERALS }
    }

    /// `None` if the numerals are too long.
    fn term(&mut self, id: NodeId) -> Option<TermId> {
        deep(|| {
            let term = match self.plain[id] {
                Node::Var(binder) => Term::Var(self.variable(binder)),
                Node::Lambda(binder, body) => Term::Lambda { var: self.variable(binder), body: self.term(body)? },
                Node::Apply(function, argument) => {
                    Term::Apply { function: self.term(function)?, argument: self.term(argument)? }
                }
                Node::Bang(contents) => Term::Bang(self.term(contents)?),
                Node::Let(value, binder, body) => {
                    Term::LetBang { value: self.term(value)?, var: self.variable(binder), body: self.term(body)? }
                }
                Node::Stuck => Term::Stuck,
                Node::Global(global) | Node::Operation(_, global) => Term::Def(self.globals[global.index()]),
                Node::Numeral(value) => return self.numeral(value),
                Node::Word(word) => Term::Def(self.bits(Bits::of_word(word))),
            };
            Some(self.module.add(term))
        })
    }

    fn variable(&self, binder: BinderId) -> VarId {
        self.variables[binder.index()]
    }

    fn numeral(&mut self, value: &BigUint) -> Option<TermId> {
        let count = value.to_u64()?;
        self.numerals_left = self.numerals_left.checked_sub(count)?;
        let [s, x, f] = ["s", "x", "f"].map(|name| self.module.variable(name));
        let base = self.module.add(Term::Var(x));
        let body = (0..count).fold(base, |rest, _| self.call(f, &[rest]));
        let value = self.module.add(Term::Var(s));
        let opened = self.module.add(Term::LetBang { value, var: f, body });
        Some(self.function(&[s, x], opened))
    }

    /// The definition of some bits, such as `int_42` for a word or `bits8_42` for a part of one.
    fn bits(&mut self, bits: Bits) -> DefId {
        if let Some(&definition) = self.words.get(&bits) {
            return definition;
        }
        let body = match bits.split() {
            Split::Bool(bit) => {
                let [l, r, x] = ["l", "r", "x"].map(|name| self.module.variable(name));
                let unit = self.call(x, &[]);
                let unit = self.function(&[x], unit);
                let chosen = self.call(if bit { r } else { l }, &[unit]);
                self.function(&[l, r], chosen)
            }
            Split::Pair(low, high) => {
                let halves = [low, high].map(|half| Term::Def(self.bits(half))).map(|half| self.module.add(half));
                let k = self.module.variable("k");
                let both = self.call(k, &halves);
                self.function(&[k], both)
            }
        };
        let name = match bits.width {
            Bits::WORD_WIDTH if bits.word() < 0 => format!("int_minus_{}", bits.word().unsigned_abs()),
            Bits::WORD_WIDTH => format!("int_{}", bits.value),
            width => format!("bits{width}_{}", bits.value),
        };
        let definition = self.module.define(Definition { name, signature: None, body, comment: None });
        self.words.insert(bits, definition);
        definition
    }

    fn call(&mut self, head: VarId, arguments: &[TermId]) -> TermId {
        let head = self.module.add(Term::Var(head));
        arguments.iter().fold(head, |function, &argument| self.module.add(Term::Apply { function, argument }))
    }

    fn function(&mut self, variables: &[VarId], body: TermId) -> TermId {
        variables.iter().rfold(body, |body, &var| self.module.add(Term::Lambda { var, body }))
    }
}
