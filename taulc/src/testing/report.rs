//! What a run of tests found.

use crate::console::{Color, paint};
use crate::text::diff;
use std::fmt::{self, Write};

/// What a run of [`Tests`](crate::Tests) found. `Display` and `Debug` both print it as `taulc test` does.
#[derive(Clone, Default)]
pub struct TestReport {
    pub(super) passed: usize,
    pub(super) updated: usize,
    pub(super) failures: Vec<Failure>,
    pub(super) coverage: Vec<Coverage>,
    pub(super) needs_coverage: bool,
    /// Whether a file could not be read or written.
    pub(crate) is_incomplete: bool,
}

#[derive(Clone)]
pub(super) enum Failure {
    Mismatch { place: String, name: String, expected: String, found: String },
    Grammar(taul_spec::Error),
    Other(String),
}

#[derive(Clone)]
pub(super) struct Coverage {
    pub grammar: String,
    pub reached: usize,
    pub total: usize,
    /// A line for each alternative that is not itself inside one that no test reached.
    pub unreached: Vec<String>,
}

impl TestReport {
    /// Whether there were tests and none failed, and every alternative was reached if that was required.
    pub fn is_success(&self) -> bool {
        self.failures.is_empty() && !(self.needs_coverage && self.unreached() > 0)
    }

    /// The number of cases that gave what they expect.
    pub fn passed(&self) -> usize {
        self.passed
    }

    /// The number of cases whose files were updated with what they gave.
    pub fn updated(&self) -> usize {
        self.updated
    }

    /// The number of cases that failed, and of files that could not be run.
    pub fn failed(&self) -> usize {
        self.failures.len()
    }

    /// The number of alternatives of parser rules that no case took.
    pub fn unreached(&self) -> usize {
        self.coverage.iter().map(|each| each.total - each.reached).sum()
    }

    /// The report as an error, unless it [is a success](TestReport::is_success). A `#[test]` can return it.
    pub fn into_result(self) -> Result<(), TestReport> {
        if self.is_success() { Ok(()) } else { Err(self) }
    }

    pub(crate) fn render(&self, has_color: bool) -> String {
        let paint = |text, color| paint(text, color, has_color);
        let mut out = String::new();
        for failure in &self.failures {
            _ = match failure {
                Failure::Mismatch { place, name, expected, found } => {
                    writeln!(
                        out,
                        "{} {place}: {name}\n{}",
                        paint("FAILED", Color::BoldRed),
                        diff(expected, found, has_color)
                    )
                }
                Failure::Grammar(error) => {
                    error.diagnostics().iter().try_for_each(|each| writeln!(out, "{}\n", each.render(has_color)))
                }
                Failure::Other(message) => writeln!(out, "{}: {message}\n", paint("error", Color::BoldRed)),
            };
        }
        for Coverage { grammar, reached, total, unreached } in &self.coverage {
            _ = writeln!(out, "{grammar}: the tests reach {reached} of {total} alternatives");
            unreached
                .iter()
                .for_each(|line| _ = writeln!(out, "  {} {line}", paint("not reached:", Color::BoldYellow)));
        }
        let verdict = if self.is_success() { paint("ok", Color::BoldGreen) } else { paint("FAILED", Color::BoldRed) };
        _ = write!(out, "{verdict}: {} passed, {} failed", self.passed, self.failed());
        out.extend((self.updated > 0).then(|| format!(", {} updated", self.updated)));
        if self.failures.iter().any(|failure| matches!(failure, Failure::Mismatch { .. })) {
            out.push_str("\nIf the lines marked `+` are right, run `taulc test --update`, or set TAUL_UPDATE=1.");
        }
        out
    }
}

impl fmt::Display for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for TestReport {}
