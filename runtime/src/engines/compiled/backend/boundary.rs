//! Moves the arguments into the heap and the result out of it, by their types.
//!
//! An argument is checked against its type as it is moved, so the code never takes a word for a cell.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::heap::{Heap, Shapes, Words};
use super::walks::WalkTable;
use crate::calculus::data::{Mark, Recorder, first_value};
use crate::calculus::meter::{Meter, Progress};
use crate::engines::compiled::interrupt::{Interrupt, Unsupported};
use crate::engines::compiled::ir::flat::{self, KindId, address_of, kind_of};
use crate::engines::compiled::optimiser::storage::Layouts;
use crate::engines::compiled::optimiser::types::{Type, TypeId};
use crate::{Data, Piece};

/// How many pieces of the result are read between looks at the memory limit.
const PIECES_PER_REPORT: usize = 1 << 16;

/// A form's place in its signature.
type FormId = usize;

/// How the values of one type are stored.
#[derive(Clone, Copy)]
enum Form {
    /// Any value, of which nothing is kept.
    Ignored,
    Unit,
    Word,
    /// The place of the value among the arguments.
    Opaque,
    /// The second part starts `offset` words after the first.
    Pair {
        first: FormId,
        second: FormId,
        offset: usize,
        /// The kind and the size of the cell that a wide pair is kept in.
        cell: Option<(KindId, usize)>,
    },
    Sum {
        left: Side,
        right: Side,
    },
    NotData,
}

#[derive(Clone, Copy)]
struct Side {
    contents: FormId,
    /// `None` if the value is that of the contents, which are a sum too.
    kind: Option<KindId>,
    fields: usize,
}

/// The types of an entry's arguments and result.
pub struct Signature {
    forms: Vec<Form>,
    /// For each form that is a list of words, the kinds of its end and of its cells. Strings are, so it is worth a short cut.
    word_lists: Vec<Option<[KindId; 2]>>,
    /// Each with how many words it takes.
    arguments: Vec<(FormId, usize)>,
    result: (FormId, usize),
}

impl Signature {
    pub fn new(layouts: &Layouts) -> Signature {
        let types = &layouts.types;
        let (mut ids, mut found) = (FxHashMap::default(), Vec::new());
        let mut id = |ty: TypeId, found: &mut Vec<TypeId>| {
            *ids.entry(types.root(ty)).or_insert_with(|| {
                found.push(ty);
                found.len() - 1
            })
        };
        let width = |ty| layouts.slots(ty).len();
        let arguments = types.arguments.iter().map(|ty| (id(*ty, &mut found), width(*ty))).collect();
        let result = (id(types.result, &mut found), width(types.result));
        let mut forms = Vec::new();
        while let Some(&ty) = found.get(forms.len()) {
            let mut side = |ty, kind| Side { contents: id(ty, &mut found), kind, fields: width(ty) };
            forms.push(match types.get(ty) {
                Type::Unknown => Form::Ignored,
                Type::Unit => Form::Unit,
                Type::Word => Form::Word,
                Type::Opaque => Form::Opaque,
                Type::Bang(_) | Type::Arrow(..) => Form::NotData,
                Type::Pair(a, b) => {
                    let cell = layouts.cell(ty).map(|kind| (kind, width(a) + width(b)));
                    Form::Pair { first: id(a, &mut found), second: id(b, &mut found), offset: width(a), cell }
                }
                Type::Sum(a, b) => {
                    let kinds = layouts.sides(ty);
                    Form::Sum { left: side(a, Some(kinds.left)), right: side(b, kinds.right) }
                }
            });
        }
        let word_lists = (0..forms.len()).map(|form| as_word_list(&forms, form)).collect();
        Signature { forms, word_lists, arguments, result }
    }

    pub fn result_words(&self) -> usize {
        self.result.1
    }
}

fn as_word_list(forms: &[Form], list: FormId) -> Option<[KindId; 2]> {
    let Form::Sum { left, right } = forms[list] else { return None };
    let Form::Pair { first, second, .. } = forms[right.contents] else { return None };
    let ends = left.fields == 0 && matches!(forms[left.contents], Form::Unit | Form::Ignored);
    let goes_on = right.fields == 2 && matches!(forms[first], Form::Word) && second == list;
    (ends && goes_on).then_some([left.kind?, right.kind?])
}

/// One run of an entry.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub signature: &'a Signature,
    pub shapes: &'a Shapes,
    pub walks: &'a WalkTable,
    pub clock: u64,
    pub arguments: &'a [Data],
}

