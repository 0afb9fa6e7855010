//! The calculator, as typed at.

use std::io::Write;
use std::process::{Command, Stdio};

/// The answers, and the first line of each error.
fn converse(typed: &str) -> [Vec<String>; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calc-example"));
    let mut calculator = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    calculator.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
    let output = calculator.wait_with_output().unwrap();
    let [answers, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let errors = errors.lines().filter_map(|line| line.strip_prefix("error: "));
    [answers.lines().map(String::from).collect(), errors.map(String::from).collect()]
}

#[test]
fn operators_bind_as_in_mathematics() {
    assert_eq!(
        converse("1 + 2 * 3\n8 - 4 - 2\n2 ^ 3 ^ 2\n-2 ^ 2\n2 ^ -1\n(1 + 2) / 4")[0],
        ["7", "2", "512", "-4", "0.5", "0.75"]
    );
}

#[test]
fn variables_last_and_lines_go_on() {
    assert_eq!(converse("π = 3.5\n\nπ *\r\n(1 +\n\n1)\n"), [vec!["3.5", "7"], vec![]]);
}

#[test]
fn a_line_with_an_error_has_no_effect() {
    let [answers, errors] = converse("x = 1 )\nx\n1 / (2 - 2)\n5\n1 +");
    assert_eq!(answers, ["5"]);
    assert_eq!(errors[1..3], ["`x` has no value", "division by zero"]);
    assert!(errors.len() == 4 && errors[3].ends_with("found end of input"), "{errors:?}");
}

#[test]
fn long_and_deep_lines_need_no_stack() {
    let (chain, nest) = ("1 + ".repeat(100_000), "(".repeat(100_000) + "2" + &")".repeat(100_000));
    assert_eq!(converse(&(chain + &nest))[0], ["100002"]);
}
