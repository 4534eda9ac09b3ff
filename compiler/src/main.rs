//! The `soft` command.

fn main() -> std::process::ExitCode {
    soft::command_line()
}
