//! The error for an entry that a file does not define.

use std::path::Path;

use crate::report::Diagnostic;

/// The error for a file that defines `names`, none of which is the `wanted` entry.
pub(super) fn missing<'a>(path: &Path, wanted: &str, names: impl Iterator<Item = &'a str>) -> Diagnostic {
    let path = path.display();
    let Some(nearest) = names.min_by_key(|name| strsim::damerau_levenshtein(name, wanted)) else {
        return Diagnostic::error(format!("`{path}` is empty of definitions, so it has no `{wanted}`"))
            .help(format!("start with `def {wanted} = …`"));
    };
    Diagnostic::error(format!("`{path}` does not define `{wanted}`"))
        .help(format!("add `def {wanted} = …`, or choose another definition, such as `{nearest}`"))
}
