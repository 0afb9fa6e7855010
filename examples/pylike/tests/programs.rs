//! What programs print.

/// The printed lines, and then the error if there is one.
fn run(program: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let outcome = pylike_example::run(program, &mut |line| lines.push(line));
    lines.extend(outcome.err().map(|error| error.to_string()));
    lines
}

#[test]
fn the_sample_runs_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        assert_eq!(run(&include_str!("../sample.pylike").replace('\n', ending)), ["7 leaves 1 and 2", "both"]);
    }
}

#[test]
fn one_line_may_close_several_blocks() {
    let program =
        "def f(n):\n  if n < 2:\n    if n:\n      return 1\n  else:\n    return n * f(n - 1)\nprint(f(5), f(0))";
    assert_eq!(run(program), ["120 None"]);
}

#[test]
fn match_is_a_keyword_only_before_a_subject_and_a_colon() {
    let program = "def match(case):\n  print(case)\nmatch (1)\nmatch (2):\n  case 2:\n    match(3)\n";
    assert_eq!(run(program), ["1", "3"]);
}

#[test]
fn strings_nest_and_have_escapes() {
    assert_eq!(run(r##"print("a{"b{1 + 2}"}\{#\"\\n} {["c", 4]}")"##), [r##"ab3{#"\n} [c, 4]"##]);
}

#[test]
fn errors_have_a_place() {
    assert_eq!(run("print(1)\nprint(2 + x)"), ["1", "2:11: this name has no value"]);
    assert!(run("def f():\n  return f()\nf()")[0].ends_with("nested too deep"));
    assert!(run("if 1:\n    print(1)\n  print(2)\n")[0].contains("--> 3:"));
}
