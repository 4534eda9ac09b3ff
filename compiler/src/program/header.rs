//! The comments at the top of a built file, which say how to run it on values.
//!
//! ```text
//! -- soft built file, format 1
//! -- entry: main
//! -- type: Tree Int -> List Int
//! -- data: Tree a = Leaf | Node (Tree a) a (Tree a)
//! -- start: start
//! -- clock: clock
//! -- capacity: 2 n1^2 + 1
//! ```

use std::collections::BTreeSet;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;
use soft_runtime::Module;

use super::Entry;
use crate::bounds::Capacity;
use crate::front;
use crate::front::types::{Printer, show};
use crate::ir::{DataId, DataType, Type};
use crate::program::values::{Interface, Signature};
use crate::report::{Diagnostic, Sources};

const MARK: &str = "soft built file, format";
const FORMAT: u32 = 1;
const BUILT_IN: [&str; 7] = ["Int", "Char", "String", "Bool", "Nat", "List", "Option"];

/// Keeps the length of a clock a number that can be computed at once.
const MAX_DEGREE: u32 = 1_000;
const MAX_DIGITS: usize = 10_000;

/// The fields of a header, in the order written.
#[derive(Default)]
pub struct Header {
    fields: Vec<(String, String)>,
}

impl Header {
    pub fn of(entry: &Entry) -> Header {
        let Interface { name, ty, data, .. } = &entry.interface;
        let (data, needed) = declarations(data, ty);
        let mut fields = vec![("entry", name.clone()), ("type", show(&data, ty))];
        fields.extend(needed.into_iter().map(|id| ("data", declaration(&data, id))));
        fields.push(("start", entry.module[entry.start].name.clone()));
        fields.push(("clock", entry.module[entry.clock].name.clone()));
        fields.push(("capacity", write_capacity(&entry.capacity)));
        Header { fields: fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect() }
    }

    /// The header of the core file `name`, if it was built from source.
    pub fn read(name: &str, text: &str) -> Result<Option<Header>, Diagnostic> {
        let lines = text.lines().map(|line| line.split_whitespace()).map_while(|mut words| match words.next() {
            None => Some(None),
            Some("--") => Some(Some(words.collect::<Vec<_>>().join(" "))),
            Some(first) => first.starts_with("--").then_some(None),
        });
        let mut lines = lines.flatten();
        let Some(format) = lines.find_map(|line| line.strip_prefix(MARK).map(|format| format.trim().to_owned())) else {
            return Ok(None);
        };
        if format.parse() != Ok(FORMAT) {
            return Err(Diagnostic::error(format!("`{name}` is a built file of format {format}"))
                .note(format!("this version of Soft reads format {FORMAT}"))
                .help("use a newer version of Soft, or build the file again from its source"));
        }
        let field = |line: String| line.split_once(": ").map(|(key, value)| (key.to_owned(), value.to_owned()));
        Ok(Some(Header { fields: lines.filter_map(field).collect() }))
    }

    /// The name of the entry, unless the file was built without one.
    pub fn entry_name(&self) -> Option<&str> {
        self.all("entry").next()
    }

    /// The entry that this header describes in `module`, or what is wrong with the header.
    pub fn entry(&self, module: Module) -> Result<Entry, String> {
        let find = |key| {
            let name = self.one(key)?;
            module.find(name).ok_or_else(|| format!("its {key} is `{name}`, which is not defined"))
        };
        let (start, clock, interface) = (find("start")?, find("clock")?, self.interface()?);
        let params = Signature::of(&interface.ty).params.len();
        let capacity = read_capacity(self.one("capacity")?, params).ok_or_else(|| {
            format!("its capacity is not a polynomial in the sizes of the arguments, of degree at most {MAX_DEGREE}")
        })?;
        Ok(Entry { module, start, clock, capacity, interface })
    }

    fn all(&self, wanted: &str) -> impl Iterator<Item = &str> {
        self.fields.iter().filter(move |(key, _)| key == wanted).map(|(_, value)| value.as_str())
    }

