//! How a generated lexer reads its text.

use crate::scan::run_end;
use crate::tables::Run;

/// The byte at `at`, or 0xFF, which no UTF-8 holds, at the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(0xff)
}

/// The width of the glyph at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn width(bytes: &[u8], at: usize) -> usize {
    byte(bytes, at).leading_ones().max(1) as usize
}

/// The end of the run at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn long_run(bytes: &[u8], at: usize, run: &Run) -> usize {
    run_end(bytes, at, run)
}

/// The end of the run at `at`, which is likely to be empty.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_run(bytes: &[u8], at: usize, run: &Run) -> usize {
    if bytes.get(at).is_some_and(|&byte| run.contains(byte)) { run_end(bytes, at + 1, run) } else { at }
}

/// The longest keyword that can be looked up. One byte of a key is spare, so that no longer text has the same one.
pub const MAX_WORD: usize = 15;

/// The first sixteen bytes of the text from `start` to `end`, padded with zeros.
#[inline(always)]
pub fn word_key(bytes: &[u8], start: usize, end: usize) -> [u64; 2] {
    const MASKS: [[u64; 2]; 17] = {
        let (mut masks, mut length) = ([[u64::MAX; 2]; 17], 0);
        while length < 16 {
            let mask = (1u128 << (8 * length)) - 1;
            masks[length] = [mask as u64, (mask >> 64) as u64];
            length += 1;
        }
        masks
    };
    #[cold]
    fn padded(rest: &[u8]) -> [u8; 16] {
        core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
    }
    let rest = bytes.get(start..).unwrap_or_default();
    let word = u128::from_le_bytes(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
    let mask = MASKS[end.wrapping_sub(start).min(16)];
    [word as u64 & mask[0], (word >> 64) as u64 & mask[1]]
}

/// Where a key belongs among `slots`, which is a power of two.
#[inline(always)]
pub fn word_slot([low, high]: [u64; 2], multiplier: u64, slots: usize) -> usize {
    ((low ^ high.rotate_left(29)).wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize
}

/// The kind of the keyword from `start` to `end`, or `default` if it is none. It takes no branch.
///
/// `slots` holds an index into `words` in every two bytes. `SHORT` says that no word is longer than eight bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn word_kind<const SHORT: bool>(
    bytes: &[u8],
    start: usize,
    end: usize,
    multiplier: u64,
    slots: &[u8],
    words: &[([u64; 2], u16)],
    default: u16,
) -> u16 {
    let key = word_key(bytes, start, end);
    let (slots, _) = slots.as_chunks();
    let slot = slots.get(word_slot([key[0], if SHORT { 0 } else { key[1] }], multiplier, slots.len()));
    let Some(&(word, kind)) = slot.and_then(|&index| words.get(usize::from(u16::from_le_bytes(index)))) else {
        return default;
    };
    core::hint::select_unpredictable((word[0] ^ key[0]) | (word[1] ^ key[1]) == 0, kind, default)
}
