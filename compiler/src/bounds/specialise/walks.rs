//! Writes out the two operations that follow from a type and that the analysis must see into: `size`, and the
//! comparison of maps by their entries.

use rustc_hash::FxHashMap;
use soft_runtime::{WordOp, deep};

use super::writer::{Writer, take};
use crate::ir::{
    Branch, DataGroups, Expr, ExprKind, Function, FunctionId, FunctionKind, Notation, Program, Type, VarId,
};
use crate::report::{Diagnostic, Meter, Span};

const MAX_WALKS: usize = 10_000;

/// The constructors of the library's `Map`.
const TIP: usize = 0;
const NODE: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Walk {
    Size,
    /// Gives the same value with each map as a chain of its entries, which compares as their list does.
    Level,
    /// Takes a map and a chain, and puts the entries of the first in front of the second.
    Chain,
}

struct Walks<'p> {
    program: &'p mut Program,
    groups: DataGroups,
    made: FxHashMap<(Walk, Type), FunctionId>,
    unwritten: Vec<(Walk, Type, FunctionId)>,
}

pub fn write_out(program: &mut Program, meter: &Meter) -> Result<(), Diagnostic> {
    let (groups, written) = (DataGroups::of(&program.data), program.functions.len());
    let mut walks = Walks { program, groups, made: FxHashMap::default(), unwritten: vec![] };
    for id in 0..written {
        let function = &mut walks.program.functions[id];
        let (mut body, owner) = (take(&mut function.body), function.owner.clone());
        walks.replace(&mut body, &owner);
        walks.program.functions[id].body = body;
    }
    while let Some((walk, ty, id)) = walks.unwritten.pop() {
        if walks.made.len() > MAX_WALKS || ty.is_too_large() {
            let Function { owner, span, .. } = &walks.program[id];
            return Err(Diagnostic::error(format!(
                "`{owner}` measures or compares a value whose type is too intricate"
            ))
            .label(*span, "this type unfolds into thousands of others"));
        }
        walks.define(walk, &ty, id);
        super::charge(meter, 2 * walks.program[id].body.walk().count(), &walks.program[id])?;
    }
    Ok(())
}

impl Walks<'_> {
    fn replace(&mut self, expr: &mut Expr, owner: &str) {
        expr.children_mut().into_iter().for_each(|child| deep(|| self.replace(child, owner)));
        let span = expr.span;
        match &mut *expr.kind {
            ExprKind::Size(value) => *expr = self.call(Walk::Size, vec![take(value)], owner, span),
            ExprKind::Compare(_, left, right) if self.groups.holds_map(&left.ty) => {
                for operand in [left, right] {
                    *operand = self.call(Walk::Level, vec![take(operand)], owner, span);
                }
            }
            _ => {}
        }
    }

    fn call(&mut self, walk: Walk, args: Vec<Expr>, owner: &str, span: Span) -> Expr {
        let ty = args[0].ty.clone();
        let (name, result) = match walk {
            Walk::Size => ("size", Type::Int),
            Walk::Level => ("level", ty.clone()),
            Walk::Chain => ("entries", ty.clone()),
        };
        let function = *self.made.entry((walk, ty.clone())).or_insert_with(|| {
            let (name, owner, kind, result) = (name.to_owned(), owner.to_owned(), FunctionKind::Local, result.clone());
            let (type_params, params, variables, degree) = Default::default();
            let body = Expr::new(ExprKind::Unreachable, result.clone(), span);
            let id = FunctionId(self.program.functions.len());
            self.program.functions.push(Function {
                name,
                owner,
                kind,
                span,
                type_params,
                params,
                result,
                variables,
                body,
                degree,
                max: Default::default(),
            });
            self.unwritten.push((walk, ty, id));
            id
        });
        Expr::new(ExprKind::Call { function, type_args: vec![], args }, result, span)
    }

    fn define(&mut self, walk: Walk, ty: &Type, id: FunctionId) {
        let (owner, span) = (self.program[id].owner.clone(), self.program[id].span);
        let mut writer = Writer { variables: vec![], span };
        let mut params = vec![writer.declare("value", ty.clone())];
        params.extend((walk == Walk::Chain).then(|| writer.declare("later", ty.clone())));
        let is_map = matches!(ty, Type::Data(data, _) if self.program[*data].notation == Notation::Map);
        let body = match walk {
            Walk::Size if !self.groups.has_size(ty) => writer.int(0),
            Walk::Level if is_map => {
                self.call(Walk::Chain, vec![writer.read(params[0]), tip(&writer, ty)], &owner, span)
            }
            _ => {
                let mut branches = vec![];
                for (constructor, fields) in self.program.constructors(ty).into_iter().enumerate() {
                    let fields: Vec<_> = fields.into_iter().map(|field| writer.declare("part", field)).collect();
                    let body = self.branch(walk, &writer, &owner, &params, constructor, &fields);
                    branches.push(Branch { fields, body });
                }
                match branches.pop_if(|_| matches!(ty, Type::Tuple(_))) {
                    Some(Branch { fields, body }) => writer.split(writer.read(params[0]), fields, body),
                    None => writer.case(writer.read(params[0]), branches),
                }
            }
        };
        let function = &mut self.program.functions[id.0];
        (function.params, function.variables, function.body) = (params, writer.variables, body);
    }

    fn branch(
        &mut self,
        walk: Walk,
        writer: &Writer,
        owner: &str,
        params: &[VarId],
        constructor: usize,
        fields: &[VarId],
    ) -> Expr {
        let (ty, mut fields, span) = (writer.read(params[0]).ty.clone(), writer.read_all(fields), writer.span);
        if walk == Walk::Size {
            let own = self.is_recursive(&ty, constructor).then(|| writer.int(1));
            fields.retain(|field| self.groups.has_size(&field.ty));
            let sizes =
                own.into_iter().chain(fields.into_iter().map(|field| self.call(walk, vec![field], owner, span)));
            return sizes
                .reduce(|sum, size| writer.arithmetic(WordOp::Add, sum, size))
                .unwrap_or_else(|| writer.int(0));
        }
        for field in fields.iter_mut().filter(|field| walk == Walk::Level || field.ty != ty) {
            if self.groups.holds_map(&field.ty) {
                *field = self.call(Walk::Level, vec![take(field)], owner, span);
            }
        }
        match (walk, &mut fields[..]) {
            (Walk::Chain, [_, smaller, key, value, larger]) => {
                let later = self.call(walk, vec![take(larger), writer.read(params[1])], owner, span);
                let fields = vec![writer.int(0), tip(writer, &ty), take(key), take(value), later];
                self.call(
                    walk,
                    vec![take(smaller), writer.expr(ExprKind::Construct { constructor: NODE, fields }, ty)],
                    owner,
                    span,
                )
            }
            (Walk::Chain, _) => writer.read(params[1]),
            _ if matches!(ty, Type::Tuple(_)) => writer.tuple(fields),
            _ => writer.expr(ExprKind::Construct { constructor, fields }, ty),
        }
    }

    fn is_recursive(&self, ty: &Type, constructor: usize) -> bool {
        let &Type::Data(id, _) = ty else { return false };
        let declared = &self.program[id].constructors[constructor].fields;
        declared.iter().flat_map(Type::mentions).any(|other| self.groups.together(id, other))
    }
}

fn tip(writer: &Writer, ty: &Type) -> Expr {
    writer.expr(ExprKind::Construct { constructor: TIP, fields: vec![] }, ty.clone())
}
