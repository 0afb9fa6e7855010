//! `taulc parse --trace` and `--watch`.

use crate::common::{Folder, LIST};
use std::fs;

fn trace(rules: &str, input: &str) -> Vec<String> {
    let folder = Folder::new().with("g.taul", format!("ID : [a-z]+ ; skip SPACE : ' ' ; parser section: {rules}"));
    let outcome = folder.feed("parse g.taul - --trace --quiet", input);
    outcome.stdout.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn tells_each_choice_and_its_reason() {
    assert_eq!(
        trace("S : A '=' A / A '(' / A _=( '!' | ) ; inline A : '1' | ID ;", "x"),
        [
            "1:1 S: alternative 3 of 3, A _=( '!' | ) # alternatives 1 and 2 were tried and did not match; ID \"x\" can start it",
            "1:1 A: alternative 2 of 2, ID # ID \"x\" can start it",
            "1:2 S: alternative 2 of 2 in a group, '' # it can be empty, and the end of the input is next",
        ]
    );
}

#[test]
fn follows_operators_and_recovery() {
    assert_eq!(
        trace("precedence E : left=E '+' E => Add | '(' E ')' | ID ;", "(a + b"),
        [
            "1:1 E: alternative 2 of 3, '(' E ')' # '(' can start it",
            "1:2 E: alternative 3 of 3, ID # ID \"a\" can start it",
            "1:4 E: alternative 1 of 3, left=E '+' E => Add # '+' is its operator, and binds tightly enough here",
            "1:6 E: alternative 3 of 3, ID # ID \"b\" can start it",
            "1:7 error: ')' is missing # recovery made it up",
        ]
    );
}

#[test]
fn json_stays_one_line() {
    let (folder, command) = (Folder::new(), "parse list.taul - --format json");
    let traced = folder.feed(&format!("{command} --trace"), "[a]");
    assert_eq!(traced.stdout, folder.feed(command, "[a]").stdout);
    assert!(traced.stderr.contains("Item: alternative 1 of 2"));
}

#[test]
fn watching_follows_the_input_and_imports() {
    let folder = Folder::new().with("main.taul", "@import 'list.taul' ;").with("input", "[]");
    let mut watcher = folder.start("parse main.taul input --watch --format sexp");
    assert_eq!(watcher.line(), "(List '['@0..1 ']'@1..2)");
    fs::write(folder.path("input"), "[ ]").unwrap();
    assert_eq!(watcher.line(), "(List '['@0..1 ']'@2..3)");
    fs::write(folder.path("list.taul"), LIST.replace("List", "Row")).unwrap();
    assert_eq!(watcher.line(), "(Row '['@0..1 ']'@2..3)");
    folder.run("parse main.taul - --watch").fails(2, "cannot be watched");
}
