//! The forms that the front end writes out: how each is generated, what it means, and how it is spelt.

use std::fmt::{self, Display};

use super::evaluate::Env;
use super::generate::Generator;
use super::language::{Expr, FIELDS, Pattern, Type};
use super::value::Value;

pub enum Sugar {
    /// `??`
    Default([Expr; 2]),
    /// `let?`
    Try(Pattern, [Expr; 2]),
    /// `?.` on an `Option Row`.
    OptionalField(Expr, usize),
    /// A value that is put into a record in place, and found there by `?.`.
    Wrapped(Expr),
    /// A `Row` with this key, and its default cells.
    Defaulted(Expr),
    /// The value, by an update that puts it in place of an `Int`. A type that is still open there would be kept.
    Replaced(Expr),
    /// The codes of a string with an `Int` and a `Bool` in it.
    Interpolated([Expr; 2]),
    /// Two `Int`s, in a formula of `Decimal`s that is exact.
    Decimals([Expr; 2]),
    /// Two `Int`s, in a `@checked` formula that is too small to overflow.
    Checked([Expr; 2]),
}

impl Generator<'_> {
    pub fn sugar(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let option = |contents: &Type| Type::Option(contents.clone().into());
        let (_, fields) = Type::Row.constructor("Row");
        let sugar = match (ty, self.rng.u8(..8)) {
            (_, 0) => Sugar::Default([self.expr(&option(ty), depth), self.expr(ty, depth)]),
            (_, 1) => Sugar::Replaced(self.expr(ty, depth)),
            (Type::Option(_), 2..=4) => self.scoped(|this| {
                let contents = this.data_type(1);
                let value = this.expr(&option(&contents), depth + 1);
                Sugar::Try(this.irrefutable(&contents, false), [value, this.expr(ty, depth + 1)])
            }),
            (Type::Option(_), 5) => Sugar::Wrapped(self.expr(ty, depth)),
            (Type::Option(contents), _) => {
                let field = fields.iter().position(|field| *field == **contents)?;
                Sugar::OptionalField(self.expr(&option(&Type::Row), depth), field)
            }
            (Type::Row, _) => Sugar::Defaulted(self.expr(&Type::Int, depth)),
            (Type::List(item), 2) if **item == Type::Int => {
                Sugar::Interpolated([self.expr(item, depth), self.expr(&Type::Bool, depth)])
            }
            (Type::Int, 2) => Sugar::Decimals([self.expr(ty, depth), self.expr(ty, depth)]),
            (Type::Int, 3) => Sugar::Checked([self.expr(ty, depth), self.expr(ty, depth)]),
            _ => return None,
        };
        Some(Expr::Sugar(sugar.into()))
    }
}

impl Sugar {
    pub fn evaluate<'p>(&'p self, env: &Env<'p>) -> Option<Value<'p>> {
        let none = || Value::data("None", []);
        match self {
            Sugar::Default([option, default]) => {
                env.eval(option)?.fields().first().cloned().or_else(|| env.eval(default))
            }
            Sugar::Try(pattern, [value, body]) => match env.eval(value)?.fields() {
                [contents] => env.matching(pattern, contents)?.eval(body),
                _ => Some(none()),
            },
            Sugar::OptionalField(option, field) => Some(match env.eval(option)?.fields() {
                [row] => Value::data("Some", [row.fields()[*field].clone()]),
                _ => none(),
            }),
            Sugar::Wrapped(option) => env.eval(option),
            Sugar::Defaulted(key) => Some(Value::data("Row", [env.eval(key)?, Value::list(vec![Value::Int(7)])])),
            Sugar::Replaced(new) => env.eval(new),
            Sugar::Interpolated([number, truth]) => {
                let text = format!("{} is {}!", env.eval(number)?.int(), env.eval(truth)?.is_true());
                Some(Value::list(text.bytes().map(|code| Value::Int(code.into())).collect()))
            }
            Sugar::Checked([a, b]) => {
                let (a, b) = (env.eval(a)?.int() % 1000, env.eval(b)?.int() % 1000);
                Some(Value::Int(a * b - a / (b * b + 1)))
            }
            Sugar::Decimals([a, b]) => {
                Some(Value::Int((env.eval(a)?.int() % 1000 * 10 - env.eval(b)?.int() % 1000).div_euclid(4)))
            }
        }
    }
}

impl Display for Sugar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Sugar::Default([option, default]) => write!(f, "({option} ?? {default})"),
            Sugar::Try(pattern, [value, body]) => write!(f, "(let? {pattern} = {value} in {body})"),
            Sugar::OptionalField(option, field) => write!(f, "({option})?.{}", FIELDS[*field]),
            Sugar::Wrapped(option) => write!(f, "{{ outer = Some {{ inner = {option} }} }}.outer?.inner"),
            Sugar::Defaulted(key) => write!(f, "{{ key = {key} }}"),
            Sugar::Replaced(new) => write!(f, "{{ {{ item = 0 }} with item = {new} }}.item"),
            Sugar::Interpolated([number, truth]) => {
                write!(f, r#"(let (n, b) = (({number} : Int), ({truth} : Bool)) in map ord "\(n) is \(b)\('!')")"#)
            }
            Sugar::Checked([a, b]) => write!(f, "(checked_formula ({a} % 1000) ({b} % 1000))"),
            Sugar::Decimals([a, b]) => {
                write!(
                    f,
                    "(Decimal.floor (Decimal.from_int ({a} % 1000) * 2.5 + -Decimal.from_int ({b} % 1000) / 4.0))"
                )
            }
        }
    }
}
