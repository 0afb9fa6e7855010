//! Runs the program on standard input: `cargo run -p pylike-example < examples/pylike/sample.pylike`.

use std::io;
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let outcome = pylike_example::run(&io::read_to_string(io::stdin())?, &mut |line| println!("{line}"));
    Ok(outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS))
}
