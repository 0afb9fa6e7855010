//! The public index between offsets and lines.

use super::{Lines, Location, Stretch};
use core::fmt;
use core::ops::Range;

/// Converts between byte offsets in a text and lines and columns. LF, CRLF and CR each end a line.
///
/// ```
/// use taul_rt::{LineIndex, Location};
///
/// let index = LineIndex::new("one\r\nzwölf\n");
/// assert_eq!(index.location(9), Location { line: 2, column: 4 });
/// assert_eq!(index.offset(Location { line: 2, column: 4 }), Some(9));
/// assert_eq!(index.line_span(2), Some(5..11));
/// ```
#[derive(Clone)]
pub struct LineIndex<'s> {
    stretch: Stretch<'s>,
    lines: Lines,
}

impl<'s> LineIndex<'s> {
    /// Indexes `text` in one pass.
    pub fn new(text: &'s str) -> LineIndex<'s> {
        let stretch = Stretch { text, base: 0 };
        let mut lines = Lines::default();
        lines.index_up_to(stretch, text.len());
        LineIndex { stretch, lines }
    }

    /// The location of the character that holds `offset`, or of the end for an offset past it. Takes constant time.
    pub fn location(&self, offset: usize) -> Location {
        self.lines.locate(self.stretch, offset)
    }

    /// The offset at `location`, if the text has such a place. Takes logarithmic time.
    pub fn offset(&self, location: Location) -> Option<usize> {
        let (mut low, mut high) = (0, self.stretch.end());
        while low < high {
            let middle = low.midpoint(high);
            if self.location(middle) < location {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        (self.location(low) == location).then_some(low)
    }

    /// How many lines there are. After a final line ending comes one more, empty line.
    pub fn line_count(&self) -> usize {
        self.location(self.stretch.end()).line
    }

    /// The offsets of a line, counted from 1, without its line ending.
    pub fn line_span(&self, line: usize) -> Option<Range<usize>> {
        let start = self.offset(Location { line, column: 1 })?;
        let rest = &self.stretch.text[start..];
        Some(start..start + rest.find(['\n', '\r']).unwrap_or(rest.len()))
    }
}

impl fmt::Debug for LineIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineIndex").field("line_count", &self.line_count()).finish_non_exhaustive()
    }
}
