//! Values as the language writes them.

use std::fmt::{self, Debug, Display, Formatter, Write};

use smallvec::SmallVec;

use crate::front::syntax::continues_name;
use crate::program::values::decode::View;
use crate::program::values::node::{Json, Node};
use crate::program::values::sink::{Flow, Sink};
use crate::program::values::value::Value;

/// How tightly the context of a value binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    BeforeCons,
    Field,
}

/// How the children of a node are set out.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Applied,
    Cons,
    Named,
    Square,
    Round,
    Curly,
}

/// A node whose children are being written.
struct Open {
    layout: Layout,
    is_empty: bool,
    is_parenthesised: bool,
}

struct Printer<'a, 'f> {
    out: &'a mut Formatter<'f>,
    open: SmallVec<[Open; 16]>,
}

impl Open {
    /// What goes before the next child, and where that child then stands.
    fn separator(&mut self) -> (&'static str, Place) {
        match (self.layout, std::mem::take(&mut self.is_empty)) {
            (Layout::Applied, _) => (" ", Place::Field),
            (Layout::Curly, true) => (" ", Place::Free),
            (Layout::Cons, true) => ("", Place::BeforeCons),
            (Layout::Cons, false) => (" :: ", Place::Free),
            (_, true) => ("", Place::Free),
            (_, false) => (", ", Place::Free),
        }
    }

    fn closer(self) -> &'static str {
        match self.layout {
            Layout::Square => "]",
            Layout::Curly if self.is_empty => "}",
            Layout::Curly => " }",
            Layout::Round => ")",
            _ if self.is_parenthesised => ")",
            _ => "",
        }
    }
}

impl Sink for Printer<'_, '_> {
    fn node(&mut self, node: Node<&str>) -> Flow {
        let (separator, place) = self.open.last_mut().map_or(("", Place::Free), Open::separator);
        let is_parenthesised = needs_parentheses(node, place);
        self.out.write_str(separator)?;
        if is_parenthesised {
            self.out.write_char('(')?;
        }
        write_head(node, self.out)?;
        let layout = match node {
            Node::List(_) | Node::Json(Json::Array(_)) => Layout::Square,
            Node::Record(_) | Node::Json(Json::Object(_)) => Layout::Curly,
            Node::Tuple(_) => Layout::Round,
            Node::Field(_) | Node::Json(Json::BrokenKey(_)) => Layout::Named,
            Node::Cons => Layout::Cons,
            _ => Layout::Applied,
        };
        self.open.push(Open { layout, is_empty: true, is_parenthesised });
        if node.is_parent() { Ok(()) } else { self.close() }
    }

    fn close(&mut self) -> Flow {
        Ok(self.out.write_str(self.open.pop().map_or("", Open::closer))?)
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.feed(View::Plain, &mut Printer { out, open: SmallVec::new() }).map_err(|_| fmt::Error)
    }
}

impl Debug for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Display::fmt(self, out)
    }
}

fn needs_parentheses(node: Node<&str>, place: Place) -> bool {
    match node {
        Node::Int(..0) | Node::Constructor(_, 1..) | Node::Option(true) | Node::Collection(_) => place == Place::Field,
        Node::Decimal(spelling) => place == Place::Field && spelling.starts_with('-'),
        Node::Cons => place >= Place::BeforeCons,
        _ => false,
    }
}

/// Writes what comes before the children of `node`.
fn write_head(node: Node<&str>, out: &mut Formatter) -> fmt::Result {
    match node {
        Node::Int(value) | Node::Json(Json::Int(value)) => write!(out, "{value}"),
        Node::Nat(value) => write!(out, "{value}n"),
        Node::Bool(value) | Node::Json(Json::Bool(value)) => write!(out, "{value}"),
        Node::Char(character) => write_quoted('\'', [character], out),
        Node::String(text) | Node::Json(Json::String(text)) => write_quoted('"', text.chars(), out),
        Node::List(_) | Node::Json(Json::Array(_)) => out.write_char('['),
        Node::Tuple(_) => out.write_char('('),
        Node::Record(_) | Node::Json(Json::Object(_)) => out.write_char('{'),
        Node::Field(name) if name.chars().all(continues_name) => write!(out, "{name} = "),
        Node::Field(name) => write_quoted('"', name.chars(), out).and_then(|()| out.write_str(" = ")),
        Node::Constructor(..) | Node::Option(_) => out.write_str(node.constructor().unwrap_or_default()),
        Node::Collection(collection) => out.write_str(collection.spelling()),
        Node::Json(Json::Null) => out.write_str("null"),
        Node::Decimal(spelling) | Node::Json(Json::Number(spelling) | Json::IntegerKey(spelling)) => {
            out.write_str(spelling)
        }
        Node::Json(Json::BrokenString(spelling)) => write!(out, "\"{spelling}\""),
        Node::Json(Json::BrokenKey(spelling)) => write!(out, "\"{spelling}\" = "),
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
