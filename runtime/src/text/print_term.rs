//! Prints modules and terms. What remains to be printed is kept on a stack, so depth costs no recursion.

use std::fmt;

use super::literal::print_character;
use super::naming::{Names, definition_names};
use super::page::{Line, Page, Sink};
use super::print_type::{print_type, type_name};
use crate::{Abbreviation, Branch, Definition, Module, Term, TermId, VarId};

impl Module {
    /// A term on one line, cut off with `…` if it has more than `cap` characters. It may have free variables.
    pub fn show(&self, term: TermId, cap: Option<usize>) -> String {
        let mut line = Line::new(cap);
        let names = Names::new(self, term, cap, |def| &self[def].name);
        Printer::new(self, &names).run(Task::Term(term, Level::Whole), &mut line);
        line.finish()
    }

    /// A term on as many lines as it needs. It may have free variables.
    pub fn lay_out(&self, term: TermId) -> String {
        let names = Names::new(self, term, None, |def| &self[def].name);
        Page::render(|page| Printer::new(self, &names).run(Task::Term(term, Level::Whole), page))
    }
}

/// The text of a core file. If the module has only the five constructs and no types, it is pure core text.
impl fmt::Display for Module {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for abbreviation in self.abbreviations() {
            writeln!(formatter, "{}", print_abbreviation(abbreviation))?;
        }
        let names = definition_names(self);
        // Definitions of one line stay together.
        let mut previous_is_long = (!self.abbreviations().is_empty()).then_some(true);
        for (id, definition) in self.definitions() {
            let text = print_definition(self, definition, &names[id.index()], &names);
            let is_long = definition.comment.is_some() || text.contains('\n');
            if previous_is_long.replace(is_long).is_some_and(|previous| previous || is_long) {
                writeln!(formatter)?;
            }
            for line in definition.comment.iter().flat_map(|comment| comment.lines()).flat_map(|line| line.split('\r'))
            {
                writeln!(formatter, "{}", format!("-- {line}").trim_end())?;
            }
            writeln!(formatter, "{text}")?;
        }
        Ok(())
    }
}

fn print_abbreviation(Abbreviation { name, parameters, body }: &Abbreviation) -> String {
    let head: Vec<_> = [name].into_iter().chain(parameters).map(|name| type_name(name)).collect();
    Page::render(|page| {
        page.open(4);
        page.text(&format!("type {} = ", head.join(" ")));
        print_type(body, page);
        page.close();
    })
}

fn print_definition(module: &Module, definition: &Definition, name: &str, definitions: &[String]) -> String {
    let names = Names::new(module, definition.body, None, |def| &definitions[def.index()]);
    Page::render(|page| {
        page.text(&format!("def {name}"));
        if let Some(signature) = &definition.signature {
            page.open(4);
            page.text(" : ");
            print_type(signature, page);
            page.close();
        }
        page.text(" =");
        let printer = Printer { stacks_boxes: definition.signature.is_some(), ..Printer::new(module, &names) };
        printer.run(Task::Indented(definition.body, 2), page);
    })
}

/// How tightly a term holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Whole,
    Operand,
    Function,
    Argument,
    Atom,
}

#[derive(Clone, Copy)]
enum Task {
    Term(TermId, Level),
    /// A term after a space, or on the next line and indented if it does not fit.
    Indented(TermId, u8),
    Variable(VarId),
    Text(&'static str),
    Line,
    Break,
    Open(u8),
    Close,
}

use Task::{Close, Indented, Open, Text, Variable};

struct Printer<'a> {
    module: &'a Module,
    names: &'a Names<'a>,
    /// Whether to write `!!x`, where pure text needs `!(!x)`.
    stacks_boxes: bool,
    /// The parts of the task in hand, in order.
    parts: Vec<Task>,
}

impl<'a> Printer<'a> {
    fn new(module: &'a Module, names: &'a Names<'a>) -> Self {
        Printer { module, names, stacks_boxes: false, parts: Vec::new() }
    }

