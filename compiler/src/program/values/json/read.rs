//! Reads JSON, strictly by RFC 8259.
//!
//! serde_json would round `9007199254740993.0` and `1.0000000000000000001` before we saw them, keep one of two equal
//! keys, and recurse. So this is a pushdown automaton, which leaves only the escapes of strings to it.

use std::sync::Arc;

use smol_str::SmolStr;

use super::number;
use crate::program::values::encode::MAX_PIECES;
use crate::program::values::node::{Json, Node};
use crate::program::values::value::Value;
use crate::report::{Diagnostic, Error, Sources, Span};

const MAX_NESTING: usize = 10_000;
/// The keys of an object are compared pairwise up to this many, and sorted above it.
const FEW_KEYS: usize = 16;

/// Why a text is not JSON.
pub struct Malformed {
    pub offset: usize,
    pub message: String,
}

type Step<T = ()> = Result<T, Malformed>;

struct Reader<'a> {
    text: &'a str,
    at: usize,
    nodes: Vec<Node>,
    /// The node of each bracket that is still open.
    open: Vec<usize>,
    /// The node and the offset of each key of the open objects.
    keys: Vec<(usize, usize)>,
}

impl Value {
    /// Reads JSON. What it stands for is decided by the type of the parameter that it is given to.
    pub fn from_json(text: &str) -> Result<Value, Error> {
        Value::read_json("JSON", text)
    }

    /// Reads `text`, which errors call `name`.
    pub(crate) fn read_json(name: &str, text: &str) -> Result<Value, Error> {
        Value::parse_json(text.trim_start_matches('\u{FEFF}')).map_err(|Malformed { offset, message }| {
            let mut sources = Sources::default();
            let text = text.trim_start_matches('\u{FEFF}');
            let file = sources.add_without_imports(name, text);
            // A source has lost the CR of each CRLF.
            let start = offset - text[..offset].matches("\r\n").count();
            let end = start + text[offset..].chars().next().map_or(0, char::len_utf8);
            Error::refused([Diagnostic::error(message).label(Span::new(file, start..end), "here")], &Arc::new(sources))
        })
    }

    pub(crate) fn parse_json(text: &str) -> Step<Value> {
        let nodes = Vec::with_capacity((text.len() / 4).min(256));
        let mut reader = Reader { text, at: 0, nodes, open: vec![], keys: vec![] };
        while reader.value()? || reader.after_value()? {}
        Ok(Value::new(reader.nodes))
    }
}

impl<'a> Reader<'a> {
    /// Reads a leaf or an opening bracket, and says whether a first child must follow.
    fn value(&mut self) -> Step<bool> {
        let json = match self.peek() {
            _ if self.nodes.len() > MAX_PIECES => {
                return self.fail(format!("JSON may have {MAX_PIECES} keys and values"));
            }
            Some(b'[') => return self.open(Json::Array(0), b']'),
            Some(b'{') => return self.open(Json::Object(0), b'}'),
            Some(b'"') => Json::String(self.string()?),
            _ => {
                let word = self.word();
                let json = match word {
                    "null" => Json::Null,
                    "true" => Json::Bool(true),
                    "false" => Json::Bool(false),
                    _ if let Some(number) = number::read(word) => number,
                    _ => return self.expected("a JSON value"),
                };
                self.at += word.len();
                json
            }
        };
        self.nodes.push(Node::Json(json));
        Ok(false)
    }

    fn open(&mut self, json: Json, closer: u8) -> Step<bool> {
        if self.open.len() == MAX_NESTING {
            return self.fail(format!("this JSON is nested too deeply: the limit is {MAX_NESTING} levels"));
        }
        self.at += 1;
        self.nodes.push(Node::Json(json));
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
            let keys = if let Node::Json(Json::Object(count)) = self.nodes[parent] { Some(count) } else { None };
            match keys {
                Some(count) if self.eat(b'}') => self.close_object(count)?,
                Some(_) => return self.expected("`,` or `}`"),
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
        match &mut self.nodes[parent] {
            Node::Json(Json::Array(count)) => *count += 1,
            Node::Json(Json::Object(count)) => {
                *count += 1;
                if self.peek() != Some(b'"') {
                    return self.expected("a key in double quotes");
                }
                self.keys.push((self.nodes.len(), self.at));
                let key = self.string()?;
                self.nodes.push(Node::Field(key));
                if !self.eat(b':') {
                    return self.expected("`:`");
                }
            }
            _ => unreachable!("only arrays and objects are opened"),
        }
        Ok(())
    }

    fn close_object(&mut self, count: usize) -> Step {
        let first = self.keys.len() - count;
        let keys = &mut self.keys[first..];
        let name = |key: &(usize, usize)| if let Node::Field(name) = &self.nodes[key.0] { name.as_str() } else { "" };
        let repeated = if count <= FEW_KEYS {
            (1..count).find(|&later| keys[..later].iter().any(|earlier| name(earlier) == name(&keys[later])))
        } else {
            keys.sort_by_key(name);
            (1..count).find(|&later| name(&keys[later - 1]) == name(&keys[later]))
        };
        if let Some(key) = repeated.map(|later| keys[later]) {
            let message = format!("a duplicate key: this object already has {:?}", name(&key));
            return Err(Malformed { offset: key.1, message });
        }
        self.keys.truncate(first);
        Ok(())
    }

    fn string(&mut self) -> Step<SmolStr> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let (mut end, mut has_escapes) = (start + 1, false);
        loop {
            match bytes.get(end) {
                Some(b'"') => break,
                Some(b'\\') => (end, has_escapes) = (end + 2, true),
                None | Some(b'\n' | b'\r') => return self.fail("this JSON string is not closed on its line".into()),
                Some(..b' ') => {
                    self.at = end;
                    return self.fail("a JSON string must write this control character as an escape".into());
                }
                Some(_) => end += 1,
            }
        }
        let string = match has_escapes {
            false => self.text[start + 1..end].into(),
            true if let Ok(string) = serde_json::from_str::<String>(&self.text[start..=end]) => string.into(),
            true => return self.fail("this JSON string has an unknown escape, or half a surrogate pair".into()),
        };
        self.at = end + 1;
        Ok(string)
    }

    /// The next byte after any space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                other => return other.copied(),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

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
        Err(Malformed { offset: self.at, message })
    }

    /// The number or the bare word that comes next.
    fn word(&self) -> &'a str {
        let rest = &self.text[self.at..];
        let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.');
        &rest[..rest.bytes().take_while(is_inside).count()]
    }
}
