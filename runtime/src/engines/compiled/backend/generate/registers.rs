//! Register allocation in one pass. A variable keeps one register from its definition to its last use.

use rustc_hash::FxHashMap;

use crate::engines::compiled::backend::code::Register;
use crate::engines::compiled::interrupt::Unsupported;

/// The registers in use. A few are kept back, for the start of a callee's window and for breaking a cycle of moves.
const LIMIT: usize = Register::MAX as usize / 2;

/// Which registers hold a value at one point of a function.
#[derive(Clone, Default)]
pub struct Registers {
    /// Ends with the highest one that does.
    busy: Vec<bool>,
}

impl Registers {
    /// Takes `preferred` if it is free, and otherwise the lowest register that is.
    pub fn take(&mut self, preferred: Option<Register>) -> Result<Register, Unsupported> {
        let preferred = preferred.map(usize::from).filter(|index| self.busy.get(*index) != Some(&true));
        let index = preferred.or_else(|| self.busy.iter().position(|busy| !busy)).unwrap_or(self.busy.len());
        if index >= LIMIT {
            return Err(Unsupported::TooLarge);
        }
        self.busy.resize(self.busy.len().max(index + 1), false);
        self.busy[index] = true;
        Ok(index as Register)
    }

    pub fn free(&mut self, register: Register) {
        self.busy[usize::from(register)] = false;
        while self.busy.pop_if(|busy| !*busy).is_some() {}
    }

    /// The lowest register from which all are free.
    pub fn top(&self) -> Register {
        self.busy.len() as Register
    }
}

/// Orders `(to, from)` moves so that they act as if all were made at once. `spare` must be in none of them.
pub fn sequence(mut moves: Vec<(Register, Register)>, spare: Register) -> Vec<(Register, Register)> {
    moves.retain(|(to, from)| to != from);
    let mut sources: FxHashMap<Register, Register> = moves.iter().copied().collect();
    let mut readers = FxHashMap::<Register, usize>::default();
    moves.iter().for_each(|(_, from)| *readers.entry(*from).or_default() += 1);
    let mut ordered = Vec::new();
    // A register that nothing still reads can be written, which may free its source in turn.
    for &(mut to, _) in &moves {
        while readers.get(&to).is_none_or(|count| *count == 0)
            && let Some(from) = sources.remove(&to)
        {
            ordered.push((to, from));
            readers.entry(from).and_modify(|count| *count -= 1);
            to = from;
        }
    }
    // Only cycles are left.
    for &(start, _) in &moves {
        ordered.extend(sources.contains_key(&start).then_some((spare, start)));
        let mut to = start;
        while let Some(from) = sources.remove(&to) {
            ordered.push((to, if from == start { spare } else { from }));
            to = from;
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::sequence;

    #[test]
    fn every_assignment_of_four_registers_is_made_as_if_at_once() {
        for choice in 0..256_u16 {
            let sources = [0, 2, 4, 6].map(|shift| (choice >> shift) & 3);
            let mut values = [0, 1, 2, 3, 4];
            for (to, from) in sequence((0..).zip(sources).collect(), 4) {
                values[usize::from(to)] = values[usize::from(from)];
            }
            assert_eq!(values[..4], sources);
        }
    }
}
