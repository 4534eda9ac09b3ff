//! Declarations of data types and abbreviations.

use super::type_exprs::{Abbreviation, TypeName};
use super::{Resolver, Target, Unit, regular};
use crate::front::syntax::tree::{self, ConstructorId, Ident, Item, TypeId, TypeKind, Variant};
use crate::ir::{Components, Constructor, DataId, DataType, Field, Notation, Tagging, Type, TypeVar};
use crate::report::{Diagnostic, FileId, Span};

const MAX_CONSTRUCTORS: usize = 10_000;
/// In one constructor. Reaching the last takes a step for each.
const MAX_FIELDS: usize = 1_000;

/// The place of what has no declaration.
const BUILT_IN: Span = Span { file: FileId::PRELUDE, start: 0, end: 0 };

impl<'a> Resolver<'a> {
    /// Names come first, then abbreviations, then the fields that use both.
    pub(super) fn declare_types(&mut self, units: &'a [Unit]) {
        self.declare_built_in();
        let (mut data, mut abbreviations) = (vec![], vec![]);
        for unit in units {
            self.unit = unit;
            for item in &unit.items {
                match item {
                    Item::Data(declaration) => data.push((unit, declaration, self.declare_data(declaration))),
                    Item::Abbreviation(declaration) => {
                        self.define_type(&declaration.name, TypeName::Abbreviation(abbreviations.len()));
                        let params = self.fresh_params(&declaration.params);
                        self.abbreviations.push(Abbreviation { params, body: Type::unit() });
                        abbreviations.push((unit, declaration));
                    }
                    Item::Definition(_) | Item::Import { .. } => {}
                }
            }
        }
        self.expand_abbreviations(&abbreviations);
        for &(unit, declaration, id) in &data {
            self.unit = unit;
            self.resolve_fields(declaration, id);
            self.declare_shape(declaration, id);
        }
        if !self.has_errors_after(0) && !self.meter.is_spent() {
            data.iter().for_each(|&(_, declaration, id)| self.check_shape(declaration, id));
        }
        if !self.meter.is_spent() {
            self.names.diagnostics.extend(regular::check(&self.names.data));
        }
    }

    fn declare_built_in(&mut self) {
        let ident = |name: &str| Ident { name: name.into(), span: BUILT_IN };
        self.define_type(&ident("Int"), TypeName::Int);
        self.define_type(&ident("Char"), TypeName::Char);
        let (element, contents) = (self.fresh_variable(), self.fresh_variable());
        let nat = Type::Data(DataId::NAT, [].into());
        let declarations = [
            ("Bool", vec![], ["false", "true"], vec![]),
            ("Nat", vec![], ["Z", "S"], vec![nat]),
            ("List", vec![element], ["[]", "::"], vec![Type::Var(element), Type::list(Type::Var(element))]),
            ("Option", vec![contents], ["None", "Some"], vec![Type::Var(contents)]),
        ];
        for (name, params, constructors, fields_of_second) in declarations {
            let id = self.add_data(&ident(name), params, &constructors.map(ident));
            // The constructors of `Bool` and `List` are syntax, not names.
            if id != DataId::BOOL && id != DataId::LIST {
                self.define_constructors(id, &constructors.map(ident), false);
            }
            self.names.data[id.0].constructors[1].fields = fields_of_second;
        }
    }

    fn declare_data(&mut self, declaration: &tree::Data) -> DataId {
        let constructors: Vec<Ident> = declaration.constructors.iter().map(|variant| variant.name.clone()).collect();
        self.limit_width(&declaration.name, constructors.len(), "constructors", MAX_CONSTRUCTORS);
        let params = self.fresh_params(&declaration.params);
        let (name, is_private) = (&declaration.name, declaration.attributes.is_private());
        let id = self.add_data(name, params, &constructors);
        match &declaration.fields {
            Some(fields) => {
                self.distinct_fields(fields.iter().map(|field| &field.name));
                self.names.records.declare(id, name, fields, is_private);
            }
            None => self.define_constructors(id, &constructors, is_private),
        }
        self.names.data[id.0].notation = match (&declaration.fields, &*name.name) {
            (Some(fields), _) => Notation::Record(fields.iter().map(|field| Field::named(&*field.name.name)).collect()),
            (None, "Map") if name.span.in_prelude() => Notation::Map,
            (None, "Set") if name.span.in_prelude() => Notation::Set,
            (None, "Decimal") if name.span.in_prelude() => Notation::Decimal,
            (None, "Json") if name.span.in_prelude() => Notation::Json,
            (None, "Number") if name.span.in_prelude() => Notation::JsonNumber,
            (None, _) => Notation::Constructors,
        };
        if self.names.data[id.0].notation == Notation::JsonNumber {
            self.names.data[id.0].name = "Json.Number".into();
        }
        id
    }

