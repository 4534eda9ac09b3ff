//! Prints a type, with as few brackets as read back the same.

use std::fmt;

use super::page::{Line, Sink};
use super::read_type::{is_type_character, is_type_name};
use crate::{Type, deep};

/// How tightly a type holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Whole,
    Plus,
    With,
    Tensor,
    Operand,
    Atom,
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut line = Line::new(None);
        print_type(self, &mut line);
        formatter.write_str(&line.finish())
    }
}

pub(super) fn print_type(whole: &Type, sink: &mut dyn Sink) {
    print(whole, Level::Whole, sink);
}

/// `name`, changed if need be so that the reader takes it as a type's name.
pub(super) fn type_name(name: &str) -> String {
    let escape = |c: char| if is_type_character(c) { c.to_string() } else { format!("_{:x}", u32::from(c)) };
    let escaped: String = name.chars().map(escape).collect();
    if is_type_name(&escaped) { escaped } else { format!("_{escaped}") }
}

/// A connective's symbol, its level, the level of its left side, and its two sides.
fn connective(of: &Type) -> Option<(&'static str, Level, Level, &Type, &Type)> {
    match of {
        Type::Arrow(a, b) => Some(("⊸ ", Level::Whole, Level::Plus, a, b)),
        Type::Plus(a, b) => Some(("⊕ ", Level::Plus, Level::With, a, b)),
        Type::With(a, b) => Some(("& ", Level::With, Level::Tensor, a, b)),
        Type::Tensor(a, b) => Some(("⊗ ", Level::Tensor, Level::Operand, a, b)),
        _ => None,
    }
}

fn binder(of: &Type) -> Option<(&'static str, &str, &Type)> {
    match of {
        Type::Forall(name, body) => Some(("∀", name, body)),
        Type::Exists(name, body) => Some(("∃", name, body)),
        Type::Mu(name, body) => Some(("μ", name, body)),
        _ => None,
    }
}

fn level(of: &Type) -> Level {
    match of {
        Type::Named(_, arguments) if !arguments.is_empty() => Level::Operand,
        Type::Bang(_) => Level::Operand,
        _ if binder(of).is_some() => Level::Whole,
        _ => connective(of).map_or(Level::Atom, |(_, level, ..)| level),
    }
}

fn print(whole: &Type, needed: Level, sink: &mut dyn Sink) {
    let bracketed = level(whole) < needed;
    sink.text(if bracketed { "(" } else { "" });
    deep(|| match whole {
        Type::Var(name) => sink.text(&type_name(name)),
        Type::One => sink.text("1"),
        Type::Named(name, arguments) => {
            sink.text(&type_name(name));
            for argument in arguments {
                sink.text(" ");
                print(argument, Level::Atom, sink);
            }
        }
        Type::Clocked(data) => {
            sink.text("N[");
            print_type(data, sink);
            sink.text("]");
        }
        Type::Bang(contents) => {
            sink.text("!");
            // `!L a` would read back the same, but `!(L a)` leaves no doubt.
            print(contents, if matches!(**contents, Type::Bang(_)) { Level::Operand } else { Level::Atom }, sink);
        }
        Type::Forall(..) | Type::Exists(..) | Type::Mu(..) => print_binders(whole, sink),
        Type::Arrow(..) | Type::Plus(..) | Type::With(..) | Type::Tensor(..) => print_chain(whole, sink),
    });
    sink.text(if bracketed { ")" } else { "" });
}

fn print_binders(mut rest: &Type, sink: &mut dyn Sink) {
    let mut last = None;
    while let Some((symbol, name, body)) = binder(rest).filter(|(symbol, ..)| last.is_none_or(|last| last == *symbol)) {
        sink.text(if last.is_none() { symbol } else { " " });
        sink.text(&type_name(name));
        (last, rest) = (Some(symbol), body);
    }
    sink.text(". ");
    print_type(rest, sink);
}

/// Operands of one connective, filling each line.
fn print_chain(mut rest: &Type, sink: &mut dyn Sink) {
    let own = level(rest);
    let mut before = None;
    let mut operand = |operand, needed, after| {
        sink.open(0);
        if let Some(symbol) = before {
            sink.line();
            sink.text(symbol);
        }
        print(operand, needed, sink);
        sink.close();
        before = after;
    };
    while let Some((symbol, _, left_level, left, right)) = connective(rest).filter(|&(_, level, ..)| level == own) {
        operand(left, left_level, Some(symbol));
        rest = right;
    }
    operand(rest, own, None);
}
