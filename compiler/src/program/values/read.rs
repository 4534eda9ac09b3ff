//! Reads a value as the language writes it.
//!
//! This is a pushdown automaton rather than a use of the language's parser, since an argument can have millions of
//! elements, nested to any depth.

use std::str::FromStr;
use std::sync::Arc;

use super::node::{Collection, Node};
use super::tokens::{Bracket, Token, Tokens};
use super::value::{Origin, Value};
use crate::report::{Diagnostic, Error, Sources, Span};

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
    nodes: Vec<Node>,
    spans: Vec<Span>,
    /// The nodes that turned out to stand left of a `::`.
    heads: Vec<usize>,
}

impl Value {
    /// Reads `text`, which errors call `name`.
    pub(crate) fn read(name: &str, text: String) -> Result<Value, Error> {
        let mut sources = Sources::default();
        let file = sources.add_without_imports(name, text);
        let sources = Arc::new(sources);
        let tokens = Tokens::new(file, sources.text(file));
        let reader =
            Reader { tokens, frame: Frame::new(None), outer: vec![], nodes: vec![], spans: vec![], heads: vec![] };
        let (nodes, spans) = reader.read().map_err(|diagnostic| Error::refused([diagnostic], &sources))?;
        Ok(Value { nodes: nodes.into(), origin: Some(Arc::new(Origin { sources, spans })) })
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
    fn read(mut self) -> Result<(Vec<Node>, Vec<Span>), Diagnostic> {
        loop {
            let token = self.tokens.next()?;
            match (token, self.frame.opener) {
                (Token::Atom(node), _) => self.atom(node)?,
                (Token::Open(bracket), _) => {
                    self.atom(Node::Tuple(0))?;
                    let inner = Frame::new(Some((bracket, self.nodes.len() - 1)));
                    self.outer.push(std::mem::replace(&mut self.frame, inner));
                    self.start_element()?;
                }
                (Token::Cons, _) => {
                    let head = self.end_operand(true)?;
                    self.heads.push(head);
                }
                (Token::Comma, Some(_)) => self.end_element().and_then(|()| self.start_element())?,
                (Token::Close(bracket), Some((opened, node))) if bracket == opened => self.close(bracket, node)?,
                (Token::End, None) => return self.end_element().and_then(|()| self.finish()),
                (Token::End, Some((_, node))) => {
                    return Err(Diagnostic::error("this bracket is never closed")
                        .label(self.spans[node], "opened here")
                        .help("in a shell, put quotes around a value that has spaces: '[1, 2]'"));
                }
                (Token::Comma, None) => {
                    return Err(self.tokens.error("a comma needs brackets around it, as in `[1, 2]` or `(1, 2)`"));
                }
                (Token::Close(_), _) => return Err(self.tokens.error("this bracket matches no open one")),
            }
        }
    }

    fn atom(&mut self, node: Node) -> Result<(), Diagnostic> {
        match self.frame.operand.map(|operand| &mut self.nodes[operand]) {
            None => self.frame.operand = Some(self.nodes.len()),
            Some(Node::Constructor(_, fields)) => *fields += 1,
            Some(_) if self.frame.opener.is_some() => return Err(self.tokens.error("expected a comma before this")),
            Some(_) => return Err(self.tokens.error("expected one value, but another starts here")),
        }
        self.nodes.push(node);
        self.spans.push(self.tokens.span());
        Ok(())
    }

    /// An element of a record starts with its name.
    fn start_element(&mut self) -> Result<(), Diagnostic> {
        if let Some((Bracket::Curly, _)) = self.frame.opener
            && let Some(name) = self.tokens.field()?
        {
            self.nodes.push(Node::Field(name));
            self.spans.push(self.tokens.span());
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

    fn end_element(&mut self) -> Result<(), Diagnostic> {
        self.frame.elements += 1;
        self.end_operand(false).map(drop)
    }

    fn close(&mut self, bracket: Bracket, node: usize) -> Result<(), Diagnostic> {
        if self.frame.operand.is_some() || self.frame.needs_operand {
            self.end_element()?;
        }
        self.nodes[node] = match bracket {
            Bracket::Round => Node::Tuple(self.frame.elements),
            Bracket::Curly => Node::Record(self.frame.elements),
            Bracket::Square => Node::List(self.frame.elements),
        };
        self.frame = self.outer.pop().expect("a bracket opens inside another frame");
        Ok(())
    }

    /// Puts each `::` before its head, drops the brackets that only group, and finds the maps and sets.
    fn finish(mut self) -> Result<(Vec<Node>, Vec<Span>), Diagnostic> {
        self.heads.sort_unstable();
        let mut heads = self.heads.into_iter().peekable();
        let written = self.nodes.into_iter().zip(self.spans).enumerate().flat_map(|(index, (node, span))| {
            let cons = heads.next_if_eq(&index).map(|_| (Node::Cons, span));
            let (node, entries) = collection(node);
            let nodes = (node != Node::Tuple(1)).then_some(node).into_iter().chain(entries);
            cons.into_iter().chain(nodes.map(move |node| (node, span)))
        });
        let (nodes, spans): (Vec<_>, Vec<_>) = written.unzip();
        let lacks_list = |pair: &[Node]| matches!(pair[0], Node::Collection(_)) && !matches!(pair[1], Node::List(_));
        match nodes.windows(2).position(lacks_list) {
            Some(index) => Err(Diagnostic::error("expected a list in brackets").label(spans[index + 1], "here")),
            None => Ok((nodes, spans)),
        }
    }
}

/// The node that was meant, and the empty list if it leaves its entries out.
fn collection(node: Node) -> (Node, Option<Node>) {
    match (node.constructor(), node.children()) {
        (Some("Map.from_list"), 1) => (Node::Collection(Collection::Map), None),
        (Some("Set.from_list"), 1) => (Node::Collection(Collection::Set), None),
        (Some("Map.empty"), 0) => (Node::Collection(Collection::Map), Some(Node::List(0))),
        (Some("Set.empty"), 0) => (Node::Collection(Collection::Set), Some(Node::List(0))),
        _ => (node, None),
    }
}
