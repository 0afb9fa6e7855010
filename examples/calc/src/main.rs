//! A calculator with a prompt. An expression that is not finished goes on in the next line.

mod calculator;

use calculator::Calculator;
use std::io::{self, IsTerminal, Write};

fn main() -> io::Result<()> {
    let (mut calculator, mut pending) = (Calculator::default(), String::new());
    loop {
        if io::stdin().is_terminal() {
            eprint!("{} ", if pending.is_empty() { '>' } else { '|' });
        }
        let has_ended = io::stdin().read_line(&mut pending)? == 0;
        match calculator.enter(pending.trim_end()) {
            _ if pending.trim().is_empty() => {}
            Ok(value) => writeln!(io::stdout(), "{value}")?,
            Err(error) if error.is_incomplete() && !has_ended => continue,
            Err(error) => eprintln!("{}", error.display()),
        }
        if has_ended {
            return Ok(());
        }
        pending.clear();
    }
}