    fn run(mut self, first: Task, sink: &mut dyn Sink) {
        let mut tasks = vec![first];
        while let Some(task) = tasks.pop().filter(|_| !sink.is_full()) {
            match task {
                Task::Term(id, needed) if self.level(id) < needed => {
                    self.parts.extend([Text("("), Task::Term(id, Level::Whole), Text(")")]);
                }
                Task::Term(id, _) => self.term(id, sink),
                Indented(id, indent) => self.indented(id, indent),
                Variable(var) => sink.text(self.names.variable(var)),
                Text(text) => sink.text(text),
                Task::Line => sink.line(),
                Task::Break => sink.break_line(),
                Open(indent) => sink.open(indent.into()),
                Close => sink.close(),
            }
            tasks.extend(self.parts.drain(..).rev());
        }
    }

    fn level(&self, id: TermId) -> Level {
        match self.module[id] {
            Term::Lambda { .. } | Term::Let { .. } | Term::LetBang { .. } | Term::LetPair { .. } => Level::Whole,
            Term::Pair(..) | Term::Case { .. } => Level::Whole,
            Term::Left(_) | Term::Right(_) => Level::Operand,
            Term::Apply { .. } => Level::Function,
            Term::Bang(_) | Term::Stuck => Level::Argument,
            Term::Var(_) | Term::Def(_) | Term::Numeral(_) | Term::Word(_) | Term::Char(_) | Term::Operation(_) => {
                Level::Atom
            }
        }
    }

    fn term(&mut self, id: TermId, sink: &mut dyn Sink) {
        match self.module[id] {
            Term::Var(var) => sink.text(self.names.variable(var)),
            Term::Def(def) => sink.text(self.names.definition(def)),
            Term::Stuck => sink.text("stuck"),
            Term::Numeral(numeral) => sink.text(&format!("#{}", self.module[numeral])),
            Term::Word(word) => sink.text(&format!("#{word:+}")),
            Term::Char(character) => sink.text(&print_character(character)),
            Term::Operation(operation) => sink.text(&format!("#{}", operation.name())),
            Term::Bang(contents) => {
                let needed = if self.stacks_boxes { Level::Argument } else { Level::Atom };
                self.parts.extend([Text("!"), Task::Term(contents, needed)]);
            }
            Term::Left(inner) => self.parts.extend([Text("left "), Task::Term(inner, Level::Argument)]),
            Term::Right(inner) => self.parts.extend([Text("right "), Task::Term(inner, Level::Argument)]),
            Term::Lambda { .. } => self.lambda(id, 2),
            Term::Apply { .. } => self.application(id),
            Term::Pair(..) => self.tensor(id),
            Term::Let { .. } | Term::LetBang { .. } | Term::LetPair { .. } => self.lets(id),
            Term::Case { value, left, right } => self.case(value, left, right),
        }
    }

    /// On one line only if it fits and neither branch is a block.
    fn case(&mut self, value: TermId, left: Branch, right: Branch) {
        let line = if self.is_block(left.body) || self.is_block(right.body) { Task::Break } else { Task::Line };
        self.parts.extend([Open(0), Text("case "), Open(4), Task::Term(value, Level::Operand), Close, Text(" of")]);
        for (side, Branch { var, body }) in [("| left ", left), ("| right ", right)] {
            self.parts.extend([line, Text(side), Variable(var), Text(" ->"), Indented(body, 4)]);
        }
        self.parts.extend([line, Text("end"), Close]);
    }

    fn indented(&mut self, id: TermId, indent: u8) {
        if let Term::Lambda { .. } = self.module[id] {
            self.parts.push(Text(" "));
            self.lambda(id, indent);
        } else {
            self.parts.extend([Open(indent), Task::Line, Task::Term(id, Level::Whole), Close]);
        }
    }

