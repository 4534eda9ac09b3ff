//! A tree of nodes in one vector, with all their text in one string.

use smallvec::SmallVec;

use super::memory::{Exhausted, Room};
use super::node::{Json, Node};

/// A stretch of a tape's text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text {
    pub start: usize,
    pub end: usize,
}

/// Exactly one tree, once it is complete. A leaf without text needs no allocation.
#[derive(Clone, Default)]
pub(super) struct Tape {
    pub nodes: SmallVec<[Node<Text>; 1]>,
    pub text: String,
}

/// For each node of a tape, the index just past its last descendant.
pub(super) struct Ends(Vec<usize>);

impl Tape {
    pub const NODE_BYTES: usize = size_of::<Node<Text>>();

    #[inline(always)]
    pub fn get(&self, index: usize) -> Node<&str> {
        self.nodes[index].map(|text| self.slice(*text))
    }

    #[inline]
    pub fn slice(&self, Text { start, end }: Text) -> &str {
        &self.text[start..end]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Node<&str>> {
        self.nodes.iter().map(|node| node.map(|text| self.slice(*text)))
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * Tape::NODE_BYTES + self.text.len()
    }

    #[inline(always)]
    pub fn push(&mut self, node: Node<&str>) {
        let node = node.map(|text| {
            let start = self.text.len();
            self.text.push_str(text);
            Text { start, end: self.text.len() }
        });
        self.nodes.push(node);
    }

    /// The same for a tape whose length the input decides.
    #[inline]
    pub fn try_push(&mut self, node: Node<&str>, room: Room) -> Result<(), Exhausted> {
        room.less(self.bytes() + Tape::NODE_BYTES + node.text_bytes())?;
        self.nodes.try_reserve(1)?;
        self.text.try_reserve(node.text_bytes())?;
        self.push(node);
        Ok(())
    }

    pub fn try_ends(&self) -> Result<Ends, Exhausted> {
        let mut ends = Vec::new();
        ends.try_reserve_exact(self.nodes.len())?;
        Ok(self.ends_in(ends))
    }

    pub fn ends(&self) -> Ends {
        self.ends_in(Vec::new())
    }

    fn ends_in(&self, mut ends: Vec<usize>) -> Ends {
        ends.resize(self.nodes.len(), 0);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            ends[index] = (0..node.children()).fold(index + 1, |child, _| ends[child]);
        }
        Ends(ends)
    }

    /// The indices of the children of the node at `index`.
    pub fn children<'a>(&self, ends: &'a Ends, index: usize) -> impl Iterator<Item = usize> + use<'a> {
        std::iter::successors(Some(index + 1), |&child| ends.0.get(child).copied()).take(self.nodes[index].children())
    }

    /// The tree at `index`, on its own.
    pub fn part(&self, ends: &Ends, index: usize) -> Tape {
        (index..ends.of(index)).map(|at| self.get(at)).collect()
    }

    /// The way from the root to the node at `target`, as in `[1].age`.
    pub fn path(&self, ends: &Ends, target: usize) -> String {
        let (mut path, mut index) = (String::new(), 0);
        while let Some((position, child)) =
            self.children(ends, index).enumerate().find(|&(_, child)| (child..ends.of(child)).contains(&target))
        {
            match (self.get(index), self.get(child)) {
                (_, Node::Field(name)) => path += &step(name),
                (_, Node::Json(Json::BrokenKey(spelling))) => path += &format!("[\"{spelling}\"]"),
                (Node::Field(_) | Node::Json(Json::BrokenKey(_)) | Node::Option(_) | Node::Collection(_), _) => {}
                _ => path += &format!("[{position}]"),
            }
            index = child;
        }
        path
    }
}

impl Ends {
    #[inline]
    pub fn of(&self, index: usize) -> usize {
        self.0[index]
    }
}

impl<'a> Extend<Node<&'a str>> for Tape {
    fn extend<I: IntoIterator<Item = Node<&'a str>>>(&mut self, nodes: I) {
        nodes.into_iter().for_each(|node| self.push(node));
    }
}

impl<'a> FromIterator<Node<&'a str>> for Tape {
    fn from_iter<I: IntoIterator<Item = Node<&'a str>>>(nodes: I) -> Tape {
        let mut tape = Tape::default();
        tape.extend(nodes);
        tape
    }
}

/// One step of a path.
pub(super) fn step(key: &str) -> String {
    let is_plain = !key.is_empty() && key.chars().all(|character| character.is_alphanumeric() || character == '_');
    if is_plain { format!(".{key}") } else { format!("[{key:?}]") }
}
