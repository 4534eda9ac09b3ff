//! The typing rules of records. A field's name decides the type if only one record has it. Otherwise the use waits
//! until something else in the definition has decided.

use rustc_hash::{FxHashMap, FxHashSet};

use super::solver::{Head, Ty};
use super::{Checked, Inference, Why};
use crate::front::syntax::tree::{ConstructorId, DefId, Definition, ExprId, Ident, PatternId};
use crate::ir::{DataId, TypeVar};
use crate::report::{Diagnostic, Span};

/// A place that names some fields of a record.
pub struct Use {
    pub span: Span,
    pub record: Ty,
    /// Only `{}` has none.
    pub fields: Vec<Mention>,
    /// It builds the record, so it must name all that have no default.
    pub builds: bool,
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
        Ok(self.mention(self.tree[record].span, ty, [(name, self.tree[id].span)], false)?[0])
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
        let named = fields.iter().map(|(name, value)| (name, tree[*value].span));
        let types = self.mention(tree[base.unwrap_or(id)].span, record, named, base.is_none())?;
        for ((name, value), ty) in fields.iter().zip(types) {
            let why = self.why_field(record, name);
            self.check(*value, ty, why)?;
        }
        Ok(record)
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
        self.decide_records()?;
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
        let types = self.mention(tree[id].span, record, named, false)?;
        for ((name, &pattern), ty) in fields.iter().zip(patterns).zip(types) {
            let why = self.why_field(record, name);
            self.check_pattern(pattern, ty, why)?;
        }
        Ok(record)
    }

    /// Notes a use of fields, and returns their types.
    fn mention<'f>(
        &mut self,
        span: Span,
        record: Ty,
        fields: impl IntoIterator<Item = (&'f Ident, Span)>,
        builds: bool,
    ) -> Checked<Vec<Ty>> {
        let mention = |(name, value): (&Ident, _)| Mention { name: name.clone(), ty: self.solver.unknown(), value };
        let used = Use { span, record, fields: fields.into_iter().map(mention).collect(), builds };
        let types: Vec<Ty> = used.fields.iter().map(|field| field.ty).collect();
        if !self.decide(&used)? {
            // No `let` may generalise a type that has yet to be decided.
            types.iter().chain([&record]).for_each(|&ty| self.solver.keep_in_definition(ty));
            self.found.undecided.push(used);
        }
        Ok(types)
    }

    /// Decides the uses that have waited, each of which may decide others.
    pub(super) fn decide_records(&mut self) -> Checked {
        let mut waiting = std::mem::take(&mut self.found.undecided);
        while !waiting.is_empty() {
            let (before, mut left) = (waiting.len(), vec![]);
            for used in waiting {
                if !self.decide(&used)? {
                    left.push(used);
                }
            }
            if left.len() == before {
                return Err(self.undecided(left.iter().min_by_key(|used| used.span).expect("some are left")));
            }
            // A chain of uses is decided in one pass from one of its ends.
            left.reverse();
            waiting = left;
        }
        Ok(())
    }

    /// Whether the record's type is known by now. If so, the fields have been checked against it.
    fn decide(&mut self, used: &Use) -> Checked<bool> {
        let id = match (self.solver.head(used.record), self.record_of(used.record)) {
            (_, Some(id)) => id,
            (Some(_), None) => return Err(self.not_a_record(used)),
            (None, _) if let [only] = self.candidates(used)[..] => only,
            (None, _) => return Ok(false),
        };
        let positions = self.positions(used, id)?;
        let (types, whole) = self.instantiate_constructor(ConstructorId { data: id, index: 0 });
        self.expect(used.span, whole, used.record, Why::Free)?;
        let declared = &self.names.records.get(id).expect("it is a record").fields;
        for (field, position) in used.fields.iter().zip(positions) {
            self.typing.links.push((field.name.span, declared[position].span));
            self.expect(field.value, field.ty, types[position], Why::NamedField(declared[position].span))?;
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
            (shared.len(), used.builds && required == record.required)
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
