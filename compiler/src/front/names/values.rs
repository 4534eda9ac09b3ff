//! The names in expressions and patterns.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::type_exprs::{TypeName, TypeScope};
use super::{Helper, Primitive, Resolver, Target};
use crate::front::syntax::tree::{
    Attributes, DefId, ExprId, ExprKind, Ident, Path, PatternId, PatternKind, Tree, TypeId, TypeKind,
};
use crate::front::syntax::{Name, Operator};
use crate::report::{Diagnostic, Span, counted};

/// In bytes: its target and its link, and the stack of the passes that recurse on a chain of expressions.
const KEPT_PER_EXPR: usize = 160;

/// The state of the walk over one definition.
struct Walk<'a, 'r> {
    resolver: &'r mut Resolver<'a>,
    tree: &'a Tree,
    definition: DefId,
    /// The variables of each name that are in scope, innermost last.
    locals: FxHashMap<&'a Name, Vec<PatternId>>,
    type_scope: TypeScope,
    references: Vec<DefId>,
    /// What would explain it, should one of these names turn out to be unknown.
    suspects: FxHashMap<&'a Name, (Suspect, Span)>,
    reported: FxHashSet<&'a Name>,
}

#[derive(Clone, Copy)]
enum Suspect {
    /// `let rec f x = …` defines `rec`, with the parameters `f` and `x`.
    Rec,
    /// `(x : xs)` gives `x` the type `xs`.
    Colon,
    /// `let x = … x …`
    NotRecursive,
}

impl Resolver<'_> {
    /// Returns the definitions that it refers to.
    pub(super) fn definition(&mut self, id: DefId) -> Vec<DefId> {
        let (tree, reported_before) = (self.tree, self.names.diagnostics.len());
        let (locals, type_scope, references, suspects, reported) = Default::default();
        let mut walk =
            Walk { resolver: self, tree, definition: id, locals, type_scope, references, suspects, reported };
        let definition = &tree[id];
        walk.under(&definition.params, |walk| {
            definition.result.into_iter().for_each(|ty| walk.annotation(ty));
            walk.expr(definition.body);
        });
        walk.limits(&definition.attributes, &definition.params, definition.body);
        let references = walk.references;
        if self.has_errors_after(reported_before) {
            self.names.broken.insert(id);
        }
        references
    }
}

