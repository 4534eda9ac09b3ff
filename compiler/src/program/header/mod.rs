//! The comments at the top of a built file, which say how to run it on values.
//!
//! ```text
//! -- soft built file, format 3
//! -- entry: main
//! -- type: Tree Int -> List Int
//! -- data: Tree a = Leaf | Node (Tree a) a (Tree a)
//! -- start: start
//! -- clock: clock
//! -- capacity: 2 n1^2 + 1
//! -- cost: 3·|n1|² + 4
//! -- trap: too_many_calls @calls search at main.soft:3:1
//! ```
//!
//! A header has its own small readers. They take linear time, and stay as they are when the language grows.

mod capacity;
mod read_types;
mod write_types;

use std::fmt;

use rustc_hash::FxHashMap;
use soft_runtime::{DefId, Module};

use super::certificate::attribute;
use super::compile::Executable;
use super::values::{Interface, Signature};
use crate::bounds::formula::{self, Notation};
use crate::ir::sums::Sums;
use crate::ir::{Claim, Declaration, Written};
use crate::report::{Diagnostic, harmless};

const MARK: &str = "soft built file, format";
const NEWEST: u32 = 3;

/// Each key, the format that brought it, and whether it may be repeated.
const KEYS: [(&str, u32, bool); 9] = [
    ("entry", 1, false),
    ("type", 1, false),
    ("data", 1, true),
    ("start", 1, false),
    ("clock", 1, false),
    ("capacity", 1, false),
    ("cost", 2, false),
    ("trap", 2, true),
    ("max", 3, false),
];

pub struct Header {
    format: u32,
    /// In the order written.
    fields: Vec<(&'static str, String)>,
}

impl Default for Header {
    fn default() -> Header {
        Header { format: NEWEST, fields: vec![] }
    }
}

impl Header {
    pub fn of(executable: &Executable, interface: &Interface) -> Header {
        let Executable { module, start, clock, capacity, cost, traps } = executable;
        let (ty, declarations) = write_types::write(&interface.data, &interface.ty);
        let mut fields = vec![("entry", interface.name.clone()), ("type", ty)];
        fields.extend(declarations.into_iter().map(|declaration| ("data", declaration)));
        fields.extend((!interface.max.is_empty()).then(|| ("max", interface.max.to_string())));
        fields.push(("start", module[*start].name.clone()));
        fields.push(("clock", module[*clock].name.clone()));
        fields.push(("capacity", capacity::write(capacity)));
        fields.extend(cost.iter().map(|formula| ("cost", Notation::default().full(formula))));
        fields.extend(traps.iter().map(|(trap, Declaration { definition, claim, written })| {
            let place = if let Written::Described(place) = written { format!(" at {place}") } else { String::new() };
            ("trap", format!("{} {} {definition}{place}", module[*trap].name, attribute(*claim)))
        }));
        Header { format: NEWEST, fields }
    }

    /// The header of the core file `name`, if it was built from source.
    pub fn read(name: &str, text: &str) -> Result<Option<Header>, Diagnostic> {
        let lines = text.lines().map(|line| line.split_whitespace()).map_while(|mut words| match words.next() {
            None => Some(None),
            Some("--") => Some(Some(words.fold(String::new(), |line, word| line + word + " "))),
            Some(first) => first.starts_with("--").then_some(None),
        });
        let mut lines = lines.flatten();
        let Some(format) = lines.find_map(|line| line.strip_prefix(MARK).map(|format| format.trim().to_owned())) else {
            return Ok(None);
        };
        let Ok(format @ 1..=NEWEST) = format.parse() else {
            return Err(Diagnostic::error(format!("`{name}` is a built file of format {format}"))
                .note(format!("this version of Soft reads formats up to {NEWEST}"))
                .help("use a newer version of Soft, or build the file again from its source"));
        };
        let mut header = Header { format, fields: vec![] };
        lines.try_for_each(|line| header.add(&line)).map_err(|problem| damaged(name, &problem))?;
        Ok(Some(header))
    }

