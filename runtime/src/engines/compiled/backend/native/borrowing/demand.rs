//! How many cells of each size the rest of a block may build, which is how many spares are worth keeping.

use std::array;

use crate::deep;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::Op;
use crate::engines::compiled::ir::{Block, Statement};

/// Cells of this many fields or more are not reused in place.
const SIZES: usize = 32;

#[derive(Clone, Copy, Default)]
pub struct Demand([u8; SIZES]);

impl Demand {
    /// The demand from each statement on, and then that at the end.
    pub fn along(block: &Block<Op, Operand>) -> Vec<Demand> {
        let mut demands = vec![Demand::default(); block.statements.len() + 1];
        for (index, statement) in block.statements.iter().enumerate().rev() {
            demands[index] = demands[index + 1].before(statement);
        }
        demands
    }

    pub fn for_cells_of(&self, fields: usize) -> usize {
        self.0.get(fields).map_or(0, |cells| usize::from(*cells))
    }

    fn before(mut self, statement: &Statement<Op, Operand>) -> Demand {
        let fields = match statement.op {
            Op::Construct(_) => statement.operands.len(),
            Op::Append { .. } => statement.operands.len() + 1,
            Op::Branch(_) => {
                let of_side = |side: &Block<Op, Operand>| side.statements.iter().fold(self, Demand::before);
                let [first, second] = [0, 1].map(|side| deep(|| of_side(&statement.blocks[side])));
                return Demand(array::from_fn(|size| first.0[size].max(second.0[size])));
            }
            _ => return self,
        };
        if let Some(cells) = self.0.get_mut(fields) {
            *cells = cells.saturating_add(1);
        }
        self
    }
}
