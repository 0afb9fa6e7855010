//! What documents mean, and which are refused.

use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::{env, fs};

fn read(text: &str) -> Value {
    toml_example::from_str(text).unwrap().to_json()
}

fn scalar(kind: &str, value: &str) -> Value {
    json!({ "type": kind, "value": value })
}

#[test]
fn words_that_are_values_are_keys_too() {
    let expected = json!({
        "true": scalar("bool", "false"),
        "3": { "14": scalar("float", "3.5") },
        "2001-02-03": scalar("datetime-local", "2001-02-03T04:05:06"),
    });
    assert_eq!(read("true = false\n3.14 = 3.5\r\n2001-02-03 = 2001-02-03 04:05:06 # late"), expected);
}

#[test]
fn arrays_and_tables_nest() {
    let text = "[[a.b]]\nc = [\n  [0x1_f], # one\n  { d.e = 'x' },\n]\n[[a.b]]\n[a]\nf = {}\n";
    let first = json!({ "c": [[scalar("integer", "31")], { "d": { "e": scalar("string", "x") } }] });
    assert_eq!(read(text), json!({ "a": { "b": [first, {}], "f": {} } }));
}

#[test]
fn strings_lose_their_quotes_and_escapes() {
    let string = |token: &str| read(&format!("s = {token}"))["s"]["value"].clone();
    assert_eq!(string(r#""\u00e9\t\"""#), "é\t\"");
    assert_eq!(string("\"\"\"\none \\  \n   two\"\"\"\"\""), "one two\"\"");
    assert_eq!(string(r"''''\n''''"), r"'\n'");
}

#[test]
fn what_the_grammar_cannot_see_is_an_error_with_a_place() {
    let long_key = format!("{}a = 1", "a.".repeat(1000));
    for (text, message, line) in [
        ("a = 1\na = 2", "`a` is already defined", 2),
        ("[a]\n[b]\n[a]", "`a` is already defined", 3),
        ("a = { b = 1 }\n[a.c]", "`a` is already defined", 2),
        ("a = 2023-02-29", "this month has only 28 days", 1),
        ("a = 9223372036854775808", "this integer does not fit in 64 bits", 1),
        ("a = \"\\ud800\"", "`\\ud800` is not a character", 1),
        (&long_key, "this key has too many parts", 1),
    ] {
        let failure = toml_example::from_str(text).unwrap_err();
        let error = &failure.errors()[0];
        assert_eq!((error.message(), error.line()), (message, line));
    }
}

#[test]
fn a_missing_value_does_not_spoil_the_next_line() {
    let failure = toml_example::from_str("a =\nb = 1\n").unwrap_err();
    assert_eq!(failure.errors().iter().map(|error| error.line()).collect::<Vec<_>>(), [1]);
}

#[test]
fn endless_nesting_is_refused() {
    assert!(toml_example::from_str(&format!("a = {}{}", "[".repeat(100_000), "]".repeat(100_000))).is_err());
}

fn suite(folder: &str) -> Vec<PathBuf> {
    let root = Path::new(&env::var_os("TAUL_SHARED").unwrap()).join("corpus/toml-suite").join(folder);
    let paths = walkdir::WalkDir::new(root).into_iter().map(|entry| entry.unwrap().into_path());
    let files: Vec<_> = paths.filter(|path| path.extension() == Some("toml".as_ref())).collect();
    assert!(!files.is_empty());
    files
}

/// Spells each float one way.
fn normalized(value: Value) -> Value {
    match value {
        Value::Object(_) if value["type"] == "float" => {
            scalar("float", &value["value"].as_str().unwrap().parse::<f64>().unwrap().to_string())
        }
        Value::Object(entries) => entries.into_iter().map(|(key, value)| (key, normalized(value))).collect(),
        Value::Array(items) => items.into_iter().map(normalized).collect(),
        other => other,
    }
}

#[test]
#[ignore = "needs TAUL_SHARED"]
fn valid_files_of_the_suite_have_their_expected_values() {
    for path in suite("valid") {
        let table = toml_example::from_str(&fs::read_to_string(&path).unwrap());
        let table = table.unwrap_or_else(|error| panic!("{}", error.display_in(path.display())));
        let expected = serde_json::from_slice(&fs::read(path.with_extension("json")).unwrap()).unwrap();
        assert_eq!(normalized(table.to_json()), normalized(expected), "{}", path.display());
    }
}

#[test]
#[ignore = "needs TAUL_SHARED"]
fn invalid_files_of_the_suite_are_refused() {
    for path in suite("invalid") {
        let text = String::from_utf8(fs::read(&path).unwrap());
        assert!(!text.is_ok_and(|text| toml_example::from_str(&text).is_ok()), "{}", path.display());
    }
}
