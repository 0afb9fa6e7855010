//! The reader for files, sockets and standard input.

use super::decoder::{Decoder, Supply};
use super::glyph::{BATCH, TextBuffer};
use super::window::check_offset;
use super::{Encoding, Glyph, GlyphStream, ReadError};
use std::fmt;
use std::io::{ErrorKind, Read};

/// The glyphs of an [`io::Read`](Read) in any [`Encoding`]. A byte order mark is dropped, but spans still count it.
///
/// It has a buffer of its own, and reads only when it has no whole character left. An interrupted read is tried
/// again; any other failure, like invalid bytes, gives an error after the text before it.
pub struct IoReader<R>(Decoder<Buffered<R>>);

impl<R: Read> IoReader<R> {
    /// Reads from `reader`, detecting the encoding.
    pub fn new(reader: R) -> IoReader<R> {
        IoReader(Decoder::new(Buffered::new(reader), None))
    }

    /// Reads from `reader` as `encoding`.
    pub fn with_encoding(reader: R, encoding: Encoding) -> IoReader<R> {
        IoReader(Decoder::new(Buffered::new(reader), Some(encoding)))
    }
}

impl<R: Read> GlyphStream for IoReader<R> {
    fn next_glyph(&mut self) -> Result<Option<Glyph>, ReadError> {
        self.0.next_glyph()
    }

    fn is_ready(&self) -> bool {
        self.0.is_ready()
    }

    fn read_into(&mut self, buffer: &mut TextBuffer<'_, '_>) -> Result<bool, ReadError> {
        self.0.read_into(buffer)
    }
}

impl<R> fmt::Debug for IoReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IoReader").finish_non_exhaustive()
    }
}

/// The buffer starts this small, so that a short input is cheap, and grows while reads fill it.
const FIRST_BUFFER: usize = 4096;

struct Buffered<R> {
    reader: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    total_read: usize,
    is_complete: bool,
    /// Kept, so that a failed input can never go on to look like one that ended.
    failure: Option<ReadError>,
}

impl<R> Buffered<R> {
    fn new(reader: R) -> Buffered<R> {
        Buffered { reader, buffer: Vec::new(), start: 0, end: 0, total_read: 0, is_complete: false, failure: None }
    }

    fn fail(&mut self, error: ReadError) -> Result<(), ReadError> {
        Err(self.failure.insert(error.with_offset(self.total_read)).clone())
    }
}

impl<R: Read> Supply for Buffered<R> {
    fn available(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }

    fn wait(&mut self) -> Result<(), ReadError> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        if self.end == self.buffer.len() {
            self.buffer.resize((self.end * 4).clamp(FIRST_BUFFER, BATCH), 0);
        }
        // What is left is at most a part of a character or the sample for detection, so this makes room.
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        let count = loop {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(count) => break count.min(self.buffer.len() - self.end),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return self.fail(error.into()),
            }
        };
        if let Err(error) = check_offset(self.total_read + count) {
            return self.fail(error);
        }
        self.total_read += count;
        self.end += count;
        self.is_complete = count == 0;
        Ok(())
    }
}
