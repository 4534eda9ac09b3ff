//! Which attributes there are, and what each may stand before.

/// What attributes stand before.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Definition,
    LocalFunction,
    LocalValue,
    Record,
    /// A `data` with constructors.
    Sum,
    Field,
    Constructor,
    OtherItem,
}

pub struct Known {
    pub name: &'static str,
    pub example: &'static str,
    summary: &'static str,
    pub sites: &'static [Site],
}

const FUNCTIONS: &[Site] = &[Site::Definition, Site::LocalFunction];

pub const ATTRIBUTES: &[Known] = &[
    Known {
        name: "cost",
        example: "@cost(100 * length xs + 1000)",
        summary: "@cost(limit): what one call costs, with all that it calls, at most",
        sites: FUNCTIONS,
    },
    Known {
        name: "calls",
        example: "@calls(length xs + 1)",
        summary: "@calls(limit): how often a recursion calls this function, at most",
        sites: FUNCTIONS,
    },
    Known {
        name: "size",
        example: "@size(length xs)",
        summary: "@size(limit): how many recursive constructors the result has, at most",
        sites: FUNCTIONS,
    },
    Known {
        name: "degree",
        example: "@degree(1)",
        summary: "@degree(D): refuse this definition if its cost has a higher degree",
        sites: &[Site::Definition],
    },
    Known {
        name: "max",
        example: "@max(items = 50, chars = 100, total = 20_000)",
        summary: "@max(items, chars, total): refuse an argument with a longer collection or string, or a larger size",
        sites: &[Site::Definition, Site::Record, Site::Sum, Site::Field],
    },
    Known {
        name: "test",
        example: "@test",
        summary: "@test: `soft test` checks that this is true",
        sites: &[Site::Definition],
    },
    Known {
        name: "private",
        example: "@private",
        summary: "@private: only this file may use it",
        sites: &[Site::Definition, Site::Record, Site::Sum],
    },
    Known {
        name: "checked",
        example: "@checked",
        summary: "@checked: `Int` arithmetic that would wrap or divide by zero ends the run",
        sites: &[Site::Definition],
    },
    Known {
        name: "rename",
        example: "@rename(\"content-type\")",
        summary: "@rename(name): what JSON calls this field or constructor",
        sites: &[Site::Field, Site::Constructor],
    },
    Known {
        name: "flatten",
        example: "@flatten",
        summary: "@flatten: this map keeps the keys that the record does not declare",
        sites: &[Site::Field],
    },
    Known {
        name: "skip_none",
        example: "@skip_none",
        summary: "@skip_none: JSON leaves out a field that is `None`",
        sites: &[Site::Record, Site::Sum],
    },
    Known {
        name: "untagged",
        example: "@untagged",
        summary: "@untagged: JSON is read as the first constructor that fits",
        sites: &[Site::Sum],
    },
    Known {
        name: "tag",
        example: "@tag(\"type\")",
        summary: "@tag(key): JSON has the constructor's name under this key",
        sites: &[Site::Sum],
    },
];

/// The name of each attribute, and what it says.
pub fn known_attributes() -> impl Iterator<Item = (&'static str, &'static str)> {
    ATTRIBUTES.iter().map(|known| (known.name, known.summary))
}

impl Site {
    pub fn description(self) -> &'static str {
        match self {
            Site::Definition => "a `def`",
            Site::LocalFunction => "a local function",
            Site::LocalValue => "a `let` without parameters",
            Site::Record => "a record",
            Site::Sum => "a `data` with constructors",
            Site::Field => "a field",
            Site::Constructor => "a constructor",
            Site::OtherItem => "another kind of item",
        }
    }
}
