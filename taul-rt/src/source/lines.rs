//! Counting lines and columns, with checkpoints that make any lookup cheap, even on one huge line.

use super::Stretch;
use super::queue::Queue;
use core::fmt;

/// A line and a column, both counted from 1. LF, CRLF and CR each end a line, and a column is one character.
///
/// They describe the decoded text, as the last glyph filter gave it. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The distance between checkpoints, in bytes.
const STRIDE: usize = 512;
/// Counts within a block fit in a byte, which lets the compiler count with vector instructions.
const BLOCK: usize = 224;

/// What has been counted up to some offset.
#[derive(Clone, Copy, Default)]
struct Count {
    lines: usize,
    columns: usize,
    /// The last byte was a CR. It counts as a column until the next byte tells whether it ended the line.
    after_cr: bool,
}

#[inline]
fn ends_line(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

fn count_characters(bytes: &[u8]) -> usize {
    let in_block = |block: &[u8]| block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(u8::from(byte as i8 >= -0x40)));
    bytes.chunks(BLOCK).map(|block| usize::from(in_block(block))).sum()
}

impl Count {
    /// The count once it is known which byte comes next.
    fn before(self, next: Option<u8>) -> Count {
        if self.after_cr && next != Some(b'\n') { Count { lines: self.lines + 1, ..Count::default() } } else { self }
    }

    fn after(self, bytes: &[u8]) -> Count {
        let Some(&last) = bytes.last() else { return self };
        let Count { mut lines, columns, .. } = self.before(Some(bytes[0]));
        let mut last_block_with_break = None;
        for (index, (block, nexts)) in bytes.chunks(BLOCK).zip(bytes[1..].chunks(BLOCK)).enumerate() {
            let pairs = block.iter().zip(nexts);
            let breaks = pairs.fold(0u8, |sum, (&byte, &next)| sum.wrapping_add(u8::from(ends_line(byte, next))));
            if breaks > 0 {
                lines += usize::from(breaks);
                last_block_with_break = Some(index * BLOCK..index * BLOCK + nexts.len());
            }
        }
        if last == b'\n' {
            return Count { lines: lines + 1, ..Count::default() };
        }
        let columns = match last_block_with_break.and_then(|mut at| at.rfind(|&at| ends_line(bytes[at], bytes[at + 1])))
        {
            Some(line_end) => count_characters(&bytes[line_end + 1..]),
            None => columns + count_characters(bytes),
        };
        Count { lines, columns, after_cr: last == b'\r' }
    }
}

/// Counts for one stretch of text, which every method takes.
#[derive(Clone, Default)]
pub(crate) struct Lines {
    at_base: Count,
    /// The count at each multiple of `STRIDE` after the base, as far as has been indexed.
    checkpoints: Queue<Count>,
}

impl Lines {
    fn count_at(&self, stretch: Stretch<'_>, offset: usize) -> Count {
        let passed = (offset / STRIDE - stretch.base / STRIDE).min(self.checkpoints.len());
        let (count, from) = match passed {
            0 => (self.at_base, stretch.base),
            _ => (self.checkpoints[passed - 1], (stretch.base / STRIDE + passed) * STRIDE),
        };
        count.after(&stretch.text.as_bytes()[from - stretch.base..offset - stretch.base])
    }

    pub(super) fn index_up_to(&mut self, stretch: Stretch<'_>, offset: usize) {
        for stride in stretch.base / STRIDE + self.checkpoints.len() + 1..=offset.min(stretch.end()) / STRIDE {
            self.checkpoints.push(self.count_at(stretch, stride * STRIDE));
        }
    }

    pub(crate) fn locate(&self, stretch: Stretch<'_>, offset: usize) -> Location {
        let offset = stretch.clamp(offset);
        let next = stretch.text.as_bytes().get(offset - stretch.base).copied();
        let count = self.count_at(stretch, offset).before(next);
        Location { line: count.lines + 1, column: count.columns + 1 }
    }

    pub(super) fn discard_before(&mut self, stretch: Stretch<'_>, offset: usize) {
        self.at_base = self.count_at(stretch, offset);
        self.checkpoints.drop_first((offset / STRIDE - stretch.base / STRIDE).min(self.checkpoints.len()));
    }

    /// The counts for a stretch that starts at `offset`.
    pub(super) fn window(&self, stretch: Stretch<'_>, offset: usize) -> Lines {
        Lines { at_base: self.count_at(stretch, offset), checkpoints: Queue::default() }
    }
}