    fn one(&self, key: &str) -> Result<&str, String> {
        self.all(key).next().ok_or_else(|| format!("it has no `{key}` line"))
    }

    /// The types are written as in a source, so the front end reads and checks them.
    fn interface(&self) -> Result<Interface, String> {
        let data: String = self.all("data").map(|declaration| format!("data {declaration}\n")).collect();
        let mut sources = Sources::default();
        let file = sources.add_without_imports("header", format!("{data}def entry (x : {}) = x", self.one("type")?));
        let checked = front::check(&mut sources, file).map_err(|diagnostics| diagnostics[0].message.clone())?;
        let ty = checked.definitions.last().and_then(|identity| Signature::of(&identity.ty).params.into_iter().next());
        let ty = ty.filter(|ty| !ty.walk().any(|part| matches!(part, Type::Var(_))));
        let ty = ty.ok_or("its type has variables")?;
        Interface::new(self.one("entry")?, &checked.program.data, ty).map_err(|diagnostic| diagnostic.message)
    }
}

impl std::fmt::Display for Header {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(out, "-- {MARK} {FORMAT}")?;
        self.fields.iter().try_for_each(|(key, value)| writeln!(out, "-- {key}: {value}"))
    }
}

/// The declared types that `ty` needs, and `data` with those renamed so that none shadows another type.
fn declarations(data: &[DataType], ty: &Type) -> (Vec<DataType>, BTreeSet<DataId>) {
    let mut needed = BTreeSet::new();
    let mut pending: Vec<_> = ty.mentions().collect();
    while let Some(id) = pending.pop() {
        if id > DataId::OPTION && needed.insert(id) {
            pending.extend(data[id.0].all_fields().flat_map(Type::mentions));
        }
    }
    let mut data = data.to_vec();
    let mut taken: FxHashSet<_> = BUILT_IN.into_iter().map(String::from).collect();
    for id in &needed {
        while !taken.insert(data[id.0].name.clone()) {
            data[id.0].name.push('\'');
        }
    }
    (data, needed)
}

fn declaration(data: &[DataType], id: DataId) -> String {
    let mut printer = Printer::new(data);
    let DataType { params, constructors, .. } = &data[id.0];
    let head = printer.show(&Type::Data(id, params.iter().copied().map(Type::Var).collect()));
    let constructors = constructors.iter().map(|constructor| {
        let fields = constructor.fields.iter().map(|field| match printer.show(field) {
            text if text.contains(' ') && !matches!(field, Type::Tuple(_)) => format!(" ({text})"),
            text => format!(" {text}"),
        });
        constructor.name.clone() + &fields.collect::<String>()
    });
    format!("{head} = {}", constructors.collect::<Vec<_>>().join(" | "))
}

fn write_capacity(capacity: &Capacity) -> String {
    let monomials = capacity.monomials.iter().map(|(coefficient, exponents)| {
        let powers = (1..).zip(exponents).map(|(argument, exponent)| match exponent {
            0 => String::new(),
            1 => format!(" n{argument}"),
            _ => format!(" n{argument}^{exponent}"),
        });
        coefficient.to_string() + &powers.collect::<String>()
    });
    monomials.reduce(|sum, monomial| sum + " + " + &monomial).unwrap_or_else(|| "0".into())
}

fn read_capacity(text: &str, params: usize) -> Option<Capacity> {
    let monomial = |text: &str| {
        let mut factors = text.split_whitespace();
        let coefficient: BigUint = factors.next().filter(|digits| digits.len() <= MAX_DIGITS)?.parse().ok()?;
        let mut exponents = vec![0; params];
        for power in factors {
            let (size, exponent) = power.split_once('^').unwrap_or((power, "1"));
            let argument: usize = size.strip_prefix('n')?.parse().ok()?;
            *exponents.get_mut(argument.checked_sub(1)?)? += u32::from(exponent.parse::<u16>().ok()?);
            (exponents.iter().sum::<u32>() <= MAX_DEGREE).then_some(())?;
        }
        Some((coefficient, exponents))
    };
    Some(Capacity { monomials: text.split('+').map(monomial).collect::<Option<_>>()? })
}
