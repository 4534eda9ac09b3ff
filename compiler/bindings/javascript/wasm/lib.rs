//! The exports of the WebAssembly module. The caller writes a question into one buffer, and reads the reply from it.

#![allow(unsafe_code, reason = "an export needs `no_mangle`; there is no unsafe block")]

mod library;
mod replies;

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static LIBRARY: RefCell<library::Library> = RefCell::default();
    static PLAYGROUND: RefCell<soft::Playground> = RefCell::default();
}

/// Makes the buffer `length` bytes long, keeping what it holds, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Answers a question of the package's `Program` or `Entry`.
#[unsafe(no_mangle)]
pub extern "C" fn library() -> usize {
    exchange(|question| LIBRARY.with_borrow_mut(|library| library.answer(question)))
}

/// Answers a question of the playground's page.
#[unsafe(no_mangle)]
pub extern "C" fn playground() -> usize {
    exchange(|question| PLAYGROUND.with_borrow_mut(|playground| playground.answer(question)))
}

/// Replaces the question in the buffer by its reply, and gives the length of that.
fn exchange(answer: impl FnOnce(&str) -> String) -> usize {
    let reply = answer(&String::from_utf8_lossy(&BUFFER.take()));
    let length = reply.len();
    BUFFER.set(reply.into_bytes());
    length
}
