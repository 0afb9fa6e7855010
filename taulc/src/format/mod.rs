//! The formatter. It changes only the space between tokens.
//!
//! `words` cuts the text into items and words, `lines` breaks an item into lines, and `columns` aligns neighbours.
//! Each stage depends only on the tokens and on the line breaks that it keeps, so a second run changes nothing.

mod columns;
mod lines;
mod words;

use crate::text::line_ending;
use taul_spec::{Diagnostic, Error, Limits, Source, Spec, syntax};

/// Lines are kept to this many characters wherever they can be broken.
const WIDTH: usize = 120;

/// Follows the name of a file that is not formatted because of its extension.
pub(crate) const OTHER_NOTATION: &str =
    "is in another notation, and only TAUL can be formatted; `taulc import` translates it";

/// Lays a grammar's text out as `taulc fmt` does. It fails with the first syntax errors, if the text has any.
///
/// Every comment is kept, and the result compiles to the same [`Spec`].
///
/// ```
/// let text = taulc::format("DIGIT:[0-9]; skip SPACE:(' '|'\\t')+; # blanks")?;
/// assert_eq!(text, "DIGIT      : [0-9] ;\nskip SPACE : ( ' ' | '\\t' )+ ; # blanks\n");
/// assert_eq!(taulc::format("DIGIT : [0-9]").unwrap_err().diagnostics()[0].code(), "syntax_error");
/// # Ok::<(), taul_spec::Error>(())
/// ```
pub fn format(text: &str) -> Result<String, Error> {
    let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    format_source(&Source::new("<grammar>", text)).map(|text| format!("{mark}{text}"))
}

pub(crate) fn format_source(source: &Source) -> Result<String, Error> {
    format_within(source, &Limits::default())
}

/// Of the limits, only those on diagnostics and nesting count.
pub(crate) fn format_within(source: &Source, limits: &Limits) -> Result<String, Error> {
    let syntax = syntax::parse(source, limits);
    let mut errors = if syntax.errors.is_empty() { misuses(source) } else { syntax.errors.clone() };
    errors.truncate(limits.diagnostics.max(1));
    if !errors.is_empty() {
        return Err(Error::new(errors));
    }
    let mut lines = Vec::new();
    for item in words::items(&syntax) {
        lines::lay_out(item, &mut lines);
    }
    columns::align(&mut lines);
    let ending = line_ending(source.text());
    Ok(lines.iter().map(|line| line.render() + ending).collect())
}

/// The syntax errors that only the compiler sees, such as `|` and `/` in one list.
fn misuses(source: &Source) -> Vec<Diagnostic> {
    let Err(error) = Spec::compile(source.text()) else { return Vec::new() };
    let errors = error.diagnostics().iter().filter(|error| error.code() == "syntax_error");
    errors.map(|error| error.clone().map_spans(|span| source.span(span.text_range()))).collect()
}
