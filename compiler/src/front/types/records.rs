//! The typing rules of records. A field's name decides the type if only one record has it. Otherwise the use waits
//! until something else in the definition has decided.

use rustc_hash::{FxHashMap, FxHashSet};

use super::solver::{Head, Ty};
use super::waiting::Rule;
use super::{Checked, Inference, Why};
use crate::front::syntax::tree::{DefId, Definition, ExprId, Ident, PatternId};
use crate::ir::{DataId, TypeVar};
use crate::report::{Diagnostic, Span};

/// A place that names some fields of a record.
pub struct Use {
    pub span: Span,
    pub record: Ty,
    /// Only `{}` has none.
    pub fields: Vec<Mention>,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Read,
    /// It must name every field that has no default.
    Build,
    /// It gives a record of this type.
    Update(Ty),
}

impl Use {
    /// The type of the record that has the fields as they are mentioned.
    pub fn result(&self) -> Ty {
        if let Purpose::Update(result) = self.purpose { result } else { self.record }
    }
}

pub struct Mention {
    pub name: Ident,
    /// The type and the place of the field's value, or of its pattern.
    pub ty: Ty,
    pub value: Span,
}

impl Inference<'_> {
    pub(super) fn field(&mut self, id: ExprId, record: ExprId, name: &Ident) -> Checked<Ty> {
        let ty = self.infer(record)?;
        Ok(self.mention(self.tree[record].span, ty, [(name, self.tree[id].span)], Purpose::Read)?[0])
    }

    pub(super) fn record(
        &mut self,
        id: ExprId,
        base: Option<ExprId>,
        fields: &[(Ident, ExprId)],
        expected: Ty,
    ) -> Checked<Ty> {
        let tree = self.tree;
        let record = match base {
            Some(base) => self.infer(base)?,
            // Against a type that is no record, the usual mismatch is the clearest error.
            None if self.solver.head(expected).is_some() && self.record_of(expected).is_none() => self.solver.unknown(),
            None => expected,
        };
        let result = if base.is_some() && self.may_have_parameters(record, &fields[0].0) {
            self.solver.unknown()
        } else {
            record
        };
        let purpose = if base.is_some() { Purpose::Update(result) } else { Purpose::Build };
        let named = fields.iter().map(|(name, value)| (name, tree[*value].span));
        let types = self.mention(tree[base.unwrap_or(id)].span, record, named, purpose)?;
        for ((name, value), ty) in fields.iter().zip(types) {
            let why = self.why_field(record, name);
            self.check(*value, ty, why)?;
        }
        Ok(result)
    }

    fn may_have_parameters(&mut self, record: Ty, field: &Ident) -> bool {
        let names = self.names;
        let has_parameters = |id: DataId| !names.data[id.0].params.is_empty();
        self.record_of(record).map_or_else(|| names.records.candidates(field).any(has_parameters), has_parameters)
    }

    /// A default must suit its field whatever the record's parameters are.
    pub(super) fn default(&mut self, id: DefId, data: DataId, position: usize) -> Checked {
        let (Definition { name, body, .. }, declaration) = (&self.tree[id], &self.names.data[data.0]);
        let mut params: FxHashMap<TypeVar, Ty> = FxHashMap::default();
        let declared = &declaration.constructors[0].fields[position];
        let ty =
            self.solver.import(declared, &mut |solver, var| *params.entry(var).or_insert_with(|| solver.unknown()));
        self.found.members.insert(id, ty);
        self.check(*body, ty, Why::NamedField(name.span))?;
        self.decide_waiting()?;
        self.resolve_overloads()?;
        let mut open = FxHashSet::default();
        if params.values().all(|&param| self.solver.head(param).is_none() && open.insert(self.solver.look(param).0)) {
            return Ok(());
        }
        Err(Diagnostic::error(format!("this default does not suit every `{}`", declaration.name))
            .label(self.tree[*body].span, format!("it has type `{}`", self.show(ty)))
            .label(name.span, "the type of this field depends on a parameter"))
    }

    pub(super) fn record_pattern(&mut self, id: PatternId, fields: &[Ident], patterns: &[PatternId]) -> Checked<Ty> {
        let (tree, record) = (self.tree, self.solver.unknown());
        let named = fields.iter().zip(patterns.iter().map(|&pattern| tree[pattern].span));
        let types = self.mention(tree[id].span, record, named, Purpose::Read)?;
        for ((name, &pattern), ty) in fields.iter().zip(patterns).zip(types) {
            let why = self.why_field(record, name);
            self.check_pattern(pattern, ty, why)?;
        }
        Ok(record)
    }

    /// Notes a use of fields, and returns their types.
    pub(super) fn mention<'f>(
        &mut self,
        span: Span,
        record: Ty,
        fields: impl IntoIterator<Item = (&'f Ident, Span)>,
        purpose: Purpose,
    ) -> Checked<Vec<Ty>> {
        let mention = |(name, value): (&Ident, _)| Mention { name: name.clone(), ty: self.solver.unknown(), value };
        let used = Use { span, record, fields: fields.into_iter().map(mention).collect(), purpose };
        let types: Vec<Ty> = used.fields.iter().map(|field| field.ty).collect();
        self.decide_or_wait(Rule::Fields(used))?;
        Ok(types)
    }

    /// Whether the record's type is known by now. If so, the fields have been checked against it.
    pub(super) fn decide_fields(&mut self, used: &Use) -> Checked<bool> {
        let result = used.result();
        if self.solver.head(used.record).is_none() {
            let namesakes = used.fields.iter().map(|field| self.names.records.owners(&field.name)).max().unwrap_or(0);
            self.afford(self.meter.step(8 * (1 + namesakes) * used.fields.len()))?;
        }
        let id = match (self.solver.head(used.record), self.record_of(used.record)) {
            (_, Some(id)) => id,
            (Some(_), None) => return Err(self.not_a_record(used)),
            (None, _) if let Some(id) = self.record_of(result) => id,
            (None, _) if let [only] = self.candidates(used)[..] => only,
            (None, _) => return Ok(false),
        };
        let (positions, names) = (self.positions(used, id)?, self.names);
        let data = &names.data[id.0];
        let mut args: Vec<Ty> = data.params.iter().map(|_| self.solver.unknown()).collect();
        let whole = self.solver.known(Head::Data(id), &args);
        self.expect(used.span, whole, used.record, Why::Free)?;
        if result != used.record {
            self.change_parameters(data, &positions, &mut args, used.span)?;
            let whole = self.solver.known(Head::Data(id), &args);
            self.expect(used.span, whole, result, Why::Free)?;
        }
        let args: FxHashMap<TypeVar, Ty> = data.params.iter().copied().zip(args).collect();
        let declared = &names.records.get(id).expect("it is a record").fields;
        for (field, position) in used.fields.iter().zip(positions) {
            let ty = self.solver.import(&data.constructors[0].fields[position], &mut |_, var| args[&var]);
            self.typing.links.push((field.name.span, declared[position].span));
            self.expect(field.value, field.ty, ty, Why::NamedField(declared[position].span))?;
        }
        Ok(true)
    }

    /// The records that a use could mean, going by the names of its fields alone. One that has only some of them is
    /// kept if there is no better, so that the error is about the field that it lacks.
    pub(super) fn candidates(&self, used: &Use) -> Vec<DataId> {
        let records = &self.names.records;
        let suggested = |field: &Mention| {
            let open = records.candidates(&field.name).filter(|&id| records.is_open(id, used.span.file));
            Some(open.collect::<Vec<_>>()).filter(|open| !open.is_empty())
        };
        let all = used.fields.iter().find_map(suggested).unwrap_or_default();
        let fit = |id: DataId| {
            let record = records.get(id).expect("it is a record");
            let shared: Vec<usize> = used.fields.iter().filter_map(|field| record.position(&field.name.name)).collect();
            let required = shared.iter().filter(|&&position| record.defaults[position].is_none()).count();
            (shared.len(), used.purpose == Purpose::Build && required == record.required)
        };
        let best = all.iter().map(|&id| fit(id)).max();
        all.into_iter().filter(|&id| Some(fit(id)) == best).collect()
    }

    fn record_of(&mut self, ty: Ty) -> Option<DataId> {
        match self.solver.head(ty) {
            Some(Head::Data(id)) => self.names.records.get(id).map(|_| id),
            _ => None,
        }
    }

    fn why_field(&mut self, record: Ty, field: &Ident) -> Why {
        let declared = self.record_of(record).and_then(|id| self.names.records.get(id));
        let span = declared.and_then(|declared| Some(declared.fields[declared.position(&field.name)?].span));
        span.map_or(Why::Free, Why::NamedField)
    }
}
