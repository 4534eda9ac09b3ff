//! Snapshot tests. Each snapshot shows its source above its output, so that it can be reviewed alone.

use crate::report::{Sources, render};
use crate::{Program, front};

/// A test for each source, whose snapshot is what `$output` makes of it.
macro_rules! snapshots {
    ($output:path => $($name:ident: $source:expr,)*) => {$(
        #[test]
        fn $name() {
            let source: &str = &$source;
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(format!("{}\n\n-----\n\n{}", $crate::testing::snapshots::shortened(source), $output(source)));
            });
        }
    )*};
}
pub(crate) use snapshots;

/// The errors and warnings of a source that has some.
pub fn diagnostics(source: &str) -> String {
    let text = match Program::compile(source) {
        Ok(program) => render(&program.checked.warnings, &program.sources, false),
        Err(error) => error.render(false),
    };
    assert!(!text.is_empty(), "it was accepted without a word");
    text
}

/// The same, from the front end alone.
pub fn front_diagnostics(source: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add_without_imports("source", source);
    let diagnostics = front::check(&mut sources, file).map_or_else(|errors| errors, |checked| checked.warnings);
    assert!(!diagnostics.is_empty(), "it was accepted without a word");
    render(&diagnostics, &sources, false)
}

/// Sources that test a limit are too long to show whole.
pub fn shortened(source: &str) -> String {
    const MOST: usize = 1_000;
    source.chars().take(MOST).chain(source.chars().nth(MOST).map(|_| '…')).collect()
}
