//! Pseudo-terms, and the modules that own them.
//!
//! Terms live in an arena, so that a term a million levels deep is dropped without recursion. Building a term checks
//! nothing: scope and the rules of Definition 1 are the business of the formation check.

use std::ops::Index;

use num_bigint::BigUint;

use crate::calculus::type_syntax::{Abbreviation, Type};
use crate::calculus::word::WordOp;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            pub(crate) fn at(index: usize) -> Self {
                Self(u32::try_from(index).expect("memory runs out before an arena holds 2^32 entries"))
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

id! {
    /// One occurrence of a subterm. A term is a tree: only definitions are shared.
    TermId
}
id! {
    /// A variable. Each has one binder; its name is only a hint for printing.
    VarId
}
id! {
    /// A definition.
    DefId
}
id! {
    /// The value of a numeral.
    NumeralId
}

/// The paper's five constructs, `stuck`, and the derived forms, each of which stands for its expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each variant's comment shows its fields")]
pub enum Term {
    /// `x`.
    Var(VarId),
    /// `λvar. body`.
    Lambda { var: VarId, body: TermId },
    /// `function argument`.
    Apply { function: TermId, argument: TermId },
    /// `!t`.
    Bang(TermId),
    /// `let value be !var in body`.
    LetBang { value: TermId, var: VarId, body: TermId },
    /// A constant of weight 1 and of every type, with no rule.
    Stuck,
    /// The name of an earlier definition.
    Def(DefId),
    /// `let value be var in body`, for `(λvar. body) value`.
    Let { value: TermId, var: VarId, body: TermId },
    /// `a ⊗ b`, for `λk. k a b`.
    Pair(TermId, TermId),
    /// `let value be first ⊗ second in body`, for `value (λfirst second. body)`.
    LetPair { value: TermId, first: VarId, second: VarId, body: TermId },
    /// `left t`, for `λl r. l t`.
    Left(TermId),
    /// `right t`, for `λl r. r t`.
    Right(TermId),
    /// `case value of | left x -> s | right y -> t end`, for `value (λx Γ. s) (λy Γ. t) Γ`, where `Γ` lists the
    /// variables that are free in both branches.
    Case { value: TermId, left: Branch, right: Branch },
    /// `#3`, for `λs x. let s be !s' in s' (s' (s' x))`.
    Numeral(NumeralId),
    /// `#+42` or `#-7`, for a balanced tensor of 64 Booleans, low half first.
    Word(i64),
    /// `#'a'`, for the word that holds the character's code.
    Char(char),
    /// `#add` and its like, for the closed term that defines the operation.
    Operation(WordOp),
}

impl Term {
    /// The subterms directly within it.
    pub(crate) fn children(self) -> impl Iterator<Item = TermId> {
        let children = match self {
            Term::Lambda { body: a, .. } | Term::Bang(a) | Term::Left(a) | Term::Right(a) => [Some(a), None, None],
            Term::Apply { function: a, argument: b }
            | Term::Pair(a, b)
            | Term::LetBang { value: a, body: b, .. }
            | Term::Let { value: a, body: b, .. }
            | Term::LetPair { value: a, body: b, .. } => [Some(a), Some(b), None],
            Term::Case { value, left, right } => [Some(value), Some(left.body), Some(right.body)],
            _ => [None; 3],
        };
        children.into_iter().flatten()
    }

    /// The variables that it binds.
    pub(crate) fn binders(self) -> impl Iterator<Item = VarId> {
        let binders = match self {
            Term::Lambda { var, .. } | Term::LetBang { var, .. } | Term::Let { var, .. } => [Some(var), None],
            Term::LetPair { first, second, .. } => [Some(first), Some(second)],
            Term::Case { left, right, .. } => [Some(left.var), Some(right.var)],
            _ => [None; 2],
        };
        binders.into_iter().flatten()
    }
}

/// One side of a `case`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    /// Names what `left` or `right` held.
    pub var: VarId,
    /// The result on this side.
    pub body: TermId,
}

/// `def name : signature = body`: a closed abbreviation, which may use the ones before it.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name being defined.
    pub name: String,
    /// Its type. The bound needs none.
    pub signature: Option<Type>,
    /// What it stands for.
    pub body: TermId,
    /// Printed above it.
    pub comment: Option<String>,
}

/// The contents of a core file.
#[derive(Clone, Debug, Default)]
pub struct Module {
    terms: Vec<Term>,
    variables: Vec<Box<str>>,
    numerals: Vec<BigUint>,
    definitions: Vec<Definition>,
    abbreviations: Vec<Abbreviation>,
}

impl Drop for Module {
    fn drop(&mut self) {
        let signatures = self.definitions.drain(..).filter_map(|definition| definition.signature);
        signatures.chain(self.abbreviations.drain(..).map(|it| it.body)).for_each(Type::dismantle);
    }
}

impl Module {
    /// Adds a subterm.
    pub fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        TermId::at(self.terms.len() - 1)
    }

    /// Overwrites a subterm.
    pub fn replace(&mut self, id: TermId, term: Term) {
        self.terms[id.index()] = term;
    }

    /// A new variable. The printer numbers it if `name` would be ambiguous.
    pub fn variable(&mut self, name: &str) -> VarId {
        self.variables.push(name.into());
        VarId::at(self.variables.len() - 1)
    }

    /// The numeral `#value`.
    pub fn numeral(&mut self, value: BigUint) -> Term {
        self.numerals.push(value);
        Term::Numeral(NumeralId::at(self.numerals.len() - 1))
    }

    /// Adds a definition after the others.
    pub fn define(&mut self, definition: Definition) -> DefId {
        self.definitions.push(definition);
        DefId::at(self.definitions.len() - 1)
    }

    /// Adds a type abbreviation after the others.
    pub fn abbreviate(&mut self, abbreviation: Abbreviation) {
        self.abbreviations.push(abbreviation);
    }

    /// The definitions, in order.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = (DefId, &Definition)> {
        self.definitions.iter().enumerate().map(|(index, definition)| (DefId::at(index), definition))
    }

    /// The type abbreviations, in order.
    pub fn abbreviations(&self) -> &[Abbreviation] {
        &self.abbreviations
    }

    /// The last definition called `name`.
    pub fn find(&self, name: &str) -> Option<DefId> {
        self.definitions().rev().find(|(_, definition)| definition.name == name).map(|(id, _)| id)
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn numeral_count(&self) -> usize {
        self.numerals.len()
    }
}

/// A term on its own, such as a normal form. [`Module::show`] prints it.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// Holds the term's parts, and no definitions.
    pub module: Module,
    /// The whole term.
    pub term: TermId,
}

macro_rules! index {
    ($id:ty => $field:ident: $output:ty) => {
        impl Index<$id> for Module {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$field[id.index()]
            }
        }
    };
}

index!(TermId => terms: Term);
index!(VarId => variables: str);
index!(NumeralId => numerals: BigUint);
index!(DefId => definitions: Definition);
