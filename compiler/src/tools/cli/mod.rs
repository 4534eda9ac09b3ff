//! The `soft` command. Each subcommand has a file that holds its options and what it does.

mod build;
mod call;
mod check;
mod console;
mod explain;
mod failure;
mod fmt;
mod input;
mod output_file;
mod over_budget;
mod profile;
mod repl;
mod run;
mod test;
mod trace;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use self::failure::Failure;
pub(super) use self::input::is_core;
use crate::report::{Diagnostic, ErrorKind};

/// Compiles a small functional language to the soft lambda-calculus, where every program runs in polynomial time.
#[derive(Parser)]
#[command(
    name = "soft",
    version,
    after_help = "\
Example:
  soft run sort.soft '[3, 1, 2]'

Exit status:
  0  done
  1  the program or an input was refused
  2  wrong usage
  3  a bound was broken or a clock ran out"
)]
enum Command {
    Check(check::Check),
    Build(build::Build),
    Run(run::Run),
    Explain(explain::Explain),
    Trace(trace::Trace),
    Profile(profile::Profile),
    Repl(repl::Repl),
    Fmt(fmt::Fmt),
    Test(test::Test),
    /// Serve an editor over the Language Server Protocol, on standard input and output
    #[command(after_help = "Example, as the command that an editor starts:\n  soft lsp")]
    Lsp {
        /// Changes nothing. Some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Changes nothing, since the server ends when its editor closes the connection
        #[arg(long = "clientProcessId", value_name = "PID", hide = true)]
        client_process_id: Option<u64>,
    },
    /// Print a script that completes soft's subcommands and options
    #[command(after_help = "Example:\n  soft completions bash > ~/.local/share/bash-completion/completions/soft")]
    Completions {
        /// The shell to write it for
        shell: Shell,
    },
}

/// Runs the `soft` command on the arguments of this process.
#[doc(hidden)]
pub fn command_line() -> ExitCode {
    let error = match Command::parse().execute() {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(failure) if failure.is_closed_pipe() => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => Diagnostic::error(format!("cannot write the output: {error}")).into(),
        Err(Failure::Error(error)) => error,
    };
    console::report(&error);
    if error.kind() == ErrorKind::Broken { ExitCode::from(3) } else { ExitCode::FAILURE }
}

impl Command {
    fn execute(self) -> Result<(), Failure> {
        match self {
            Command::Check(check) => check.execute(),
            Command::Build(build) => build.execute(),
            Command::Run(run) => run.execute(),
            Command::Explain(explain) => explain.execute(),
            Command::Trace(trace) => trace.execute(),
            Command::Profile(profile) => profile.execute(),
            Command::Repl(repl) => repl.execute(),
            Command::Test(test) => test.execute(),
            Command::Fmt(fmt) => fmt.execute(),
            Command::Lsp { .. } => Ok(crate::tools::lsp::serve()?),
            Command::Completions { shell } => {
                // The generator panics if it cannot write, so it never sees a pipe.
                let mut script = vec![];
                clap_complete::generate(shell, &mut Command::command(), "soft", &mut script);
                console::print(|out| out.write_all(&script))
            }
        }
    }
}
