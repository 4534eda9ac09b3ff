//! Checks that recursive data types are regular trees: they keep their parameters, and stay out of functions.

use rustc_hash::FxHashSet;
use soft_runtime::deep;

use crate::ir::{Components, Constructor, DataId, DataType, Type};
use crate::report::Diagnostic;

struct Checker<'a> {
    data: &'a [DataType],
    component_of: Vec<usize>,
    /// For a recursive group, the places of the parameters that its fields put inside a function type.
    in_functions: FxHashSet<(usize, usize)>,
}

enum Fault {
    InFunction(DataId),
    OtherParameters(DataId),
}

/// At most one error for each recursive group.
pub fn check(data: &[DataType]) -> Vec<Diagnostic> {
    let mentioned = data.iter().map(|data| data.all_fields().flat_map(Type::mentions).map(|id| id.0));
    let Components { members, component_of } = Components::of(mentioned);
    let mut checker = Checker { data, component_of, in_functions: FxHashSet::default() };
    members.iter().filter_map(|group| group.iter().try_for_each(|&id| checker.declaration(DataId(id))).err()).collect()
}

impl Checker<'_> {
    fn declaration(&mut self, id: DataId) -> Result<(), Diagnostic> {
        for constructor in &self.data[id.0].constructors {
            let outcome = constructor.fields.iter().try_for_each(|field| self.field(field, id, false));
            outcome.map_err(|fault| self.describe(fault, &self.data[id.0], constructor))?;
        }
        Ok(())
    }

    fn field(&mut self, ty: &Type, owner: DataId, in_function: bool) -> Result<(), Fault> {
        let (group, params) = (self.component_of[owner.0], &self.data[owner.0].params);
        match ty {
            Type::Var(var) if in_function => {
                self.in_functions.extend(params.iter().position(|param| param == var).map(|place| (group, place)));
                Ok(())
            }
            Type::Data(id, _) if self.component_of[id.0] == group && in_function => Err(Fault::InFunction(*id)),
            Type::Data(id, args) if self.component_of[id.0] == group => {
                let unchanged = args.iter().cloned().eq(params.iter().copied().map(Type::Var));
                if unchanged { Ok(()) } else { Err(Fault::OtherParameters(*id)) }
            }
            _ => ty.parts().iter().enumerate().try_for_each(|(place, part)| {
                let enters_function = match ty {
                    Type::Data(id, _) => self.in_functions.contains(&(self.component_of[id.0], place)),
                    _ => matches!(ty, Type::Function(_)),
                };
                deep(|| self.field(part, owner, in_function || enters_function))
            }),
        }
    }

    fn describe(&self, fault: Fault, owner: &DataType, constructor: &Constructor) -> Diagnostic {
        let name = &owner.name;
        match fault {
            Fault::InFunction(id) => Diagnostic::error(format!("`{name}` holds a function of itself"))
                .label(constructor.span, format!("a field of this has `{}` inside a function type", self.data[id.0].name))
                .note("such a value can loop, or be endless, without any recursive definition, so nothing bounds its cost")
                .help("store data that says what to do, and write a function that does it"),
            Fault::OtherParameters(id) => Diagnostic::error(format!("the recursion of `{name}` changes its parameters"))
                .label(constructor.span, format!("a field of this gives `{}` other arguments", self.data[id.0].name))
                .note("each level of such a value has a type of its own, so no one loop can copy or compare it")
                .help("types that are recursive together must take the same parameters, and pass them on in the same order"),
        }
    }
}
