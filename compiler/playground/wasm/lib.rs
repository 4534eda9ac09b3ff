//! The exports of the WebAssembly module. The page writes a question into one buffer, and reads the reply from it.

#![allow(unsafe_code, reason = "an export needs `no_mangle`; there is no unsafe block")]

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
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

/// Replaces the question in the buffer by its reply, and gives the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let question = BUFFER.take();
    let reply = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&String::from_utf8_lossy(&question)));
    let length = reply.len();
    BUFFER.set(reply.into_bytes());
    length
}
