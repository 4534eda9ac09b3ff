//! Distinct names for definitions and abbreviations.

use rustc_hash::FxHashMap;

/// The names in use, each with how many others were made from it.
#[derive(Default)]
pub struct Names(FxHashMap<String, usize>);

impl Names {
    pub fn without<const N: usize>(reserved: [&str; N]) -> Names {
        Names(reserved.into_iter().map(|name| (name.to_owned(), 0)).collect())
    }

    /// `hint` if it is free, or else `hint'`, `hint'2` and so on.
    pub fn fresh(&mut self, hint: &str) -> String {
        // A Soft name may hold these letters, which are binders in core text, and a module's dot.
        let stem = hint.replace('λ', "lambda").replace('μ', "mu").replace('.', "_");
        let mut name = stem.clone();
        while self.0.contains_key(&name) {
            let made = self.0.entry(stem.clone()).or_default();
            *made += 1;
            name = if *made == 1 { format!("{stem}'") } else { format!("{stem}'{made}") };
        }
        self.0.insert(name.clone(), 0);
        name
    }
}
