//! The source parser and the pipeline behind it. A line `-- run: A ; B => …` also goes through the reader of values.

#![no_main]

use libfuzzer_sys::fuzz_target;
use soft::{Error, ErrorKind, Limits, Program, Value};

fuzz_target!(|source: &str| {
    if let Err(error) = compile_and_run(source) {
        // Drawing the message is part of what is tested.
        let message = error.to_string();
        assert_ne!(error.kind(), ErrorKind::Broken, "{message}");
    }
});

fn compile_and_run(source: &str) -> Result<(), Error> {
    let program = Program::compile_within(source, &Limits::default().max_compile_work(200_000))?;
    let header = source.lines().find_map(|line| line.strip_prefix("-- run: ")?.split(" => ").next());
    let arguments =
        header.iter().flat_map(|all| all.split(" ; ")).map(str::parse).collect::<Result<Vec<Value>, _>>()?;
    let limits = Limits::default().fuel(1_000_000).max_memory(64 << 20);
    let printed = program.run("main", &arguments, &limits)?.value.to_string();
    assert!(printed.parse::<Value>().is_ok(), "{printed}");
    Ok(())
}
