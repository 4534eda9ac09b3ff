//! What a path shows of the arguments of a call, beyond their sizes.

use soft_runtime::WordOp;

use super::clauses::{Event, KnownStep, Path};
use super::numbers::ANY_WORD;
use super::size::{Form, Origin};
use super::state::Execution;
use super::symbolic::{Known, Number, Value};
use crate::bounds::sizes::assumption::{Assumption, Class, Operand, Relation};
use crate::bounds::sizes::dimensions::Kind;
use crate::bounds::sizes::limits::LARGEST_LITERAL;
use crate::bounds::sizes::signature::Slots;

impl Execution<'_, '_> {
    /// What a callee may assume of `args`. Its relations are those of `candidates` that hold.
    pub fn assumption(
        &self,
        slots: &Slots,
        mut candidates: Vec<Relation>,
        args: &[Value],
        inputs: &[Form],
        path: Path,
    ) -> Assumption {
        candidates.retain(|relation| self.holds(*relation, args, inputs, path));
        Assumption { classes: self.classes(slots, inputs), relations: candidates, ..Assumption::default() }
    }

    /// Makes what is taken for granted of a member hold at this call of it too.
    pub fn weaken_guess(&mut self, member: usize, slots: &Slots, args: &[Value], inputs: &[Form], path: Path) {
        if self.tracks_ints() {
            let so_far = self.guess.inputs[member].as_ref().map(|it| it.relations.clone());
            let here =
                self.assumption(slots, so_far.unwrap_or_else(|| Assumption::candidates(slots)), args, inputs, path);
            self.guess.inputs[member].get_or_insert_with(|| here.clone()).weaken(&here);
        }
    }

    /// That no `Int` is above zero is seldom of use, and would ask for one more summary.
    pub fn classes(&self, slots: &Slots, forms: &[Form]) -> Vec<Class> {
        let least = slots.slots.iter().map(|slot| if slot.is_below() { Class::Zero } else { Class::Bounded });
        least.zip(forms).map(|(least, form)| self.paths.class(form).max(least)).collect()
    }

    /// The form that is at most zero where the relation holds.
    fn excess(&self, relation: Relation, args: &[Value], inputs: &[Form]) -> Form {
        let [smaller, larger] = relation.map(|operand| match operand {
            Operand::One => Form::constant(1),
            Operand::Int(place) => self.number(args[place]).exact,
            Operand::Count(slot) => inputs[slot].clone(),
        });
        smaller.minus(&larger)
    }

    fn holds(&self, relation: Relation, args: &[Value], inputs: &[Form], path: Path) -> bool {
        match relation {
            _ if relation.iter().any(|it| matches!(it, Operand::Int(place) if self.is_wild(args[*place]))) => false,
            [Operand::One, Operand::Int(place)] if *self.number(args[place]).range.start() >= 1 => true,
            _ => self.entails(path, &self.excess(relation, args, inputs)),
        }
    }

    pub fn assume_relations(
        &mut self,
        relations: &[Relation],
        args: &[Value],
        inputs: &[Form],
        mut path: Path,
    ) -> Path {
        for &relation in relations {
            path = self.know(path, self.excess(relation, args, inputs));
            if let [Operand::One, Operand::Int(place)] = relation {
                path = self.narrow(self.narrowest(args[place], path), 1..=*ANY_WORD.end(), [None, None], path);
            }
        }
        path
    }

    /// After a test such as `length xs <= 64`, gives the count of `xs` a name whose cap is that constant.
    ///
    /// Estimates do not know the path, so they would not see the test.
    pub fn cap_tested_counts(&mut self, slots: &Slots, inputs: &mut [Form], mut path: Path) -> Path {
        if !self.tracks_ints() {
            return path;
        }
        let narrowed = |event: &Event| if let Event::Narrowed(int) = event { Some(self.number(*int)) } else { None };
        let is_small = |number: &Number| (0..=LARGEST_LITERAL).contains(number.range.end());
        let tested: Vec<_> = self.paths.events(path).filter_map(narrowed).filter(is_small).collect();
        if tested.is_empty() {
            return path;
        }
        for (input, _) in
            inputs.iter_mut().zip(&slots.slots).filter(|(it, slot)| slot.is_count() && it.terms().len() > 0)
        {
            let equations = self.paths.equations(path);
            let covers = |number: &&Number| equations.expand(&input.minus(&number.exact)).is_never_positive();
            if let Some(most) = tested.iter().filter(covers).map(|number| *number.range.end()).min() {
                let capped =
                    Form::variable(self.paths.define(Origin::Capped, vec![Form::constant(most), input.clone()]));
                path = self.equate(path, input, &capped);
                *input = capped;
            }
        }
        path
    }

    /// For a call that a member makes of itself.
    pub fn known_step(&self, args: &[Value], path: Path) -> Option<KnownStep> {
        self.euclids_step(args, path).or_else(|| self.descent_into_a_map(args, path))
    }

    fn euclids_step(&self, args: &[Value], path: Path) -> Option<KnownStep> {
        let place = |value: Value| self.params.iter().position(|&param| param == self.identity(value));
        args.iter().enumerate().find_map(|(at, &arg)| {
            let Known::Number(Number { made_by: Some((WordOp::Remainder, [a, b])), .. }) = self.value(arg).known else {
                return None;
            };
            let (places, is_nonzero) =
                ([place(a)?, place(b)?], !self.number(self.narrowest(b, path)).range.contains(&0));
            let is_step = is_nonzero && at == places[1] && self.identity(args[places[0]]) == self.identity(b);
            is_step.then_some(KnownStep::Euclid(places))
        })
    }

    fn descent_into_a_map(&self, args: &[Value], path: Path) -> Option<KnownStep> {
        self.params.iter().zip(args).enumerate().find_map(|(param, (&map, &arg))| {
            let layout =
                Some(&self.context.layouts[self.value(map).layout]).filter(|layout| layout.kind == Kind::Map)?;
            let (node, fields) = self.constructor_of(map, path)?;
            let is_side = |&field: &Value| self.are_same(&[field], &[arg], path);
            // A key or a value that is a map of the same type would make the type infinite, so a match is a side.
            fields.iter().any(is_side).then_some(KnownStep::Descent { param, nodes: layout.shapes[node].own? })
        })
    }
}
