//! The run-length map from offsets in the decoded text to spans in the original input.

use super::Stretch;
use super::queue::Queue;
use core::ops::Range;

/// A lookup walks the characters of a run, unless it is UTF-8, so other runs are cut after this many bytes.
const LONGEST_WALK: usize = 128;

/// How many bytes of the original input each character of a run took.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Width {
    Utf8,
    Utf16,
    Fixed(u32),
}

impl Width {
    #[inline]
    fn of(self, character: char) -> usize {
        match self {
            Width::Utf8 => character.len_utf8(),
            Width::Utf16 => character.len_utf16() * 2,
            Width::Fixed(bytes) => bytes as usize,
        }
    }

    fn of_text(self, text: &str) -> usize {
        match self {
            Width::Utf8 => text.len(),
            _ if text.is_ascii() => text.len().saturating_mul(self.of(' ')),
            _ => text.chars().fold(0, |sum, character| sum.saturating_add(self.of(character))),
        }
    }
}

/// Characters that stood side by side in the original input. It lasts until the next run starts.
#[derive(Clone, Copy)]
struct Run {
    offset: usize,
    span_start: usize,
    width: Width,
}

impl Run {
    const IDENTITY: Run = Run { offset: 0, span_start: 0, width: Width::Utf8 };

    fn position(self, stretch: Stretch<'_>, offset: usize) -> usize {
        self.span_start.saturating_add(self.width.of_text(stretch.slice(self.offset..offset)))
    }
}

/// Either no runs, while spans equal offsets, or runs of which the first starts at or before the text's base.
/// Only a UTF-8 run may start before it, since the others need their text.
#[derive(Clone, Default)]
pub(super) struct PositionMap {
    runs: Queue<Run>,
    /// Where the next character must start in order to join the last run.
    next_span: usize,
}

impl PositionMap {
    #[inline]
    pub(super) fn is_identity(&self) -> bool {
        self.runs.is_empty()
    }

    #[inline]
    fn last(&self) -> Run {
        self.runs.last().copied().unwrap_or(Run::IDENTITY)
    }

    #[inline]
    pub(super) fn push(&mut self, offset: usize, character: char, span: Range<usize>) {
        let (last, length) = (self.last(), span.len());
        let has_room = last.width == Width::Utf8 || offset - last.offset < LONGEST_WALK;
        if !(has_room && span.start == self.next_span && last.width.of(character) == length) {
            let width = [Width::Utf8, Width::Utf16].into_iter().find(|width| width.of(character) == length);
            let width = width.unwrap_or(Width::Fixed(length.try_into().unwrap_or(u32::MAX)));
            self.start_run(Run { offset, span_start: span.start, width });
        }
        self.next_span = span.start + length;
    }

    pub(super) fn push_verbatim(&mut self, offset: usize, length: usize, span_start: usize) {
        if self.last().width != Width::Utf8 || span_start != self.next_span {
            self.start_run(Run { offset, span_start, width: Width::Utf8 });
        }
        self.next_span = span_start.saturating_add(length);
    }

    fn start_run(&mut self, run: Run) {
        if self.runs.is_empty() {
            self.runs.push(Run::IDENTITY);
        }
        match self.runs.last_mut() {
            Some(last) if last.offset == run.offset => *last = run,
            _ => self.runs.push(run),
        }
    }

    /// The index of the run that holds the character at `offset`.
    fn run_at(&self, offset: usize) -> usize {
        self.runs.partition_point(|run| run.offset <= offset).saturating_sub(1)
    }

    /// The run at `index`, cut so that it needs no text before the stretch.
    fn run(&self, stretch: Stretch<'_>, index: usize) -> Run {
        let run = self.runs[index];
        let discarded = stretch.base.saturating_sub(run.offset);
        Run { offset: run.offset + discarded, span_start: run.span_start.saturating_add(discarded), ..run }
    }

    /// What is left, from `offset` on, of the run at `index`.
    fn rest_of_run(&self, stretch: Stretch<'_>, index: usize, offset: usize) -> Run {
        let run = self.run(stretch, index);
        Run { offset, span_start: run.position(stretch, offset), ..run }
    }

    pub(super) fn span(&self, stretch: Stretch<'_>, offsets: Range<usize>) -> Range<usize> {
        let Range { start, end } = stretch.clamp_range(offsets);
        let span_start = self.run(stretch, self.run_at(start)).position(stretch, start);
        if start == end {
            return span_start..span_start;
        }
        span_start..self.run(stretch, self.run_at(end - 1)).position(stretch, end).max(span_start)
    }

    pub(super) fn offsets(&self, stretch: Stretch<'_>, span: Range<usize>) -> Range<usize> {
        let mut start = self.first_offset_from(stretch, span.start);
        if span.is_empty() {
            return start..start;
        }
        // Inserted characters at the edge of a span did not come from it.
        for index in self.run_at(start)..self.runs.len() {
            if self.runs[index].width != Width::Fixed(0) || self.runs[index].span_start != span.start {
                break;
            }
            start = self.run_end(stretch, index);
        }
        start..self.first_offset_from(stretch, span.end).max(start)
    }

    fn run_end(&self, stretch: Stretch<'_>, index: usize) -> usize {
        self.runs.get(index + 1).map_or(stretch.end(), |next| next.offset)
    }

    /// The offset of the first character that starts at or after `position` in the original input.
    fn first_offset_from(&self, stretch: Stretch<'_>, position: usize) -> usize {
        let index = self.runs.partition_point(|run| run.span_start < position).saturating_sub(1);
        let run = self.run(stretch, index);
        let text = stretch.slice(run.offset..self.run_end(stretch, index));
        let mut distance = position.saturating_sub(run.span_start);
        if run.width == Width::Utf8 {
            return run.offset + (distance..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        }
        for (at, character) in text.char_indices() {
            if distance == 0 {
                return run.offset + at;
            }
            distance = distance.saturating_sub(run.width.of(character));
        }
        run.offset + text.len()
    }

    pub(super) fn discard_before(&mut self, stretch: Stretch<'_>, offset: usize) {
        if !self.is_identity() {
            let index = self.run_at(offset);
            self.runs[index] = self.rest_of_run(stretch, index, offset);
            self.runs.drop_first(index);
        }
    }

    /// The map of a part of the text, to which nothing will be appended.
    pub(super) fn window(&self, stretch: Stretch<'_>, offsets: Range<usize>) -> PositionMap {
        let mut runs = Queue::default();
        if !self.is_identity() {
            let first = self.run_at(offsets.start);
            runs = Queue::new(&self.runs[first..=self.run_at(offsets.end)]);
            runs[0] = self.rest_of_run(stretch, first, offsets.start);
        }
        PositionMap { runs, next_span: self.next_span }
    }
}
