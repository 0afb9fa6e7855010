//! Reads a `.taultest` file, and writes what a parse gave in the form that such a file expects.

use crate::parser::ParserOptions;
use crate::text::line_ending;
use clap::Parser;
use std::fmt::Write;
use std::ops::Range;
use taul_rt::{Parse, WalkEvent};

/// Deeper nodes show their depth as a number, so that the text stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 60;

pub struct TestFile<'t> {
    /// The path after `grammar:`.
    pub grammar: Option<&'t str>,
    pub cases: Vec<Case<'t>>,
}

pub struct Case<'t> {
    pub name: &'t str,
    /// The line of its heading, from 1.
    pub line: usize,
    pub options: ParserOptions,
    pub input: &'t str,
    /// The length of its row of `=`, and so of its row of `-`.
    pub fence: usize,
    /// Where its row of `-` and the lines that it expects stand. It is empty if the case has none yet.
    pub result: Range<usize>,
    /// With `\n` after each line.
    pub expected: String,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Heading {
    #[command(flatten)]
    options: ParserOptions,
}

/// A line without its ending.
struct Line<'t> {
    number: usize,
    text: &'t str,
    /// With the ending.
    span: Range<usize>,
}

impl Line<'_> {
    /// The length of the row of `=` that makes the line a heading.
    fn fence(&self) -> Option<usize> {
        let rest = self.text.trim_start_matches('=');
        Some(self.text.len() - rest.len()).filter(|&length| length >= 3 && rest.starts_with(' '))
    }

    fn is_filler(&self) -> bool {
        self.text.trim().is_empty() || self.text.starts_with('#')
    }
}

/// The character that ends a line. In most files, a lone CR is a part of an input.
pub fn line_break(text: &str) -> char {
    if line_ending(text) == "\r" { '\r' } else { '\n' }
}

/// An error has the number of its line.
pub fn read(text: &str) -> Result<TestFile<'_>, (usize, String)> {
    let (mut end, line_break) = (0, line_break(text));
    let lines = text.split_inclusive(line_break).zip(1..).map(|(whole, number)| {
        end += whole.len();
        let text = whole.strip_suffix(line_break).map_or(whole, |line| line.strip_suffix('\r').unwrap_or(line));
        Line { number, text, span: end - whole.len()..end }
    });
    let (mut lines, mut file) = (lines.peekable(), TestFile { grammar: None, cases: Vec::new() });
    while let Some(heading) = lines.next() {
        let Some(fence) = heading.fence() else {
            match heading.text.strip_prefix("grammar:").filter(|_| file.cases.is_empty() && file.grammar.is_none()) {
                Some(path) => file.grammar = Some(path.trim()),
                None if heading.is_filler() => {}
                None => return Err((heading.number, "expected a comment, or a heading such as `=== name`".into())),
            }
            continue;
        };
        let title = &heading.text[fence..];
        let (name, options) = title.split_at(title.find(" --").unwrap_or(title.len()));
        let options = Heading::try_parse_from(options.split_whitespace()).map_err(|error| {
            (heading.number, error.to_string().lines().next().unwrap_or_default().replacen("error: ", "", 1))
        })?;
        let is_divider = |line: &Line<'_>| line.text.trim_end() == "-".repeat(fence);
        let mut input: Vec<Line<'_>> =
            std::iter::from_fn(|| lines.next_if(|line| !is_divider(line) && line.fence() != Some(fence))).collect();
        let divider = lines.next_if(is_divider);
        while divider.is_none() && input.pop_if(|line| line.text.is_empty()).is_some() {}
        let after_input = input.last().unwrap_or(&heading).span.end;
        let (mut result, mut expected) = (after_input..after_input, String::new());
        if let Some(divider) = divider {
            result.end = divider.span.end;
            while let Some(line) = lines.next_if(|line| !line.is_filler() && line.fence().is_none()) {
                result.end = line.span.end;
                expected.extend([line.text.trim_end(), "\n"]);
            }
        }
        let input = input.last().map_or("", |last| &text[heading.span.end..last.span.start + last.text.len()]);
        let (name, line, options) = (name.trim(), heading.number, options.options);
        file.cases.push(Case { name, line, options, input, fence, result, expected });
    }
    Ok(file)
}

/// The errors of a parse, or its tree if it has none. Offsets are left out, so that a change shows only where it is.
pub fn outcome(parse: &Parse<'_>) -> String {
    let mut out = String::new();
    for error in parse.errors() {
        let message = error.message().replace(['\n', '\r'], " ");
        _ = writeln!(out, "error {}: {}", error.location(), message.trim_end());
    }
    if !out.is_empty() {
        return out;
    }
    let mut walk = parse.tree().walk();
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(node) = event else { continue };
        let depth = walk.depth() - 1;
        out.push_str(&"  ".repeat(depth.min(DEEPEST_INDENT)));
        out.extend((depth > DEEPEST_INDENT).then(|| format!("[{depth}] ")));
        out.extend(node.label().map(|label| format!("{label}: ")));
        out.push_str(node.name());
        let is_plain_literal =
            node.name().starts_with('\'') && parse.tree().grammar().literal(node.kind()) == Some(node.text());
        out.extend((node.is_token() && !is_plain_literal).then(|| format!(" {:?}", node.text())));
        out.push('\n');
    }
    out
}
