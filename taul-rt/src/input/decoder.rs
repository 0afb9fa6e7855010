//! Turning bytes into glyphs, wherever the bytes come from.

use super::encoding::{BYTE_ORDER_MARK, Decoded};
use super::glyph::{BATCH, TextBuffer};
use super::{Encoding, Glyph, GlyphStream, ReadError};
use core::str;

/// Bytes that may arrive bit by bit.
pub(super) trait Supply {
    /// The bytes that have arrived and are not yet consumed.
    fn available(&self) -> &[u8];
    fn consume(&mut self, count: usize);
    /// Whether nothing more will arrive.
    fn is_complete(&self) -> bool;
    /// Waits until more is available or the supply is complete.
    fn wait(&mut self) -> Result<(), ReadError>;
}

impl Supply for &[u8] {
    fn available(&self) -> &[u8] {
        self
    }

    fn consume(&mut self, count: usize) {
        *self = &self[count..];
    }

    fn is_complete(&self) -> bool {
        true
    }

    fn wait(&mut self) -> Result<(), ReadError> {
        Ok(())
    }
}

/// It never moves past invalid bytes, so asking again gives the same error.
#[derive(Clone, Debug)]
pub(super) struct Decoder<S> {
    supply: S,
    encoding: Option<Encoding>,
    position: usize,
    /// A hint, for errors, that the input is not the UTF-8 it was taken for.
    saw_nul: bool,
}

impl<S: Supply> Decoder<S> {
    pub(super) fn new(supply: S, encoding: Option<Encoding>) -> Decoder<S> {
        Decoder { supply, encoding, position: 0, saw_nul: false }
    }

    fn advance(&mut self, count: usize) {
        self.supply.consume(count);
        self.position += count;
    }

    /// Waits for the next glyph and returns it without consuming it.
    #[inline]
    fn peek(&mut self) -> Result<Option<Glyph>, ReadError> {
        loop {
            let (bytes, at_end) = (self.supply.available(), self.supply.is_complete());
            self.encoding = self.encoding.or_else(|| Encoding::detect_start(bytes, at_end));
            let Some(encoding) = self.encoding else {
                self.supply.wait()?;
                continue;
            };
            match encoding.decode_first(bytes) {
                Decoded::Character(BYTE_ORDER_MARK, length) if self.position == 0 => self.advance(length),
                Decoded::Character(character, length) => {
                    return Ok(Some(Glyph::new(character, self.position..self.position + length)));
                }
                Decoded::Incomplete if !at_end => self.supply.wait()?,
                Decoded::Incomplete if bytes.is_empty() => return Ok(None),
                _ => return Err(encoding.explain(bytes, self.position, self.saw_nul)),
            }
        }
    }
}

impl<S: Supply> GlyphStream for Decoder<S> {
    fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
        let glyph = self.peek()?;
        if let Some(glyph) = glyph {
            self.saw_nul |= glyph.char() == '\0';
            self.advance(glyph.span().len());
        }
        Ok(glyph)
    }

    fn is_ready(&self) -> bool {
        let has_glyph = |encoding: Encoding| encoding.decode_first(self.supply.available()) != Decoded::Incomplete;
        self.supply.is_complete() || (self.position > 0 && self.encoding.is_some_and(has_glyph))
    }

    fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
        let first = self.peek();
        let (Ok(Some(_)), Some(encoding)) = (&first, self.encoding) else {
            // The end of the text lies after the byte order mark, even if nothing else does.
            buffer.0.push_str("", self.position);
            return first.map(|_| false);
        };
        let bytes = self.supply.available();
        let bytes = &bytes[..bytes.len().min(BATCH)];
        let mut used = 0;
        if encoding == Encoding::Utf8 {
            let text = valid_prefix(bytes);
            buffer.0.push_str(text, self.position);
            used = text.len();
            self.saw_nul = self.saw_nul || text.as_bytes().contains(&0);
        } else {
            while let Decoded::Character(character, length) = encoding.decode_first(&bytes[used..]) {
                buffer.0.push(character, self.position + used..self.position + used + length);
                used += length;
            }
        }
        self.advance(used);
        Ok(true)
    }
}

/// The valid UTF-8 at the start of `bytes`.
fn valid_prefix(bytes: &[u8]) -> &str {
    // A batch often ends inside a character. Stopping before a character that may be cut spares a second validation.
    let is_cut = |&at: &usize| bytes[at].leading_ones() as usize > bytes.len() - at;
    let end = (bytes.len().saturating_sub(3)..bytes.len()).find(is_cut).unwrap_or(bytes.len());
    str::from_utf8(&bytes[..end]).or_else(|error| str::from_utf8(&bytes[..error.valid_up_to()])).unwrap_or("")
}
