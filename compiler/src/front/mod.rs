//! The front end: from source files to a typed program, one pass after another.

mod defaults;
mod lift;
mod limits;
pub mod names;
mod patterns;
pub mod syntax;
pub mod types;
#[cfg(test)]
mod work_tests;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use self::lift::Lifted;
use self::names::{Library, Loaded, Names, Target, Unit};
use self::patterns::Matches;
use self::syntax::Input;
use self::syntax::tree::DefId;
use self::types::Typing;
use crate::ir::{DataId, FunctionId, Program, Type};
use crate::report::{Diagnostic, FileId, Meter, Sources, Span};

/// A program without errors.
#[derive(Clone, Debug)]
pub struct Checked {
    /// Of the prelude, it has only what the user's definitions reach.
    pub program: Program,
    /// The user's definitions in the order written, imported files first. A shadowed one is left out.
    pub definitions: Vec<Definition>,
    /// Every value and constructor name in scope, the prelude's included, in alphabetical order.
    pub names: Vec<String>,
    /// The type and the place in it of each constructor that is in scope.
    pub constructors: FxHashMap<String, (DataId, usize)>,
    /// For every definition that is in `program`, shadowed or not.
    pub function_of: ArenaMap<DefId, FunctionId>,
    pub warnings: Vec<Diagnostic>,
    /// The work so far, for the later passes to add to.
    pub meter: Meter,
}

impl Checked {
    /// The functions of the user's definitions.
    pub fn functions(&self) -> Vec<FunctionId> {
        self.definitions.iter().map(|definition| definition.function).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// One that the last file cannot call by its own name has that of its file before it, as in `graph.visit`.
    pub name: String,
    /// Its name in its `def`.
    pub span: Span,
    pub function: FunctionId,
    pub ty: Type,
    /// It has `@test`, so it gives a `Bool`.
    pub is_test: bool,
}

#[cfg(test)]
pub fn check(sources: &mut Sources, file: FileId) -> Result<Checked, Vec<Diagnostic>> {
    check_within(sources, file, Meter::default())
}

/// Checks a file and those that it imports. A refusal holds the warnings too.
pub fn check_within(sources: &mut Sources, file: FileId, meter: Meter) -> Result<Checked, Vec<Diagnostic>> {
    Analysis::within(sources, &[file], Input::File, Library::AsUsed, meter).checked()
}

/// Checks the inputs of an interactive session. Each sees the names of those before it, and may shadow them. One
/// that is a bare expression defines `it`.
pub fn check_session(sources: &mut Sources, inputs: &[FileId]) -> Result<Checked, Vec<Diagnostic>> {
    Analysis::of(sources, inputs, Input::Interactive, Library::AsUsed).checked()
}

/// All that can be found out about a program, whatever errors it has.
pub struct Analysis {
    pub loaded: Loaded,
    pub names: Names,
    pub typing: Typing,
    matches: Matches,
    meter: Meter,
    /// The error that the meter was spent, if it was.
    refusal: Option<Diagnostic>,
}

impl Analysis {
    pub fn of(sources: &mut Sources, roots: &[FileId], input: Input, library: Library) -> Analysis {
        Analysis::within(sources, roots, input, library, Meter::default())
    }

    fn within(sources: &mut Sources, roots: &[FileId], input: Input, library: Library, meter: Meter) -> Analysis {
        let loaded = names::load(sources, roots, input, &meter);
        let (tree, (mut names, mut typing, mut matches)) = (&loaded.tree, <(Names, Typing, Matches)>::default());
        // A pass that spends the meter leaves gaps, so no other follows it.
        if !meter.is_spent() {
            names = names::resolve(tree, &loaded.units, library, &meter);
        }
        if !meter.is_spent() {
            typing = types::infer(tree, &names, &meter);
            names.links.append(&mut typing.links);
        }
        if !meter.is_spent() {
            defaults::evaluate(tree, &mut names, &typing, &meter);
        }
        if !meter.is_spent() {
            matches = patterns::check(tree, &names, &typing, &meter);
        }
        let refusals = [&loaded.refusal, &names.refusal, &typing.refusal, &matches.refusal];
        let first = refusals.into_iter().flatten().next().cloned();
        let refusal = meter.is_spent().then(|| first.unwrap_or_else(|| meter.limit_reached()));
        Analysis { loaded, names, typing, matches, meter, refusal }
    }

    /// After a syntax error or a failed import, names are missing, and what the later passes say would mislead.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        if let Some(refusal) = &self.refusal {
            return vec![refusal.clone()];
        }
        if !self.loaded.errors.is_empty() {
            return self.loaded.errors.clone();
        }
        let mut all = [&self.names.diagnostics[..], &self.typing.errors, &self.matches.diagnostics].concat();
        all.sort_by_key(Diagnostic::span);
        all
    }

    /// What users call a definition, unless a later input has shadowed it.
    fn outward_name(&self, unit: &Unit, id: DefId) -> Option<String> {
        let Loaded { tree, units, .. } = &self.loaded;
        let name = &tree[id].name.name;
        let is_later = |other: DefId| units.iter().any(|it| it.file == tree[other].span.file && it.layer > unit.layer);
        match self.names.in_scope.get(name) {
            Some(&Target::Definition(visible)) if visible == id => Some(name.to_string()),
            Some(&Target::Definition(visible)) if is_later(visible) => None,
            _ => Some(format!("{}.{}", unit.prefix, names::as_member(name))),
        }
    }

    pub fn checked(&self) -> Result<Checked, Vec<Diagnostic>> {
        let Analysis { loaded: Loaded { tree, units, .. }, names, typing, matches, meter, .. } = self;
        let mut warnings = self.diagnostics();
        if warnings.iter().any(Diagnostic::is_error) {
            return Err(warnings);
        }
        let Lifted { program, functions } =
            lift::lift(tree, units, names, typing, matches, meter).map_err(|error| vec![error])?;
        warnings.extend(limits::check(&program));
        warnings.sort_by_key(Diagnostic::span);
        if warnings.iter().any(Diagnostic::is_error) {
            return Err(warnings);
        }
        let users = units.iter().filter(|unit| unit.layer > 0);
        // Each certificate has its definition's type as text.
        for id in users.clone().flat_map(Unit::definitions) {
            let length = types::printed_length(&program.data, &typing.definitions[id].ty);
            meter.allocate(length).map_err(|_| vec![meter.refusal(tree[id].name.span, "writing the type of this")])?;
        }
        let definitions =
            users.flat_map(|unit| unit.definitions().map(move |id| (unit, id))).filter_map(|(unit, id)| {
                let (span, ty) = (tree[id].name.span, typing.definitions[id].ty.clone());
                let is_test = tree[id].attributes.test().is_some();
                Some(Definition { name: self.outward_name(unit, id)?, span, function: functions[id], ty, is_test })
            });
        let constructors = names.in_scope.iter().filter_map(|(name, target)| match target {
            Target::Constructor(id) => Some((name.to_string(), (id.data, id.index))),
            _ => None,
        });
        let mut in_scope: Vec<String> = names.in_scope.keys().map(|name| name.to_string()).collect();
        in_scope.sort();
        Ok(Checked {
            program,
            definitions: definitions.collect(),
            names: in_scope,
            constructors: constructors.collect(),
            function_of: functions,
            warnings,
            meter: meter.clone(),
        })
    }
}
