//! Holds the arguments of a run to their `@max`es, in one pass over their core data.

use std::fmt::Write;

use soft_runtime::{Data, Piece};

use super::shapes::{Form, ShapeId, Shapes};
use super::tape::step;
use crate::ir::Max;

/// A part of an argument that is past a limit.
pub struct Excess {
    pub path: String,
    pub message: String,
}

/// One step of the way to a part. It is put into words only for a refusal.
#[derive(Clone, Copy)]
enum Segment {
    /// One that JSON does not show, such as the content of an `Option`.
    Hidden,
    Field(ShapeId, usize),
    Index(u64),
    /// The entry of a map whose key is a string that starts at this piece.
    Key(usize),
}

#[derive(Clone, Copy)]
enum Task {
    Value(ShapeId, Segment, Max),
    /// The rest of a list, after so many elements.
    Elements(ShapeId, Max, u64),
    /// A subtree of the innermost open map.
    Tree(ShapeId, Max),
    Entry(ShapeId, Max),
    EndMap(Max),
    /// The end of a value with a `total`, which began when the size so far was `start`.
    EndTotal {
        start: u64,
        limit: u64,
    },
}

struct Inspector<'a> {
    shapes: &'a Shapes,
    pieces: &'a [Piece],
    next: usize,
    size: u64,
    /// Each with the length of `path` at which it runs.
    tasks: Vec<(Task, usize)>,
    path: Vec<Segment>,
    /// The entries so far of each open map.
    entries: Vec<u64>,
}

/// `data` has `shape`. The `total` of `max` is about all the arguments together, so it is left to the caller.
pub fn admit(shapes: &Shapes, shape: ShapeId, data: &Data, max: Max) -> Result<(), Excess> {
    let tasks = vec![(Task::Value(shape, Segment::Hidden, Max { total: None, ..max }), 0)];
    let (next, size, path, entries) = Default::default();
    let mut inspector = Inspector { shapes, pieces: data.pieces(), next, size, tasks, path, entries };
    while let Some((task, depth)) = inspector.tasks.pop() {
        inspector.path.truncate(depth);
        inspector.perform(task).map_err(|message| Excess { path: inspector.written_path(), message })?;
    }
    Ok(())
}

/// Refuses a `count` that is above the limit called `key`.
pub fn within(key: &str, limit: Option<u64>, count: u64) -> Result<(), String> {
    let Some(limit) = limit.filter(|&limit| count > limit) else { return Ok(()) };
    let found = match key {
        "items" => format!("{count} items are"),
        "chars" => format!("{count} characters are"),
        _ => format!("a size of {count} is"),
    };
    Err(format!("{found} more than `@max({key} = {limit})` allows"))
}

impl Inspector<'_> {
    fn perform(&mut self, task: Task) -> Result<(), String> {
        match task {
            Task::Value(shape, segment, max) => {
                self.path.push(segment);
                return self.value(shape, max);
            }
            Task::Elements(element, max, count) if self.goes_on() => {
                self.plan(Task::Elements(element, max, count + 1));
                self.plan(Task::Value(element, Segment::Index(count), max));
            }
            Task::Elements(_, max, count) => return within("items", max.items, count),
            Task::Tree(map, max) if self.goes_on() => {
                *self.entries.last_mut().expect("a map is open") += 1;
                // A node starts with its height.
                self.read();
                self.plan(Task::Tree(map, max));
                self.plan(Task::Entry(map, max));
                self.plan(Task::Tree(map, max));
            }
            Task::Tree(..) => {}
            Task::Entry(map, max) => {
                let Form::Map { key, value, .. } = self.shapes[map].form else { unreachable!("it is a map") };
                let is_named = matches!(self.shapes[key].form, Form::String);
                let segment = if is_named { Segment::Key(self.next) } else { Segment::Hidden };
                self.plan(Task::Value(value, segment, max));
                self.plan(Task::Value(key, segment, max));
            }
            Task::EndMap(max) => return within("items", max.items, self.entries.pop().expect("a map is open")),
            Task::EndTotal { start, limit } => return within("total", Some(limit), self.size - start),
        }
        Ok(())
    }

    /// `placed` is what holds where the value stands.
    fn value(&mut self, id: ShapeId, placed: Max) -> Result<(), String> {
        let shapes = self.shapes;
        let own = shapes.max_within(id, placed);
        if let Some(limit) = own.total {
            self.plan(Task::EndTotal { start: self.size, limit });
        }
        let (shape, max) = (&shapes[id], Max { total: None, ..own });
        match shape.form {
            Form::Int | Form::Char => drop(self.read()),
            Form::Nat => while self.goes_on() {},
            Form::String => {
                let start = self.size;
                while self.goes_on() {
                    self.read();
                }
                return within("chars", max.chars, self.size - start);
            }
            Form::List(element) => self.plan(Task::Elements(element, max, 0)),
            Form::Map { .. } => {
                self.entries.push(0);
                self.plan(Task::EndMap(max));
                self.plan(Task::Tree(id, max));
            }
            _ => {
                let index = shapes.read_injections(shape.variants.len(), || self.read());
                let variant = &shape.variants[index.expect("the data has its shape")];
                self.size += u64::from(variant.recursive);
                for (position, &field) in variant.fields.iter().enumerate().rev() {
                    let segment = match &shape.form {
                        Form::Record(fields) if fields.flattened != Some(position) => Segment::Field(id, position),
                        Form::Tuple => Segment::Index(position as u64),
                        _ => Segment::Hidden,
                    };
                    self.plan(Task::Value(field, segment, max.then(shapes.max_of_field(id, position))));
                }
            }
        }
        Ok(())
    }

    fn plan(&mut self, task: Task) {
        self.tasks.push((task, self.path.len()));
    }

    /// Whether a list, a `Nat` or a tree has one more cell, which is then counted.
    fn goes_on(&mut self) -> bool {
        let goes_on = self.read() == Some(Piece::Right);
        self.size += u64::from(goes_on);
        goes_on
    }

    /// The next injection or word. The other pieces say nothing that the shape does not.
    fn read(&mut self) -> Option<Piece> {
        self.next += 1 + self.pieces[self.next..].iter().position(|it| !matches!(it, Piece::Pair | Piece::Unit))?;
        Some(self.pieces[self.next - 1])
    }

    fn written_path(&self) -> String {
        let mut path = String::new();
        for &segment in &self.path {
            match segment {
                Segment::Hidden => {}
                Segment::Field(record, position) => path += &step(self.shapes.record(record).0.key(position)),
                Segment::Index(index) => write!(path, "[{index}]").expect("a string has room"),
                Segment::Key(start) => {
                    let cells = self.pieces[start..].iter().take_while(|&&piece| piece != Piece::Left);
                    let character = |piece: &Piece| match *piece {
                        Piece::Word(code) => char::from_u32(code.try_into().ok()?),
                        _ => None,
                    };
                    path += &step(&cells.filter_map(character).collect::<String>());
                }
            }
        }
        path
    }
}
