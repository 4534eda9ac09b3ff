//! Reads a value as the language writes it.
//!
//! This is a pushdown automaton rather than a use of the language's parser, since an argument can have millions of
//! elements, nested to any depth.

use std::str::FromStr;
use std::sync::Arc;

use super::tokens::{Bracket, Token, Tokens};
use crate::program::values::memory::{Exhausted, Room, try_push};
use crate::program::values::node::{Collection, Node};
use crate::program::values::tape::Tape;
use crate::program::values::value::{Contents, Origin, Value};
use crate::report::{Diagnostic, Error, Sources, Span};

/// Why a text gave no value.
enum Fault {
    Malformed(Diagnostic),
    Exhausted(Exhausted),
}

type Step<T = ()> = Result<T, Fault>;

/// The whole text, or a bracket that is still open.
struct Frame {
    /// The bracket, and the index of its node.
    opener: Option<(Bracket, usize)>,
    elements: usize,
    /// The index of the node that starts the current operand of `::`, once it has one.
    operand: Option<usize>,
    needs_operand: bool,
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    frame: Frame,
    outer: Vec<Frame>,
    tape: Tape,
    spans: Vec<Span>,
    /// The nodes that turned out to stand left of a `::`.
    heads: Vec<usize>,
    room: Room,
}

impl Value {
    /// Reads `text`, which errors call `name`.
    pub(crate) fn read(name: &str, text: String) -> Result<Value, Error> {
        Value::read_within(name, text, Room::UNLIMITED)
    }

    pub(crate) fn read_within(name: &str, text: String, room: Room) -> Result<Value, Error> {
        let room = room.less(text.len()).map_err(Exhausted::in_arguments)?;
        let mut sources = Sources::default();
        let file = sources.add_without_imports(name, text);
        let sources = Arc::new(sources);
        let (tokens, (outer, tape, spans, heads)) = (Tokens::new(file, sources.text(file)), Default::default());
        match (Reader { tokens, frame: Frame::new(None), outer, tape, spans, heads, room }).read() {
            Ok((tape, spans)) => Ok(Value(Contents::Written(tape, Some(Arc::new(Origin { sources, spans }))))),
            Err(Fault::Malformed(diagnostic)) => Err(Error::refused([diagnostic], &sources)),
            Err(Fault::Exhausted(exhausted)) => Err(exhausted.in_arguments()),
        }
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Fault {
        Fault::Malformed(diagnostic)
    }
}

impl From<Exhausted> for Fault {
    fn from(exhausted: Exhausted) -> Fault {
        Fault::Exhausted(exhausted)
    }
}

impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Value, Error> {
        Value::read("value", text.to_owned())
    }
}

impl Frame {
    fn new(opener: Option<(Bracket, usize)>) -> Frame {
        Frame { opener, elements: 0, operand: None, needs_operand: false }
    }
}

