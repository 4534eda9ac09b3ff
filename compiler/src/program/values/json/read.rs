//! Reads JSON, strictly by RFC 8259.
//!
//! serde_json would round `9007199254740993.0` and `1.0000000000000000001` before we saw them, keep one of two equal
//! keys, and recurse. So this is a pushdown automaton. A string without escapes stays where it is in the text.

use std::fmt::Display;
use std::sync::Arc;

use smallvec::SmallVec;

use super::scalars::{Escapes, number, unescape};
use crate::program::values::memory::{Exhausted, Room, try_push};
use crate::program::values::node::{Json, Node};
use crate::program::values::tape::{Tape, Text};
use crate::program::values::value::Value;
use crate::report::{Diagnostic, Error, Sources, Span};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const MAX_NESTING: usize = 10_000;
/// The keys of an object are compared pairwise up to this many, and sorted above it.
const FEW_KEYS: usize = 16;

/// Why a text gave no value.
pub enum Unreadable {
    Malformed { offset: usize, message: String },
    Exhausted(Exhausted),
}

type Step<T = ()> = Result<T, Box<Unreadable>>;

struct Reader<'a> {
    text: &'a str,
    at: usize,
    nodes: Vec<Node<Text>>,
    /// What the strings with escapes stand for. On the tape it follows the text.
    unescaped: String,
    /// The node of each bracket that is still open.
    open: SmallVec<[usize; 16]>,
    /// Each key of the open objects, with its offset.
    keys: Vec<(Text, usize)>,
    room: Room,
}

impl Value {
    /// Reads JSON. What it stands for is decided by the type of the parameter that it is given to.
    pub fn from_json(text: &str) -> Result<Value, Error> {
        Value::read_json("JSON", text.to_owned(), Room::UNLIMITED)
    }

    /// Reads `text`, which errors call `name`.
    pub(crate) fn read_json(name: impl Display, text: String, room: Room) -> Result<Value, Error> {
        Value::parse_json(text, room).map_err(|(text, unreadable)| {
            let (offset, message) = match unreadable {
                Unreadable::Malformed { offset, message } => (offset, message),
                Unreadable::Exhausted(exhausted) => return exhausted.in_arguments(),
            };
            // A source has lost the CR of each CRLF.
            let start = offset - text[..offset].matches("\r\n").count();
            let end = start + text[offset..].chars().next().map_or(0, char::len_utf8);
            let mut sources = Sources::default();
            let file = sources.add_without_imports(&name.to_string(), text);
            Error::refused([Diagnostic::error(message).label(Span::new(file, start..end), "here")], &Arc::new(sources))
        })
    }

    /// A failure gives the text back, without its byte-order mark.
    pub(crate) fn parse_json(mut text: String, room: Room) -> Result<Value, (String, Unreadable)> {
        text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
        let (nodes, (unescaped, open)) = (Vec::with_capacity((text.len() / 6 + 1).min(1024)), Default::default());
        let mut reader = Reader { text: &text, at: 0, nodes, unescaped, open, keys: Vec::with_capacity(16), room };
        let read = reader.document();
        let Reader { nodes, unescaped, .. } = reader;
        match read.and_then(|()| Ok(text.try_reserve_exact(unescaped.len()).map_err(Exhausted::from)?)) {
            Ok(()) => Ok(Value::new(Tape { nodes: nodes.into(), text: text + &unescaped })),
            Err(unreadable) => Err((text, *unreadable)),
        }
    }
}

impl From<Exhausted> for Box<Unreadable> {
    fn from(exhausted: Exhausted) -> Self {
        Box::new(Unreadable::Exhausted(exhausted))
    }
}

impl<'a> Reader<'a> {
    fn document(&mut self) -> Step {
        self.room = self.room.less(self.text.len())?;
        while self.value()? || self.after_value()? {}
        Ok(())
    }

    /// Reads a leaf or an opening bracket, and says whether a first child must follow.
    fn value(&mut self) -> Step<bool> {
        let node = match self.peek() {
            Some(b'[') => return self.open(Json::Array(0), b']'),
            Some(b'{') => return self.open(Json::Object(0), b'}'),
            Some(b'"') => Node::Json(self.string()?.map_or_else(Json::BrokenString, Json::String)),
            _ => {
                let (start, word) = (self.at, self.word());
                let json = match word {
                    "null" => Json::Null,
                    "true" => Json::Bool(true),
                    "false" => Json::Bool(false),
                    _ if let Some(number) = number(word) => number,
                    _ => return self.expected("a JSON value"),
                };
                self.at += word.len();
                Node::Json(json).map(|_| Text { start, end: self.at })
            }
        };
        self.push(node).map(|()| false)
    }

    #[inline]
    fn push(&mut self, node: Node<Text>) -> Step {
        self.room = self.room.less(Tape::NODE_BYTES)?;
        Ok(try_push(&mut self.nodes, node)?)
    }

    fn open(&mut self, json: Json<Text>, closer: u8) -> Step<bool> {
        if self.open.len() == MAX_NESTING {
            return self.fail(format!("this JSON is nested too deeply: the limit is {MAX_NESTING} levels"));
        }
        self.at += 1;
        self.push(Node::Json(json))?;
        if self.eat(closer) {
            return Ok(false);
        }
        self.open.push(self.nodes.len() - 1);
        self.child(self.nodes.len() - 1).map(|()| true)
    }