impl Call<'_> {
    /// How many words the entry takes.
    pub fn parameter_words(&self) -> usize {
        self.signature.arguments.iter().map(|(_, words)| words).sum()
    }

    /// Puts the entry's parameters in the frame of a new heap.
    pub fn load(&self, heap: &mut Heap<impl Words>) -> Result<(), Interrupt> {
        if self.arguments.len() != self.signature.arguments.len() {
            return Err(Unsupported::Untyped.into());
        }
        let mut address = heap.extend(self.parameter_words().max(self.signature.result_words()))?;
        debug_assert_eq!(address, self.shapes.frame());
        for (index, &(form, words)) in self.signature.arguments.iter().enumerate() {
            self.load_argument(heap, index, form, address)?;
            address += words;
        }
        Ok(())
    }

    fn load_argument(
        &self,
        heap: &mut Heap<impl Words>,
        index: usize,
        mut form: FormId,
        mut address: usize,
    ) -> Result<(), Interrupt> {
        let (pieces, mut position, mut pending) = (self.arguments[index].pieces(), 0, Vec::new());
        loop {
            position += 1;
            match (&self.signature.forms[form], pieces[position - 1]) {
                (_, Piece::Right) if let Some(kinds) = self.signature.word_lists[form] => {
                    let (cells, _) = pieces[position - 1..].as_chunks();
                    let length =
                        cells.iter().take_while(|it| matches!(it, [Piece::Right, Piece::Pair, Piece::Word(_)])).count();
                    position += 3 * length + 1;
                    if pieces.get(position - 2..position) != Some(&[Piece::Left, Piece::Unit]) {
                        return Err(Unsupported::Untyped.into());
                    }
                    let word =
                        |cell: &[Piece; 3]| if let Piece::Word(word) = cell[2] { word.cast_unsigned() } else { 0 };
                    heap.words[address] = heap.word_list(kinds, cells[..length].iter().map(word))?;
                }
                (&Form::Pair { first, second, offset, cell }, Piece::Pair) => {
                    if let Some((kind, fields)) = cell {
                        let cell = heap.fresh_cell(fields)?;
                        heap.words[address] = flat::value(kind, cell as u32);
                        address = cell + 1;
                    }
                    pending.push((second, address + offset));
                    form = first;
                    continue;
                }
                (Form::Sum { left: side, .. }, Piece::Left) | (Form::Sum { right: side, .. }, Piece::Right) => {
                    if let Some(kind) = side.kind {
                        let cell = if side.fields == 0 { 0 } else { heap.fresh_cell(side.fields)? };
                        heap.words[address] = flat::value(kind, cell as u32);
                        address = cell + 1;
                    }
                    form = side.contents;
                    continue;
                }
                (Form::Unit | Form::Ignored, Piece::Unit) => {}
                (Form::Ignored, _) => position += first_value(&pieces[position - 1..]).len() - 1,
                (Form::Word, Piece::Word(word)) => heap.words[address] = word.cast_unsigned(),
                (Form::Opaque, _) => {
                    heap.words[address] = (position as u64 - 1) * self.arguments.len() as u64 + index as u64;
                    position += first_value(&pieces[position - 1..]).len() - 1;
                }
                _ => return Err(Unsupported::Untyped.into()),
            }
            let Some(next) = pending.pop() else { return Ok(()) };
            (form, address) = next;
        }
    }

    /// Reads the result, whose words are in the heap's frame. A shared cell is read once, so a result that is too large
    /// to write out is refused in time that is linear in the heap.
    pub fn unload(&self, heap: &Heap<impl Words>, meter: &mut Meter) -> Result<Data, Interrupt> {
        let (mut result, mut pending) = (Recorder::default(), Vec::new());
        let mut seen: FxHashMap<(FormId, u64), Range<Mark>> = FxHashMap::default();
        let (mut next, mut until_report) = (Some(Unloading::Value(self.signature.result.0, self.shapes.frame())), 0);
        while let Some(task) = next.take().or_else(|| pending.pop()) {
            let (id, address) = match task {
                Unloading::Value(id, address) => (id, address),
                Unloading::Shared(key, start) => {
                    seen.try_reserve(1)?;
                    seen.insert(key, start..result.mark());
                    continue;
                }
            };
            pending.try_reserve(1)?;
            let form = self.signature.forms[id];
            let is_shared = match form {
                Form::Opaque => true,
                Form::Sum { .. } | Form::Pair { cell: Some(_), .. } => heap.is_shared(heap.words[address]),
                _ => false,
            };
            if is_shared {
                let key = (id, heap.words[address]);
                if let Some(part) = seen.get(&key) {
                    result.repeat(part)?;
                    continue;
                }
                pending.push(Unloading::Shared(key, result.mark()));
            }
            match form {
                Form::NotData => return Err(Unsupported::NotData.into()),
                Form::Unit | Form::Ignored => result.push(Piece::Unit)?,
                Form::Word => result.push(Piece::Word(heap.words[address].cast_signed()))?,
                Form::Opaque => {
                    let (place, arguments) = (heap.words[address], self.arguments.len() as u64);
                    let argument = self.arguments[(place % arguments) as usize].pieces();
                    first_value(&argument[(place / arguments) as usize..])
                        .iter()
                        .try_for_each(|it| result.push(*it))?;
                }
                Form::Pair { first, second, offset, cell } => {
                    let address = if cell.is_some() { address_of(heap.words[address]) + 1 } else { address };
                    result.push(Piece::Pair)?;
                    pending.push(Unloading::Value(second, address + offset));
                    next = Some(Unloading::Value(first, address));
                }
                Form::Sum { left, right } => {
                    let value = heap.words[address];
                    let is_left = left.kind == Some(kind_of(value));
                    let (piece, side) = if is_left { (Piece::Left, left) } else { (Piece::Right, right) };
                    result.push(piece)?;
                    let contents = if side.kind.is_some() { address_of(value) + 1 } else { address };
                    next = Some(Unloading::Value(side.contents, contents));
                }
            }
            until_report += 1;
            if until_report == PIECES_PER_REPORT {
                until_report = 0;
                let tables = size_of_val(&pending[..]) + seen.len() * size_of::<((FormId, u64), Range<Mark>)>();
                meter.report(Progress::default(), heap.bytes() + result.bytes() + tables)?;
            }
        }
        // Whoever takes the result may write it out, so it must fit the limit with a word for each piece.
        if result.length() > (meter.memory_limit() / size_of::<u64>()) as u64 {
            return Err(Interrupt::Full);
        }
        Ok(result.finish())
    }
}

/// What is left to do for the result.
enum Unloading {
    /// Read the value of this form at this address.
    Value(FormId, usize),
    /// Remember that the pieces since the mark are those of this word, at this form.
    Shared((FormId, u64), Mark),
}
