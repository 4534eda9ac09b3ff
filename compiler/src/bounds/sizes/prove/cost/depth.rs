//! Bounds the levels of a recursion whose measure shrinks by a factor.

use crate::bounds::sizes::algebra::{Polynomial, Weight, common_divisor};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::paths::{Form, Size};
use crate::bounds::sizes::prove::calls::MeasureTemplate;
use crate::bounds::sizes::prove::group::Group;
use crate::bounds::sizes::prove::proof::Proof;
use crate::bounds::sizes::prove::template::Inputs;
use crate::bounds::sizes::tuning::objective;

/// A call keeps at most `kept / of` of a measure, so this many calls halve it.
struct Ratio {
    kept: i128,
    of: i128,
    calls_to_halve: i128,
}

const RATIOS: [Ratio; 2] = [Ratio { kept: 1, of: 2, calls_to_halve: 1 }, Ratio { kept: 3, of: 4, calls_to_halve: 3 }];

/// A loop that counts down from a constant halves nothing, but is all on a floor that high.
const HIGHEST_FLOOR: u128 = 64;

impl Group<'_> {
    pub(super) fn logarithmic_depth(&self) -> Option<Polynomial> {
        if !self.is_detailed() || self.paths.edges.is_empty() {
            return None;
        }
        let signed =
            self.measure_templates().pop().filter(|template| template.signed && self.paths.precision.tracks_ints());
        [MeasureTemplate::PLAIN]
            .into_iter()
            .chain(signed)
            .find_map(|template| RATIOS.iter().find_map(|ratio| self.depth_by(ratio, template)))
    }

    /// With one call on each path there are as many calls as levels, and a word has only 64 binary digits to lose.
    pub fn count_by_halving(&self) -> Option<Polynomial> {
        let template = MeasureTemplate { inputs: Inputs::Ints, signed: true };
        (self.paths.divides && self.paths.fan_out() == 1).then(|| self.depth_by(&RATIOS[0], template))?
    }

    /// Every cycle has a call to the same member or an earlier one. At each such call the measure must fall, and its
    /// height above some floor must shrink by the ratio. So it is on the floor after a logarithm of such calls, and
    /// at zero after as many more as the floor is high. No other call may raise it.
    fn depth_by(&self, ratio: &Ratio, template: MeasureTemplate) -> Option<Polynomial> {
        let mut proof = Proof::new(self);
        let measures = self.measures(&mut proof, template, &self.paths.edges);
        let floor = proof.program.unknown(objective::CONSTANT);
        for &edge in &self.paths.edges {
            let (call, target) = (&self.paths[edge], self.paths.target(edge));
            let goes_back = target <= call.caller;
            proof.require(
                &self.descent(&measures, [edge], edge, Weight::constant(goes_back.into())),
                call.path,
                None,
                None,
            );
            if goes_back {
                let mut claim = vec![(floor.clone(), Form::constant(ratio.kept - ratio.of))];
                measures[target].add_to(&mut claim, ratio.of, &call.inputs);
                measures[call.caller].add_to(&mut claim, -ratio.kept, &self.paths.members[call.caller].inputs);
                proof.require(&claim, call.path, None, None);
            }
        }
        let solution = proof.solve()?.solution;
        let solved: Vec<_> = measures.iter().map(|measure| measure.solved(&solution)).collect();
        let divisor = common_divisor(&solved);
        let whole: Vec<_> = solved.iter().map(|measure| measure.map_coefficients(|it| it / divisor)).collect();
        let floor = solution.scaled(&floor).unsigned_abs().div_ceil(divisor.unsigned_abs());
        let in_words = |size| match self.paths[Size(size)].class {
            Class::Wild => Ok(Polynomial::constant(i64::MIN.unsigned_abs())),
            Class::Zero | Class::Bounded => Ok(Polynomial::variable(size)),
        };
        let mut cycles = Polynomial::constant(Some(floor).filter(|floor| *floor <= HIGHEST_FLOOR)? + 1);
        cycles.add_multiple(ratio.calls_to_halve, &self.at_start(&whole).substitute(in_words, drop).ok()?.log());
        cycles.times(&Polynomial::constant(self.paths.members.len())).ok()
    }
}