    /// Closes brackets up to a comma or the end, and says whether another value must follow.
    fn after_value(&mut self) -> Step<bool> {
        while let Some(&parent) = self.open.last() {
            if self.eat(b',') {
                return self.child(parent).map(|()| true);
            }
            let node = self.nodes[parent];
            match node {
                Node::Json(Json::Object(count)) if self.eat(b'}') => self.close_object(count)?,
                Node::Json(Json::Object(_)) => return self.expected("`,` or `}`"),
                _ if self.eat(b']') => {}
                _ => return self.expected("`,` or `]`"),
            }
            self.open.pop();
        }
        match self.peek() {
            None => Ok(false),
            Some(b'{' | b'[') => {
                self.fail("a second JSON value starts here; `--lines` reads one from each line".into())
            }
            Some(_) => self.expected("the end of the JSON"),
        }
    }

    /// Counts one more child of `parent`, and reads its key if it has one.
    fn child(&mut self, parent: usize) -> Step {
        if let Some(count) = self.nodes[parent].count_mut() {
            *count += 1;
        }
        if let Node::Json(Json::Array(_)) = self.nodes[parent] {
            return Ok(());
        }
        if self.peek() != Some(b'"') {
            return self.expected("a key in double quotes");
        }
        let (offset, key) = (self.at, self.string()?);
        self.push(key.map_or_else(|spelling| Node::Json(Json::BrokenKey(spelling)), Node::Field))?;
        try_push(&mut self.keys, (key.unwrap_or_else(|spelling| spelling), offset))?;
        if self.eat(b':') { Ok(()) } else { self.expected("`:`") }
    }

    fn close_object(&mut self, count: usize) -> Step {
        let first = self.keys.len() - count;
        let keys = &mut self.keys[first..];
        let name = |&(Text { start, end }, _): &(Text, usize)| match start.checked_sub(self.text.len()) {
            None => &self.text.as_bytes()[start..end],
            Some(start) => &self.unescaped.as_bytes()[start..end - self.text.len()],
        };
        let repeated = if count <= FEW_KEYS {
            (1..count).find(|&later| keys[..later].iter().any(|earlier| name(earlier) == name(&keys[later])))
        } else {
            keys.sort_unstable_by_key(|key| (name(key), key.1));
            (1..count).find(|&later| name(&keys[later - 1]) == name(&keys[later]))
        };
        if let Some(key) = repeated.map(|later| keys[later]) {
            let message = format!("a duplicate key: this object already has {:?}", String::from_utf8_lossy(name(&key)));
            return Err(Unreadable::Malformed { offset: key.1, message }.into());
        }
        self.keys.truncate(first);
        Ok(())
    }

    /// What a string stands for, or else its spelling if it has half a surrogate pair.
    #[inline]
    fn string(&mut self) -> Step<Result<Text, Text>> {
        let (bytes, start) = (self.text.as_bytes(), self.at + 1);
        let (mut end, mut has_escapes) = (start, false);
        loop {
            match bytes.get(end) {
                Some(b'"') => break,
                Some(b'\\') => (end, has_escapes) = (end + 2, true),
                Some(b' '..) => end += 1,
                None | Some(b'\n' | b'\r') => return self.fail("this JSON string is not closed on its line".into()),
                Some(_) => {
                    self.at = end;
                    return self.fail("a JSON string must write this control character as an escape".into());
                }
            }
        }
        self.at = end + 1;
        if has_escapes { self.unescape(Text { start, end }) } else { Ok(Ok(Text { start, end })) }
    }

    fn unescape(&mut self, spelling: Text) -> Step<Result<Text, Text>> {
        let (inside, start) = (&self.text[spelling.start..spelling.end], self.text.len() + self.unescaped.len());
        self.room = self.room.less(inside.len())?;
        self.unescaped.try_reserve(inside.len()).map_err(Exhausted::from)?;
        match unescape(inside, &mut self.unescaped) {
            Escapes::Valid => Ok(Ok(Text { start, end: self.text.len() + self.unescaped.len() })),
            Escapes::HalfAPair => Ok(Err(spelling)),
            Escapes::Unknown(offset) => {
                self.at = spelling.start + offset;
                self.fail("this JSON string has an unknown escape".into())
            }
        }
    }

    /// The next byte after any space.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                other => return other.copied(),
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[cold]
    fn expected<T>(&self, wanted: &str) -> Step<T> {
        self.fail(match (self.word(), self.text[self.at..].chars().next()) {
            (_, None) => format!("expected {wanted}, but the text ends"),
            ("", Some('/')) => format!("expected {wanted}, found `/`: JSON has no comments"),
            ("", Some(closer @ (']' | '}'))) if self.text[..self.at].trim_end().ends_with(',') => {
                format!("expected {wanted}, found `{closer}`: JSON allows no trailing comma")
            }
            ("", Some(character)) if character.is_ascii_graphic() => format!("expected {wanted}, found `{character}`"),
            ("", Some(character)) => format!("expected {wanted}, found {character:?} (U+{:04X})", u32::from(character)),
            (word, _) => format!("expected {wanted}, found `{word:.60}`"),
        })
    }

    fn fail<T>(&self, message: String) -> Step<T> {
        Err(Unreadable::Malformed { offset: self.at, message }.into())
    }

    /// The number or the bare word that comes next.
    fn word(&self) -> &'a str {
        let rest = &self.text[self.at..];
        let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.');
        &rest[..rest.bytes().take_while(is_inside).count()]
    }
}
