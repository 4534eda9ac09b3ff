//! Values as the language writes them.

use std::fmt::{self, Debug, Display, Formatter, Write};

use super::node::{Json, Node};
use super::value::Value;
use crate::front::syntax::continues_name;

/// How tightly the context of a value binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    BeforeCons,
    Field,
}

/// A node whose children are being written.
struct Open<'a> {
    node: &'a Node,
    written: usize,
    parenthesised: bool,
}

impl Open<'_> {
    /// What goes before the next child, and where that child then stands.
    fn separator(&self) -> (&'static str, Place) {
        match (self.node, self.written) {
            (Node::Constructor(..) | Node::Option(_) | Node::Collection(_), _) => (" ", Place::Field),
            (Node::Record(_) | Node::Json(Json::Object(_)), 0) => (" ", Place::Free),
            (Node::Cons, 0) => ("", Place::BeforeCons),
            (Node::Cons, _) => (" :: ", Place::Free),
            (_, 0) => ("", Place::Free),
            (_, _) => (", ", Place::Free),
        }
    }

    fn closer(&self) -> &'static str {
        match self.node {
            Node::List(_) | Node::Json(Json::Array(_)) => "]",
            Node::Record(0) | Node::Json(Json::Object(0)) => "}",
            Node::Record(_) | Node::Json(Json::Object(_)) => " }",
            Node::Tuple(_) => ")",
            _ if self.parenthesised => ")",
            _ => "",
        }
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut open: Vec<Open> = vec![];
        for node in &self.nodes {
            let (separator, place) = open.last().map_or(("", Place::Free), Open::separator);
            let parenthesised = needs_parentheses(node, place);
            out.write_str(separator)?;
            if parenthesised {
                out.write_char('(')?;
            }
            write_head(node, out)?;
            open.push(Open { node, written: 0, parenthesised });
            while let Some(complete) = open.pop_if(|top| top.written == top.node.children()) {
                out.write_str(complete.closer())?;
                if let Some(parent) = open.last_mut() {
                    parent.written += 1;
                }
            }
        }
        Ok(())
    }
}

impl Debug for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Display::fmt(self, out)
    }
}

fn needs_parentheses(node: &Node, place: Place) -> bool {
    match *node {
        Node::Int(..0) | Node::Constructor(_, 1..) | Node::Option(true) | Node::Collection(_) => place == Place::Field,
        Node::Cons => place >= Place::BeforeCons,
        _ => false,
    }
}

/// Writes what comes before the children of `node`.
fn write_head(node: &Node, out: &mut Formatter) -> fmt::Result {
    match node {
        Node::Int(value) | Node::Json(Json::Int(value)) => write!(out, "{value}"),
        Node::Nat(value) => write!(out, "{value}n"),
        Node::Bool(value) | Node::Json(Json::Bool(value)) => write!(out, "{value}"),
        Node::Char(character) => write_quoted('\'', [*character], out),
        Node::String(text) | Node::Json(Json::String(text)) => write_quoted('"', text.chars(), out),
        Node::List(_) | Node::Json(Json::Array(_)) => out.write_char('['),
        Node::Tuple(_) => out.write_char('('),
        Node::Record(_) | Node::Json(Json::Object(_)) => out.write_char('{'),
        Node::Field(name) if name.chars().all(continues_name) => write!(out, "{name} = "),
        Node::Field(name) => write_quoted('"', name.chars(), out).and_then(|()| out.write_str(" = ")),
        Node::Constructor(..) | Node::Option(_) => out.write_str(node.constructor().unwrap_or_default()),
        Node::Collection(collection) => out.write_str(collection.spelling()),
        Node::Json(Json::Null) => out.write_str("null"),
        Node::Json(Json::Fraction(spelling) | Json::Huge(spelling)) => out.write_str(spelling),
        Node::Cons => Ok(()),
    }
}

fn write_quoted(quote: char, text: impl IntoIterator<Item = char>, out: &mut Formatter) -> fmt::Result {
    out.write_char(quote)?;
    for character in text {
        match character {
            '\n' => out.write_str("\\n"),
            '\t' => out.write_str("\\t"),
            '\r' => out.write_str("\\r"),
            _ if character == quote || character == '\\' => write!(out, "\\{character}"),
            _ if is_invisible(character) => write!(out, "{}", character.escape_unicode()),
            _ => out.write_char(character),
        }?;
    }
    out.write_char(quote)
}

/// Control characters, Unicode's line and paragraph separators, and the byte-order mark.
fn is_invisible(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}' | '\u{feff}')
}
