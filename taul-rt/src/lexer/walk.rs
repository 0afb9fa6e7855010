//! Walks the DFA's table over text.

use crate::scan;
use crate::tables::{Automaton, Outcome};

/// Follows edges from `state` at `at`. Gives the edge that ended the walk, or [`Outcome::Go`] if the walk reached `stop`
/// first; and the token's end if the edge accepts, or else how far the walk got.
#[inline(always)]
pub(crate) fn walk(automaton: &Automaton, text: &str, mut state: u32, mut at: usize, stop: usize) -> (Outcome, usize) {
    let bytes = text.as_bytes().get(..stop).unwrap_or(text.as_bytes());
    while let Some(&byte) = bytes.get(at) {
        let (class, after) = match automaton.ascii.get(usize::from(byte)) {
            Some(&class) => (class, at + 1),
            None => {
                let (class, width) = wide_class(automaton, text, at);
                (class, at + width)
            }
        };
        match automaton.edge(state, class).outcome() {
            // A run is only scanned once it has begun, because many are a single byte long.
            Outcome::Go(next) if next == state => {
                at = after;
                if let Some(run) = automaton.run(state) {
                    at = scan::run_end::<false>(bytes, at, run);
                }
            }
            Outcome::Go(next) => (state, at) = (next, after),
            // Separate ways out let the processor go on to the next token before the edge has been loaded.
            ended @ Outcome::Accept { lag: 0, .. } => return (ended, after),
            ended @ Outcome::Accept { lag, .. } => return (ended, give_back(bytes, at, lag - 1)),
            ended => return (ended, after),
        }
    }
    (Outcome::Go(state), at)
}

/// Like [`walk`], for the one edge that is left when the text ends at `at`.
pub(crate) fn at_end(automaton: &Automaton, text: &str, state: u32, at: usize) -> (Outcome, usize) {
    match automaton.edge(state, 0).outcome() {
        ended @ Outcome::Accept { lag, .. } => (ended, give_back(text.as_bytes(), at, lag.saturating_sub(1))),
        ended => (ended, at + 1),
    }
}

/// The class and the width of the glyph at `at`; class 0 and one byte at the end of the text.
#[inline(never)]
pub fn wide_class(automaton: &Automaton, text: &str, at: usize) -> (u16, usize) {
    let glyph = text.get(at..).and_then(|rest| rest.chars().next());
    glyph.map_or((0, 1), |glyph| (automaton.class(glyph), glyph.len_utf8()))
}

/// The offset `count` glyphs before `at`.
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
