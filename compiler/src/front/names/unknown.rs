//! The error for a name that means nothing, with a guess at what was meant.

use super::Resolver;
use super::namespace::Namespace;
use crate::front::syntax::Name;
use crate::front::syntax::tree::Ident;
use crate::report::{Diagnostic, Meter, Span};

/// After this many errors no more guesses are made, since each compares a name with all the others.
const MAX_GUESSES: usize = 50;
/// Longer names are not compared, since that takes quadratic time.
const LONGEST_COMPARED: usize = 64;

/// Names from other languages, and what Soft has for them.
const FOREIGN: [(&[&str], &str); 24] = [
    (&["True", "False"], "the Booleans are `true` and `false`, in lower case"),
    (&["Nothing", "Just", "Maybe", "null"], "a value that may be missing is an `Option`: `None` or `Some x`"),
    (&["Nil", "Cons", "nil"], "a list is `[]` or `x :: xs`"),
    (&["Zero", "Succ", "Suc"], "a `Nat` is `Z` or `S n`, or a literal such as `3n`"),
    (&["Integer"], "the type of integers is `Int`"),
    (&["Float", "Double"], "the type of numbers such as `7.25` is `Decimal`"),
    (&["Boolean"], "the type of `true` and `false` is `Bool`"),
    (&["Unit"], "the type with one value is `()`"),
    (&["Str", "Text"], "the type of text is `String`"),
    (&["Either", "Left", "Right", "Error"], "a value or an error is a `Result`: `Ok x` or `Err e`"),
    (&["Dict", "HashMap"], "the type of maps is `Map key value`"),
    (&["and"], "\"and\" is written `&&`"),
    (&["or"], "\"or\" is written `||`"),
    (&["mod", "rem"], "the remainder is written `a % b`"),
    (&["div"], "the quotient is written `a / b`"),
    (&["len"], "the length of a list is `length xs`, an `Int`, or `count xs`, a `Nat`"),
    (&["rev"], "a list is reversed by `reverse`"),
    (&["fold_left", "fold_right", "reduce"], "use `foldl` or `foldr`, or a `for` or a `fold`"),
    (
        &["show", "string_of_int", "to_string", "str"],
        "an `Int` is turned into a `String` by `show_int`, or by `\"\\(n)\"`",
    ),
    (&["return"], "there is no `return`: a function's body is its result"),
    (&["print", "println", "putStrLn"], "there is no output but the result of `main`"),
    (
        &["error", "failwith", "undefined", "raise"],
        "every function gives a result; return an `Option` where there is none",
    ),
    (&["otherwise"], "an arm without a guard is always taken, as in `| _ -> …`"),
    (&["deriving"], "every type without functions in it can be compared and printed as it is"),
];

pub fn foreign(name: &str) -> Option<&'static str> {
    FOREIGN.iter().find(|(names, _)| names.contains(&name)).map(|&(_, help)| help)
}

impl Resolver<'_> {
    /// `kind` says what was looked for, in `namespace` and among `locals`.
    pub(super) fn unknown<Meaning>(
        &self,
        kind: &str,
        ident @ Ident { name, span }: &Ident,
        namespace: &Namespace<Meaning>,
        locals: &mut dyn Iterator<Item = &Name>,
    ) -> Diagnostic {
        let error =
            Diagnostic::error(format!("unknown {kind} `{name}`")).label(*span, "nothing in scope has this name");
        if self.meter.step(self.unit.modules.len()).is_err() {
            return error;
        }
        if let Some(module) = self.module_with(name, namespace) {
            let meant = format!("{module}.{name}");
            return error.help(format!("did you mean `{meant}`?")).fix(format!("Change to `{meant}`"), *span, meant);
        }
        match namespace.anywhere(name).filter(|entry| !entry.span.in_prelude()) {
            Some(entry) if entry.is_private => return private(ident, entry.span),
            Some(entry) => return error.label(entry.span, "this is in a file that is not imported there"),
            None => {}
        }
        if let Some(help) = foreign(name) {
            return error.help(help);
        }
        let visible = namespace.visible(self.unit).map(|(name, _)| name);
        match self.guess(name, visible.chain(locals.map(|name| -> &Name { name }))) {
            Some(meant) => {
                error.help(format!("did you mean `{meant}`?")).fix(format!("Change to `{meant}`"), *span, &**meant)
            }
            None => error,
        }
    }

    pub(super) fn guess<'n>(&self, name: &str, candidates: impl Iterator<Item = &'n Name>) -> Option<&'n Name> {
        (self.names.diagnostics.len() < MAX_GUESSES).then(|| nearest(name, candidates, self.meter))?
    }
}

pub fn private(Ident { name, span }: &Ident, defined: Span) -> Diagnostic {
    Diagnostic::error(format!("`{name}` is private"))
        .label(*span, "used here")
        .label(defined, "`@private` keeps this in its own file")
}

/// The candidate that takes the fewest edits to reach, if a slip of the fingers explains them.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a Name>, meter: &Meter) -> Option<&'a Name> {
    let length = name.chars().count();
    let (allowed, folded) = ((length + 1) / 3, name.to_lowercase());
    let comparable =
        |candidate: &&Name| length <= LONGEST_COMPARED && candidate.chars().count().abs_diff(length) <= allowed;
    let candidates =
        candidates.take_while(|candidate| meter.step(2 + candidate.len() / 256).is_ok()).filter(comparable);
    let scored = candidates.take_while(|_| meter.step(8 + length * length).is_ok()).map(|candidate| {
        (strsim::osa_distance(&folded, &candidate.to_lowercase()), strsim::osa_distance(name, candidate), candidate)
    });
    scored.filter(|&(distance, ..)| distance <= allowed).min().map(|(.., candidate)| candidate)
}
