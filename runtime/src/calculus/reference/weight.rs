//! The weight `W` and the commutation measure `M` of a term under reduction, by the paper's equations.

use num_bigint::BigUint;

use super::tree::{Shape, Term, Weight};

impl Weight {
    /// `M(t, n)`: the sum, over the `let`s in `t`, of `W(t, n)` less the weight of the `let`'s body.
    pub fn commutation_measure(&self) -> BigUint {
        &self.lets * &self.total - &self.bodies
    }

    fn add(&mut self, part: &Weight, copies: &BigUint) {
        self.total += &part.total * copies;
        self.lets += &part.lets * copies;
        self.bodies += &part.bodies * copies;
    }
}

impl Term {
    /// The result is kept in the term, so `n` must be the same each time.
    pub fn weight(&self, n: &BigUint) -> &Weight {
        self.weight.get_or_init(|| {
            self.weigh_parts(n);
            Box::new(weigh(&self.shape, n))
        })
    }

    /// Weighs what is below it from the leaves up, so that `weigh` finds each part done and need not recurse.
    fn weigh_parts(&self, n: &BigUint) {
        let mut pending: Vec<_> = self.unweighed_parts().collect();
        while let Some(&term) = pending.last() {
            match term.unweighed_parts().next() {
                Some(part) => pending.push(part),
                None => {
                    term.weight(n);
                    pending.pop();
                }
            }
        }
    }

    fn unweighed_parts(&self) -> impl Iterator<Item = &Term> {
        self.shape.parts().map(|(part, _)| part).filter(|part| part.weight.get().is_none())
    }
}

fn weigh(shape: &Shape, n: &BigUint) -> Weight {
    let (mut sum, once) = (Weight::default(), BigUint::from(1_u8));
    for (part, _) in shape.parts() {
        sum.add(part.weight(n), &once);
    }
    match shape {
        Shape::Var(_) | Shape::Stuck | Shape::Lambda(..) => sum.total += once,
        Shape::Apply(..) => {}
        Shape::Bang(_) => sum.total = n * sum.total + once,
        Shape::Let(_, _, body) => {
            sum.lets += once;
            sum.bodies += &body.weight(n).total;
        }
        Shape::Repeat(function, count, _) => sum.add(function.weight(n), &(&**count - once)),
        Shape::Operation(_, term) => sum.add(term.weight(n), &once),
    }
    sum
}
