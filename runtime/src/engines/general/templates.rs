//! Compiles terms to the machine's instructions.
//!
//! Each definition and each box is a *template*. Within one instance of a template no subterm runs twice, so one frame
//! serves the whole instance, with a slot for each occurrence of a variable. Slots are numbered in order, so those of a
//! subterm form a range.

use num_bigint::BigUint;

use super::frames::Address;
use crate::calculus::plain::{BinderId, Node, NodeId, Plain};
use crate::{WordOp, deep};

/// Unless it jumps, an instruction goes on with the next one.
#[derive(Clone, Copy)]
pub(super) enum Instruction<'a> {
    /// `x`: jumps to what the slot holds.
    Var(u32),
    /// `λx. …`: moves an argument to the slot.
    Lambda(u32),
    /// `λx. …` where `x` does not occur: erases an argument.
    Discard,
    /// `… t`: makes the code at the address an argument.
    Push(Address),
    /// `… x`: makes what the slot holds an argument.
    PushVar(u32),
    /// `let … be !x in t`: leaves the `Bind` at the address waiting for a box.
    Let(Address),
    /// The body of a `let`: copies a box's contents to the slots in a list.
    Bind(u32),
    /// `!t`: hands its contents, the `Open` that follows, to a waiting `Bind`.
    Bang,
    /// The contents of a box: makes an instance, copying its frame's slots to the slots in a list.
    Open {
        size: u32,
        captures: u32,
    },
    /// Makes an instance of a definition.
    Call(Template),
    Stuck,
    Numeral(&'a BigUint),
    Literal(i64),
    Operation(WordOp, Template),
    /// The applications of a numeral that are yet to be unrolled.
    Repeat,
    /// A word or a part of one, of this width. The frame's number is its value.
    Bits(u32),
    /// A part of this argument of the run. The frame's number is its position.
    Input(u32),
    /// A variable that nothing will replace. The frame's number says which.
    Neutral,
    /// Slot 0 applied to slot 1, where no rule applies.
    Applied,
    /// `let` slot 0 `be !x in` slot 1, where no rule applies.
    Blocked,
}

use Instruction::{Bind, Discard, Lambda, Let, PushVar, Var};

#[derive(Clone, Copy)]
pub(super) struct Template {
    pub entry: Address,
    pub size: u32,
}

/// The terms that the machine makes by itself. A constructor's fields go in the slots from 1 on.
#[derive(Clone, Copy)]
pub(super) struct Builtins {
    pub unit: Template,
    pub left: Template,
    pub right: Template,
    pub pair: Template,
    /// `!x`, where `x` is a word or anything else that may be shared.
    pub boxed: Template,
    pub numeral: Template,
    pub applied: Template,
    pub blocked: Template,
    pub neutral: Address,
    /// `Bits` for each width, by its logarithm.
    pub bits: [Address; 7],
}

/// The slots of the numeral's frame.
pub(super) mod numeral {
    pub const BOX: u32 = 0;
    pub const BASE: u32 = 1;
    pub const FUNCTION: u32 = 2;
    pub const COUNT: u32 = 3;
    pub const SIZE: u32 = 4;
}

#[derive(Default)]
pub(super) struct Code<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// For each instruction, the range of slots that a closure of it owns.
    pub owned: Vec<[u32; 2]>,
    /// For each instruction, the name of the variable that it binds.
    pub names: Vec<&'a str>,
    /// The lists of slots that `Bind` and `Open` refer to.
    pub lists: Vec<Vec<u32>>,
    pub globals: Vec<Template>,
    pub largest_frame: u32,
}

impl<'a> Code<'a> {
    pub fn compile(plain: &Plain<'a>) -> Code<'a> {
        let occurrences = vec![Vec::new(); plain.binders.len()];
        let mut compiler = Compiler { plain, code: Code::default(), occurrences, templates: Vec::new() };
        for global in &plain.globals {
            let (template, _) = compiler.template(global.body);
            compiler.code.globals.push(template);
        }
        compiler.code
    }

    pub fn add_builtins(&mut self) -> Builtins {
        let open = Instruction::Open { size: 1, captures: self.list(vec![0]) };
        let boxed = self.assemble(2, &[(Instruction::Bang, ""), (open, ""), (Var(0), "")]);
        self.owned[boxed.entry as usize..].copy_from_slice(&[[1, 2], [0, 1], [0, 1]]);
        Builtins {
            unit: self.assemble(1, &[(Lambda(0), "x"), (Var(0), "")]),
            left: self.assemble(2, &[(Lambda(0), "l"), (Discard, "r"), (PushVar(1), ""), (Var(0), "")]),
            right: self.assemble(2, &[(Discard, "l"), (Lambda(0), "r"), (PushVar(1), ""), (Var(0), "")]),
            pair: self.assemble(3, &[(Lambda(0), "k"), (PushVar(2), ""), (PushVar(1), ""), (Var(0), "")]),
            boxed,
            numeral: self.assemble_numeral(),
            applied: self.assemble(2, &[(Instruction::Applied, "")]),
            blocked: self.assemble(2, &[(Instruction::Blocked, "")]),
            neutral: self.emit(Instruction::Neutral),
            bits: std::array::from_fn(|logarithm| self.emit(Instruction::Bits(1 << logarithm))),
        }
    }

    fn assemble_numeral(&mut self) -> Template {
        let bind = Bind(self.list(vec![numeral::FUNCTION]));
        let body = self.assemble(numeral::SIZE, &[(bind, "f"), (Instruction::Repeat, "")]);
        let start = [(Lambda(numeral::BOX), "s"), (Lambda(numeral::BASE), "x"), (Let(body.entry), "")];
        let whole = self.assemble(numeral::SIZE, &start);
        self.emit(Var(numeral::BOX));
        whole
    }

    /// A template whose frame has one owner at a time.
    fn assemble(&mut self, size: u32, instructions: &[(Instruction<'a>, &'a str)]) -> Template {
        let entry = self.next_address();
        for &(instruction, name) in instructions {
            let address = self.emit(instruction) as usize;
            (self.owned[address], self.names[address]) = ([0, size], name);
        }
        self.largest_frame = self.largest_frame.max(size);
        Template { entry, size }
    }

    pub fn emit(&mut self, instruction: Instruction<'a>) -> Address {
        let address = self.next_address();
        self.instructions.push(instruction);
        self.owned.push([0, 0]);
        self.names.push("");
        address
    }

    fn next_address(&self) -> Address {
        narrow(self.instructions.len())
    }

    fn list(&mut self, slots: Vec<u32>) -> u32 {
        self.lists.push(slots);
        narrow(self.lists.len() - 1)
    }
}

pub(super) fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("memory runs out before a table holds 2^32 entries")
}

