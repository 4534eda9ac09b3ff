//! The values of the plain evaluator: random ones, their order, their size and their encoding.

use std::cmp::Ordering;
use std::rc::Rc;

use fastrand::Rng;
use soft_runtime::{Data, Piece, deep};

use super::language::Type;

type Closure<'p> = dyn Fn(Value<'p>) -> Option<Value<'p>> + 'p;

#[derive(Clone)]
pub enum Value<'p> {
    Int(i64),
    Char(char),
    Data(&'static str, Rc<[Value<'p>]>),
    /// Gives nothing once the evaluator is out of fuel.
    Function(Rc<Closure<'p>>),
}

/// Within each type, in the order of the declaration.
const ORDER: [&str; 17] = [
    "false", "true", "Z", "S", "[]", "::", "None", "Some", "Leaf", "Node", "Num", "Neg", "Add", "Bind", "Rose", "Row",
    ",",
];
const RECURSIVE: [&str; 7] = ["S", "::", "Node", "Rose", "Neg", "Add", "Bind"];

pub fn operate(operator: &str, a: i64, b: i64) -> i64 {
    match (operator, b) {
        ("+", _) => a.wrapping_add(b),
        ("-", _) => a.wrapping_sub(b),
        ("*", _) => a.wrapping_mul(b),
        ("bit_and", _) => a & b,
        ("bit_or", _) => a | b,
        ("bit_xor", _) => a ^ b,
        ("shift_left", 0..64) => a << b,
        ("shift_left", _) => 0,
        ("shift_right", 0..64) => a >> b,
        ("shift_right", _) => a >> 63,
        ("/", 0) => 0,
        ("/", _) => a.wrapping_div(b),
        (_, 0) => a,
        _ => a.wrapping_rem(b),
    }
}

impl<'p> Value<'p> {
    pub fn data<const N: usize>(constructor: &'static str, fields: [Value<'p>; N]) -> Self {
        Value::Data(constructor, fields.into())
    }

    pub fn bool(value: bool) -> Self {
        Value::data(if value { "true" } else { "false" }, [])
    }

    pub fn nat(value: usize) -> Self {
        (0..value).fold(Value::data("Z", []), |less, _| Value::data("S", [less]))
    }

    pub fn list(items: Vec<Self>) -> Self {
        items.into_iter().rev().fold(Value::data("[]", []), |rest, item| Value::data("::", [item, rest]))
    }

    pub fn function(closure: impl Fn(Self) -> Option<Self> + 'p) -> Self {
        Value::Function(Rc::new(closure))
    }

    pub fn call(&self, argument: Self) -> Option<Self> {
        let Value::Function(closure) = self else { panic!("the program is well typed") };
        closure(argument)
    }

    pub fn int(&self) -> i64 {
        match *self {
            Value::Int(value) => value,
            Value::Char(character) => u32::from(character).into(),
            _ => panic!("the program is well typed"),
        }
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Data("true", _))
    }

    pub fn fields(&self) -> &[Self] {
        if let Value::Data(_, fields) = self { fields } else { &[] }
    }

    pub fn items(&self) -> Vec<Self> {
        let cells = std::iter::successors(Some(self), |cell| cell.fields().get(1));
        cells.filter_map(|cell| cell.fields().first().cloned()).collect()
    }

    /// This value and all those inside it, in prefix order.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|value| pending.extend(value.fields().iter().rev())))
    }

    pub fn size(&self) -> usize {
        self.walk().filter(|value| matches!(value, Value::Data(name, _) if RECURSIVE.contains(name))).count()
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let key = |value: &Self| match value {
            Value::Data(name, _) => ORDER.iter().take_while(|&other| other != name).count() as i64,
            word => word.int(),
        };
        self.walk().map(key).cmp(other.walk().map(key))
    }

    /// A value with about `budget` recursive constructors on each path.
    pub fn random(ty: &Type, budget: usize, rng: &mut Rng) -> Self {
        let constructors = ty.constructors();
        let (name, fields) = match constructors.len() {
            0 if *ty == Type::Char => return Value::Char(['a', 'b', ','][rng.usize(..3)]),
            0 if rng.u8(..16) == 0 => return Value::Int([i64::MIN, i64::MAX, rng.i64(..)][rng.usize(..3)]),
            0 => return Value::Int(rng.i64(-3..7)),
            1 => &constructors[0],
            count if RECURSIVE.contains(&constructors[1].0) => {
                &constructors[if budget == 0 { 0 } else { rng.usize(1..count) }]
            }
            count => &constructors[rng.usize(..count)],
        };
        let is_chain = matches!(ty, Type::Nat | Type::List(_));
        let field = |field: &Type| {
            let left = budget.saturating_sub(1);
            Value::random(field, if is_chain && field == ty { left } else { rng.usize(..=left) }, rng)
        };
        Value::Data(name, fields.iter().map(field).collect())
    }

    pub fn encode(&self, ty: &Type) -> Data {
        let mut pieces = vec![];
        self.spell(ty, &mut pieces);
        Data::new(pieces).expect("the pieces spell one value")
    }

    fn spell(&self, ty: &Type, pieces: &mut Vec<Piece>) {
        let Value::Data(name, fields) = self else { return pieces.push(Piece::Word(self.int())) };
        let (index, types) = ty.constructor(name);
        pieces.extend(std::iter::repeat_n(Piece::Right, index));
        pieces.extend((index + 1 < ty.constructors().len()).then_some(Piece::Left));
        pieces.extend(fields.is_empty().then_some(Piece::Unit));
        for (at, (field, ty)) in fields.iter().zip(&types).enumerate() {
            pieces.extend((at + 1 < fields.len()).then_some(Piece::Pair));
            deep(|| field.spell(ty, pieces));
        }
    }
}

/// A list can be as long as the fuel allows, which is too deep for the stack that a test has.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        if let Value::Data(_, fields) = self
            && let Some(fields) = Rc::get_mut(fields)
        {
            deep(|| fields.fill(Value::Int(0)));
        }
    }
}

impl std::fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let texts = |values: &[Self]| values.iter().map(Self::to_string).collect::<Vec<_>>();
        match self {
            Value::Data("[]" | "::", _) => write!(f, "[{}]", texts(&self.items()).join(", ")),
            Value::Data("Row", fields) => write!(f, "{{ key = {}, cells = {} }}", fields[0], fields[1]),
            Value::Data(",", fields) => write!(f, "({})", texts(fields).join(", ")),
            Value::Data(name, fields) => write!(f, "({name} {})", texts(fields).join(" ")),
            Value::Char(character) => write!(f, "{character:?}"),
            word => write!(f, "({})", word.int()),
        }
    }
}
