//! Ctrl-C, where the line editor does not see it: during a run, and while a pipe is silent.

use std::sync::atomic::{AtomicBool, Ordering};

/// What a shell reports for a process that Ctrl-C ended.
const STATUS: i32 = 130;

static PRESSED: AtomicBool = AtomicBool::new(false);
static IS_FATAL: AtomicBool = AtomicBool::new(false);

pub fn listen() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(|| {
        if IS_FATAL.load(Ordering::SeqCst) {
            std::process::exit(STATUS);
        }
        PRESSED.store(true, Ordering::SeqCst);
    })
}

pub fn forget() {
    PRESSED.store(false, Ordering::SeqCst);
}

pub fn is_pressed() -> bool {
    PRESSED.load(Ordering::SeqCst)
}

/// Ctrl-C ends the process during `wait`.
pub fn fatal_during<T>(wait: impl FnOnce() -> T) -> T {
    IS_FATAL.store(true, Ordering::SeqCst);
    let result = wait();
    IS_FATAL.store(false, Ordering::SeqCst);
    result
}