/// A template that is being compiled.
#[derive(Default)]
struct Layout {
    size: u32,
    /// The slots of its temporary variables.
    captures: Vec<u32>,
}

struct Compiler<'a, 'b> {
    plain: &'b Plain<'a>,
    code: Code<'a>,
    /// The slots of each variable, in the template that binds it.
    occurrences: Vec<Vec<u32>>,
    /// The definition, then the boxes around the subterm in hand.
    templates: Vec<Layout>,
}

impl<'a> Compiler<'a, '_> {
    fn template(&mut self, body: NodeId) -> (Template, Vec<u32>) {
        self.templates.push(Layout::default());
        let entry = self.term(body);
        let Layout { size, captures } = self.templates.pop().expect("it was pushed above");
        self.code.largest_frame = self.code.largest_frame.max(size);
        (Template { entry, size }, captures)
    }

    /// Emits the instruction that `compile` returns, ahead of the code that it emits.
    fn closure(&mut self, name: &'a str, compile: impl FnOnce(&mut Self) -> Instruction<'a>) -> Address {
        let (address, first_slot) = (self.code.emit(Instruction::Stuck), self.layout(0).size);
        self.code.instructions[address as usize] = compile(self);
        self.code.owned[address as usize] = [first_slot, self.layout(0).size];
        self.code.names[address as usize] = name;
        address
    }

    fn term(&mut self, id: NodeId) -> Address {
        let name = if let Node::Lambda(binder, _) = self.plain[id] { self.plain[binder].name } else { "" };
        deep(|| self.closure(name, |compiler| compiler.instruction(id)))
    }

    fn instruction(&mut self, id: NodeId) -> Instruction<'a> {
        match self.plain[id] {
            Node::Var(binder) => Var(self.occurrence(binder)),
            Node::Lambda(binder, body) => self.scope(binder, body).first().map_or(Discard, |&slot| Lambda(slot)),
            Node::Apply(function, argument) => {
                self.term(function);
                match self.plain[argument] {
                    Node::Var(binder) => PushVar(self.occurrence(binder)),
                    _ => Instruction::Push(self.term(argument)),
                }
            }
            Node::Bang(contents) => {
                let open = self.code.emit(Instruction::Stuck) as usize;
                let (Template { size, .. }, captures) = self.template(contents);
                self.code.owned[open] = [0, narrow(captures.len())];
                self.code.instructions[open] = Instruction::Open { size, captures: self.code.list(captures) };
                Instruction::Bang
            }
            Node::Let(value, binder, body) => {
                self.term(value);
                Let(self.closure(self.plain[binder].name, |compiler| {
                    let slots = compiler.scope(binder, body);
                    Bind(compiler.code.list(slots))
                }))
            }
            Node::Stuck => Instruction::Stuck,
            Node::Global(global) => Instruction::Call(self.code.globals[global.index()]),
            Node::Numeral(value) => Instruction::Numeral(value),
            Node::Word(word) => Instruction::Literal(word),
            Node::Operation(operation, global) => Instruction::Operation(operation, self.code.globals[global.index()]),
        }
    }

    /// Compiles a binder's body, and gives the slots of its variable.
    fn scope(&mut self, binder: BinderId, body: NodeId) -> Vec<u32> {
        self.term(body);
        std::mem::take(&mut self.occurrences[binder.index()])
    }

    /// A temporary variable has a slot on each side of its box.
    fn occurrence(&mut self, binder: BinderId) -> u32 {
        let slot = self.new_slot(0);
        let bound_to = if self.plain[binder].is_temporary {
            self.layout(0).captures.push(slot);
            self.new_slot(1)
        } else {
            slot
        };
        self.occurrences[binder.index()].push(bound_to);
        slot
    }

    fn new_slot(&mut self, boxes_out: usize) -> u32 {
        let layout = self.layout(boxes_out);
        layout.size += 1;
        layout.size - 1
    }

    fn layout(&mut self, boxes_out: usize) -> &mut Layout {
        let innermost = self.templates.len() - 1;
        &mut self.templates[innermost - boxes_out]
    }
}