impl<'a> Walk<'a, '_> {
    fn expr(&mut self, id: ExprId) {
        let kind = &self.tree[id].kind;
        deep(|| match kind {
            _ if !self.resolver.affords(self.resolver.meter.allocate(KEPT_PER_EXPR), self.tree[id].span) => {}
            ExprKind::Name(name) => self.name(id, name),
            ExprKind::Qualified(path) => self.global(path).into_iter().for_each(|target| self.refer(id, target)),
            ExprKind::Record { fields, .. } => {
                self.resolver.distinct_fields(fields.iter().map(|(name, _)| name));
                kind.children().into_iter().for_each(|child| self.expr(child));
            }
            ExprKind::Operator(Operator::Append) => {
                self.refer(id, Target::Definition(self.resolver.helper(Helper::Append)))
            }
            ExprKind::Annotated(inner, ty) => {
                self.expr(*inner);
                self.annotation(*ty);
            }
            ExprKind::Fun { params, body } => self.under(params, |walk| walk.expr(*body)),
            ExprKind::Let { attributes, pattern, params, value, body } => {
                self.binding(attributes, *pattern, params, *value, *body)
            }
            ExprKind::Try { pattern, value, body } => {
                self.expr(*value);
                self.under(&[*pattern], |walk| walk.expr(*body));
            }
            ExprKind::Case(over) | ExprKind::Fold(over) => {
                self.expr(over.value);
                for arm in &over.arms {
                    self.under(&[arm.pattern], |walk| arm.exprs().for_each(|expr| walk.expr(expr)));
                }
            }
            ExprKind::For(each) => {
                self.expr(each.list);
                self.expr(each.start);
                self.under(&[each.item, each.accumulator], |walk| walk.expr(each.body));
            }
            ExprKind::Invalid => drop(self.resolver.names.broken.insert(self.definition)),
            _ => kind.children().into_iter().for_each(|child| self.expr(child)),
        });
    }

    /// Where a `fun` repeats the name of a parameter, a limit means the first.
    fn limits(&mut self, attributes: &Attributes, params: &[PatternId], body: ExprId) {
        let tree = self.tree;
        for limit in attributes.exprs() {
            let (params, _) = tree.all_params(params, body);
            let variables: Vec<PatternId> = params.iter().rev().flat_map(|&param| tree.variables(param)).collect();
            self.with_variables(&variables, |walk| walk.expr(limit));
        }
    }

    fn binding(
        &mut self,
        attributes: &Attributes,
        pattern: PatternId,
        params: &[PatternId],
        value: ExprId,
        body: ExprId,
    ) {
        let (name, span) = (self.tree.variable_name(pattern), self.tree[pattern].span);
        let Some(&first) = params.first() else {
            self.suspects.extend(name.map(|name| (name, (Suspect::NotRecursive, span))));
            self.expr(value);
            self.limits(attributes, params, value);
            name.map(|name| self.suspects.remove(name));
            return self.under(&[pattern], |walk| walk.expr(body));
        };
        if name.is_some_and(|name| &**name == "rec") {
            self.suspects.extend(self.tree.variable_name(first).map(|meant| (meant, (Suspect::Rec, span))));
        }
        self.under(&[pattern], |walk| {
            walk.under(params, |walk| walk.expr(value));
            walk.limits(attributes, params, value);
            walk.expr(body);
        });
    }

    /// Runs `inside` with the variables of `patterns` in scope.
    fn under(&mut self, patterns: &[PatternId], inside: impl FnOnce(&mut Self)) {
        let tree = self.tree;
        let bound = self.resolver.variables_by_name(patterns, true);
        for id in patterns.iter().flat_map(|&pattern| tree.walk_pattern(pattern)) {
            match &tree[id].kind {
                PatternKind::Or(alternatives) => self.resolver.alternatives(alternatives),
                PatternKind::Record(fields, _) => self.resolver.distinct_fields(fields),
                PatternKind::Named(name, fields) => self.constructor(id, name, fields.len()),
                PatternKind::Annotated(_, ty) => self.annotation(*ty),
                _ => {}
            }
        }
        self.with_variables(&bound.into_values().collect::<Vec<_>>(), inside);
    }

    fn with_variables(&mut self, variables: &[PatternId], inside: impl FnOnce(&mut Self)) {
        let tree = self.tree;
        let named = || variables.iter().filter_map(|&variable| Some((tree.variable_name(variable)?, variable)));
        named().for_each(|(name, variable)| self.locals.entry(name).or_default().push(variable));
        inside(self);
        for (name, _) in named() {
            self.locals.get_mut(name).map(Vec::pop);
        }
    }

    fn local(&self, name: &Name) -> Option<PatternId> {
        self.locals.get(name)?.last().copied()
    }

    fn name(&mut self, id: ExprId, name: &'a Name) {
        let span = self.tree[id].span;
        if !self.resolver.affords(self.resolver.meter.step(self.resolver.values.namesakes(name)), span) {
            return;
        }
        let hidden = self.tree[self.definition].is_implicit.then_some(Target::Definition(self.definition));
        let global = self.resolver.values.all(name, self.resolver.unit).find(|entry| Some(entry.meaning) != hidden);
        let (target, defined_at) = if let Some(variable) = self.local(name) {
            self.resolver.names.used.insert(variable);
            (Target::Local(variable), self.tree[variable].span)
        } else if let Some(entry) = global {
            (entry.meaning, entry.span)
        } else if let Some(primitive) = Primitive::named(name).filter(|_| span.in_prelude()) {
            (Target::Primitive(primitive), span)
        } else {
            return self.unknown(name, span);
        };
        self.resolver.names.links.push((span, defined_at));
        self.refer(id, target);
    }

    fn refer(&mut self, id: ExprId, target: Target) {
        if let Target::Definition(definition) = target {
            self.references.push(definition);
        }
        self.resolver.names.targets.insert(id, target);
    }

    /// What a path means outside the definition. If nothing, that has been reported.
    fn global(&mut self, path @ Path { module, name }: &'a Path) -> Option<Target> {
        self.resolver.link_module(path);
        let resolver = &*self.resolver;
        let found = match module {
            Some(module) => resolver.member(kind_of(&name.name), module, name, &resolver.values).map_err(Some),
            None => resolver.values.find(&name.name, resolver.unit).ok_or(None),
        };
        match found.map(|entry| (entry.meaning, entry.span)) {
            Ok((target, defined_at)) => {
                self.resolver.names.links.push((name.span, defined_at));
                return Some(target);
            }
            Err(Some(error)) => self.resolver.report(error),
            Err(None) => self.unknown(&name.name, name.span),
        }
        None
    }

    fn constructor(&mut self, id: PatternId, path: &'a Path, given: usize) {
        let Some(Target::Constructor(constructor)) = self.global(path) else { return };
        let names = &mut self.resolver.names;
        names.constructors.insert(id, constructor);
        let declared = names.data[constructor.data.0].constructors[constructor.index].fields.len();
        if given != declared {
            let error = Diagnostic::error(format!("`{path}` has {}", counted(declared, "field")))
                .label(self.tree[id].span, format!("this pattern gives it {given}"))
                .help("write one pattern for each field, side by side; one with fields of its own goes in brackets");
            self.resolver.report(error);
        }
    }

    fn annotation(&mut self, id: TypeId) {
        if let TypeKind::Variable(name) = &self.tree[id].kind {
            let span = self.tree[id].span;
            self.suspects.insert(name, (Suspect::Colon, span));
            if self.local(name).is_some() {
                self.resolver.names.doubtful_colons.insert(self.definition, span);
            }
        }
        let ty = self.resolver.type_expr(id, &mut self.type_scope);
        self.resolver.names.annotations.insert(id, ty);
    }

    /// Reports a name once in a definition.
    fn unknown(&mut self, name: &'a Name, span: Span) {
        if !self.reported.insert(name) {
            return;
        }
        let mut locals = self.locals.iter().filter(|(_, variables)| !variables.is_empty()).map(|(name, _)| *name);
        let resolver = &*self.resolver;
        let error = resolver.unknown(kind_of(name), &Ident { name: name.clone(), span }, &resolver.values, &mut locals);
        let error = match self.suspects.get(name).copied() {
            Some((Suspect::Rec, keyword)) => Diagnostic::error("Soft has no `let rec`")
                .label(keyword, format!("this would define a function called `rec`, and no `{name}`"))
                .help("leave out `rec`: a `let` with parameters may always call itself"),
            Some((Suspect::Colon, ty)) => error
                .label(ty, "after one colon, this is a type")
                .help("a list is taken apart with two colons, as in `x :: xs`"),
            Some((Suspect::NotRecursive, binder)) => error
                .label(binder, "this is only in scope after `in`")
                .help("only a `let` with parameters may use itself, as in `let f x = … f … in`"),
            None => match resolver.types.find(name, resolver.unit).map(|entry| entry.meaning) {
                Some(TypeName::Data(id)) if let Some(record) = resolver.names.records.get(id) => error
                    .note(format!("`{name}` is a record, which has no constructor"))
                    .help(format!("write its fields in braces, as in `{{ {} = … }}`", record.fields[0].name)),
                Some(_) => error.note(format!("`{name}` is a type, not a value")),
                None => error,
            },
        };
        self.resolver.report(error);
    }
}

fn kind_of(name: &str) -> &'static str {
    if name.starts_with(char::is_uppercase) { "constructor" } else { "name" }
}
