//! The types that need no declaration. Each is an abbreviation like any other, over `⊸`, `∀` and `!`.

use crate::Abbreviation;
use crate::text::read_type;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Builtin {
    One,
    Tensor,
    Plus,
    With,
    Numeral,
    Clocked,
    Int,
    Char,
}

use Builtin::{Char, Clocked, Int, Numeral, One, Plus, Tensor, With};

impl Builtin {
    pub const ALL: [Builtin; 8] = [One, Tensor, Plus, With, Numeral, Clocked, Int, Char];

    /// The built-in type with this index among the aliases.
    pub fn at(alias: usize) -> Option<Builtin> {
        Builtin::ALL.get(alias).copied()
    }

    /// Whether it is a `∀`, rather than a name for a tensor.
    pub fn is_connective(self) -> bool {
        !matches!(self, Int | Char)
    }

    pub fn declaration(self) -> Abbreviation {
        let (name, parameters, body): (_, &[&str], _) = match self {
            One => ("1", &[], "∀r. r ⊸ r"),
            Tensor => ("⊗", &["a", "b"], "∀r. (a ⊸ b ⊸ r) ⊸ r"),
            Plus => ("⊕", &["a", "b"], "∀r. (a ⊸ r) ⊸ (b ⊸ r) ⊸ r"),
            // The paper's ∃e. (e ⊸ a) ⊗ (e ⊸ b) ⊗ e, with the outer ⊗ curried so that a plain triple has the type.
            With => ("&", &["a", "b"], "∀r. (∀e. (e ⊸ a) ⊸ (e ⊸ b) ⊗ e ⊸ r) ⊸ r"),
            Numeral => ("N", &[], "∀α. !(α ⊸ α) ⊸ α ⊸ α"),
            Clocked => ("N[]", &["a"], "∀α. !(α ⊸ α) ⊸ α ⊸ a ⊗ α"),
            Int => (
                "Int",
                &[],
                &*(0..i64::BITS.ilog2()).fold("1 ⊕ 1".to_string(), |half, _| format!("({half}) ⊗ ({half})")),
            ),
            Char => ("Char", &[], "Int"),
        };
        let body = read_type(body, 0).expect("the built-in types are well written");
        Abbreviation { name: name.into(), parameters: parameters.iter().map(|&name| name.into()).collect(), body }
    }
}
