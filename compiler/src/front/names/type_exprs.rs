//! From types as they are written to [`Type`]s, with abbreviations expanded.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::Resolver;
use super::namespace::defined_twice;
use super::unknown::foreign;
use crate::front::syntax::Name;
use crate::front::syntax::tree::{Ident, Path, TypeId, TypeKind};
use crate::ir::{DataId, Type, TypeVar};
use crate::report::{Diagnostic, Span, counted};

/// What a part of an abbreviation takes wherever that is used, in bytes: a copy, and an edge in the graph of types.
const KEPT_PER_PART: usize = 64;

#[derive(Clone, Copy)]
pub enum TypeName {
    Int,
    Char,
    Data(DataId),
    Abbreviation(usize),
}

pub struct Abbreviation {
    pub params: Vec<TypeVar>,
    pub body: Type,
}

/// The type variables in scope.
#[derive(Default)]
pub struct TypeScope {
    variables: FxHashMap<Name, (TypeVar, Span)>,
    /// The type that is being declared. In a definition there is none, and any name is a variable.
    declaring: Option<Name>,
}

pub fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error("this has a type that is too large")
        .label(span, format!("written out, it has more than {} parts", Type::MAX_SIZE))
        .note("a type doubles each time that a value is paired with itself")
        .help("keep the values in a list, or in a recursive data type")
}

impl Resolver<'_> {
    /// The scope of the declaration of `name`, whose `params` stand for `variables`.
    pub(super) fn type_scope(&mut self, name: &Ident, params: &[Ident], variables: &[TypeVar]) -> TypeScope {
        let mut scope = TypeScope { variables: FxHashMap::default(), declaring: Some(name.name.clone()) };
        for (param, &variable) in params.iter().zip(variables) {
            if let Some((_, first)) = scope.variables.insert(param.name.clone(), (variable, param.span)) {
                self.report(defined_twice(param, first));
            }
        }
        scope
    }

    /// After an error, which is reported, the result is `()`.
    pub(super) fn type_expr(&mut self, id: TypeId, scope: &mut TypeScope) -> Type {
        self.try_type_expr(id, scope).unwrap_or_else(|error| {
            self.report(error);
            Type::unit()
        })
    }

    fn try_type_expr(&mut self, id: TypeId, scope: &mut TypeScope) -> Result<Type, Diagnostic> {
        let span = self.tree[id].span;
        if !self.affords(self.meter.check(), span) {
            return Ok(Type::unit());
        }
        let mut all = |this: &mut Self, ids: &[TypeId]| -> Result<Vec<Type>, Diagnostic> {
            ids.iter().map(|&id| deep(|| this.try_type_expr(id, scope))).collect()
        };
        let ty = match &self.tree[id].kind {
            TypeKind::Variable(name) => Type::Var(self.type_variable(name, span, scope)?),
            TypeKind::Tuple(parts) => Type::Tuple(all(self, parts)?.into()),
            TypeKind::Function(param, result) => {
                let parts = all(self, &[*param, *result])?;
                Type::function(parts[0].clone(), parts[1].clone())
            }
            TypeKind::Named(name, args) => {
                let args = all(self, args)?;
                self.applied(name, args, span)?
            }
        };
        // A later pass finds each variable among the parameters one by one.
        let size = ty.walk().take(Type::MAX_SIZE + 1).count();
        let params = if scope.declaring.is_some() { scope.variables.len() } else { 0 };
        self.affords(self.meter.step(size * (1 + params / 64)), span);
        if size > Type::MAX_SIZE { Err(too_large(span)) } else { Ok(ty) }
    }

    fn applied(&mut self, path: &Path, args: Vec<Type>, span: Span) -> Result<Type, Diagnostic> {
        self.link_module(path);
        let name = &path.name;
        let entry = match &path.module {
            // The record in place of a constructor, as in `Shape.Circle`.
            Some(_) if let Some(entry) = self.types.find(&path.to_string(), self.unit) => entry,
            Some(module) => self.member("type", module, name, &self.types)?,
            // A module's name stands for its type of that name, as in `Map String Int`.
            None => (self.types.find(&name.name, self.unit))
                .or_else(|| self.types.find_in(&name.name, self.unit.modules.get(&name.name)?))
                .ok_or_else(|| self.unknown_type(name))?,
        };
        self.names.links.push((name.span, entry.span));
        let arity = match entry.meaning {
            TypeName::Int | TypeName::Char => 0,
            TypeName::Data(id) => self.names.data[id.0].params.len(),
            TypeName::Abbreviation(index) => self.abbreviations[index].params.len(),
        };
        if arity != args.len() {
            let error = Diagnostic::error(format!("the type `{path}` takes {}", counted(arity, "argument")))
                .label(span, format!("here it has {}", args.len()));
            let help = "a type that has arguments goes in brackets when it is itself an argument or a field, as in `(List Int)`";
            return Err(if args.is_empty() { error.help(help) } else { error });
        }
        Ok(match entry.meaning {
            TypeName::Int => Type::Int,
            TypeName::Char => Type::Char,
            TypeName::Data(id) => Type::Data(id, args.into()),
            TypeName::Abbreviation(index) => {
                let Abbreviation { params, body } = &self.abbreviations[index];
                let expanded = body.substitute(params, &args);
                let size = expanded.walk().take(Type::MAX_SIZE).count();
                self.affords(self.meter.allocate(size * (KEPT_PER_PART + params.len() / 8)), span);
                expanded
            }
        })
    }

    fn unknown_type(&self, name: &Ident) -> Diagnostic {
        let error = self.unknown("type", name, &self.types, &mut std::iter::empty());
        match self.values.find(&name.name, self.unit) {
            Some(constructor) => error.label(constructor.span, "this is a constructor, not a type"),
            None => error,
        }
    }

    fn type_variable(&mut self, name: &Name, span: Span, scope: &mut TypeScope) -> Result<TypeVar, Diagnostic> {
        if let Some(&(variable, first)) = scope.variables.get(name) {
            self.names.links.push((span, first));
            return Ok(variable);
        }
        let meant = self.capitalised_type(name).map(|meant| format!("types start in upper case: write `{meant}`"));
        if let Some(declared) = &scope.declaring {
            let help = meant.or(foreign(name).map(String::from));
            return Err(Diagnostic::error(format!("unknown type variable `{name}`"))
                .label(span, format!("this is not a parameter of `{declared}`"))
                .help(help.unwrap_or(format!("list it before the `=`, as in `{declared} {name} = …`"))));
        }
        if let Some(help) = meant {
            let warning = Diagnostic::warning(format!("`{name}` is a type variable"));
            self.report(warning.label(span, "this stands for any type").help(help));
        }
        let variable = self.fresh_variable();
        scope.variables.insert(name.clone(), (variable, span));
        Ok(variable)
    }

    /// The type that a word such as `int` would name with a capital.
    fn capitalised_type(&self, name: &str) -> Option<String> {
        let (first, rest) = name.split_at_checked(1).filter(|(_, rest)| rest.len() > 1)?;
        // `result` is a likely name for a type variable.
        Some(first.to_uppercase() + rest)
            .filter(|name| name != "Result")
            .filter(|name| self.types.find(name, self.unit).is_some())
    }
}
