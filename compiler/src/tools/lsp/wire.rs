//! JSON-RPC messages in the protocol's frames. No input is an error here: what cannot be read is a message too.

use std::io::{self, BufRead, Read, Write};

use serde_json::{Value as Json, json};

#[derive(Debug, PartialEq)]
pub enum Message {
    Request {
        id: Json,
        method: String,
        params: Json,
    },
    Notification {
        method: String,
        params: Json,
    },
    Response,
    /// Its `id` is null unless one could be read.
    Malformed {
        id: Json,
        refusal: Refusal,
    },
}

/// Why a request has no result.
#[derive(Debug, PartialEq)]
pub struct Refusal(pub Code, pub String);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
    RequestCancelled = -32800,
    ContentModified = -32801,
    RequestFailed = -32803,
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    const LENGTH: &str = "content-length:";
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = vec![];
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match line.trim() {
            "" if has_header => break,
            "" => {}
            header => {
                has_header = true;
                // After a frame of the wrong length, the rest of its body comes before the next header.
                length = header.rsplit_once(LENGTH).map_or(length, |(_, number)| number.trim().parse().ok());
            }
        }
    }
    let Some(length) = length else {
        return Ok(Some(malformed(Json::Null, Code::ParseError, "the message has no `Content-Length`")));
    };
    let mut body = vec![];
    let is_complete = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_complete.then(|| parse(&String::from_utf8_lossy(&body))))
}

fn parse(body: &str) -> Message {
    let mut json: Json = match serde_json::from_str(&without_lone_surrogates(body)) {
        Ok(json @ Json::Object(_)) => json,
        Ok(_) => return malformed(Json::Null, Code::InvalidRequest, "a message is one JSON object"),
        Err(error) => return malformed(Json::Null, Code::ParseError, &error.to_string()),
    };
    let is_response = json.get("result").is_some() || json.get("error").is_some();
    let (id, params) = (json.get_mut("id").map(Json::take), json["params"].take());
    match (id, json["method"].take()) {
        (Some(id @ (Json::Number(_) | Json::String(_))), Json::String(method)) => {
            Message::Request { id, method, params }
        }
        (None, Json::String(method)) => Message::Notification { method, params },
        (_, Json::Null) if is_response => Message::Response,
        (Some(id @ (Json::Number(_) | Json::String(_))), _) => malformed(id, Code::InvalidRequest, "it has no method"),
        _ => malformed(Json::Null, Code::InvalidRequest, "this is neither a request nor a notification"),
    }
}

fn malformed(id: Json, code: Code, why: &str) -> Message {
    Message::Malformed { id, refusal: Refusal(code, why.to_owned()) }
}

/// An editor's text may hold half a surrogate pair, and a Rust string may not. U+FFFD takes up as many columns.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\uD800".len();
    let unit = |text: &str| u16::from_str_radix(text.get(..ESCAPE)?.strip_prefix(r"\u")?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(backslash) = rest.find('\\') {
        let (before, escape) = rest.split_at(backslash);
        mended += before;
        let (length, replacement) = match (unit(escape), escape.get(ESCAPE..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (2 * ESCAPE, None),
            (Some(0xD800..0xE000), _) => (ESCAPE, Some("\u{FFFD}")),
            _ => (1 + escape[1..].chars().next().map_or(0, char::len_utf8), None),
        };
        mended += replacement.unwrap_or(&escape[..length]);
        rest = &escape[length..];
    }
    mended + rest
}

pub fn respond(output: &mut impl Write, id: Json, answer: Result<Json, Refusal>) -> io::Result<()> {
    match answer {
        Ok(result) => write(output, json!({ "id": id, "result": result })),
        Err(Refusal(code, why)) => write(output, json!({ "id": id, "error": { "code": code as i32, "message": why } })),
    }
}

pub fn write(output: &mut impl Write, mut message: Json) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
