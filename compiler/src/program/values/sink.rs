//! What takes the nodes of a value one at a time, so that the whole need never be in memory.

use std::{fmt, io};

use smallvec::SmallVec;

use super::memory::{Exhausted, Room};
use super::node::Node;
use super::tape::Tape;

pub(super) type Flow<T = ()> = Result<T, Halt>;

/// Why a value did not reach its sink.
#[derive(Debug)]
pub(super) enum Halt {
    /// A built file can claim any type.
    WrongShape,
    Exhausted(Exhausted),
    Output(io::Error),
}

pub(super) trait Sink {
    /// The next node in prefix order. If it is in brackets, its count may not be known yet.
    fn node(&mut self, node: Node<&str>) -> Flow;

    /// The end of the innermost [parent](Node::is_parent).
    fn close(&mut self) -> Flow;
}

/// Keeps nothing, but refuses a value whose tape would not fit.
pub(super) struct Scales(pub Room);

/// Makes a tape.
pub(super) struct Recorder {
    pub tape: Tape,
    open: SmallVec<[usize; 8]>,
    room: Room,
}

impl Sink for Scales {
    #[inline]
    fn node(&mut self, node: Node<&str>) -> Flow {
        self.0 = self.0.less(Tape::NODE_BYTES + node.text_bytes())?;
        Ok(())
    }

    fn close(&mut self) -> Flow {
        Ok(())
    }
}

impl Recorder {
    pub fn within(room: Room) -> Recorder {
        Recorder { tape: Tape::default(), open: SmallVec::new(), room }
    }
}

impl Sink for Recorder {
    #[inline]
    fn node(&mut self, mut node: Node<&str>) -> Flow {
        if let Some(count) = self.open.last().and_then(|&parent| self.tape.nodes[parent].count_mut()) {
            *count += 1;
        }
        if let Some(count) = node.count_mut() {
            *count = 0;
        }
        if node.is_parent() {
            self.open.try_reserve(1).map_err(Exhausted::from)?;
            self.open.push(self.tape.nodes.len());
        }
        Ok(self.tape.try_push(node, self.room)?)
    }

    fn close(&mut self) -> Flow {
        self.open.pop();
        Ok(())
    }
}

impl Tape {
    pub fn replay(&self, sink: &mut impl Sink) -> Flow {
        // How many children each open node has yet to give.
        let mut open: SmallVec<[usize; 8]> = SmallVec::new();
        for node in self.iter() {
            sink.node(node)?;
            if let Some(remaining) = open.last_mut() {
                *remaining -= 1;
            }
            if node.is_parent() {
                open.push(node.children());
            }
            while open.last() == Some(&0) {
                open.pop();
                sink.close()?;
            }
        }
        Ok(())
    }
}

impl From<Exhausted> for Halt {
    fn from(exhausted: Exhausted) -> Halt {
        Halt::Exhausted(exhausted)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Output(error)
    }
}

impl From<fmt::Error> for Halt {
    fn from(error: fmt::Error) -> Halt {
        Halt::Output(io::Error::other(error))
    }
}

impl From<Halt> for io::Error {
    fn from(halt: Halt) -> io::Error {
        match halt {
            Halt::Output(error) => error,
            Halt::Exhausted(_) => io::ErrorKind::OutOfMemory.into(),
            Halt::WrongShape => io::ErrorKind::InvalidData.into(),
        }
    }
}
