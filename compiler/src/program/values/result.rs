//! The result of a run. A large one stays as the machine shared it, and is written out only as a stream.

use std::sync::{Arc, OnceLock};

use soft_runtime::Data;

use super::decode::{View, decode};
use super::encode::Encoder;
use super::memory::Room;
use super::shapes::{Form, ShapeId, Shapes};
use super::sink::{Flow, Halt, Recorder, Scales, Sink};
use super::tape::Tape;
use super::value::{Contents, Value};

/// A result whose tape takes no more than this is put on one at once.
const SMALL_BYTES: usize = 1 << 16;

/// Core data that is known to have its shape.
pub(super) struct Typed {
    pub shapes: Arc<Shapes>,
    pub shape: ShapeId,
    data: Data,
    /// The tape of each view, once it has been asked for.
    tapes: [OnceLock<Tape>; 2],
}

impl Value {
    /// The value that `data` stands for, if it has the shape and its nodes and their text would fit in `memory` bytes.
    pub(super) fn of_result(shapes: &Arc<Shapes>, shape: ShapeId, data: Data, memory: usize) -> Flow<Value> {
        let has_declarations = shapes[shape].has_declarations;
        if !has_declarations {
            let mut recorder = Recorder::within(Room::exactly(memory.min(SMALL_BYTES)));
            match decode(shapes, shape, &data, View::Plain, &mut recorder) {
                Err(Halt::Exhausted(_)) => {}
                done => return done.map(|()| Value::new(recorder.tape)),
            }
        }
        // The plain view comes first. It has a node for all that the other passes over, so it bounds the time of both.
        for view in [View::Plain].into_iter().chain(has_declarations.then_some(View::Declared)) {
            decode(shapes, shape, &data, view, &mut Scales(Room::exactly(memory)))?;
        }
        Ok(Value::typed(shapes, shape, data))
    }

    fn typed(shapes: &Arc<Shapes>, shape: ShapeId, data: Data) -> Value {
        Value(Contents::Typed(Arc::new(Typed { shapes: shapes.clone(), shape, data, tapes: Default::default() })))
    }
}

impl Typed {
    pub fn is_string(&self) -> bool {
        matches!(self.shapes[self.shape].form, Form::String)
    }

    pub fn feed(&self, view: View, sink: &mut impl Sink) -> Flow {
        decode(&self.shapes, self.shape, &self.data, view, sink)
    }

    pub fn tape(&self, view: View) -> &Tape {
        let view = if self.shapes[self.shape].has_declarations { view } else { View::Plain };
        self.tapes[view as usize].get_or_init(|| {
            let mut recorder = Recorder::within(Room::UNLIMITED);
            self.feed(view, &mut recorder).expect("it has its shape, and fits the limit on memory");
            recorder.tape
        })
    }

    /// Its child at `position`, which is written as `part`, if that must keep its shape for the sake of JSON.
    pub fn part(&self, position: usize, part: &Tape) -> Option<Value> {
        let shape = self.shapes.child(self.shape, self.tape(View::Plain).get(0).constructor(), position)?;
        self.shapes[shape].has_declarations.then_some(())?;
        let data = Encoder::new(&self.shapes, part, Room::UNLIMITED, u64::MAX).encode(shape).ok()?;
        Some(Value::typed(&self.shapes, shape, data))
    }
}
