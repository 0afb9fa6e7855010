//! What `--format json` prints for diagnostics, errors, tokens and trees.

use serde::Serialize;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use taul_rt::{SyntaxError, Tree, WalkEvent};
use taul_spec::Diagnostic;

/// One line of output: an object that starts with the name of a file.
pub struct Line<W>(W);

impl<W: Write> Line<W> {
    pub fn start(mut out: W, file: &Path) -> io::Result<Line<W>> {
        out.write_all(b"{\"file\":")?;
        serde_json::to_writer(&mut out, &file.to_string_lossy())?;
        Ok(Line(out))
    }

    /// Starts a field, whose value the caller then writes.
    pub fn key(&mut self, key: &str) -> io::Result<&mut W> {
        write!(self.0, ",\"{key}\":")?;
        Ok(&mut self.0)
    }

    pub fn field(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        Ok(serde_json::to_writer(self.key(key)?, &value)?)
    }

    /// An array that is written as its items come.
    pub fn list<T: Serialize>(&mut self, key: &str, items: impl IntoIterator<Item = T>) -> io::Result<()> {
        Ok(serde::Serializer::collect_seq(&mut serde_json::Serializer::new(self.key(key)?), items)?)
    }

    pub fn end(mut self) -> io::Result<()> {
        self.0.write_all(b"}\n")
    }
}

/// What is wrong, and where.
#[derive(Serialize)]
pub struct Remark<'a> {
    message: &'a str,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
}

impl Remark<'_> {
    fn new(message: &str, span: Range<usize>, location: taul_rt::Location) -> Remark<'_> {
        Remark { message, start: span.start, end: span.end, line: location.line, column: location.column }
    }

    fn on_whole_file(message: &str) -> Remark<'_> {
        Remark { message, start: 0, end: 0, line: 1, column: 1 }
    }
}

/// An error or a warning about a grammar.
#[derive(Serialize)]
pub struct GrammarFault<'a> {
    code: &'a str,
    severity: String,
    #[serde(flatten)]
    remark: Remark<'a>,
    /// Differs from the line's file for a fault in an import.
    file: String,
    notes: &'a [String],
    help: &'a [String],
}

impl<'a> GrammarFault<'a> {
    pub fn new(diagnostic: &'a Diagnostic) -> GrammarFault<'a> {
        GrammarFault {
            code: diagnostic.code(),
            severity: diagnostic.severity().to_string(),
            remark: Remark::new(diagnostic.message(), diagnostic.span().range(), diagnostic.span().location()),
            file: diagnostic.file().display().to_string(),
            notes: diagnostic.notes(),
            help: diagnostic.help(),
        }
    }
}

/// An error in an input.
#[derive(Serialize)]
pub struct InputFault<'a> {
    #[serde(flatten)]
    remark: Remark<'a>,
    expected: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<Remark<'a>>,
}

impl<'a> InputFault<'a> {
    pub fn new(error: &'a SyntaxError) -> InputFault<'a> {
        InputFault {
            remark: Remark::new(error.message(), error.span(), error.location()),
            expected: error.expected(),
            notes: error.notes().iter().map(|note| Remark::new(note.message(), note.span(), note.location())).collect(),
        }
    }

    /// Why the input was not looked at.
    pub fn on_whole_file(message: &'a str) -> InputFault<'a> {
        InputFault { remark: Remark::on_whole_file(message), expected: &[], notes: Vec::new() }
    }
}

/// Writes a tree, or `null` if it has no nodes. Serde would recurse on its depth; this follows a walk.
pub fn write_tree(out: &mut impl Write, tree: &Tree<'_>) -> io::Result<()> {
    if tree.root().is_none() {
        return out.write_all(b"null");
    }
    let mut follows_sibling = false;
    for event in tree.walk() {
        match event {
            WalkEvent::Enter(node) => {
                out.write_all(if follows_sibling { b",{\"kind\":" } else { b"{\"kind\":" })?;
                serde_json::to_writer(&mut *out, node.name())?;
                write!(out, ",\"start\":{},\"end\":{}", node.span().start, node.span().end)?;
                if let Some(label) = node.label() {
                    write!(out, ",\"label\":\"{label}\"")?;
                }
                if node.is_missing() || node.is_skipped() {
                    write!(out, ",\"{}\":true", if node.is_missing() { "missing" } else { "skipped" })?;
                }
                if node.is_token() {
                    out.write_all(b",\"text\":")?;
                    serde_json::to_writer(&mut *out, node.text())?;
                } else {
                    out.write_all(b",\"children\":[")?;
                }
            }
            WalkEvent::Leave(node) => out.write_all(if node.is_token() { b"}" } else { b"]}" })?,
        }
        follows_sibling = matches!(event, WalkEvent::Leave(_));
    }
    Ok(())
}
