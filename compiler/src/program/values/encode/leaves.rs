//! Writes the values that are one node each, and the constants that are defaults.

use soft_runtime::{Piece, deep};

use super::{Encoder, Fit, NONE, Problem, Purpose, cell};
use crate::ir::Constant;
use crate::ir::decimal::Number;
use crate::program::values::shapes::{Form, ShapeId};

/// What follows the last digit of a negative `Json.Number`, so that it is above any that has more digits.
pub const AFTER_NEGATIVE: i64 = 10;

impl Encoder<'_> {
    pub(super) fn nat(&mut self, index: usize, value: u64, shape: ShapeId) -> Fit {
        match self.purpose {
            Purpose::Checking => return Ok(()),
            _ if value > self.size_left => return Problem::TooLarge.at(index, shape),
            Purpose::Keeping => self.size_left -= value,
            Purpose::Ordering => {}
        }
        let value = usize::try_from(value).unwrap_or(usize::MAX);
        self.make_room(value)?;
        self.pieces.extend(std::iter::repeat_n(Piece::Right, value).chain(NONE));
        Ok(())
    }

    pub(super) fn character(&mut self, character: char) {
        self.pieces.push(word(character));
    }

    pub(super) fn string(&mut self, text: &str) -> Fit {
        if self.purpose == Purpose::Checking {
            return Ok(());
        }
        if text.is_ascii() {
            self.make_room(3 * text.len())?;
            self.pieces.extend(text.bytes().flat_map(|byte| cell(word(byte.into()))));
        } else {
            self.make_room(3 * text.chars().count())?;
            self.pieces.extend(text.chars().flat_map(|character| cell(word(character))));
        }
        self.pieces.extend(NONE);
        Ok(())
    }

    /// A `Decimal` or a `Json.Number`, as `shape` says.
    pub(super) fn number(&mut self, index: usize, number: Option<Number>, shape: ShapeId) -> Fit {
        match (&self.shapes[shape].form, &number) {
            (Form::Decimal, Some(number)) if let Some([scale, coefficient]) = number.to_decimal() => {
                self.pieces.extend([Piece::Pair, Piece::Word(scale), Piece::Word(coefficient)]);
            }
            (Form::JsonNumber, Some(number)) if let Some(([scale, coefficient], rest)) = number.to_json() => {
                self.make_room(3 * rest.len())?;
                self.pieces.extend([Piece::Pair, Piece::Word(scale), Piece::Pair, Piece::Word(coefficient)]);
                let digits = rest.bytes().map(|digit| scale.signum() * i64::from(digit - b'0'));
                let words = digits.chain(number.is_negative().then_some(AFTER_NEGATIVE));
                self.pieces.extend(words.flat_map(|word| cell(Piece::Word(word))).chain(NONE));
            }
            _ => return Problem::Unexpected.at(index, shape),
        }
        Ok(())
    }

    /// The default of a field that the record at `index` leaves out.
    pub(super) fn constant(&mut self, index: usize, constant: &Constant, shape: ShapeId) -> Fit {
        let variants = &self.shapes[shape].variants;
        let has = |position: usize, parts: &[Constant]| {
            variants.get(position).is_some_and(|it| it.fields.len() == parts.len())
        };
        self.make_room(0)?;
        match (constant, &self.shapes[shape].form) {
            _ if self.purpose == Purpose::Checking => {}
            (&Constant::Int(value), Form::Int) => self.pieces.push(Piece::Word(value)),
            (&Constant::Char(character), Form::Char) => self.character(character),
            (&Constant::Nat(value), Form::Nat) => self.nat(index, value as u64, shape)?,
            (Constant::List(elements), Form::List(_) | Form::String) => {
                for element in elements {
                    self.pieces.extend([Piece::Right, Piece::Pair]);
                    deep(|| self.constant(index, element, variants[1].fields[0]))?;
                }
                self.pieces.extend(NONE);
            }
            (Constant::Tuple(parts), Form::Tuple) if has(0, parts) => self.constants(index, parts, shape, 0)?,
            (Constant::Construct { constructor, fields }, _) if has(*constructor, fields) => {
                self.constants(index, fields, shape, *constructor)?;
            }
            _ => return Problem::BadDefault.at(index, shape),
        }
        Ok(())
    }

    fn constants(&mut self, index: usize, parts: &[Constant], shape: ShapeId, position: usize) -> Fit {
        for (at, (part, &field)) in parts.iter().zip(self.inject(shape, position)?).enumerate() {
            self.pieces.extend((at + 1 < parts.len()).then_some(Piece::Pair));
            deep(|| self.constant(index, part, field))?;
        }
        Ok(())
    }
}

fn word(character: char) -> Piece {
    Piece::Word(u32::from(character).into())
}
