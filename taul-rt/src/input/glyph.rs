//! Glyphs, and the traits of the stages that give, change and watch them.

use super::ReadError;
use crate::source::Source;
use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

/// About how many bytes one call of [`GlyphStream::read_into`] appends at most.
pub(super) const BATCH: usize = 64 * 1024;

/// A character, and the bytes of the original input that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Glyph {
    character: char,
    start: usize,
    end: usize,
}

impl Glyph {
    /// A glyph. One that a filter inserts should have an empty span, or the span of the glyph it stands for.
    #[inline]
    pub const fn new(character: char, span: Range<usize>) -> Glyph {
        Glyph { character, start: span.start, end: span.end }
    }

    /// The character.
    #[inline]
    pub const fn char(self) -> char {
        self.character
    }

    /// Where it stands in the original input, in bytes.
    #[inline]
    pub const fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Another character in the same place.
    #[inline]
    pub const fn with_char(self, character: char) -> Glyph {
        Glyph { character, ..self }
    }
}

/// A supply of glyphs: a reader, or a filter with all that is before it.
pub trait GlyphStream {
    /// The next glyph, or `None` at the end and ever after.
    fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError>;

    /// Whether `next_glyph` would return without waiting for input. By default it does not promise that, and glyphs
    /// are then taken one at a time; a stream over memory is much faster if it returns `true`.
    fn is_ready(&self) -> bool {
        false
    }

    /// Appends at least one glyph to `buffer`, or returns `false` at the end.
    ///
    /// Once it has a glyph it must not wait for more, so that a line typed at a prompt is parsed at once.
    /// What it appended before an error is still parsed.
    fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
        for count in 0..BATCH {
            let Some(glyph) = self.next_glyph()? else { return Ok(count > 0) };
            buffer.push(glyph);
            if !self.is_ready() {
                break;
            }
        }
        Ok(true)
    }
}

macro_rules! forward_stream {
    ($($pointer:ty),*) => {$(
        impl<S: GlyphStream + ?Sized> GlyphStream for $pointer {
            fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
                (**self).next_glyph()
            }

            fn is_ready(&self) -> bool {
                (**self).is_ready()
            }

            fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
                (**self).read_into(buffer)
            }
        }
    )*};
}
forward_stream!(&mut S, Box<S>);

/// A stage between the reader and the lexer, which may change, drop and insert glyphs.
///
/// Attach `&mut filter` to keep the filter after the parse.
///
/// ```
/// use taul_rt::{Glyph, GlyphFilter, GlyphStream, ReadError};
///
/// struct Lowercase;
///
/// impl GlyphFilter for Lowercase {
///     fn next_glyph(&mut self, upstream: &mut dyn GlyphStream) -> Result<Option<Glyph>, ReadError> {
///         Ok(upstream.next_glyph()?.map(|glyph| glyph.with_char(glyph.char().to_ascii_lowercase())))
///     }
/// }
/// ```
pub trait GlyphFilter {
    /// The next glyph, made from any number of `upstream`'s, or `None` at the end.
    fn next_glyph(&mut self, upstream: &mut dyn GlyphStream) -> Result<Option<Glyph>, ReadError>;

    /// Whether `next_glyph` would return without waiting for input; by default, whether the stage before it would.
    ///
    /// On interactive input, a filter that may drop the last glyph of a line should return `false`. Otherwise that
    /// line is not parsed until the next one arrives.
    fn is_ready(&self, upstream_is_ready: bool) -> bool {
        upstream_is_ready
    }
}

macro_rules! forward_filter {
    ($($pointer:ty),*) => {$(
        impl<F: GlyphFilter + ?Sized> GlyphFilter for $pointer {
            fn next_glyph(&mut self, upstream: &mut dyn GlyphStream) -> Result<Option<Glyph>, ReadError> {
                (**self).next_glyph(upstream)
            }

            fn is_ready(&self, upstream_is_ready: bool) -> bool {
                (**self).is_ready(upstream_is_ready)
            }
        }
    )*};
}
forward_filter!(&mut F, Box<F>);

/// Watches the glyphs that the stages before it give. It sees each once, as it is read, which is ahead of the parser.
///
/// Any closure that takes a [`Glyph`] is an observer.
pub trait GlyphObserver {
    /// Called with each glyph, in order.
    fn observe(&mut self, glyph: Glyph);

    /// An observer that borrows this one, so that it can be looked at after the parse.
    fn by_ref(&mut self) -> impl GlyphObserver
    where
        Self: Sized,
    {
        |glyph| self.observe(glyph)
    }
}

impl<F: FnMut(Glyph)> GlyphObserver for F {
    fn observe(&mut self, glyph: Glyph) {
        self(glyph);
    }
}

/// The text that the lexer runs on, as [`GlyphStream::read_into`] sees it: it can only be appended to.
pub struct TextBuffer<'b, 's>(pub(super) &'b mut Source<'s>);

impl TextBuffer<'_, '_> {
    /// Appends one glyph.
    #[inline]
    pub fn push(&mut self, glyph: Glyph) {
        self.0.push(glyph.char(), glyph.span());
    }

    /// Appends text that the original input holds as UTF-8, starting at the byte `span_start`.
    pub fn push_str(&mut self, text: &str, span_start: usize) {
        self.0.push_str(text, span_start);
    }
}

impl fmt::Debug for TextBuffer<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextBuffer").finish_non_exhaustive()
    }
}
