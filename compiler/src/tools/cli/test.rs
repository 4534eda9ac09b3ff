//! `soft test`.

use super::input::{File, Loaded};
use super::{Failure, console};
use crate::program::Limits;
use crate::report::{Diagnostic, counted, harmless};
use crate::tools::testing::{self, Counterexample, Settings, Verdict};

/// Run the definitions that are marked `@test`
///
/// One that has parameters is a property: it is tried on seeded values, and a counterexample is shrunk.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  soft test sort.soft\n  soft test sort.soft --only sorted --cases 10000 --seed 7")]
pub struct Test {
    #[command(flatten)]
    file: File,
    /// Run only the tests whose names contain TEXT
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// How many sets of arguments a property is tried on
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The seed of those arguments
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Fail a case whose cost passes N
    #[arg(long, value_name = "N", default_value_t = 1_000_000_000)]
    fuel: u64,
}

impl Test {
    pub fn execute(self) -> Result<(), Failure> {
        let Loaded::Source(program) = self.file.load_and_warn()? else {
            return Err(Diagnostic::error("a core file has no tests")
                .help("test the source that it was built from")
                .into());
        };
        let settings =
            Settings { seed: self.seed, cases: self.cases as usize, limits: Limits::default().fuel(self.fuel) };
        let tests = program.checked.definitions.iter().filter(|it| it.is_test && it.name.contains(&self.only));
        let (mut passed, mut failed) = (0, 0);
        for test in tests {
            match testing::run(&program, test, &settings) {
                Verdict::Passed(cases) => {
                    passed += 1;
                    let cases = if cases > 1 { format!(" ({})", counted(cases, "case")) } else { String::new() };
                    console::print_verdict(format_args!("ok      {}{cases}", test.name))?;
                }
                Verdict::Failed(counterexample) => {
                    failed += 1;
                    let (path, (place, _)) =
                        (program.sources.path(test.span.file), program.sources.positions(test.span));
                    let path = path.to_string_lossy();
                    let (path, details) = (harmless(&path), details(&counterexample));
                    console::print_verdict(format_args!("FAILED  {} ({path}:{}){details}", test.name, place.line))?;
                }
            }
        }
        if passed + failed == 0 {
            let path = self.file.path.display();
            let error = match &*self.only {
                "" => Diagnostic::error(format!("`{path}` has no tests"))
                    .help("put `@test` before a `def` of type `Bool`"),
                only => Diagnostic::error(format!("`{path}` has no test whose name contains `{only}`")),
            };
            return Err(error.into());
        }
        console::print_verdict(format_args!("{passed} passed, {failed} failed"))?;
        if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
    }
}

/// Each line is indented, and starts with its line break.
fn details(Counterexample { arguments, error, sides }: &Counterexample) -> String {
    let mut lines: Vec<_> = arguments.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if let Some([left, right]) = sides {
        lines.extend([format!("left of ==:  {left}"), format!("right of ==: {right}")]);
    }
    if let Some(error) = error {
        lines.extend(error.render(false).trim_end().lines().map(str::to_owned));
    }
    lines.iter().flat_map(|line| ["\n  ", line]).collect()
}
