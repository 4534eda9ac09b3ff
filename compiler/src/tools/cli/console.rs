//! Standard output and standard error. Nothing here panics when a pipe is closed.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::Failure;
use crate::report::{Diagnostic, Error, Sources, render};

const CLEAR_LINE: &str = "\r\x1b[K";

/// Writes to standard output, and flushes it.
pub fn print(write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    Ok(write(&mut out).and_then(|()| out.flush())?)
}

pub fn print_line(line: impl Display) -> Result<(), Failure> {
    print(|out| writeln!(out, "{line}"))
}

/// Prints part of a verdict. The exit status must give that verdict even if nobody reads to the end.
pub fn print_verdict(text: impl Display) -> Result<(), Failure> {
    print_line(text).or_else(|failure| if failure.is_closed_pipe() { Ok(()) } else { Err(failure) })
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn remark(text: impl Display) {
    io::stderr().write_all(text.to_string().as_bytes()).ok();
}

pub fn report(error: &Error) {
    remark(error.render(has_colour(&io::stderr())));
}

pub fn warn(warnings: &[Diagnostic], sources: &Sources) {
    if !warnings.is_empty() {
        remark(render(warnings, sources, has_colour(&io::stderr())));
    }
}

/// Follows the terminal, `NO_COLOR` and `CLICOLOR_FORCE`, as the help text does.
pub fn has_colour(stream: &impl anstream::stream::RawStream) -> bool {
    anstream::AutoStream::choice(stream) != anstream::ColorChoice::Never
}

/// Shows on a terminal how far a long run has come, and wipes that away when it is dropped.
pub struct Progress {
    started: Instant,
    /// When to draw next, if standard error is a terminal.
    due: Option<Duration>,
    drawn: bool,
}

impl Progress {
    const DELAY: Duration = Duration::from_secs(1);
    const INTERVAL: Duration = Duration::from_millis(100);

    pub fn start() -> Progress {
        Progress { started: Instant::now(), due: io::stderr().is_terminal().then_some(Self::DELAY), drawn: false }
    }

    pub fn show(&mut self, steps: u64) -> ControlFlow<()> {
        let elapsed = self.started.elapsed();
        if self.due.is_some_and(|due| elapsed >= due) {
            remark(format_args!("{CLEAR_LINE}running: {steps} steps in {:.1} s", elapsed.as_secs_f64()));
            (self.due, self.drawn) = (Some(elapsed + Self::INTERVAL), true);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.drawn {
            remark(CLEAR_LINE);
        }
    }
}
