//! The part of the input that is in memory, and the chain of stages that fills it.

use super::glyph::TextBuffer;
use super::{Glyph, GlyphFilter, GlyphObserver, GlyphStream, ReadError};
use crate::source::Source;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The text that has been read and not yet discarded.
pub(crate) struct Window<'s, 'a> {
    pub(crate) source: Source<'s>,
    /// `None` once there is nothing more to read.
    feed: Option<Box<Feed<'s, 'a>>>,
    failure: Option<ReadError>,
}

/// The two lifetimes are kept apart, so that neither the text nor the stages need outlive the other.
pub(super) enum Reader<'s, 'a> {
    Text(super::TextReader<'s>),
    Bytes(super::ByteReader<'s>),
    Other(Box<dyn GlyphStream + 'a>),
}

struct Feed<'s, 'a> {
    reader: Reader<'s, 'a>,
    stages: Vec<Stage<'a>>,
}

struct Stage<'a> {
    filter: Box<dyn GlyphFilter + 'a>,
    has_ended: bool,
}

impl<'s, 'a> Window<'s, 'a> {
    #[inline]
    pub(super) fn complete(text: &'s str) -> Window<'s, 'a> {
        Window { source: Source::borrowed(text), feed: None, failure: None }
    }

    pub(super) fn fed(reader: Reader<'s, 'a>, filters: Vec<Box<dyn GlyphFilter + 'a>>) -> Window<'s, 'a> {
        let stages = filters.into_iter().map(|filter| Stage { filter, has_ended: false }).collect();
        Window { source: Source::empty(), feed: Some(Box::new(Feed { reader, stages })), failure: None }
    }

    /// Whether `source` reaches to the end of the input, or to where reading failed.
    #[inline]
    pub(crate) fn is_complete(&self) -> bool {
        self.feed.is_none()
    }

    /// Why the input ended before its end.
    #[inline]
    pub(crate) fn failure(&self) -> Option<&ReadError> {
        self.failure.as_ref()
    }

    /// Appends at least one glyph to `source`, or becomes complete, or both.
    pub(crate) fn refill(&mut self) {
        let end = self.source.end();
        while let Some(feed) = self.feed.as_deref_mut().filter(|_| self.source.end() == end) {
            let reader: &mut dyn GlyphStream = match &mut feed.reader {
                Reader::Text(reader) => reader,
                Reader::Bytes(reader) => reader,
                Reader::Other(reader) => &mut **reader,
            };
            let buffer = &mut TextBuffer(&mut self.source);
            let outcome = match feed.stages.split_last_mut() {
                None => reader.read_into(buffer),
                Some((last, earlier)) => Chain { reader, earlier, last }.read_into(buffer),
            };
            let outcome = check_offset(self.source.end()).and(outcome);
            if !matches!(outcome, Ok(true)) {
                self.feed = None;
                self.failure = outcome.err();
            }
        }
    }
}

/// A stream may be longer than memory. On a 32-bit platform it is stopped long before its offsets could wrap.
pub(super) fn check_offset(offset: usize) -> Result<(), ReadError> {
    match offset > usize::MAX / 2 {
        true => Err(ReadError::new("the input is too long for this platform's offsets")),
        false => Ok(()),
    }
}

/// A stage with all that is before it.
struct Chain<'c, 'a> {
    reader: &'c mut dyn GlyphStream,
    earlier: &'c mut [Stage<'a>],
    last: &'c mut Stage<'a>,
}

impl GlyphStream for Chain<'_, '_> {
    fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
        if self.last.has_ended {
            return Ok(None);
        }
        let glyph = match self.earlier.split_last_mut() {
            None => self.last.filter.next_glyph(self.reader)?,
            Some((last, earlier)) => self.last.filter.next_glyph(&mut Chain { reader: self.reader, earlier, last })?,
        };
        self.last.has_ended = glyph.is_none();
        Ok(glyph)
    }

    fn is_ready(&self) -> bool {
        let stages = self.earlier.iter().chain([&*self.last]);
        stages.fold(self.reader.is_ready(), |ready, stage| stage.has_ended || stage.filter.is_ready(ready))
    }
}

/// A stage that shows `observer` the output of the stages before it.
pub(crate) fn observing<'a>(observer: impl GlyphObserver + 'a) -> Box<dyn GlyphFilter + 'a> {
    struct Observing<O>(O);

    impl<O: GlyphObserver> GlyphFilter for Observing<O> {
        fn next_glyph(&mut self, upstream: &mut dyn GlyphStream) -> Result<Option<Glyph>, ReadError> {
            Ok(upstream.next_glyph()?.inspect(|&glyph| self.0.observe(glyph)))
        }
    }

    Box::new(Observing(observer))
}