    /// Whether `text` starts as a built file does.
    pub fn starts(text: &str) -> bool {
        text.strip_prefix("-- ").is_some_and(|comment| comment.starts_with(MARK))
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        if line.starts_with(MARK) {
            return Err("it gives its format twice".into());
        }
        let Some((key, value)) = line.split_once(':').map(|(key, value)| (key, value.trim())) else { return Ok(()) };
        let Some(&(key, _, repeats)) = KEYS.iter().find(|known| known.0 == key && known.1 <= self.format) else {
            return Ok(());
        };
        if !repeats && self.all(key).next().is_some() {
            return Err(format!("it has two `{key}` lines"));
        }
        if value.is_empty() || harmless(value) != value {
            return Err(format!("its `{key}` line is empty, or holds a control character"));
        }
        self.fields.push((key, value.to_owned()));
        Ok(())
    }

    /// The name of the entry, unless the file was built without one.
    pub fn entry_name(&self) -> Option<&str> {
        self.all("entry").next()
    }

    /// The five constructs have no words, and so no cost.
    pub fn for_pure_terms(mut self) -> Header {
        self.fields.retain(|(key, _)| *key != "cost");
        self
    }

    /// The entry that this header describes in `module`, or what is wrong with the header.
    pub fn entry(&self, module: Module) -> Result<(Executable, Interface), String> {
        let defined: FxHashMap<&str, DefId> = module.definitions().map(|(id, it)| (it.name.as_str(), id)).collect();
        let find = |key: &str, name: &str| {
            defined.get(name).copied().ok_or_else(|| format!("its {key} is `{name}`, which is not defined"))
        };
        let (start, clock) = (find("start", self.one("start")?)?, find("clock", self.one("clock")?)?);
        let traps = self.all("trap").map(|line| {
            let (name, declaration) = read_trap(line).ok_or("a trap is not like `NAME @calls NAME at PLACE`")?;
            Ok((find("trap", name)?, declaration))
        });
        let traps = traps.collect::<Result<_, String>>()?;

        let interface = self.interface()?;
        let params = Signature::of(&interface.ty).params.len();
        let capacity = capacity::read(self.one("capacity")?, params)?;
        let cost = self.all("cost").next().map(|text| formula::read(text, params)).transpose();
        let cost = cost.map_err(|problem| format!("its cost {problem}"))?;
        Ok((Executable { module, start, clock, capacity, cost, traps }, interface))
    }

    fn all(&self, wanted: &str) -> impl Iterator<Item = &str> {
        self.fields.iter().filter(move |(key, _)| *key == wanted).map(|(_, value)| value.as_str())
    }

    fn one(&self, key: &str) -> Result<&str, String> {
        self.all(key).next().ok_or_else(|| format!("it has no `{key}` line"))
    }

    fn interface(&self) -> Result<Interface, String> {
        let (data, ty) = read_types::read(&self.all("data").collect::<Vec<_>>(), self.one("type")?)?;
        let sums = if self.format == 1 { Sums::Chains } else { Sums::Current };
        let max = self.all("max").next().map(str::parse).transpose()?.unwrap_or_default();
        Ok(Interface::new(self.one("entry")?, &data, ty, sums).map_err(|diagnostic| diagnostic.message)?.within(max))
    }
}

impl fmt::Display for Header {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "-- {MARK} {}", self.format)?;
        self.fields.iter().try_for_each(|(key, value)| writeln!(out, "-- {key}: {value}"))
    }
}

pub(super) fn damaged(name: &str, problem: &str) -> Diagnostic {
    Diagnostic::error(format!("the header of `{name}` is damaged: {problem}"))
        .help("build the file again from its source")
}

fn read_trap(line: &str) -> Option<(&str, Declaration)> {
    let (name, spelled, definition, written) = match line.splitn(5, ' ').collect::<Vec<_>>()[..] {
        [name, spelled, definition] => (name, spelled, definition, Written::Unknown),
        [name, spelled, definition, "at", place] => (name, spelled, definition, Written::Described(place.to_owned())),
        _ => return None,
    };
    let claim = Claim::ALL.into_iter().find(|&claim| attribute(claim) == spelled)?;
    Some((name, Declaration { definition: definition.to_owned(), claim, written }))
}
