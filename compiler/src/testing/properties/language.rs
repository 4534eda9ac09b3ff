//! The generated programs: a syntax tree of their own, so that the evaluator shares nothing with the compiler.

use std::fmt::{self, Display};

use super::sugar::Sugar;

pub const DECLARATIONS: &str = "\
data Tree a = Leaf | Node (Tree a) a (Tree a)
data Rose = Rose Int (List Rose)
data Term = Num Int | Neg Term | Add Term Term | Bind (Option (Int, Term)) Term
data Row = { key : Int, cells : List Int = [7] }
data Box a = { item : a }
data Wrapper a = { outer : Option { inner : Option a } }
@checked
def checked_formula (a : Int) (b : Int) = a * b - a / (b * b + 1)
";

/// The fields of `Row`.
pub const FIELDS: [&str; 2] = ["key", "cells"];

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Char,
    Bool,
    Nat,
    Rose,
    Term,
    Row,
    List(Box<Type>),
    Option(Box<Type>),
    Tree(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Map(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
}

impl Type {
    pub fn text() -> Type {
        Type::Char.list()
    }

    pub fn list(&self) -> Type {
        Type::List(self.clone().into())
    }

    pub fn and(&self, second: &Type) -> Type {
        Type::Pair(self.clone().into(), second.clone().into())
    }

    pub fn to(&self, result: &Type) -> Type {
        Type::Function(self.clone().into(), result.clone().into())
    }

    /// Each constructor with its fields, in the order of the declaration. A pair's is `,`.
    pub fn constructors(&self) -> Vec<(&'static str, Vec<Type>)> {
        let this = || self.clone();
        match self {
            Type::Int | Type::Char | Type::Map(..) | Type::Function(..) => vec![],
            Type::Bool => vec![("false", vec![]), ("true", vec![])],
            Type::Nat => vec![("Z", vec![]), ("S", vec![this()])],
            Type::Rose => vec![("Rose", vec![Type::Int, self.list()])],
            Type::Row => vec![("Row", vec![Type::Int, Type::Int.list()])],
            Type::Term => vec![
                ("Num", vec![Type::Int]),
                ("Neg", vec![this()]),
                ("Add", vec![this(), this()]),
                ("Bind", vec![Type::Option(Type::Int.and(self).into()), this()]),
            ],
            Type::List(item) => vec![("[]", vec![]), ("::", vec![*item.clone(), this()])],
            Type::Option(item) => vec![("None", vec![]), ("Some", vec![*item.clone()])],
            Type::Tree(item) => vec![("Leaf", vec![]), ("Node", vec![this(), *item.clone(), this()])],
            Type::Pair(first, second) => vec![(",", vec![*first.clone(), *second.clone()])],
        }
    }

    /// The place of a constructor, and its fields.
    pub fn constructor(&self, name: &str) -> (usize, Vec<Type>) {
        let found = self.constructors().into_iter().enumerate().find(|(_, (other, _))| *other == name);
        found.map(|(index, (_, fields))| (index, fields)).expect("the program is well typed")
    }

    /// Whether the evaluator's values of it have the shape that the compiler's have, which a map's do not.
    pub fn can_be_encoded(&self) -> bool {
        match self {
            Type::Function(..) | Type::Map(..) => false,
            Type::List(item) | Type::Option(item) | Type::Tree(item) => item.can_be_encoded(),
            Type::Pair(first, second) => first.can_be_encoded() && second.can_be_encoded(),
            _ => true,
        }
    }

    pub fn is_first_order(&self) -> bool {
        match self {
            Type::Function(..) => false,
            Type::List(item) | Type::Option(item) | Type::Tree(item) => item.is_first_order(),
            Type::Pair(first, second) => first.is_first_order() && second.is_first_order(),
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Name(String),
    Int(i64),
    Constructor(&'static str, Vec<Pattern>),
    As(String, Box<Pattern>),
    Or(Box<[Pattern; 2]>),
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub enum Expr {
    /// A variable, a definition or a function of the prelude.
    Name(String),
    Int(i64),
    Char(char),
    Text(&'static str),
    Constructor(&'static str, Vec<Expr>),
    Operator(&'static str, Box<[Expr; 2]>),
    Apply(Box<Expr>, Vec<Expr>),
    Fun(String, Box<Expr>),
    If(Box<[Expr; 3]>),
    Let(Pattern, Box<[Expr; 2]>),
    LetFunction(Box<Definition>, Box<Expr>),
    Case(Box<Expr>, Vec<Arm>),
    Fold(Type, Box<Expr>, Vec<Arm>),
    /// The item and the accumulator; then the list, the start and the body.
    For([Pattern; 2], Box<[Expr; 3]>),
    Annotated(Box<Expr>, Type),
    /// An argument, and the function that it is piped into.
    Pipe(Box<[Expr; 2]>),
    Field(Box<Expr>, usize),
    /// A `Row`, and the new value of one field.
    Update(Box<[Expr; 2]>, usize),
    Sugar(Box<Sugar>),
}

/// The limits of `@calls` and `@size`.
#[derive(Default)]
pub struct Declared {
    pub calls: Option<Expr>,
    pub size: Option<Expr>,
}

pub struct Definition {
    pub name: String,
    /// Those of `main` are annotated.
    pub params: Vec<(String, Type)>,
    pub body: Expr,
    pub declared: Declared,
}

/// The last definition is `main`.
pub struct Program {
    pub definitions: Vec<Definition>,
    pub result: Type,
}

impl Program {
    pub fn params(&self) -> &[(String, Type)] {
        self.definitions.last().map_or(&[], |main| &main.params)
    }
}

fn spaced<T: Display>(items: &[T]) -> String {
    items.iter().map(|item| format!(" {item}")).collect()
}

fn constructor<T: Display>(f: &mut fmt::Formatter, name: &str, fields: &[T]) -> fmt::Result {
    match (name, fields) {
        ("," | "::", [first, second]) => write!(f, "({first} {name} {second})"),
        ("Row", [key, cells]) => write!(f, "{{ cells = {cells}, key = {key} }}"),
        (_, []) => write!(f, "{name}"),
        _ => write!(f, "({name}{})", spaced(fields)),
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::List(item) => write!(f, "(List {item})"),
            Type::Option(item) => write!(f, "(Option {item})"),
            Type::Map(key, value) => write!(f, "(Map {key} {value})"),
            Type::Tree(item) => write!(f, "(Tree {item})"),
            Type::Pair(first, second) => write!(f, "({first}, {second})"),
            Type::Function(param, result) => write!(f, "({param} -> {result})"),
            _ => write!(f, "{self:?}"),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Any => write!(f, "_"),
            Pattern::Name(name) => write!(f, "{name}"),
            Pattern::Int(value) => write!(f, "({value})"),
            Pattern::Constructor("Row", fields) if matches!(fields[1], Pattern::Any) => {
                write!(f, "{{ key = {} }}", fields[0])
            }
            Pattern::Constructor(name, fields) => constructor(f, name, fields),
            Pattern::As(name, pattern) => write!(f, "({name} @ {pattern})"),
            Pattern::Or(sides) => write!(f, "({} | {})", sides[0], sides[1]),
        }
    }
}

impl Display for Arm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let guard = self.guard.as_ref().map_or(String::new(), |guard| format!(" if {guard}"));
        write!(f, "\n    | {}{guard} -> {}", self.pattern, self.body)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expr::Name(name) => write!(f, "{name}"),
            Expr::Int(value) if *value < 0 => write!(f, "({value})"),
            Expr::Int(value @ (4 | i64::MAX)) => write!(f, "{value:#x}"),
            Expr::Int(value @ 5) => write!(f, "{value:#b}"),
            Expr::Int(value) => write!(f, "{value}"),
            Expr::Char(character) => write!(f, "{character:?}"),
            Expr::Text(text) => write!(f, "{text:?}"),
            Expr::Constructor(name, fields) => constructor(f, name, fields),
            Expr::Operator(operator, sides) => write!(f, "({} {operator} {})", sides[0], sides[1]),
            Expr::Apply(function, args) => write!(f, "({function}{})", spaced(args)),
            Expr::Fun(param, body) => write!(f, "(fun {param} -> {body})"),
            Expr::If(parts) => write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Expr::Let(pattern, parts) => write!(f, "(let {pattern} = {} in {})", parts[0], parts[1]),
            Expr::LetFunction(function, body) => write!(f, "(let {function} in {body})"),
            Expr::Case(value, arms) => write!(f, "(case {value} of{} end)", spaced(arms)),
            Expr::Fold(ty, value, arms) => write!(f, "(fold ({value} : {ty}) of{} end)", spaced(arms)),
            Expr::For([item, accumulator], parts) => {
                write!(f, "(for {item} in {} with {accumulator} = {} do {} end)", parts[0], parts[1], parts[2])
            }
            Expr::Annotated(expr, ty) => write!(f, "({expr} : {ty})"),
            Expr::Sugar(sugar) => sugar.fmt(f),
            Expr::Pipe(sides) => write!(f, "({} |> {})", sides[0], sides[1]),
            Expr::Field(row, field) => write!(f, "({row}).{}", FIELDS[*field]),
            Expr::Update(parts, field) => write!(f, "{{ {} with {} = {} }}", parts[0], FIELDS[*field], parts[1]),
        }
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let param =
            |(name, ty): &(String, Type)| if self.name == "main" { format!("({name} : {ty})") } else { name.clone() };
        write!(f, "{}{} = {}", self.name, spaced(&self.params.iter().map(param).collect::<Vec<_>>()), self.body)
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{DECLARATIONS}")?;
        self.definitions.iter().try_for_each(|definition| {
            definition.declared.calls.iter().try_for_each(|limit| writeln!(f, "@calls({limit})"))?;
            definition.declared.size.iter().try_for_each(|limit| writeln!(f, "@size({limit})"))?;
            writeln!(f, "def {definition}")
        })
    }
}
