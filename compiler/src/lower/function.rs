//! Lowers a function, or a recursive group of them, when it is first called.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::body::Body;
use super::for_loop::ForLoop;
use super::model::{Callee, Cause, Code, Header, Local, LocalInfo, Param, Passing, Section, Site, Start, Version};
use super::recursion::Recursion;
use super::rounds::Member;
use super::state::Lowering;
use super::types;
use crate::bounds::charges::is_constant;
use crate::ir::{Expr, ExprKind, Function, FunctionId, FunctionKind, Groups, Program, Type, VarId};

/// The optimiser inlines what is polymorphic. A function with more leaves than this, once that is done, is specialised.
const MAX_INLINED: usize = 5_000;

/// A function whose variables have been declared.
struct Prepared<'f> {
    function: &'f Function,
    header: Header,
    locals: Vec<Local>,
    per_use: Vec<VarId>,
}

impl<'a> Lowering<'a> {
    pub(super) fn program(&self, version: Version) -> &'a Program {
        if version == Version::Source { self.source } else { &self.specialised.program }
    }

    fn groups(&self, version: Version) -> &'a Groups {
        if version == Version::Source { self.source_groups } else { &self.specialised.groups }
    }

    /// The definition that a call goes to, and its type arguments. Where no function passes in or out, the source
    /// function and its specialised copy can stand for each other, and the source reads better.
    pub(super) fn resolve(
        &mut self,
        version: Version,
        function: FunctionId,
        type_args: &[Type],
    ) -> Option<(Rc<Callee>, Vec<Type>)> {
        let specialised = self.specialised;
        let (source, copy) = match version {
            Version::Source => (Some((function, type_args)), specialised.plain_copy(function, type_args)),
            Version::Specialised => (specialised.plain_origin(function), Some(function)),
        };
        // A source function would compare maps as trees.
        let source = source.filter(|(_, types)| !types.iter().any(|ty| self.types.groups.holds_map(ty)));
        let direct =
            source.and_then(|(function, types)| Some((self.function(Version::Source, function)?, types.to_vec())));
        direct.or_else(|| Some((self.function(Version::Specialised, copy?)?, vec![])))
    }

    pub(super) fn function(&mut self, version: Version, id: FunctionId) -> Option<Rc<Callee>> {
        if !self.functions.contains_key(&(version, id)) {
            let group = self.groups(version).around(id);
            let is_modest = |callee: &Rc<Callee>, this: &Self| this[callee.draft].inlined <= MAX_INLINED;
            let callees = deep(|| self.group(version, group));
            let callees = callees.filter(|all| all.iter().all(|it| is_modest(it, self))).unwrap_or_default();
            let lowered = group.iter().enumerate().map(|(member, &id)| ((version, id), callees.get(member).cloned()));
            self.functions.extend(lowered);
        }
        self.functions[&(version, id)].clone()
    }

    fn group(&mut self, version: Version, group: &'a [FunctionId]) -> Option<Vec<Rc<Callee>>> {
        let program = self.program(version);
        let first = &program[group[0]];
        if version == Version::Source && group.iter().any(|&id| self.needs_its_copies(id)) {
            return None;
        }
        if !self.groups(version).is_recursive(group[0]) {
            let (header, body) = self.straight(version, first);
            return Some(vec![self.define(header, body)?]);
        }
        let recursion = Recursion::of(program, group)?;
        let site = loop_site(program, group);
        let mut members = vec![];
        for &id in group {
            let mut prepared = self.prepare(version, &program[id], |index| recursion.unchanged.contains(&index));
            self.choose_driver(&mut prepared);
            if let Some(parts) = self.for_parts(version, &prepared, &recursion) {
                let body = self.for_loop(&prepared.header, &site, parts);
                return Some(vec![self.define(prepared.header, body)?]);
            }
            let body = self.body(version, &prepared, Some(&recursion)).expr(&prepared.function.body);
            members.push(Member { header: prepared.header, body });
        }
        self.define_group(recursion.rounds, &site, members, group.len())
    }

    /// Whether a source function must be specialised, whatever its body is. A constant is kept at one type.
    fn needs_its_copies(&self, id: FunctionId) -> bool {
        let is_generic = !self.source[id].type_params.is_empty();
        self.specialised.tolled.contains(&id) || is_generic && is_constant(self.source, self.source_groups, id)
    }

    pub(super) fn entry(&mut self, version: Version, function: &Function) -> Option<Start> {
        let (Header { params, result, .. }, body) = self.straight(version, function);
        let params: Vec<Local> = params.iter().map(|param| param.local).collect();
        let signature = types::arrows(params.iter().map(|&param| self.type_of_local(param)), result);
        let code = self.short_lambda(&params, body);
        (!code.uses.blocked).then_some(Start { code, signature })
    }

    /// Lowers a function that is not recursive.
    fn straight(&mut self, version: Version, function: &Function) -> (Header, Code) {
        let prepared = self.prepare(version, function, |index| function[function.params[index]].ty.is_function());
        let body = self.body(version, &prepared, None).expr(&function.body);
        (prepared.header, self.unthreaded(body))
    }

    fn body<'l>(
        &'l mut self,
        version: Version,
        prepared: &'l Prepared,
        recursion: Option<&'l Recursion<'a>>,
    ) -> Body<'l, 'a> {
        let Prepared { function, locals, per_use, .. } = prepared;
        Body { lowering: self, version, function, locals, per_use, recursion, joins: FxHashMap::default(), repeats: 0 }
    }

    fn prepare<'f>(
        &mut self,
        version: Version,
        function: &'f Function,
        is_per_use: impl Fn(usize) -> bool,
    ) -> Prepared<'f> {
        let variables = function.variables.iter();
        let infos =
            variables.map(|it| LocalInfo { name: it.name.clone(), ty: Some(it.ty.clone()), span: Some(it.span) });
        let locals: Vec<Local> = infos.map(|info| self.declare(info)).collect();
        let per_use =
            (0..function.params.len()).filter(|&index| is_per_use(index)).map(|index| function.params[index]).collect();
        let param = |(index, var): (usize, &VarId)| Param {
            local: locals[var.0],
            passing: if is_per_use(index) { Passing::PerUse } else { Passing::Value },
        };
        let (name, comment) = describe(version, function);
        let header = Header {
            section: Section::Program,
            name,
            comment,
            type_params: function.type_params.clone(),
            params: function.params.iter().enumerate().map(param).collect(),
            result: self.types.encode(&function.result),
        };
        Prepared { function, header, locals, per_use }
    }

    /// Any parameter can carry the clock. A reader expects it on the data that the function walks over.
    fn choose_driver(&mut self, Prepared { function, header, .. }: &mut Prepared) {
        let matched = function.body.walk().filter_map(|expr| match &*expr.kind {
            ExprKind::Case { value, .. } => value.as_variable(),
            _ => None,
        });
        let sized =
            matched.chain(function.params.iter().copied()).filter(|&var| self.types.groups.has_size(&function[var].ty));
        let preferred = sized.filter_map(|var| function.params.iter().position(|&param| param == var));
        let driver =
            preferred.chain(0..header.params.len()).find(|&index| header.params[index].passing == Passing::Value);
        let passing = Passing::Clocked(self.plumbing("p"));
        match driver {
            Some(index) => header.params[index].passing = passing,
            None => header.params.push(Param { local: self.plumbing("_"), passing }),
        }
    }

    /// A `for` that is part of a larger recursion is lowered as the recursive function that it is.
    fn for_parts(&mut self, version: Version, prepared: &Prepared, recursion: &Recursion<'a>) -> Option<ForLoop> {
        let function = prepared.function;
        let (FunctionKind::For, [_], [.., accumulator]) = (function.kind, recursion.group, &function.params[..]) else {
            return None;
        };
        let ExprKind::Case { branches, .. } = &*function.body.kind else { return None };
        let ([item, rest], ExprKind::Call { args, .. }) = (&branches[1].fields[..], &*branches[1].body.kind) else {
            return None;
        };
        let next: &Expr = args.last().filter(|_| !prepared.per_use.contains(accumulator))?;
        let next = self.body(version, prepared, Some(recursion)).expr(next);
        let [item, rest, accumulator] = [item, rest, accumulator].map(|var| prepared.locals[var.0]);
        Some(ForLoop { item, rest, accumulator, next: self.unthreaded(next) })
    }
}