    fn lambda(&mut self, mut rest: TermId, indent: u8) {
        let mut before = "λ";
        while let Term::Lambda { var, body } = self.module[rest] {
            self.parts.extend([Text(before), Variable(var)]);
            (before, rest) = (" ", body);
        }
        self.parts.extend([Text("."), Indented(rest, indent)]);
    }

    /// Arguments fill each line. A lone block, such as a loop's body, starts where it stands and breaks inside.
    fn application(&mut self, mut head: TermId) {
        let mut arguments = Vec::new();
        while let Term::Apply { function, argument } = self.module[head] {
            arguments.push(argument);
            head = function;
        }
        self.parts.push(Task::Term(head, Level::Function));
        let has_lone_block = arguments.iter().filter(|&&argument| self.is_block(argument)).count() == 1;
        for argument in arguments.into_iter().rev() {
            let task = Task::Term(argument, Level::Argument);
            if has_lone_block && self.is_block(argument) {
                self.parts.extend([Open(2), Task::Line, Close, task]);
            } else {
                self.parts.extend([Open(2), Task::Line, task, Close]);
            }
        }
    }

    fn is_block(&self, mut id: TermId) -> bool {
        while let Term::Bang(contents) = self.module[id] {
            id = contents;
        }
        self.level(id) == Level::Whole && !matches!(self.module[id], Term::Pair(..))
    }

    fn tensor(&mut self, mut rest: TermId) {
        self.parts.push(Open(0));
        while let Term::Pair(first, second) = self.module[rest] {
            self.parts.extend([Task::Term(first, Level::Operand), Close, Open(2), Task::Line, Text("⊗ ")]);
            rest = second;
        }
        self.parts.extend([Task::Term(rest, Level::Operand), Close]);
    }

    /// A run of `let`s, one to a line. A lone one may share its line with its body, and always does with a boxed block.
    fn lets(&mut self, mut rest: TermId) {
        self.parts.push(Open(0));
        let mut count = 0;
        while let Term::Let { value, body, .. }
        | Term::LetBang { value, body, .. }
        | Term::LetPair { value, body, .. } = self.module[rest]
        {
            self.parts.extend((count > 0).then_some(Task::Break));
            // A `let` or a `λ` before `be` would read back without brackets, but not to a person.
            let needed = if self.is_block(value) { Level::Operand } else { Level::Whole };
            self.parts.extend([
                Open(0),
                Text("let "),
                Open(4),
                Task::Term(value, needed),
                Close,
                Task::Line,
                Text("be "),
            ]);
            rest = self.pattern(rest).unwrap_or(body);
            self.parts.extend([Text(" in"), Close]);
            count += 1;
        }
        let body = Task::Term(rest, Level::Whole);
        match self.module[rest] {
            _ if count > 1 => self.parts.extend([Task::Break, body, Close]),
            Term::Bang(_) if self.is_block(rest) => self.parts.extend([Close, Text(" "), body]),
            _ => self.parts.extend([Open(0), Task::Line, body, Close, Close]),
        }
    }

    /// The pattern of a `let`. Lets that take one tensor apart share a pattern, and then the last one's body is given.
    fn pattern(&mut self, id: TermId) -> Option<TermId> {
        match self.module[id] {
            Term::Let { var, .. } => self.parts.push(Variable(var)),
            Term::LetBang { var, .. } => self.parts.extend([Text("!"), Variable(var)]),
            Term::LetPair { first, second: mut last, body: mut rest, .. } => {
                self.parts.extend([Variable(first), Text(" ⊗ ")]);
                while let Term::LetPair { value, first, second, body } = self.module[rest]
                    && self.module[value] == Term::Var(last)
                    && self.names.is_used_once(last)
                {
                    self.parts.extend([Variable(first), Text(" ⊗ ")]);
                    (last, rest) = (second, body);
                }
                self.parts.push(Variable(last));
                return Some(rest);
            }
            _ => {}
        }
        None
    }
}
