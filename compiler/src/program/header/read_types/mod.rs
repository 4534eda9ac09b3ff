//! Reads the `type` and `data` lines of a header, by recursive descent.

mod shapes;

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use crate::front::syntax::{continues_name, starts_name};
use crate::ir::{Constructor, DataId, DataType, Field, Notation, Type, TypeVar};
use crate::report::{FileId, Span, counted};

/// What every header knows. The first four are in the order of [`DataId`]'s constants.
const KNOWN: [(&str, Notation); 9] = [
    ("Bool = False | True", Notation::Constructors),
    ("Nat = Z | S Nat", Notation::Constructors),
    ("List a = Nil | Cons a (List a)", Notation::Constructors),
    ("Option a = None | Some a", Notation::Constructors),
    ("Map k v = Tip | Node Int (Map k v) k v (Map k v)", Notation::Map),
    ("Set a = Set (Map a ())", Notation::Set),
    ("Decimal = Decimal Int Int", Notation::Decimal),
    ("Json.Number = Digits Int Int (List Int)", Notation::JsonNumber),
    (
        "Json = Null | Bool Bool | Number Json.Number | String String | Array (List Json) | Object (Map String Json)",
        Notation::Json,
    ),
];

/// The most names and brackets in all the lines together.
const MAX_TOKENS: usize = 2_000_000;
const NOWHERE: Span = Span { file: FileId::PRELUDE, start: 0, end: 0 };

type Parsed<T> = Result<T, String>;

#[derive(Default)]
struct Reader<'a> {
    rest: &'a str,
    data: Vec<DataType>,
    types: FxHashMap<&'a str, DataId>,
    variables: FxHashMap<&'a str, TypeVar>,
    tokens: usize,
    /// The types and brackets so far in the one type that is being read.
    parts: usize,
}

/// The declarations and the type, or what is wrong with them.
pub fn read(declarations: &[&str], ty: &str) -> Parsed<(Vec<DataType>, Type)> {
    let mut reader = Reader::default();
    reader.declarations(&KNOWN.map(|(line, _)| line))?;
    reader.data.iter_mut().zip(KNOWN).for_each(|(data, (_, notation))| data.notation = notation);
    reader.declarations(declarations).map_err(|problem| format!("in a `data` line, {problem}"))?;
    reader.variables.clear();
    reader.rest = ty;
    let ty = reader.whole(Reader::ty).and_then(|ty| reader.expect("").map(|()| ty));
    Ok((reader.data, ty.map_err(|problem| format!("in its `type` line, {problem}"))?))
}

fn distinct<'a>(mut names: impl Iterator<Item = &'a str>) -> Parsed<()> {
    let mut seen = FxHashSet::default();
    names.find(|name| !seen.insert(*name)).map_or(Ok(()), |name| Err(format!("`{name}` is declared twice")))
}

