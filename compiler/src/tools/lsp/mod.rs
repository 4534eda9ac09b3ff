//! The language server. It puts the answers of [`ide`](super::ide) into the Language Server Protocol 3.17.

mod answers;
mod capabilities;
mod places;
mod server;
#[cfg(test)]
mod tests;
mod uri;
mod wire;
mod workspace;

use std::sync::mpsc;
use std::{io, thread};

use self::server::{Ending, Server};
use crate::report::Diagnostic;

/// Serves an editor on standard input and output, until it says to exit.
pub fn serve() -> Result<(), Diagnostic> {
    // Reading goes on during an analysis, so that the server then sees all that has come since.
    let (sender, messages) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| wire::read(&mut input).ok()?).try_for_each(|message| sender.send(message))
    });
    match Server::new(messages, io::stdout().lock()).run() {
        Ok(Ending::AfterShutdown) => Ok(()),
        Ok(Ending::Abrupt) => Err(Diagnostic::error("the editor left without a `shutdown` request")),
        Err(error) => Err(Diagnostic::error(format!("the connection to the editor failed: {error}"))),
    }
}
