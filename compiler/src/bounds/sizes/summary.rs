//! What callers know about a function. It is all in terms of the slots of the function's signature.

use std::rc::Rc;

use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::algebra::{Factor, Linear, Polynomial, common_divisor};
use super::assumption::Class;
use super::fault::Fault;

pub type Bound<'a> = Result<Polynomial, Rc<Fault<'a>>>;

pub struct Summary<'a> {
    pub facts: Vec<Fact>,
    /// Why there is no fact about some count of the result, if there is none.
    pub gap: Option<Rc<Fault<'a>>>,
    /// Covers every loop that runs during a call.
    pub capacity: Bound<'a>,
    pub calls: Bound<'a>,
    pub result_size: Bound<'a>,
    /// The bound that the first fact about the cost gives, if there is one.
    pub cost: Option<Polynomial>,
    /// For each output.
    pub classes: Vec<Class>,
    /// What the result equals, if it is an `Int` and is linear in the inputs.
    pub exact: Option<Linear<usize>>,
    /// A bound on the `Int`s that were taken not to wrap. All the rest holds as long as this fits a word.
    pub magnitude: Polynomial,
}

impl<'a> Summary<'a> {
    pub fn refused(fault: Rc<Fault<'a>>) -> Self {
        let none = || Err(fault.clone());
        Summary {
            facts: vec![],
            gap: Some(fault.clone()),
            capacity: none(),
            calls: none(),
            result_size: none(),
            cost: None,
            classes: vec![],
            exact: None,
            magnitude: Polynomial::default(),
        }
    }
}

/// `outputs ≤ inputs + excess`, for every call that returns. Only the outputs of a fact about cost may have negative
/// coefficients, as in "`take` costs 5 for each element that it gives". Only an `Int` among the inputs may, as in
/// "`drop n` gives `n` fewer".
///
/// A caller can pass the linear part on from round to round, but must have bounded whatever the excess mentions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    /// The output that it was found for, and bounds best.
    pub subject: usize,
    /// Its subject is the cost of the call, which counts as one more output after the others.
    pub is_about_cost: bool,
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
        Fact { outputs, inputs, excess: self.excess.divided_by(divisor), ..self }
    }

    pub fn is_small(&self) -> bool {
        self.outputs.coefficients().chain(self.inputs.coefficients()).all(|it| it.abs() <= Self::MAX_COEFFICIENT)
    }

    /// Whether it is of use in bounding this output from above.
    pub fn bounds(&self, slot: usize) -> bool {
        self.outputs.coefficient(slot) > 0 && (!self.is_about_cost || slot == self.subject)
    }

    /// `subject ≤ bound`
    pub fn at_most(subject: usize, is_about_cost: bool, bound: Polynomial) -> Fact {
        Fact { subject, is_about_cost, outputs: Linear::variable(subject), inputs: Linear::ZERO, excess: bound }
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