impl Reader<'_> {
    fn read(mut self) -> Step<(Tape, Vec<Span>)> {
        let fault = loop {
            let token = self.tokens.next()?;
            match (token, self.frame.opener) {
                (Token::Atom(node), _) => self.atom(node.map(String::as_str))?,
                (Token::Open(bracket), _) => {
                    self.atom(Node::Tuple(0))?;
                    let inner = Frame::new(Some((bracket, self.spans.len() - 1)));
                    try_push(&mut self.outer, std::mem::replace(&mut self.frame, inner))?;
                    self.start_element()?;
                }
                (Token::Cons, _) => {
                    let head = self.end_operand(true)?;
                    try_push(&mut self.heads, head)?;
                }
                (Token::Comma, Some(_)) => self.end_element().and_then(|()| self.start_element())?,
                (Token::Close(bracket), Some((opened, node))) if bracket == opened => self.close(bracket, node)?,
                (Token::End, None) => return self.end_element().and_then(|()| self.finish()),
                (Token::End, Some((_, node))) => {
                    break Diagnostic::error("this bracket is never closed")
                        .label(self.spans[node], "opened here")
                        .help("in a shell, put quotes around a value that has spaces: '[1, 2]'");
                }
                (Token::Comma, None) => {
                    break self.tokens.error("a comma needs brackets around it, as in `[1, 2]` or `(1, 2)`");
                }
                (Token::Close(_), _) => break self.tokens.error("this bracket matches no open one"),
            }
        };
        Err(fault.into())
    }

    fn atom(&mut self, node: Node<&str>) -> Step {
        match self.frame.operand.map(|operand| &mut self.tape.nodes[operand]) {
            None => self.frame.operand = Some(self.spans.len()),
            Some(Node::Constructor(_, fields)) => *fields += 1,
            Some(_) if self.frame.opener.is_some() => Err(self.tokens.error("expected a comma before this"))?,
            Some(_) => Err(self.tokens.error("expected one value, but another starts here"))?,
        }
        self.push(node)
    }

    fn push(&mut self, node: Node<&str>) -> Step {
        let tables = size_of_val(&self.spans[..]) + size_of_val(&self.outer[..]) + size_of_val(&self.heads[..]);
        self.tape.try_push(node, self.room.less(tables)?)?;
        Ok(try_push(&mut self.spans, self.tokens.span())?)
    }

    /// An element of a record starts with its name.
    fn start_element(&mut self) -> Step {
        if let Some((Bracket::Curly, _)) = self.frame.opener
            && let Some(name) = self.tokens.field()?
        {
            self.push(Node::Field(&name))?;
            self.frame.needs_operand = true;
        }
        Ok(())
    }

    fn end_operand(&mut self, before_cons: bool) -> Result<usize, Diagnostic> {
        self.frame.needs_operand = before_cons;
        self.frame.operand.take().ok_or_else(|| match self.tokens.spelling() {
            "" => self.tokens.error("expected a value, found nothing"),
            token => self.tokens.error(format!("expected a value, found `{token}`")),
        })
    }

    fn end_element(&mut self) -> Step {
        self.frame.elements += 1;
        Ok(self.end_operand(false).map(drop)?)
    }

    fn close(&mut self, bracket: Bracket, node: usize) -> Step {
        if self.frame.operand.is_some() || self.frame.needs_operand {
            self.end_element()?;
        }
        self.tape.nodes[node] = match bracket {
            Bracket::Round => Node::Tuple(self.frame.elements),
            Bracket::Curly => Node::Record(self.frame.elements),
            Bracket::Square => Node::List(self.frame.elements),
        };
        self.frame = self.outer.pop().expect("a bracket opens inside another frame");
        Ok(())
    }

    /// Puts each `::` before its head, drops the brackets that only group, and finds the maps and sets.
    fn finish(mut self) -> Step<(Tape, Vec<Span>)> {
        self.heads.sort_unstable();
        let (mut heads, mut tape, mut spans) = (self.heads.into_iter().peekable(), Tape::default(), vec![]);
        for (index, (node, span)) in self.tape.iter().zip(self.spans).enumerate() {
            let cons = heads.next_if_eq(&index).map(|_| Node::Cons);
            let (node, entries) = collection(node);
            for node in [cons, (node != Node::Tuple(1)).then_some(node), entries].into_iter().flatten() {
                if matches!(tape.nodes.last(), Some(Node::Collection(_))) && !matches!(node, Node::List(_)) {
                    return Err(Diagnostic::error("expected a list in brackets").label(span, "here").into());
                }
                tape.try_push(node, self.room)?;
                try_push(&mut spans, span)?;
            }
        }
        Ok((tape, spans))
    }
}

/// The node that was meant, and the empty list if it leaves its entries out.
fn collection(node: Node<&str>) -> (Node<&str>, Option<Node<&str>>) {
    match (node.constructor(), node.children()) {
        (Some("Map.from_list"), 1) => (Node::Collection(Collection::Map), None),
        (Some("Set.from_list"), 1) => (Node::Collection(Collection::Set), None),
        (Some("Map.empty"), 0) => (Node::Collection(Collection::Map), Some(Node::List(0))),
        (Some("Set.empty"), 0) => (Node::Collection(Collection::Set), Some(Node::List(0))),
        _ => (node, None),
    }
}
