//! Records, from the language's notation and from objects.

use soft_runtime::Piece;

use super::{Encoder, Fit, NONE, Problem, Task};
use crate::program::values::members::Constructors;
use crate::program::values::node::Node;
use crate::program::values::shapes::{Form, ShapeId};

/// Where the value of a field comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// The child of the node at this index.
    Given(usize),
    /// Its default, or else `None`. The record is at this index.
    Absent(usize),
    /// The keys of the object at this index that neither the record nor the type around it declares.
    Others(usize, Option<ShapeId>),
}

impl<'a> Encoder<'a> {
    /// The record at `index`. An object may have other keys, such as the tag of the type `tagged`.
    pub(super) fn record(&mut self, index: usize, record: ShapeId, tagged: Option<ShapeId>) -> Fit {
        let (tape, (fields, shapes)) = (self.tape, self.shapes.record(record));
        let is_json = matches!(tape.nodes[index], Node::Json(_));
        self.plan(Task::Seek(self.ends()?.of(index)))?;
        for position in (0..shapes.len()).rev() {
            let is_flattened = is_json && fields.flattened == Some(position);
            let source = if is_flattened { Source::Others(index, tagged) } else { Source::Absent(index) };
            self.plan(Task::Field { source, record, position })?;
        }
        // The task of the first field is the last on the stack.
        let (top, mut child, mut guess) = (self.tasks.len() - 1, index + 1, 0);
        for _ in 0..tape.nodes[index].children() {
            let position = match tape.nodes[child] {
                Node::Field(key) if is_json => fields.with_key(tape.slice(key), guess),
                Node::Field(name) => fields.names.position(tape.slice(name)),
                _ => None,
            };
            match position.map(|position| (position, &mut self.tasks[top - position])) {
                Some((position, Task::Field { source: source @ Source::Absent(_), .. })) => {
                    (*source, guess) = (Source::Given(child), position + 1);
                }
                Some(_) => return Problem::GivenTwice.at(child, record),
                None if is_json => {}
                None => return Problem::UnknownField.at(child, record),
            }
            child = self.ends()?.of(child);
        }
        let is_missing = |&position: &usize| {
            matches!(self.tasks[top - position], Task::Field { source: Source::Absent(_), .. })
                && fields.defaults[position].is_none()
                && !(is_json && matches!(self.shapes[shapes[position]].form, Form::Option(_)))
        };
        if let Some(position) = (0..shapes.len()).find(is_missing) {
            return Problem::Missing(position).at(index, record);
        }
        self.pieces.extend(shapes.is_empty().then_some(Piece::Unit));
        Ok(())
    }

    #[inline]
    pub(super) fn field(&mut self, source: Source, record: ShapeId, position: usize) -> Fit {
        let (fields, shapes) = self.shapes.record(record);
        self.pieces.extend((position + 1 < shapes.len()).then_some(Piece::Pair));
        match (source, &fields.defaults[position]) {
            (Source::Given(field), _) => {
                self.next = field + 1;
                self.node(shapes[position])
            }
            (Source::Absent(index), Some(default)) => self.constant(index, default, shapes[position]),
            (Source::Absent(_), None) => {
                self.pieces.extend(NONE);
                Ok(())
            }
            (Source::Others(index, tagged), _) => {
                let tagged = tagged.and_then(|shape| self.constructors(shape));
                let is_declared =
                    |key| fields.with_key(key, 0).is_some() || tagged.is_some_and(|it| it.is_tag_key(key));
                self.collection(index, shapes[position], |child| !matches!(child, Node::Field(key) if is_declared(key)))
            }
        }
    }

    /// The object at `index`, which has the name of its constructor among its keys.
    pub(super) fn internally_tagged(&mut self, index: usize, shape: ShapeId, constructors: &Constructors) -> Fit {
        let is_tag = |&child: &usize| matches!(self.tape.get(child), Node::Field(key) if constructors.is_tag_key(key));
        let Some(tag) = self.tape.children(self.ends()?, index).find(is_tag) else {
            return Problem::MissingTag.at(index, shape);
        };
        let position = self.tag(tag + 1, self.tape.get(tag + 1), shape, constructors)?;
        match *self.inject(shape, position)? {
            [record] => self.record(index, record, Some(shape)),
            _ => self.plan(Task::Seek(self.ends()?.of(index))),
        }
    }

    pub(super) fn constructors(&self, shape: ShapeId) -> Option<&'a Constructors> {
        if let Form::Constructors(constructors) = &self.shapes[shape].form { Some(constructors) } else { None }
    }
}
