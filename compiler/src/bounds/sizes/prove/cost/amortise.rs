//! Pays for a charge on each path from potentials (Hofmann and Jost, 2003).
//!
//! A call is *given* a weighted sum of its inputs. From that it pays its own charge and what its calls are given, and
//! it has *left* a weighted sum of its outputs, which its caller may spend again. It may also draw on a sum that its
//! calls share out among them, which therefore pays once for each *level* of the recursion.

use std::collections::BTreeMap;

use crate::bounds::sizes::algebra::{Growth, Linear, LinearProgram, Polynomial, Weight};
use crate::bounds::sizes::paths::{Form, Member, Path};
use crate::bounds::sizes::prove::group::Group;
use crate::bounds::sizes::prove::proof::{Atom, Presolved, Proof};
use crate::bounds::sizes::prove::slice::Slice;
use crate::bounds::sizes::prove::template::{Claim, Template, objective_of};
use crate::bounds::sizes::signature::{Slot, SlotKind};
use crate::bounds::sizes::tuning::{POTENTIAL_LEFT, objective};

/// Which potentials to look among.
#[derive(Clone, Copy, PartialEq)]
pub enum Payer {
    Inputs,
    /// The same, but a search pays for each level of its map, and not with what the map holds.
    Key,
    /// The inputs pay, and the outputs are left with all that they can be, even if that takes a larger constant.
    GenerousInputs,
    Outputs,
}

/// The linear program for some charges, which can be solved again without some of its weights.
pub struct Amortisation<'g> {
    group: &'g Group<'g>,
    pub proof: Presolved<'g>,
    /// For each member.
    pub given: Vec<Template>,
    left: Vec<Template>,
    /// What each level draws, and a bound on the levels.
    pub levels: Option<(Vec<Template>, &'g Polynomial)>,
    exits: usize,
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

impl Amortisation<'_> {
    pub fn solve(&self, without: &[&Weight]) -> Option<Amortised> {
        let mut proved = self.proof.solve(without)?;
        let solved =
            |templates: &[Template]| templates.iter().map(|it| it.solved(&proved.solution)).collect::<Vec<_>>();
        let by_levels = match &self.levels {
            Some((levels, depth)) => self.group.at_start(&solved(levels)).times(depth).ok()?,
            None => Polynomial::default(),
        };
        proved.left_over.truncate(self.exits);
        Some(Amortised {
            denominator: proved.solution.denominator,
            given: solved(&self.given),
            left: solved(&self.left),
            by_levels,
            left_over: proved.left_over,
            remainder: proved.remainder,
        })
    }
}

impl Group<'_> {
    /// Every complete path, with the member that it goes through and its outputs. One that ends the run has none.
    pub(super) fn exits(&self) -> impl Iterator<Item = (usize, Path, &[Form])> {
        let members = self.paths.members.iter().enumerate();
        let exits =
            members.flat_map(|(member, it)| it.exits.iter().map(move |(path, outputs)| (member, *path, &outputs[..])));
        exits.chain(self.paths.aborts.iter().map(|&path| (path.member, path, &[][..])))
    }

    /// `charges` has one for each exit. `depth` is a bound on the levels of the recursion.
    pub(super) fn amortise<'g>(
        &'g self,
        charges: &[Form],
        payer: Payer,
        depth: Option<&'g Polynomial>,
    ) -> Option<Amortisation<'g>> {
        let (mut proof, slice) = (Proof::new(self), self.basis.slice(charges));
        proof.objective = |growth| 2 * objective::of_cost(growth);
        let map = self.searched_map().filter(|_| payer == Payer::Key);
        let params = 0..self.paths.members[0].signature.inputs.layouts.len();
        proof.remainders_from = map.map(|map| params.filter(|&param| param != map).collect());
        let pays = |slot: &Slot| slot.is_tag() || (payer != Payer::Outputs && Some(slot.value) != map);
        let given = self.potentials(&mut proof.program, &slice, Growth::CONSTANT, pays);
        let left = self.leftovers(&slice, |slot| match payer {
            _ if slot.is_tag() => proof.program.unknown(1),
            Payer::Outputs => proof.program.unknown(objective::of_cost(Growth::LINEAR)).times(-1),
            Payer::GenerousInputs => proof.program.wanted(objective::COUNT, POTENTIAL_LEFT),
            Payer::Inputs | Payer::Key => proof.program.wanted(1, POTENTIAL_LEFT),
        });
        let per_level = |depth: &Polynomial| depth.growth().max(Growth { degree: 0, logs: 1 });
        let levels = depth.map(|it| self.potentials(&mut proof.program, &slice, per_level(it), |_| true));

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

        let (levels, exits) = (levels.zip(depth), charges.len());
        Some(Amortisation { group: self, proof: proof.presolve()?, given, left, levels, exits })
    }

    /// A bound on the sum of `charges` over an activation.
    pub(super) fn total(&self, charges: &[Form], depth: Option<&Polynomial>) -> Option<Polynomial> {
        self.totals.get_or((charges.to_vec(), depth.is_some()), || {
            let paid = self.amortise(charges, Payer::Key, depth)?.solve(&[])?;
            let total: Polynomial = [self.at_start(&paid.given), paid.by_levels, paid.remainder].into_iter().sum();
            Some(total.divided_by(paid.denominator))
        })
    }

    /// A template over the inputs of each member, for a sum that is paid a number of times that grows as `times`.
    fn potentials(
        &self,
        program: &mut LinearProgram,
        slice: &Slice,
        times: Growth,
        allows: impl Fn(&Slot) -> bool,
    ) -> Vec<Template> {
        let (constant, count) = (objective::of_cost(times), objective::of_cost(times.times(Growth::LINEAR)));
        let template = |member: &Member| {
            let (slots, mut dearest) = (&member.signature.inputs.slots, BTreeMap::new());
            let weight = |(at, slot): (usize, &Slot)| {
                if !allows(slot) || slot.is_widest() || !slice.has_input(member, at) || !self.may_weigh(member, at) {
                    return Weight::ZERO;
                }
                let is_nested = matches!(slot.kind, SlotKind::Peak { .. })
                    || slots.iter().any(|it| matches!(it.kind, SlotKind::Peak { total, .. } if total == at));
                let usual = count / objective::COUNT
                    * if is_nested { objective::NESTED } else { 1 }
                    * objective_of(slot, slots);
                match slot.kind {
                    SlotKind::Tag => program.unknown(constant + 1),
                    // A formula counts all the kinds of constructor of a tree together, at the rate of the dearest.
                    SlotKind::Count(family) if !family.is_simple => {
                        let weight = program.unknown(usual / objective::KINDS);
                        let dearest = dearest.entry((slot.value, family)).or_insert_with(|| program.unknown(usual));
                        program.at_most_zero(weight.minus(dearest));
                        weight
                    }
                    _ => program.unknown(usual),
                }
            };
            Template { weights: slots.iter().enumerate().map(weight).collect(), constant: program.unknown(constant) }
        };
        self.paths.members.iter().map(template).collect()
    }
}
