//! Turns written types into nodes of the graph, resolving their names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::Builtin;
use super::graph::{Alias, Binder, Graph, Shape, Ty};
use super::recursion::{check_abbreviations, check_signature};
use super::type_error::{Place, TypeError};
use crate::text::quote;
use crate::{Abbreviation, Type, deep};

/// The alias that each type name stands for.
pub(super) struct TypeNames(FxHashMap<String, usize>);

impl TypeNames {
    /// Declares the built-in types and then `declared`, which may hide them.
    pub fn declare(graph: &mut Graph, declared: &[Abbreviation]) -> Result<TypeNames, TypeError> {
        let builtins = Builtin::ALL.map(Builtin::declaration);
        let blame = |alias: usize, message| TypeError::new(Place::Abbreviation(alias - builtins.len()), message);
        let mut names = TypeNames(FxHashMap::default());
        let mut written = Vec::new();
        for group in [&builtins, declared] {
            let first = graph.aliases.len();
            for Abbreviation { name, parameters, .. } in group {
                let alias = graph.aliases.len();
                if names.0.insert(name.clone(), alias).is_some_and(|earlier| earlier >= first) {
                    return Err(blame(alias, format!("the type {} is declared twice", quote(name))));
                }
                let body = graph.unknown();
                graph.aliases.push(Alias { name: name.as_str().into(), arity: parameters.len(), body, exposes: None });
            }
            for (alias, Abbreviation { parameters, body, .. }) in (first..).zip(group) {
                let mut elaborator = Elaborator::new(graph, &names, None);
                parameters.iter().for_each(|parameter| elaborator.bind(parameter));
                let body = elaborator.elaborate(body).map_err(|message| blame(alias, message))?;
                written.push(elaborator.written);
                graph.aliases[alias].body = body;
            }
        }
        check_abbreviations(graph, &written).map_err(|(alias, message)| blame(alias, message))?;
        Ok(names)
    }

    /// A signature, with a `∀` for each of its free variables.
    pub fn signature(&self, graph: &mut Graph, signature: &Type) -> Result<Ty, String> {
        let mut survey = Elaborator::new(graph, self, Some(Vec::new()));
        survey.elaborate(signature)?;
        let mut seen = FxHashSet::default();
        let free: Vec<_> = survey.free.into_iter().flatten().filter(|&name| seen.insert(name)).collect();

        let mut elaborator = Elaborator::new(graph, self, None);
        free.iter().for_each(|name| elaborator.bind(name));
        let body = elaborator.elaborate(signature)?;
        check_signature(elaborator.graph, &elaborator.written)?;
        Ok(free.into_iter().rfold(body, |body, name| graph.share(Shape::Binder(Binder::Forall, name.into(), body))))
    }
}

struct Elaborator<'a, 'g> {
    graph: &'g mut Graph,
    names: &'a TypeNames,
    /// How many variables are in scope.
    depth: u32,
    /// For each name, the depths at which it is bound.
    bound: FxHashMap<&'a str, Vec<u32>>,
    /// The uses of free variables, if the aim is only to find them.
    free: Option<Vec<&'a str>>,
    /// Every node that it has made.
    written: Vec<Ty>,
}

impl<'a, 'g> Elaborator<'a, 'g> {
    fn new(graph: &'g mut Graph, names: &'a TypeNames, free: Option<Vec<&'a str>>) -> Self {
        Elaborator { graph, names, depth: 0, bound: FxHashMap::default(), free, written: Vec::new() }
    }

    fn bind(&mut self, name: &'a str) {
        self.depth += 1;
        self.bound.entry(name).or_default().push(self.depth);
    }

    fn elaborate(&mut self, written: &'a Type) -> Result<Ty, String> {
        // What is written out is paid for, however long it is.
        self.graph.refuel(2);
        let shape = deep(|| match written {
            Type::Var(name) => self.variable(name),
            Type::Named(name, arguments) => self.named(name, arguments),
            Type::Arrow(from, to) => Ok(Shape::Arrow(self.elaborate(from)?, self.elaborate(to)?)),
            Type::Bang(contents) => Ok(Shape::Bang(self.elaborate(contents)?)),
            Type::Forall(name, body) => self.binder(Binder::Forall, name, body),
            Type::Exists(name, body) => self.binder(Binder::Exists, name, body),
            Type::Mu(name, body) => self.binder(Binder::Mu, name, body),
            Type::One => self.alias(Builtin::One as usize, []),
            Type::Clocked(data) => self.alias(Builtin::Clocked as usize, [&**data]),
            Type::Tensor(a, b) => self.alias(Builtin::Tensor as usize, [&**a, b]),
            Type::Plus(a, b) => self.alias(Builtin::Plus as usize, [&**a, b]),
            Type::With(a, b) => self.alias(Builtin::With as usize, [&**a, b]),
        })?;
        let ty = self.graph.share(shape);
        self.written.push(ty);
        Ok(ty)
    }

    fn binder(&mut self, binder: Binder, name: &'a str, body: &'a Type) -> Result<Shape, String> {
        self.bind(name);
        let body = self.elaborate(body)?;
        self.bound.entry(name).or_default().pop();
        self.depth -= 1;
        Ok(Shape::Binder(binder, name.into(), body))
    }

    fn index_of(&self, name: &str) -> Option<u32> {
        Some(self.depth - self.bound.get(name)?.last()?)
    }

    fn variable(&mut self, name: &'a str) -> Result<Shape, String> {
        match (self.index_of(name), &mut self.free) {
            (Some(index), _) => Ok(Shape::Bound(index)),
            (None, Some(free)) => {
                free.push(name);
                Ok(Shape::Bound(self.depth))
            }
            (None, None) => Err(format!("{} is not a parameter of this type, and nothing binds it", quote(name))),
        }
    }

    fn named(&mut self, name: &'a str, arguments: &'a [Type]) -> Result<Shape, String> {
        let alias = self.names.0.get(name).copied().filter(|_| self.index_of(name).is_none());
        // The paper writes its variables as A, B' and C1.
        let is_letter = name.chars().skip(1).all(|c| c.is_numeric() || c == '\'');
        match alias {
            Some(alias) if self.graph.aliases[alias].arity == arguments.len() => self.alias(alias, arguments),
            Some(alias) => {
                let arity = self.graph.aliases[alias].arity;
                let plural = if arity == 1 { "" } else { "s" };
                Err(format!("the type {} takes {arity} argument{plural}, not {}", quote(name), arguments.len()))
            }
            None if arguments.is_empty() && (is_letter || self.index_of(name).is_some()) => self.variable(name),
            None if self.index_of(name).is_some() => Err(format!("the variable {} takes no arguments", quote(name))),
            None => Err(format!("the type {} is not declared", quote(name))),
        }
    }

    fn alias(&mut self, alias: usize, arguments: impl IntoIterator<Item = &'a Type>) -> Result<Shape, String> {
        Ok(Shape::Alias(alias, arguments.into_iter().map(|part| self.elaborate(part)).collect::<Result<_, _>>()?))
    }
}
