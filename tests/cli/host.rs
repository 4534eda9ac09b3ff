//! A host that limits its processes gets a value or a clear error, and never a crash.

use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Folder, Output};

/// Builds a list of `n²` elements.
const SQUARE: &str =
    "def main (n : Nat) = let xs = range 0 n in length (concat (map (fun x -> map (fun y -> x + y) xs) xs))";

/// Forbids this process and its children to make memory executable, as systemd's `MemoryDenyWriteExecute` does.
#[allow(unsafe_code, reason = "the standard library has no `prctl`")]
fn without_executable_memory(command: &mut Command) -> &mut Command {
    use std::ffi::{c_int, c_ulong};
    unsafe extern "C" {
        fn prctl(option: c_int, ...) -> c_int;
    }
    const SET_MDWE: c_int = 65;
    const REFUSE_EXEC_GAIN: c_ulong = 1;
    const UNUSED: c_ulong = 0;
    // SAFETY: It makes one system call, which takes no pointer.
    let refuse = || match unsafe { prctl(SET_MDWE, REFUSE_EXEC_GAIN, UNUSED, UNUSED, UNUSED) } {
        0 => Ok(()),
        _ => Err(std::io::Error::last_os_error()),
    };
    // SAFETY: That neither allocates nor locks.
    unsafe { command.pre_exec(refuse) }
}

#[test]
fn the_interpreter_goes_on_where_executable_memory_is_refused() {
    let folder = Folder::with("main.soft", SQUARE);
    match without_executable_memory(&mut folder.command(&["run", "main.soft", "100", "--engine", "native"])).output() {
        Ok(output) => Output::from(output).prints("10000"),
        // Linux has had the option since 6.3.
        Err(error) => assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput),
    }
}

#[test]
fn a_limit_on_address_space_is_named_by_every_engine() {
    let folder = Folder::with("main.soft", SQUARE);
    let run = |arguments: &str| {
        let script = format!("ulimit -v 250000; exec \"$0\" run main.soft --max-memory 8G {arguments}");
        let mut shell = Command::new("sh");
        Output::from(
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_soft")]).current_dir(folder.path("")).output().unwrap(),
        )
    };
    for engine in ["fast", "interpreter", "native", "direct"] {
        run(&format!("100 --engine {engine}")).prints("10000");
        run(&format!("10000 --engine {engine}")).refuses("ulimit -v");
    }
}