fn loop_site(program: &Program, group: &[FunctionId]) -> Site {
    let mut functions: Vec<&Function> = group.iter().map(|&id| &program[id]).collect();
    functions.sort_by_key(|function| (function.span.in_prelude(), function.kind != FunctionKind::Definition));
    let named =
        functions.iter().filter(|function| matches!(function.kind, FunctionKind::Definition | FunctionKind::Local));
    let names = named.map(|function| function.name.clone()).collect();
    Site::new(Cause::Loop(functions[0].kind, names), Some(functions[0].span))
}

/// The name and comment of a function's core definition.
fn describe(version: Version, function: &Function) -> (String, Option<String>) {
    let Function { name, owner, .. } = function;
    let (name, comment) = match function.kind {
        FunctionKind::Definition if version == Version::Specialised => {
            (name.clone(), format!("`{name}`, specialised: any function in it is data, and any declaration is code."))
        }
        FunctionKind::Definition | FunctionKind::Entry => return (name.clone(), None),
        FunctionKind::Local => (name.clone(), format!("A local function of `{owner}`.")),
        FunctionKind::Fold => (format!("{owner}_fold"), format!("A `fold` in `{owner}`.")),
        FunctionKind::For => (format!("{owner}_for"), format!("A `for` in `{owner}`.")),
        FunctionKind::Apply => ("apply".to_owned(), "Calls a function that has become data.".to_owned()),
    };
    (name, Some(comment))
}
