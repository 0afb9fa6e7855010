//! Readers give the same glyphs for a text however it was saved, and explain bytes that are not text.

#![cfg(feature = "std")]

use std::io::{self, Read};
use taul_rt::{ByteReader, Encoding, Glyph, GlyphStream, IoReader, ReadError, TextReader, decode};

const ENCODINGS: [Encoding; 5] =
    [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Utf32Le, Encoding::Utf32Be];

fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    match encoding {
        Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Encoding::Utf32Le => text.chars().flat_map(|glyph| u32::from(glyph).to_le_bytes()).collect(),
        Encoding::Utf32Be => text.chars().flat_map(|glyph| u32::from(glyph).to_be_bytes()).collect(),
        _ => text.into(),
    }
}

fn drain(mut stream: impl GlyphStream) -> (Vec<Glyph>, Option<String>) {
    let mut glyphs = Vec::new();
    loop {
        match stream.next_glyph() {
            Ok(Some(glyph)) => glyphs.push(glyph),
            Ok(None) => return (glyphs, None),
            Err(error) => return (glyphs, Some(error.to_string())),
        }
    }
}

/// Gives `step` bytes a read, and is interrupted before each.
struct Trickle<'b> {
    bytes: &'b [u8],
    step: usize,
    was_interrupted: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.was_interrupted = !self.was_interrupted;
        if self.was_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let count = self.step.min(buffer.len());
        self.bytes.read(&mut buffer[..count])
    }
}

fn trickle(bytes: &[u8], step: usize) -> IoReader<Trickle<'_>> {
    IoReader::new(Trickle { bytes, step, was_interrupted: false })
}

#[test]
fn every_encoding_is_detected_with_or_without_a_mark() {
    for text in ["{\"naïve\": \"日本語 🦀\"}\r\n", "a\nb", "x = 1", "[]", "é = 'привет, мир'"] {
        for (encoding, mark) in ENCODINGS.into_iter().flat_map(|encoding| [(encoding, ""), (encoding, "\u{feff}")]) {
            let bytes = encode(&format!("{mark}{text}"), encoding);
            assert_eq!(Encoding::detect(&bytes), encoding, "{text:?}");
            assert_eq!(decode(&bytes).unwrap(), text);

            let (glyphs, error) = drain(ByteReader::new(&bytes));
            assert_eq!(error, None);
            assert_eq!(glyphs[0].span().start, encode(mark, encoding).len());
            for glyph in &glyphs {
                assert_eq!(bytes[glyph.span()], encode(&glyph.char().to_string(), encoding));
            }
            for step in [1, 2, 3, 7, 4096] {
                assert_eq!(drain(trickle(&bytes, step)), (glyphs.clone(), None), "{encoding} in steps of {step}");
            }
        }
    }
}

#[test]
fn a_mark_alone_is_an_empty_text() {
    for encoding in ENCODINGS {
        assert_eq!(decode(&encode("\u{feff}", encoding)).unwrap(), "");
    }
    assert_eq!(decode(b"").unwrap(), "");
}

#[test]
fn only_the_first_mark_is_dropped_and_a_string_keeps_its_own() {
    assert_eq!(decode("\u{feff}\u{feff}a".as_bytes()).unwrap(), "\u{feff}a");
    assert_eq!(drain(TextReader::new("\u{feff}a")).0.len(), 2);
}

#[test]
fn utf8_with_a_stray_zero_stays_utf8() {
    for bytes in [&b"[\0]"[..], b"\0", b"a\0bcdefghijklmnop", b"123\0"] {
        assert_eq!(Encoding::detect(bytes), Encoding::Utf8, "{bytes:?}");
    }
}

#[test]
fn a_stated_encoding_beats_detection() {
    let bytes = encode("日本", Encoding::Utf16Be);
    let (glyphs, _) = drain(ByteReader::with_encoding(&bytes, Encoding::Utf16Be));
    assert_eq!(glyphs, [Glyph::new('日', 0..2), Glyph::new('本', 2..4)]);
}

#[test]
fn invalid_bytes_name_the_offset_and_the_likely_cause() {
    let cases: [(&[u8], &str); 7] = [
        (b"caf\xE9 noir", "UTF-8 at offset 3 (byte 0xE9): it may be in a legacy code page such as Windows-1252"),
        (b"caf\xE9", "UTF-8 at offset 3 (byte 0xE9): it is cut off in the middle of a character, or is in a legacy"),
        (b"ab\xE6\x97", "UTF-8 at offset 2 (byte 0xE6): it ends in the middle of a character"),
        (b"ELF\0\0\x90\x90", "UTF-8 at offset 5 (byte 0x90): it has zero bytes"),
        (b"\xFF\xFEa\0\0\xD8b\0", "UTF-16LE at offset 4 (byte 0x00): half of a surrogate pair stands alone"),
        (b"\xFE\xFF\0a\0", "UTF-16BE at offset 4 (byte 0x00): it ends in the middle of a character"),
        (b"\0\0\xFE\xFF\0\x11\0\0", "UTF-32BE at offset 4 (byte 0x00): that is no character"),
    ];
    for (bytes, expected) in cases {
        let message = decode(bytes).unwrap_err().to_string();
        assert!(message.starts_with(&format!("the input is not valid {expected}")), "{message}");
        assert_eq!(drain(trickle(bytes, 1)), drain(ByteReader::new(bytes)));
    }
}

#[test]
fn a_failed_read_never_turns_into_an_end() {
    struct FailsOnce(bool);

    impl Read for FailsOnce {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            if std::mem::take(&mut self.0) { Err(io::Error::other("unplugged")) } else { Ok(0) }
        }
    }

    let mut reader = IoReader::new(b"ab".chain(FailsOnce(true)));
    let outcomes: Vec<Result<_, ReadError>> = (0..4).map(|_| reader.next_glyph()).collect();
    assert!(outcomes[..2].iter().all(|outcome| matches!(outcome, Ok(Some(_)))));
    for outcome in &outcomes[2..] {
        let error = outcome.as_ref().unwrap_err();
        assert_eq!((error.message(), error.offset()), ("cannot read the input: unplugged", Some(2)));
    }
}
