//! The list of codes and what each means, read from `codes.md`.

use super::Severity;

const CATALOG: &str = include_str!("codes.md");

fn entries() -> impl Iterator<Item = (&'static str, Severity, &'static str)> {
    let halves = CATALOG.split("\n## ").skip(1).zip([Severity::Error, Severity::Warning]);
    halves.flat_map(|(half, severity)| {
        let entries = half.split("\n### ").skip(1).filter_map(|entry| entry.split_once('\n'));
        entries.map(move |(code, text)| (code.trim(), severity, text.trim()))
    })
}

/// Every code that a [`Diagnostic`](super::Diagnostic) can have, and its severity unless that is changed.
///
/// ```
/// assert!(taul_spec::codes().any(|code| code == ("unused_rule", taul_spec::Severity::Warning)));
/// ```
pub fn codes() -> impl Iterator<Item = (&'static str, Severity)> {
    entries().map(|(code, severity, _)| (code, severity))
}

/// What a code means and how to put it right, in Markdown.
///
/// ```
/// assert!(taul_spec::explain("left_recursion").unwrap().contains("precedence"));
/// assert_eq!(taul_spec::explain("no_such_code"), None);
/// ```
pub fn explain(code: &str) -> Option<&'static str> {
    entries().find(|entry| entry.0 == code).map(|entry| entry.2)
}
