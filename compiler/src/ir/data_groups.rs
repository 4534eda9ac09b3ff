//! What follows from the graph of data declarations: which types are recursive, and which hold functions.

use super::{Components, DataId, DataType, Notation, Type};

#[derive(Clone, Debug)]
pub struct DataGroups {
    group_of: Vec<usize>,
    groups: Vec<Group>,
}

#[derive(Clone, Debug)]
struct Group {
    members: usize,
    recursive: bool,
    has_size: bool,
    holds_function: bool,
    holds_map: bool,
}

impl DataGroups {
    pub fn of(data: &[DataType]) -> DataGroups {
        let mentioned = data.iter().map(|data| data.all_fields().flat_map(Type::mentions).map(|id| id.0));
        let Components { members, component_of } = Components::of(mentioned);
        let mut known = DataGroups { group_of: component_of, groups: vec![] };
        for (index, members) in members.iter().enumerate() {
            let fields = || members.iter().flat_map(|&member| data[member].all_fields());
            let recursive = fields().flat_map(Type::mentions).any(|id| known.group_of[id.0] == index);
            let holds_map = members.iter().any(|&member| data[member].notation == Notation::Map);
            let (members, has_size, holds_function) = (members.len(), recursive, false);
            known.groups.push(Group { members, recursive, has_size, holds_function, holds_map });
            known.groups[index].holds_map |= fields().any(|field| known.holds_map(field));
            known.groups[index].has_size |= fields().any(|field| known.has_size(field));
            known.groups[index].holds_function = fields().any(|field| known.holds_function(field));
        }
        known
    }

    fn group(&self, id: DataId) -> &Group {
        &self.groups[self.group_of[id.0]]
    }

    pub fn together(&self, one: DataId, other: DataId) -> bool {
        self.group_of[one.0] == self.group_of[other.0]
    }

    pub fn is_recursive(&self, id: DataId) -> bool {
        self.group(id).recursive
    }

    pub fn is_mutual(&self, id: DataId) -> bool {
        self.group(id).members > 1
    }

    /// Whether its fields hold a function whatever its parameters are.
    pub fn declares_function(&self, id: DataId) -> bool {
        self.group(id).holds_function
    }

    pub fn holds_function(&self, ty: &Type) -> bool {
        ty.walk().any(Type::is_function) || ty.mentions().any(|id| self.declares_function(id))
    }

    /// Whether two of its values can be equal although their trees differ.
    pub fn holds_map(&self, ty: &Type) -> bool {
        ty.mentions().any(|id| self.group(id).holds_map)
    }

    /// Whether it mentions a recursive type, so that its values can be of any size.
    pub fn has_size(&self, ty: &Type) -> bool {
        ty.mentions().any(|id| self.group(id).has_size)
    }
}