impl<'a> Reader<'a> {
    /// The heads come first, since any line may mention any other.
    fn declarations(&mut self, lines: &[&'a str]) -> Parsed<()> {
        let first = self.data.len();
        let heads = lines.iter().map(|line| self.head(line)).collect::<Parsed<Vec<_>>>()?;
        distinct(self.data[first..].iter().map(|data| data.name.as_str()))?;
        for (id, (params, body)) in (first..).zip(heads) {
            self.variables = params.into_iter().zip(self.data[id].params.iter().copied()).collect();
            self.rest = body;
            if self.eat("{")? { self.record(id) } else { self.constructors(id) }?;
            self.expect("")?;
        }
        self.data[first..].iter().try_for_each(|data| self.check_shape(data))
    }

    /// Declares a type, and gives the names of its parameters and the rest of its line.
    fn head(&mut self, line: &'a str) -> Parsed<(Vec<&'a str>, &'a str)> {
        self.rest = line;
        let max = self.max()?;
        let (tagging, skips_none) = self.attributes_of_type()?;
        let (name, mut params) = (self.name()?, vec![]);
        while !self.eat("=")? {
            params.push(self.name()?);
        }
        distinct(params.iter().copied())?;
        self.types.insert(name, DataId(self.data.len()));
        self.data.push(DataType {
            name: name.to_owned(),
            span: NOWHERE,
            params: (0..params.len()).map(TypeVar).collect(),
            constructors: vec![],
            closure: false,
            notation: Notation::Constructors,
            tagging,
            skips_none,
            max,
        });
        Ok((params, self.rest))
    }

    fn constructors(&mut self, id: usize) -> Parsed<()> {
        while self.data[id].constructors.is_empty() || self.eat("|")? {
            let rename = if self.eat("@")? { Some(self.rename()?) } else { None };
            let (name, mut fields) = (self.name()?.to_owned(), vec![]);
            while self.starts_atom() {
                fields.push(self.whole(Reader::atom)?);
            }
            self.data[id].constructors.push(Constructor { name, span: NOWHERE, fields, rename });
        }
        distinct(self.data[id].constructors.iter().map(|constructor| constructor.name.as_str()))
    }

    fn record(&mut self, id: usize) -> Parsed<()> {
        let (mut names, mut fields) = (vec![], vec![]);
        while !self.eat("}")? {
            if !names.is_empty() {
                self.expect(",")?;
            }
            let (max, key, name) = (self.max()?, self.key()?, self.name()?.to_owned());
            self.expect(":")?;
            fields.push(self.whole(Reader::ty)?);
            let default = if self.eat("=")? { Some(self.constant(0)?) } else { None };
            names.push(Field { name, key, default, max });
        }
        distinct(names.iter().map(|field| field.name.as_str()))?;
        let data = &mut self.data[id];
        data.constructors.push(Constructor { name: data.name.clone(), span: NOWHERE, fields, rename: None });
        data.notation = Notation::Record(names);
        Ok(())
    }

    fn whole(&mut self, read: fn(&mut Self) -> Parsed<Type>) -> Parsed<Type> {
        self.parts = 0;
        read(self)
    }

    fn ty(&mut self) -> Parsed<Type> {
        let ty = if self.peek() == "(" { self.atom() } else { self.named(true) }?;
        if self.eat("->")? { Ok(Type::function(ty, deep(|| self.ty())?)) } else { Ok(ty) }
    }

    fn atom(&mut self) -> Parsed<Type> {
        if !self.eat("(")? {
            return self.named(false);
        }
        self.count_part()?;
        let mut parts = vec![];
        while !self.eat(")")? {
            if !parts.is_empty() {
                self.expect(",")?;
            }
            parts.push(deep(|| self.ty())?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Type::Tuple(parts.into()) })
    }

    fn named(&mut self, is_applied: bool) -> Parsed<Type> {
        self.count_part()?;
        let (name, mut args) = (self.name()?, vec![]);
        while is_applied && self.starts_atom() {
            args.push(self.atom()?);
        }
        let given = args.len();
        let (wanted, ty) = match name {
            _ if let Some(&variable) = self.variables.get(name) => (0, Type::Var(variable)),
            _ if let Some(&id) = self.types.get(name) => (self.data[id.0].params.len(), Type::Data(id, args.into())),
            "Int" => (0, Type::Int),
            "Char" => (0, Type::Char),
            "String" => (0, Type::list(Type::Char)),
            _ => return Err(format!("`{name}` is not declared")),
        };
        if wanted == given { Ok(ty) } else { Err(format!("`{name}` takes {}", counted(wanted, "argument"))) }
    }

    /// Each part of a type may have a pair of brackets around it.
    fn count_part(&mut self) -> Parsed<()> {
        self.parts += 1;
        if self.parts > 2 * Type::MAX_SIZE {
            Err(format!("a type has more than {} parts", Type::MAX_SIZE))
        } else {
            Ok(())
        }
    }

    fn starts_atom(&self) -> bool {
        self.rest.trim_start().starts_with(|first| first == '(' || starts_name(first))
    }

    /// The next token, which is empty at the end of the line.
    fn peek(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let length = match rest.chars().next() {
            Some(first) if starts_name(first) => rest.find(|it| !continues_name(it) && it != '.').unwrap_or(rest.len()),
            _ if rest.starts_with("->") => 2,
            first => first.map_or(0, char::len_utf8),
        };
        &rest[..length]
    }

    fn advance(&mut self) -> Parsed<&'a str> {
        let token = self.peek();
        self.rest = &self.rest.trim_start()[token.len()..];
        self.count_tokens(1).map(|()| token)
    }

    fn count_tokens(&mut self, count: usize) -> Parsed<()> {
        self.tokens += count;
        if self.tokens > MAX_TOKENS { Err(format!("the types pass {MAX_TOKENS} names and signs")) } else { Ok(()) }
    }

    fn eat(&mut self, token: &str) -> Parsed<bool> {
        if self.peek() == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.unexpected()) }
    }

    fn name(&mut self) -> Parsed<&'a str> {
        if self.peek().starts_with(starts_name) { self.advance() } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> String {
        match self.peek() {
            "" => "the line ends too soon".into(),
            token => format!("`{token}` is out of place"),
        }
    }
}
