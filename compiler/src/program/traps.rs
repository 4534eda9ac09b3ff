//! Tells which declaration a run has broken.

use soft_runtime::{Breach, DefId, RunError};

use crate::ir::{Claim, Declaration, Written};
use crate::report::{Diagnostic, Error, ErrorKind, Sources, harmless};

/// The core definitions that can end a run, each with the declaration that it stands for.
pub type Traps = [(DefId, Declaration)];

/// Says where each declaration is in a way that needs no source. A file's folder is left out, as a built file may travel.
pub fn describe_places(traps: &mut Traps, sources: &Sources) {
    for (_, Declaration { written, .. }) in traps {
        if let Written::At(span) = *written {
            let (path, (start, _)) = (sources.path(span.file), sources.positions(span));
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            *written = Written::Described(format!("{}:{}:{}", harmless(&file), start.line, start.column));
        }
    }
}

/// The error in the terms of the source, if a declaration accounts for it. In a file of pure terms, which is evaluated
/// by name, any trap may be the `stuck` that was met.
pub fn explain(error: RunError, traps: &Traps, has_pure_terms: bool) -> Error {
    let find = |definition| traps.iter().filter(move |(trap, _)| *trap == definition).map(|(_, it)| it).collect();
    let (suspects, limit, breach): (Vec<&Declaration>, _, _) = match error {
        RunError::LimitBroken { definition, limit, breach } => (find(definition), Some(limit), breach),
        RunError::Trapped { definition, .. } => (find(definition), None, Breach::Trap),
        RunError::ClockRanOut if has_pure_terms => (traps.iter().map(|(_, it)| it).collect(), None, Breach::Trap),
        _ => return error.into(),
    };
    let Some(message) =
        suspects.iter().map(|it| accusation(it, breach)).reduce(|one, other| format!("{one}, or {other}"))
    else {
        return error.into();
    };
    let places =
        suspects.iter().filter_map(|it| if let Written::Described(at) = &it.written { Some(&**at) } else { None });
    let places = places.collect::<Vec<_>>().join(", or ");
    let facts = [
        (!places.is_empty()).then(|| format!("it is declared at {places}")),
        limit.map(|limit| format!("its limit on this run was {limit}")),
    ];
    let mut diagnostic = Diagnostic::error(message);
    if let Some(facts) = facts.into_iter().flatten().reduce(|one, other| format!("{one}, and {other}")) {
        diagnostic = diagnostic.note(facts);
    }
    if matches!(breach, Breach::Clock | Breach::Result) {
        diagnostic =
            diagnostic.help("a value that is used twice counts twice, so raise the limit to cover its whole size");
    } else if suspects.iter().any(|it| it.claim.is_limit()) {
        diagnostic = diagnostic.help("raise the declared limit, or mend the definition");
    }
    Error::of_kind(ErrorKind::FalseDeclaration, diagnostic)
}

fn accusation(Declaration { definition, claim, .. }: &Declaration, breach: Breach) -> String {
    match (claim, breach) {
        (Claim::Cost, Breach::Clock) => format!("the data in `{definition}` grew larger than its `@cost` allows"),
        (Claim::Cost, Breach::Result) => format!("the result of `{definition}` is larger than its `@cost` allows"),
        (Claim::Cost, _) => format!("`{definition}` cost more than its `@cost` allows"),
        (Claim::Calls, _) => format!("`{definition}` was called more often than its `@calls` allows"),
        (Claim::Size, _) => format!("the result of `{definition}` is larger than its `@size` allows"),
        (Claim::Overflow, _) => format!("an `Int` overflowed in `{definition}`, which is `@checked`"),
        (Claim::DivisionByZero, _) => format!("an `Int` was divided by zero in `{definition}`, which is `@checked`"),
        (Claim::DecimalOverflow, _) => "a `Decimal` overflowed".to_owned(),
        (Claim::DecimalDivisionByZero, _) => "a `Decimal` was divided by zero".to_owned(),
    }
}
