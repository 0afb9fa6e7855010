//! Glyphs, and the traits of the stages that give, change and watch them.

use super::ReadError;
use crate::source::Source;
use alloc::boxed::Box;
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
    #[must_use]
    pub const fn with_char(self, character: char) -> Glyph {
        Glyph { character, ..self }
    }
}

/// A supply of glyphs: a reader, or a filter with all that is before it.
///
/// ```
/// # let source = "NAME : [a-z]+ ; skip SPACE : [ \\n]+ ; parser section: Pair : key=NAME '=' NAME ';' ;";
/// # let grammar = taul_spec::Spec::compile(source)?.load()?;
/// use taul_rt::{Glyph, GlyphStream, Input, ReadError};
///
/// struct Latin1<'b>(std::iter::Enumerate<std::slice::Iter<'b, u8>>);
///
/// impl GlyphStream for Latin1<'_> {
///     fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
///         Ok(self.0.next().map(|(at, &byte)| Glyph::new(byte.into(), at..at + 1)))
///     }
/// }
///
/// let parse = grammar.parser().parse(Input::glyphs(Latin1(b"a = \xE9;".iter().enumerate())));
/// assert_eq!((parse.errors()[0].found(), parse.errors()[0].span()), (Some("`é`"), 4..5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    #[doc(hidden)]
    fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
        for count in 0..BATCH {
            let Some(glyph) = self.next_glyph()? else { return Ok(count > 0) };
            buffer.0.push(glyph.char(), glyph.span());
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
/// # let source = "NAME : [a-z]+ ; skip SPACE : [ \\n]+ ; parser section: Pair : key=NAME '=' NAME ';' ;";
/// # let grammar = taul_spec::Spec::compile(source)?.load()?;
/// use taul_rt::{Glyph, GlyphFilter, GlyphStream, ReadError};
///
/// struct Lowercase;
///
/// impl GlyphFilter for Lowercase {
///     fn next_glyph(&mut self, upstream: &mut dyn GlyphStream) -> Result<Option<Glyph>, ReadError> {
///         Ok(upstream.next_glyph()?.map(|glyph| glyph.with_char(glyph.char().to_ascii_lowercase())))
///     }
/// }
///
/// assert_eq!(grammar.parser().glyph_filter(Lowercase).parse("A = B;").into_result()?.source(), "a = b;");
/// # Ok::<(), Box<dyn std::error::Error>>(())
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
///
/// ```
/// # let source = "NAME : [a-z]+ ; skip SPACE : [ \\n]+ ; parser section: Pair : key=NAME '=' NAME ';' ;";
/// # let grammar = taul_spec::Spec::compile(source)?.load()?;
/// let mut count = 0;
/// grammar.parser().glyph_observer(|_: taul_rt::Glyph| count += 1).parse("a = b;").into_result()?;
/// assert_eq!(count, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait GlyphObserver {
    /// Called with each glyph, in order.
    fn observe(&mut self, glyph: Glyph);
}

impl<F: FnMut(Glyph)> GlyphObserver for F {
    fn observe(&mut self, glyph: Glyph) {
        self(glyph);
    }
}

/// The text that the lexer runs on, as [`GlyphStream::read_into`] sees it. No other crate can name it.
pub struct TextBuffer<'b, 's>(pub(super) &'b mut Source<'s>);
