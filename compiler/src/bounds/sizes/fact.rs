//! An inequality between the outputs of a call and its inputs, in the slots of the function's signature.

use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::algebra::{Factor, Linear, Polynomial, common_divisor};

/// `outputs ≤ inputs + excess`, for every call that returns. The cost counts as one more output, after the others.
/// Only in a fact about that may outputs have negative coefficients, as in "`take` costs 5 for each element that it gives". Only an `Int` among the inputs may, as in
/// "`drop n` gives `n` fewer".
///
/// A caller can pass the linear part on from round to round, but must have bounded whatever the excess mentions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub outputs: Linear<usize>,
    pub inputs: Linear<usize>,
    pub excess: Polynomial,
}

impl Fact {
    /// Larger coefficients do not go into linear programs.
    pub const MAX_COEFFICIENT: i128 = 1 << 20;

    pub fn in_lowest_terms(self) -> Fact {
        let divisor = common_divisor([&self.outputs, &self.inputs]);
        let [outputs, inputs] = [self.outputs, self.inputs].map(|side| side.map_coefficients(|it| it / divisor));
        Fact { outputs, inputs, excess: self.excess.divided_by(divisor) }
    }

    pub fn is_small(&self) -> bool {
        self.outputs.coefficients().chain(self.inputs.coefficients()).all(|it| it.abs() <= Self::MAX_COEFFICIENT)
    }

    /// `subject ≤ bound`
    pub fn at_most(subject: usize, bound: Polynomial) -> Fact {
        Fact { outputs: Linear::variable(subject), inputs: Linear::ZERO, excess: bound }
    }

    /// The bound on one output in the inputs alone, unless the fact leans on another output.
    pub fn bound(&self, slot: usize) -> Option<Polynomial> {
        self.outputs.coefficients().all(|weight| weight >= 0).then(|| {
            let mut bound = self.excess.clone();
            bound.add_multiple(self.inputs.constant, &Polynomial::constant(1u8));
            self.inputs.terms().for_each(|(input, weight)| bound.add_multiple(weight, &Polynomial::variable(input)));
            bound.divided_by(self.outputs.coefficient(slot))
        })
    }

    /// The same fact with another excess, whose small linear terms join the inputs.
    pub fn with_excess(&self, whole: &Polynomial) -> Fact {
        let mut fact = Fact { excess: Polynomial::default(), ..self.clone() };
        let mut terms: SmallVec<_> = self.inputs.terms().collect();
        for (monomial, coefficient) in whole.terms() {
            match (monomial, coefficient.to_i128().filter(|&it| it <= Self::MAX_COEFFICIENT)) {
                ([], Some(small)) => fact.inputs.constant += small,
                (&[Factor { variable, is_log: false }], Some(small)) => terms.push((variable, small)),
                _ => fact.excess.add(&Polynomial::term(monomial.to_vec(), coefficient.clone())),
            }
        }
        Fact { inputs: Linear::new(fact.inputs.constant, terms), ..fact }
    }
}
