//! Walks the DFA's table over text.

use crate::scan;
use crate::tables::{Automaton, Outcome};

/// Follows edges from `state` at `at`. Gives the edge that ended the walk and the offset after its glyph, or
/// [`Outcome::Go`] if the walk reached `stop` first.
#[inline(always)]
pub(crate) fn walk(automaton: &Automaton, text: &str, mut state: u32, mut at: usize, stop: usize) -> (Outcome, usize) {
    let bytes = text.as_bytes().get(..stop).unwrap_or(text.as_bytes());
    while let Some(&byte) = bytes.get(at) {
        let (class, width) = match automaton.ascii.get(usize::from(byte)) {
            Some(&class) => (class, 1),
            None => wide_class(automaton, text, at),
        };
        at += width;
        match automaton.edge(state, class).outcome() {
            // A run is only scanned once it has begun, because many are a single byte long.
            Outcome::Go(next) if next == state => {
                if let Some(run) = automaton.run(state) {
                    at = scan::run_end::<false>(bytes, at, run);
                }
            }
            Outcome::Go(next) => state = next,
            ended => return (ended, at),
        }
    }
    (Outcome::Go(state), at)
}

/// The class and the width of the glyph at `at`; class 0 and one byte at the end of the text.
#[inline(never)]
pub fn wide_class(automaton: &Automaton, text: &str, at: usize) -> (u16, usize) {
    let glyph = text.get(at..).and_then(|rest| rest.chars().next());
    glyph.map_or((0, 1), |glyph| (automaton.class(glyph), glyph.len_utf8()))
}

/// The offset `count` glyphs before `at`. The end of the text counts as a glyph of one byte.
#[inline]
pub fn give_back(bytes: &[u8], mut at: usize, count: u16) -> usize {
    for _ in 0..count {
        at = at.saturating_sub(1);
        while at > 0 && bytes.get(at).is_some_and(|&byte| byte & 0xc0 == 0x80) {
            at -= 1;
        }
    }
    at
}
