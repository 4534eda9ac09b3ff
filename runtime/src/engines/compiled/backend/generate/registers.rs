//! Register allocation in one pass. A variable keeps one register from its definition to its last use.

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
    let mut ordered = Vec::new();
    moves.retain(|(to, from)| to != from);
    while let Some(&(blocked, _)) = moves.first() {
        if let Some(ready) = moves.iter().position(|(to, _)| moves.iter().all(|(_, from)| from != to)) {
            ordered.push(moves.remove(ready));
        } else {
            ordered.push((spare, blocked));
            moves.iter_mut().filter(|(_, from)| *from == blocked).for_each(|(_, from)| *from = spare);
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
