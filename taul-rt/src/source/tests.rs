//! Spans, lines and columns against the plainest way to work them out.

use super::{LineIndex, Location, Source};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use fastrand::Rng;

/// Text with lines that may be far longer than the distance between checkpoints.
fn random_text(random: &mut Rng) -> String {
    let pieces = ["\n", "\r", "\r\n", "a", "b ", "é", "日", "🦀", "\t"];
    let first = if random.bool() { 0 } else { 3 };
    let length = random.usize(..1200);
    let piece = |_| {
        let from = if random.u8(..) == 0 { 0 } else { first };
        pieces[random.usize(from..pieces.len())]
    };
    (0..length).map(piece).collect()
}

/// The offset and the location of each character, and of the end.
fn locations(text: &str) -> Vec<(usize, Location)> {
    let (mut all, mut at) = (Vec::new(), Location { line: 1, column: 1 });
    for (offset, glyph) in text.char_indices() {
        all.push((offset, at));
        let ends_line = glyph == '\n' || (glyph == '\r' && !text[offset + 1..].starts_with('\n'));
        at = if ends_line {
            Location { line: at.line + 1, column: 1 }
        } else {
            Location { column: at.column + 1, ..at }
        };
    }
    all.push((text.len(), at));
    all
}

#[test]
fn the_line_index_agrees_with_counting() {
    let mut random = Rng::with_seed(1);
    for _ in 0..30 {
        let text = random_text(&mut random);
        let (index, expected) = (LineIndex::new(&text), locations(&text));
        for &(offset, location) in expected.iter().step_by(5) {
            assert_eq!(index.location(offset), location);
            assert_eq!(index.offset(location), Some(offset));
        }
        assert_eq!(index.line_count(), expected[expected.len() - 1].1.line);
    }
}

#[test]
fn the_line_index_has_an_answer_for_any_question() {
    let index = LineIndex::new("é\r\n\rb");
    assert_eq!([1, 99].map(|offset| index.location(offset).column), [1, 2]);
    assert_eq!([0, 1, 2, 3, 4].map(|line| index.line_span(line)), [None, Some(0..2), Some(4..4), Some(5..6), None]);
    assert_eq!(index.offset(Location { line: 2, column: 2 }), None);
}

/// A source whose characters came from runs of different widths with gaps between, and the span of each.
fn scattered(text: &str, random: &mut Rng) -> (Source<'static>, Vec<Range<usize>>) {
    let (mut source, mut spans, mut position, mut encoding) = (Source::empty(), Vec::new(), 0, 0);
    for glyph in text.chars() {
        if random.u8(..100) == 0 {
            (encoding, position) = (random.usize(..4), position + random.usize(..3));
        }
        let span = position..position + [glyph.len_utf8(), glyph.len_utf16() * 2, 4, 1][encoding];
        match encoding == 0 && random.bool() {
            true => source.push_str(glyph.encode_utf8(&mut [0; 4]), position),
            false => source.push(glyph, span.clone()),
        }
        position = span.end;
        spans.push(span);
    }
    (source, spans)
}

#[test]
fn spans_and_locations_survive_discarding_and_windows() {
    let mut random = Rng::with_seed(2);
    for _ in 0..60 {
        let text = random_text(&mut random);
        let ((mut source, spans), places) = (scattered(&text, &mut random), locations(&text));
        let mut first = 0;
        while first < spans.len() {
            let start = random.usize(first..spans.len().min(first + 80));
            let end = random.usize(start..spans.len()) + 1;
            let (offsets, span) = (places[start].0..places[end].0, spans[start].start..spans[end - 1].end);
            for mut source in [source.window(places[first].0..text.len()).into_owned(), source.clone()] {
                assert_eq!(source.slice(offsets.clone()), &text[offsets.clone()]);
                assert_eq!(source.span(offsets.clone()), span);
                assert_eq!(source.offsets(span.clone()), offsets);
                assert_eq!(source.locate(offsets.start), places[start].1);
            }
            first = start + 1;
            source.discard_before(places[first].0);
        }
    }
}

#[test]
fn an_endless_stream_is_stopped_before_its_offsets_wrap() {
    let text = "x".repeat(1 << 20);
    let mut window = crate::Input::glyphs(crate::TextReader::new(&text)).open(Vec::new());
    window.source.base = usize::MAX / 2 - 10;
    window.refill();
    assert!(window.is_complete() && window.failure().unwrap().message().contains("too long"));
}

#[test]
fn an_inserted_character_belongs_to_no_span() {
    let mut source = Source::empty();
    [('a', 0..1), (';', 1..1), ('b', 1..2)].into_iter().for_each(|(glyph, span)| source.push(glyph, span));
    assert_eq!([source.span(1..2), source.span(0..3)], [1..1, 0..2]);
    assert_eq!([source.offsets(0..1), source.offsets(1..2)], [0..1, 2..3]);
}
