//! The defaults of fields, as constants. Reading JSON needs them before any code runs, so they may not compute.

use crate::front::names::{Names, Target};
use crate::front::syntax::Operator;
use crate::front::syntax::tree::{ConstructorId, DefId, ExprId, ExprKind, Ident, Tree};
use crate::front::types::Typing;
use crate::ir::{Constant, Notation, Type};
use crate::report::{Diagnostic, Meter, Span, Spent};

/// A name counts as a level too, so a default that contains itself passes this.
const MAX_DEPTH: usize = 64;
const MAX_PARTS: usize = 10_000;

enum Fault {
    Computes(Span),
    TooLarge,
    Spent,
    /// An earlier pass has reported it.
    Untyped,
}

struct Evaluator<'a> {
    tree: &'a Tree,
    names: &'a Names,
    typing: &'a Typing,
    meter: &'a Meter,
    depth: usize,
    parts: usize,
}

/// Gives each field its default, or reports why it has none.
pub fn evaluate(tree: &Tree, names: &mut Names, typing: &Typing, meter: &Meter) {
    for (id, (record, position)) in names.defaults.clone() {
        let Ident { name, span } = &tree[id].name;
        let error = match (Evaluator { tree, names, typing, meter, depth: 0, parts: 0 }).definition(id) {
            Ok(constant) => {
                let Notation::Record(fields) = &mut names.data[record.0].notation else {
                    unreachable!("it has fields")
                };
                fields[position].default = Some(constant);
                continue;
            }
            Err(Fault::Untyped) => continue,
            Err(Fault::Spent) => return names.refusal = Some(meter.refusal(*span, "working out this default")),
            Err(Fault::Computes(part)) => Diagnostic::error(format!("the default of `{name}` is not a constant"))
                .label(part, "this would have to be computed")
                .note("a constant is made of literals, constructors, records, and definitions that are constants")
                .help("make the field an `Option`, and compute the value where it is used, after `??`"),
            Err(Fault::TooLarge) => {
                Diagnostic::error(format!("the default of `{name}` is too large, or contains itself"))
                    .label(tree[tree[id].body].span, format!("the limit is {MAX_PARTS} parts, and {MAX_DEPTH} levels"))
            }
        };
        names.diagnostics.push(error);
    }
}

impl Evaluator<'_> {
    fn definition(&mut self, id: DefId) -> Result<Constant, Fault> {
        self.typing.definitions.get(id).ok_or(Fault::Untyped)?;
        self.expr(self.tree[id].body)
    }

    fn expr(&mut self, id: ExprId) -> Result<Constant, Fault> {
        self.count(1)?;
        self.depth += 1;
        let constant = if self.depth > MAX_DEPTH { Err(Fault::TooLarge) } else { self.form(id) };
        self.depth -= 1;
        constant
    }

    fn all(&mut self, ids: &[ExprId]) -> Result<Vec<Constant>, Fault> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    fn count(&mut self, parts: usize) -> Result<(), Fault> {
        self.parts += parts;
        self.meter.allocate(2 * parts * size_of::<Constant>()).map_err(|Spent| Fault::Spent)?;
        if self.parts > MAX_PARTS { Err(Fault::TooLarge) } else { Ok(()) }
    }

    fn form(&mut self, id: ExprId) -> Result<Constant, Fault> {
        Ok(match &self.tree[id].kind {
            ExprKind::Int(value) => Constant::Int(*value as i64),
            ExprKind::Decimal(fields) => Constant::decimal(*fields),
            ExprKind::Char(value) => Constant::Char(*value),
            ExprKind::Nat(value) => Constant::Nat(*value),
            ExprKind::Bool(value) => {
                Constant::Construct { constructor: ConstructorId::bool(*value).index, fields: vec![] }
            }
            ExprKind::String(text) => {
                self.count(text.chars().count())?;
                Constant::List(text.chars().map(Constant::Char).collect())
            }
            ExprKind::List(elements) => Constant::List(self.all(elements)?),
            ExprKind::Tuple(parts) => Constant::Tuple(self.all(parts)?),
            ExprKind::Annotated(inner, _) => self.expr(*inner)?,
            ExprKind::Record { base: None, fields } => self.record(&self.typing.exprs[id], fields)?,
            ExprKind::Apply { function, args } => self.application(id, *function, args)?,
            _ => self.application(id, id, &[])?,
        })
    }

    fn application(&mut self, id: ExprId, function: ExprId, args: &[ExprId]) -> Result<Constant, Fault> {
        let computes = Fault::Computes(self.tree[id].span);
        match (self.names.targets.get(function), &self.tree[function].kind, args) {
            _ if self.typing.exprs[id].is_function() => Err(computes),
            (Some(Target::Constructor(constructor)), ..) => {
                Ok(Constant::Construct { constructor: constructor.index, fields: self.all(args)? })
            }
            (Some(&Target::Definition(definition)), _, []) => {
                self.definition(definition).map_err(|fault| match fault {
                    Fault::Computes(_) => computes,
                    other => other,
                })
            }
            (_, ExprKind::Operator(Operator::Cons), &[head, tail]) => match (self.expr(head)?, self.expr(tail)?) {
                (head, Constant::List(tail)) => Ok(Constant::List([head].into_iter().chain(tail).collect())),
                _ => unreachable!("a constant list is flat"),
            },
            _ => Err(computes),
        }
    }

    fn record(&mut self, ty: &Type, given: &[(Ident, ExprId)]) -> Result<Constant, Fault> {
        let record = self.names.record(ty);
        let mut values = vec![None; record.fields.len()];
        given.iter().for_each(|(name, value)| values[self.names.position(ty, name)] = Some(*value));
        let fields = values.into_iter().zip(&record.defaults).map(|(value, default)| match value {
            Some(value) => self.expr(value),
            None => self.definition(default.expect("a field that is left out has a default")),
        });
        Ok(Constant::Construct { constructor: 0, fields: fields.collect::<Result<_, _>>()? })
    }
}
