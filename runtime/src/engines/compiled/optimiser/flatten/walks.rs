//! All that is left of a copy: a test that its clocks would last.
//!
//! The extents of the data usually show that at once. They may overstate, so if they do not, the rounds are counted.

use super::Flattener;
use crate::WordOp;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::flat::{self, Field, Kind, Label, Op, Test};
use crate::engines::compiled::ir::{Atom, Block, Statement};
use crate::engines::compiled::optimiser::extents::Contents;
use crate::engines::copies::Copier;
use crate::engines::pattern::Count;

type Statements = Vec<Statement<Op>>;

impl Flattener<'_> {
    pub(super) fn walk(&mut self, copier: Copier, data: Vec<Atom>, out: &mut Statements) -> Result<(), Unsupported> {
        for clock in copier.clocks.shortest() {
            let Contents { fields, rounds } = self.layouts.contents_of_walk(&self.program.walks, copier.walk);
            let is_summed = rounds > 0 || fields.iter().any(|it| matches!(it, Field::Pointer { is_summed: true, .. }));
            let pointers = data.iter().zip(&fields).filter_map(|(atom, field)| match *field {
                Field::Pointer { detour, .. } => Some((*atom, detour)),
                Field::Plain => None,
            });
            let (mut measured, detours): (Vec<_>, Vec<_>) = pointers.unzip();
            let mut detour = detours.into_iter().max().unwrap_or(0);

            // The host is handed one word, so wider data goes in a cell. So does data whose slots share a clock.
            let (mut counting, is_in_cell) = (Vec::new(), is_summed || data.len() != 1);
            let whole = if is_in_cell {
                let kind = self.layouts.intern(Kind { label: Label::Tag(0), fields, rounds })?;
                match data.is_empty() {
                    true => Atom::Constant(flat::value(kind, 0)),
                    false => self.add(if is_summed { out } else { &mut counting }, Op::Construct(kind), data.clone()),
                }
            } else {
                data[0]
            };
            if is_summed {
                (measured, detour) = (vec![whole], if data.is_empty() { u32::MAX } else { 0 });
            }
            let stuck = Block::default();
            counting.push(unless(Test::Walks { node: copier.walk, is_in_cell }, vec![whole], stuck));
            measured.insert(0, self.limit(clock, detour, out));
            out.push(unless(Test::Within, measured, going_on(counting)));
        }
        Ok(())
    }

    /// The largest extent that a clock covers after a detour.
    fn limit(&mut self, clock: Count, detour: u32, out: &mut Statements) -> Atom {
        match clock {
            _ if detour == u32::MAX => Atom::Constant(0),
            Count::Fixed(length) => Atom::Constant(length.saturating_sub(detour.into()).min(i64::MAX.cast_unsigned())),
            Count::Clock if detour == 0 => self.add(out, Op::Clock, Vec::new()),
            Count::Clock => {
                let length = self.add(out, Op::Clock, Vec::new());
                self.add(out, Op::Compute(WordOp::Subtract), vec![length, Atom::Constant(detour.into())])
            }
        }
    }

    fn add(&mut self, out: &mut Statements, op: Op, operands: Vec<Atom>) -> Atom {
        let result = self.is_pointer.push(matches!(op, Op::Construct(_)));
        out.push(Statement::new(vec![result], op, operands));
        Atom::Var(result)
    }
}

fn going_on(statements: Statements) -> Block<Op> {
    Block { statements, yields: Some(Vec::new()), ..Block::default() }
}

fn unless(test: Test, operands: Vec<Atom>, otherwise: Block<Op>) -> Statement<Op> {
    let blocks = [going_on(Vec::new()), otherwise].into_iter().collect();
    Statement { results: Vec::new(), op: Op::Branch(test), operands, blocks }
}
