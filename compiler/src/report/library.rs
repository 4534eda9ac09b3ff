//! The files that are built in.

/// The name and the text of each. They are the first files of every program, and the prelude is the very first.
pub const LIBRARY: [(&str, &str); 17] = [
    ("prelude", include_str!("../../library/prelude.soft")),
    ("Option", include_str!("../../library/option.soft")),
    ("Result", include_str!("../../library/result.soft")),
    ("Map", include_str!("../../library/map.soft")),
    ("Set", include_str!("../../library/set.soft")),
    ("Text", include_str!("../../library/text.soft")),
    ("Decimal", include_str!("../../library/decimal.soft")),
    ("Json", include_str!("../../library/json.soft")),
    ("Graph", include_str!("../../library/graph.soft")),
    ("Time", include_str!("../../library/time.soft")),
    ("Net", include_str!("../../library/net.soft")),
    ("Regex", include_str!("../../library/regex.soft")),
    ("regex/class.soft", include_str!("../../library/regex/class.soft")),
    ("regex/machine.soft", include_str!("../../library/regex/machine.soft")),
    ("regex/syntax.soft", include_str!("../../library/regex/syntax.soft")),
    ("regex/table.soft", include_str!("../../library/regex/table.soft")),
    ("regex/tree.soft", include_str!("../../library/regex/tree.soft")),
];

/// The names of the modules. The other files are the prelude, and the parts that a module imports by their paths.
pub fn library_modules() -> impl Iterator<Item = &'static str> {
    LIBRARY.into_iter().map(|(name, _)| name).filter(|name| name.starts_with(char::is_uppercase))
}
