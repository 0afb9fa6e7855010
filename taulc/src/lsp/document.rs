//! One file as the protocol sees it: a URI, and positions in lines and UTF-16 units.

use crate::files::identity;
use crate::outline::Outline;
use crate::text::Units;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};
use std::ops::Range;
use std::path::{Path, PathBuf};
use taul_spec::Source;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

pub struct Document {
    /// As the editor spells it, if the file is open.
    pub uri: String,
    pub outline: Outline,
    line_starts: Vec<usize>,
    units: Units,
    /// 1 if the editor's text starts with a byte order mark, which the source leaves out.
    mark: usize,
}

impl Document {
    pub fn new(uri: String, path: &Path, text: &str) -> Document {
        let mark = usize::from(text.starts_with('\u{feff}'));
        let outline = Outline::new(Source::new(path, text));
        let text = outline.source.text();
        let endings = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        let line_starts = std::iter::once(0).chain(endings.map(|(at, _)| at + 1)).collect();
        Document { uri, units: Units::new(text), outline, line_starts, mark }
    }

    pub fn path(&self) -> &Path {
        self.outline.source.path()
    }

    pub fn text(&self) -> &str {
        self.outline.source.text()
    }

    /// The line and the column, from 0.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let units = self.units.before(offset) - self.units.before(self.line_starts[line]);
        (line, units + if line == 0 { self.mark } else { 0 })
    }

    pub fn range(&self, span: &Range<usize>) -> Value {
        let position = |(line, character)| json!({"line": line, "character": character});
        json!({"start": position(self.place(span.start)), "end": position(self.place(span.end))})
    }

    pub fn location(&self, span: &Range<usize>) -> Value {
        json!({"uri": self.uri, "range": self.range(span)})
    }

    /// A position past the end of its line, or of the file, is moved back to it.
    pub fn offset(&self, position: &Value) -> usize {
        let number = |key: &str| position[key].as_u64().map_or(0, |number| number.try_into().unwrap_or(usize::MAX));
        let Some(&start) = self.line_starts.get(number("line")) else { return self.text().len() };
        let mut units = number("character").saturating_sub(if start == 0 { self.mark } else { 0 });
        let is_before = |glyph: &char| {
            let fits = !matches!(glyph, '\n' | '\r') && glyph.len_utf16() <= units;
            units = units.saturating_sub(glyph.len_utf16());
            fits
        };
        start + self.text()[start..].chars().take_while(is_before).map(char::len_utf8).sum::<usize>()
    }

    /// The text after one of the editor's changes.
    pub fn edited(&self, change: &Value) -> String {
        let (new, range) = (change["text"].as_str().unwrap_or_default(), &change["range"]);
        if range.is_null() {
            return new.to_owned();
        }
        let (start, end) = (self.offset(&range["start"]), self.offset(&range["end"]));
        [&"\u{feff}".repeat(self.mark), &self.text()[..start], new, &self.text()[end.max(start)..]].concat()
    }
}

/// A URI that names no file, such as that of an unsaved buffer, stands for itself.
pub fn path_of(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file://") else { return uri.into() };
    let path = percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    identity(Path::new(path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path)))
}

pub fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy();
    let path =
        if cfg!(windows) { format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/")) } else { path.into() };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}
