//! From a flat program with explicit ownership to register code, by destination-driven code generation (Dybvig, Hieb
//! and Butler): each block is told where its values and its control are to go.

mod control;
mod operations;
mod registers;

use self::control::Exit;
use self::registers::{Registers, sequence};
use crate::engines::compiled::backend::charge::Charge;
use crate::engines::compiled::backend::code::{Address, Chain, Code, Instruction, Register};
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::flat::{Label, Op, Program};
use crate::engines::compiled::ir::{Block, FunctionId, PerVar, Var};

type Emitted<T = ()> = Result<T, Unsupported>;

pub fn generate(program: &Program<Operand>) -> Emitted<Code> {
    let variables = program.is_pointer.len();
    let mut generator = Generator {
        program,
        code: vec![Instruction::Done],
        calls: Vec::new(),
        homes: PerVar::new(variables),
        hints: PerVar::new(variables),
        registers: Registers::default(),
        owed: Charge::default(),
        frame: Frame::default(),
    };
    let entries = (0..program.functions.len()).map(|id| generator.function(id)).collect::<Emitted<Vec<_>>>()?;
    for (call, callee) in std::mem::take(&mut generator.calls) {
        generator.aim(call, entries[callee]);
    }
    let stuck = generator.emit(Instruction::Halt { reason: Halt::Stuck, limit: 0, charge: Charge::default() });
    let closures = program.kinds.iter().map(|kind| match kind.label {
        Label::Function(function) => entries[function],
        Label::Tag(_) => stuck,
    });
    Ok(Code { closures: closures.collect(), instructions: generator.code, entries })
}

struct Generator<'a> {
    program: &'a Program<Operand>,
    code: Vec<Instruction>,
    /// The instructions that go to the start of a function, which is not known until all are written.
    calls: Vec<(Address, FunctionId)>,
    /// The register of each variable.
    homes: PerVar<Register>,
    /// Where a variable will be wanted. Putting it there saves a move.
    hints: PerVar<Option<Register>>,
    registers: Registers,
    /// What no instruction on this path has charged yet.
    owed: Charge,
    frame: Frame,
}

/// What is known of the function being written.
#[derive(Default)]
struct Frame {
    function: FunctionId,
    /// Where a jump to itself goes, which is after `chain` is emptied.
    restart: Address,
    chain: Option<Chain>,
    /// The register that counts the rounds of the innermost loop.
    counter: Option<Register>,
}

impl Generator<'_> {
    fn function(&mut self, id: FunctionId) -> Emitted<Address> {
        let function = &self.program.functions[id];
        let entry = self.here();
        self.registers = Registers::default();
        self.owed = Charge::default();
        self.adopt(&function.parameters, 0..)?;
        let mut appends = false;
        function.walk(&mut |block| {
            for statement in &block.statements {
                appends |= matches!(statement.op, Op::Append { .. });
                if let Op::Jump(_) = statement.op {
                    self.hint(&statement.operands, 0..);
                }
            }
        });
        self.hint_yields(
            function,
            (0..).take(function.yields.as_ref().map_or(0, Vec::len)).collect::<Vec<_>>().as_slice(),
        );
        let chain = appends.then(|| self.empty_chain()).transpose()?;
        self.frame = Frame { function: id, restart: self.here(), chain, counter: None };
        self.block(function, &mut Exit::Return)?;
        Ok(entry)
    }

    fn empty_chain(&mut self) -> Emitted<Chain> {
        let chain = Chain { head: self.registers.take(None)?, hole: self.registers.take(None)? };
        self.emit(Instruction::Load { to: chain.hole, bits: 0 });
        Ok(chain)
    }

    fn here(&self) -> Address {
        self.code.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        self.code.push(instruction);
        self.here() - 1
    }

    /// Sets where the test, jump or call at `address` goes.
    fn aim(&mut self, address: Address, destination: Address) {
        match &mut self.code[address as usize] {
            Instruction::Match { otherwise: target, .. }
            | Instruction::Compare { otherwise: target, .. }
            | Instruction::CompareConstant { otherwise: target, .. }
            | Instruction::Within { otherwise: target, .. }
            | Instruction::Walks { otherwise: target, .. }
            | Instruction::Jump { target, .. }
            | Instruction::Call { target, .. } => *target = destination,
            other => unreachable!("{other:?} goes nowhere"),
        }
    }

    fn hint(&mut self, operands: &[Operand], registers: impl IntoIterator<Item = Register>) {
        for (operand, register) in operands.iter().zip(registers) {
            if let Operand::Move(var) = operand {
                self.hints[*var] = Some(register);
            }
        }
    }

    /// Asks for what `block` yields to be computed in `registers`.
    fn hint_yields(&mut self, block: &Block<Op, Operand>, registers: &[Register]) {
        match control::tail_branch(block) {
            Some(branch) => branch.blocks.iter().for_each(|side| crate::deep(|| self.hint_yields(side, registers))),
            None => self.hint(block.yields.as_deref().unwrap_or_default(), registers.iter().copied()),
        }
    }

    /// Gives registers to new variables, first to those that are wanted somewhere.
    fn define(&mut self, variables: &[Var]) -> Emitted<Box<[Register]>> {
        for is_hinted in [true, false] {
            for &var in variables.iter().filter(|var| self.hints[**var].is_some() == is_hinted) {
                self.homes[var] = self.registers.take(self.hints[var])?;
            }
        }
        Ok(variables.iter().map(|var| self.homes[*var]).collect())
    }

    /// Binds variables to values that are already in registers.
    fn adopt(&mut self, variables: &[Var], registers: impl IntoIterator<Item = Register>) -> Emitted {
        for (var, register) in variables.iter().zip(registers) {
            self.homes[*var] = self.registers.take(Some(register))?;
        }
        Ok(())
    }

    /// Takes over a reference to each operand: one that lives on is shared, and the register of one that dies is freed.
    fn consume(&mut self, operands: &[Operand]) {
        for operand in operands {
            match *operand {
                Operand::Copy(var) if self.program.is_pointer[var] => {
                    self.code.push(Instruction::Share(self.homes[var]))
                }
                Operand::Move(var) => self.registers.free(self.homes[var]),
                Operand::Copy(_) | Operand::Constant(_) => {}
            }
        }
    }

    /// The registers from which the next instruction can read `operands`.
    fn read(&mut self, operands: &[Operand]) -> Emitted<Vec<Register>> {
        let mut temporaries = Vec::new();
        let registers = operands.iter().map(|operand| match *operand {
            Operand::Copy(var) | Operand::Move(var) => Ok(self.homes[var]),
            Operand::Constant(bits) => {
                let to = self.registers.take(None)?;
                temporaries.push(to);
                self.emit(Instruction::Load { to, bits });
                Ok(to)
            }
        });
        let registers = registers.collect();
        temporaries.into_iter().for_each(|temporary| self.registers.free(temporary));
        registers
    }

    /// Puts operands that have been consumed into `targets`.
    fn place(&mut self, operands: &[Operand], targets: impl IntoIterator<Item = Register>) {
        let (mut moves, mut loads) = (Vec::new(), Vec::new());
        for (operand, to) in operands.iter().zip(targets) {
            match *operand {
                Operand::Copy(var) | Operand::Move(var) => moves.push((to, self.homes[var])),
                Operand::Constant(bits) => loads.push(Instruction::Load { to, bits }),
            }
        }
        let spare = moves.iter().map(|(to, from)| to.max(from) + 1).fold(self.registers.top(), Register::max);
        self.code.extend(sequence(moves, spare).into_iter().map(|(to, from)| Instruction::Move { to, from }));
        self.code.extend(loads);
    }
}
