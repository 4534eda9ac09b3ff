//! The files that are built in.

/// The name and the text of each. They are the first files of every program, and the prelude is the very first.
pub const LIBRARY: [(&str, &str); 8] = [
    ("prelude", include_str!("../../library/prelude.soft")),
    ("Option", include_str!("../../library/option.soft")),
    ("Result", include_str!("../../library/result.soft")),
    ("Map", include_str!("../../library/map.soft")),
    ("Set", include_str!("../../library/set.soft")),
    ("Text", include_str!("../../library/text.soft")),
    ("Decimal", include_str!("../../library/decimal.soft")),
    ("Json", include_str!("../../library/json.soft")),
];