    fn define_constructors(&mut self, data: DataId, constructors: &[Ident], is_private: bool) {
        for (index, constructor) in constructors.iter().enumerate() {
            self.define_value(constructor, Target::Constructor(ConstructorId { data, index }), is_private);
        }
    }

    /// Adds a type whose constructors have no fields yet.
    fn add_data(&mut self, name: &Ident, params: Vec<TypeVar>, constructors: &[Ident]) -> DataId {
        let data = DataId(self.names.data.len());
        self.define_type(name, TypeName::Data(data));
        let constructor = |ident: &Ident| Constructor {
            name: ident.name.to_string(),
            span: ident.span,
            fields: vec![],
            rename: None,
        };
        let constructors = constructors.iter().map(constructor).collect();
        self.names.data.push(DataType {
            name: name.name.to_string(),
            span: name.span,
            params,
            constructors,
            closure: false,
            notation: Notation::Constructors,
            tagging: Tagging::External,
            skips_none: false,
            max: Default::default(),
        });
        data
    }

    fn resolve_fields(&mut self, declaration: &tree::Data, id: DataId) {
        let params = self.names.data[id.0].params.clone();
        let mut scope = self.type_scope(&declaration.name, &declaration.params, &params);
        for (index, Variant { name, types: fields, .. }) in declaration.constructors.iter().enumerate() {
            self.limit_width(name, fields.len(), "fields", MAX_FIELDS);
            let fields = fields.iter().map(|&field| self.type_expr(field, &mut scope)).collect();
            self.names.data[id.0].constructors[index].fields = fields;
        }
    }

    /// Expands each after those that it mentions.
    fn expand_abbreviations(&mut self, all: &[(&'a Unit, &tree::Abbreviation)]) {
        let mentioned: Vec<Vec<usize>> = all.iter().map(|(unit, it)| self.abbreviations_in(it.body, unit)).collect();
        for members in Components::of(mentioned.iter().cloned()).members {
            let first = members[0];
            if members.len() > 1 || mentioned[first].contains(&first) {
                self.report(endless_abbreviation(members.iter().map(|&member| &all[member].1.name).collect()));
                continue;
            }
            let (unit, declaration) = all[first];
            self.unit = unit;
            let params = self.abbreviations[first].params.clone();
            let mut scope = self.type_scope(&declaration.name, &declaration.params, &params);
            self.abbreviations[first].body = self.type_expr(declaration.body, &mut scope);
        }
    }

    fn abbreviations_in(&self, root: TypeId, unit: &Unit) -> Vec<usize> {
        let (mut found, mut pending) = (vec![], vec![root]);
        while let Some(id) = pending.pop() {
            let kind = &self.tree[id].kind;
            if let TypeKind::Named(path, _) = kind
                && let Some(TypeName::Abbreviation(index)) = Self::find(path, &self.types, unit).map(|it| it.meaning)
            {
                found.push(index);
            }
            pending.extend(kind.children());
        }
        found
    }

    fn define_type(&mut self, name: &Ident, meaning: TypeName) {
        if !self.affords(self.meter.step(self.types.namesakes(&name.name) * self.units.len()), name.span) {
            return;
        }
        if let Some(TypeName::Data(earlier)) = self.types.find(&name.name, self.unit).map(|entry| entry.meaning) {
            self.names.records.replace(earlier, self.unit.file);
        }
        let outcome = self.types.define(name, meaning, false, self.unit, self.units);
        self.names.diagnostics.extend(outcome.err());
    }

    fn fresh_params(&mut self, params: &[Ident]) -> Vec<TypeVar> {
        params.iter().map(|_| self.fresh_variable()).collect()
    }

    fn limit_width(&mut self, owner: &Ident, width: usize, parts: &str, limit: usize) {
        if width > limit {
            let error = Diagnostic::error(format!("`{}` has too many {parts}", owner.name));
            self.report(error.label(owner.span, format!("it has {width}, and the limit is {limit}")));
        }
    }
}

fn endless_abbreviation(cycle: Vec<&Ident>) -> Diagnostic {
    let error = Diagnostic::error(format!("the abbreviation `{}` contains itself", cycle[0].name))
        .label(cycle[0].span, "writing this out would never end")
        .help("a recursive type is declared with `data`, which gives it constructors");
    cycle[1..].iter().fold(error, |error, other| error.label(other.span, "it goes through this one"))
}
