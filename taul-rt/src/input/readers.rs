//! The readers for text and bytes in memory.

use super::decoder::Decoder;
use super::encoding::BYTE_ORDER_MARK;
use super::glyph::{BATCH, TextBuffer};
use super::{Encoding, Glyph, GlyphStream, ReadError};
use crate::source::floor_boundary;
use alloc::borrow::Cow;
use alloc::string::String;
use core::str;

/// The glyphs of a string, exactly as it is.
///
/// A parse needs only an [`Input`](crate::Input). The readers are for a stream of your own to build on, or for trying
/// a filter out.
///
/// ```
/// use taul_rt::{Glyph, GlyphStream, TextReader};
///
/// assert_eq!(TextReader::new("é").next_glyph()?, Some(Glyph::new('é', 0..2)));
/// # Ok::<(), taul_rt::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TextReader<'s> {
    text: &'s str,
    position: usize,
}

impl<'s> TextReader<'s> {
    /// Reads `text` from its start.
    pub fn new(text: &'s str) -> TextReader<'s> {
        TextReader { text, position: 0 }
    }
}

impl GlyphStream for TextReader<'_> {
    fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
        let start = self.position;
        Ok(self.text[start..].chars().next().map(|character| {
            self.position += character.len_utf8();
            Glyph::new(character, start..self.position)
        }))
    }

    fn is_ready(&self) -> bool {
        true
    }

    fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
        let batch = &self.text[self.position..floor_boundary(self.text, self.position + BATCH)];
        buffer.0.push_str(batch, self.position);
        self.position += batch.len();
        Ok(!batch.is_empty())
    }
}

/// The glyphs of bytes in any [`Encoding`]. A byte order mark is dropped, but spans still count it.
///
/// Invalid bytes give an error, after the text before them.
#[derive(Clone, Debug)]
pub struct ByteReader<'s>(Decoder<&'s [u8]>);

impl<'s> ByteReader<'s> {
    /// Reads `bytes`, detecting their encoding.
    pub fn new(bytes: &'s [u8]) -> ByteReader<'s> {
        ByteReader(Decoder::new(bytes, None))
    }

    /// Reads `bytes` as `encoding`.
    pub fn with_encoding(bytes: &'s [u8], encoding: Encoding) -> ByteReader<'s> {
        ByteReader(Decoder::new(bytes, Some(encoding)))
    }
}

impl GlyphStream for ByteReader<'_> {
    fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
        self.0.next_glyph()
    }

    fn is_ready(&self) -> bool {
        true
    }

    fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
        self.0.read_into(buffer)
    }
}

/// The text of a whole file in any [`Encoding`], without its byte order mark. UTF-8 is not copied.
///
/// ```
/// assert_eq!(taul_rt::decode(b"\xFF\xFEh\0i\0")?, "hi");
/// assert_eq!(taul_rt::decode(b"caf\xE9 noir").unwrap_err().offset(), Some(3));
/// # Ok::<(), taul_rt::ReadError>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let encoding = Encoding::detect(bytes);
    if let (Encoding::Utf8, Ok(text)) = (encoding, str::from_utf8(bytes)) {
        return Ok(Cow::Borrowed(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text)));
    }
    let mut reader = ByteReader::with_encoding(bytes, encoding);
    let mut text = String::new();
    while let Some(glyph) = reader.next_glyph()? {
        text.push(glyph.char());
    }
    Ok(Cow::Owned(text))
}
