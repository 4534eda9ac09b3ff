//! Pays for a charge on each path from potentials (Hofmann and Jost, 2003).
//!
//! A call is *given* a weighted sum of its inputs. From that it pays its own charge and what its calls are given, and
//! it has *left* a weighted sum of its outputs, which its caller may spend again. It may also draw on a sum that its
//! calls share out among them, which therefore pays once for each *level* of the recursion.

use std::collections::BTreeMap;

use crate::bounds::sizes::algebra::{Growth, Linear, LinearProgram, Polynomial, Weight};
use crate::bounds::sizes::paths::{Form, Member, Path};
use crate::bounds::sizes::prove::group::Group;
use crate::bounds::sizes::prove::proof::{Atom, Proof};
use crate::bounds::sizes::prove::template::{Claim, Template, price, price_of};
use crate::bounds::sizes::signature::Slot;

/// The most that a unit of an output may be left with.
const MAX_LEFT: i128 = 1 << 12;

/// Which potentials to look among.
#[derive(Clone, Copy, Default)]
pub struct Payer<'p> {
    /// A member's input that may not pay.
    pub without: Option<(usize, usize)>,
    /// The outputs pay, and no input.
    pub by_outputs: bool,
    /// The outputs are left with all that they can be, even if that takes a larger constant.
    pub is_generous: bool,
    /// A bound on the levels of the recursion.
    pub depth: Option<&'p Polynomial>,
}

/// All of it is to be divided by `denominator`.
pub struct Amortised {
    pub denominator: i128,
    /// For each member.
    pub given: Vec<Linear<usize>>,
    pub left: Vec<Linear<usize>>,
    /// What all the levels draw.
    pub by_levels: Polynomial,
    /// For each exit, what no potential pays for.
    pub left_over: Vec<BTreeMap<Atom, i128>>,
    /// A bound on all of that.
    pub remainder: Polynomial,
}

/// Any number of units of one growth should be cheaper than one of the next.
fn price_of_growth(Growth { degree, logs }: Growth) -> i64 {
    let plain = [32, 8 * price::COUNT, 1 << 24, 1 << 29, 1 << 32][degree.min(4)];
    plain + (plain << 3) * logs.min(3) as i64 + degree as i64
}

impl Group<'_, '_> {
    /// Every complete path, with the member that it goes through and its outputs. One that ends the run has none.
    pub(super) fn exits(&self) -> impl Iterator<Item = (usize, Path, &[Form])> {
        let members = self.paths.members.iter().enumerate();
        let exits =
            members.flat_map(|(member, it)| it.exits.iter().map(move |(path, outputs)| (member, *path, &outputs[..])));
        exits.chain(self.paths.aborts.iter().map(|&path| (path.member, path, &[][..])))
    }

    /// `charges` has one for each exit.
    pub(super) fn amortise(&self, charges: &[Form], payer: Payer) -> Option<Amortised> {
        let mut proof = Proof::new(self);
        proof.price = |growth| 2 * price_of_growth(growth);
        let mut given =
            self.potentials(&mut proof.program, Growth::CONSTANT, |slot| !payer.by_outputs || slot.is_tag());
        payer.without.into_iter().for_each(|(member, slot)| given[member].weights[slot] = Weight::ZERO);
        let left = self.paths.members.iter().map(|it| left_by(it, payer, &mut proof.program)).collect::<Vec<_>>();
        let levels = payer
            .depth
            .map(|it| self.potentials(&mut proof.program, it.growth().max(Growth { degree: 0, logs: 1 }), |_| true));

        for ((member, path, outputs), charge) in self.exits().zip(charges) {
            let mut claim: Claim = vec![(Weight::constant(1), charge.clone())];
            for purse in levels.iter().chain([&given]) {
                purse[member].add_to(&mut claim, -1, &self.paths.members[member].inputs);
            }
            left[member].add_to(&mut claim, 1, outputs);
            for call in self.paths.up_to(path.last_call) {
                given[self.paths.target(call)].add_to(&mut claim, 1, &self.paths[call].inputs);
                left[self.paths.target(call)].add_to(&mut claim, -1, &self.paths[call].output_forms());
            }
            proof.require(&claim, path, None, Some(self.times_to(path)));
        }
        for (levels, &edge) in levels.iter().flat_map(|levels| self.paths.edges.iter().map(move |it| (levels, it))) {
            let shared = self.descent(levels, self.paths.up_to(Some(edge)), edge, Weight::ZERO);
            proof.require(&shared, self.paths[edge].path, None, None);
        }

        let mut proved = proof.solve()?;
        let solved =
            |templates: &[Template]| templates.iter().map(|it| it.solved(&proved.solution)).collect::<Vec<_>>();
        let by_levels = match levels.zip(payer.depth) {
            Some((levels, depth)) => self.at_start(&solved(&levels)).times(depth).ok()?,
            None => Polynomial::default(),
        };
        proved.left_over.truncate(charges.len());
        Some(Amortised {
            denominator: proved.solution.denominator,
            given: solved(&given),
            left: solved(&left),
            by_levels,
            left_over: proved.left_over,
            remainder: proved.remainder,
        })
    }

    /// A bound on the sum of `charges` over an activation.
    pub(super) fn total(&self, charges: &[Form], depth: Option<&Polynomial>) -> Option<Polynomial> {
        let paid = self.amortise(charges, Payer { depth, ..Payer::default() })?;
        let total: Polynomial = [self.at_start(&paid.given), paid.by_levels, paid.remainder].into_iter().sum();
        Some(total.divided_by(paid.denominator))
    }

    /// A template over the inputs of each member, for a sum that is paid a number of times that grows as `times`.
    fn potentials(&self, program: &mut LinearProgram, times: Growth, allows: impl Fn(&Slot) -> bool) -> Vec<Template> {
        let (constant, count) = (price_of_growth(times), price_of_growth(times.times(Growth::LINEAR)));
        let template = |member: &Member| {
            let slots = &member.signature.inputs.slots;
            let weight = |(at, slot): (usize, &Slot)| match allows(slot) && self.may_weigh(member, at) {
                true if slot.is_tag() => program.unknown(constant + 1),
                true => program.unknown(count / price::COUNT * price_of(slot, slots)),
                false => Weight::ZERO,
            };
            Template { weights: slots.iter().enumerate().map(weight).collect(), constant: program.unknown(constant) }
        };
        self.paths.members.iter().map(template).collect()
    }
}

fn left_by(member: &Member, payer: Payer, program: &mut LinearProgram) -> Template {
    let weight = |slot: &Slot| match slot {
        _ if slot.is_maximum() => Weight::ZERO,
        _ if slot.is_tag() => program.unknown(1),
        _ if payer.by_outputs => Weight::ZERO.minus(&program.unknown(price_of_growth(Growth::LINEAR))),
        _ => program.wanted(if payer.is_generous { price::COUNT } else { 1 }, MAX_LEFT),
    };
    Template { weights: member.signature.outputs.slots.iter().map(weight).collect(), constant: Weight::ZERO }
}
