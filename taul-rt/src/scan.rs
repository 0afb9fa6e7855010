//! Finds the end of a run of bytes, many bytes at a time. This is the only module with `unsafe` code.

#![allow(unsafe_code)]

use crate::tables::Run;

/// The index of the first byte from `at` on that is not in `run`, or the length.
///
/// `KNOWN` says that `run` is a constant, so that choosing the cheapest test for each range costs nothing.
#[inline(always)]
pub fn run_end<const KNOWN: bool>(bytes: &[u8], at: usize, run: &Run) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return vector::run_end::<KNOWN>(bytes, at, run);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    return portable(bytes, at, run);
}

#[cold]
#[inline(never)]
fn bytewise(bytes: &[u8], mut at: usize, run: &Run) -> usize {
    while bytes.get(at).is_some_and(|&byte| run.contains(byte)) {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    use crate::tables::Run;
    use core::arch::x86_64::{
        __m128i, _mm_cmpeq_epi8, _mm_cvtsi64_si128, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
        _mm_setzero_si128, _mm_shuffle_epi32, _mm_sub_epi8, _mm_unpackhi_epi16, _mm_unpacklo_epi8, _mm_unpacklo_epi16,
    };

    #[inline(always)]
    pub(super) fn run_end<const KNOWN: bool>(bytes: &[u8], mut at: usize, run: &Run) -> usize {
        while at < bytes.len().saturating_sub(15) {
            // SAFETY: the loop's condition leaves sixteen bytes from `at` on, and the load needs no alignment.
            let stops = stops::<KNOWN>(unsafe { _mm_loadu_si128(bytes.as_ptr().add(at).cast()) }, run);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += 16;
        }
        super::bytewise(bytes, at, run)
    }

    /// A bit for each byte that is not in `run`.
    #[inline(always)]
    fn stops<const KNOWN: bool>(bytes: __m128i, run: &Run) -> u32 {
        let [a, b, c, d] = run.ranges;
        let bounds = i64::from_le_bytes([a.0, b.0, c.0, d.0, a.1, b.1, c.1, d.1]);
        // SAFETY: these only compute on registers, and the module's `cfg` ensures SSE2.
        let inside = unsafe {
            // Spreading the eight bounds together takes a third of the steps of spreading each.
            let pairs = _mm_unpacklo_epi8(_mm_cvtsi64_si128(bounds), _mm_cvtsi64_si128(bounds));
            let lows = _mm_unpacklo_epi16(pairs, pairs);
            let widths = _mm_sub_epi8(_mm_unpackhi_epi16(pairs, pairs), lows);
            let mut inside = _mm_setzero_si128();
            macro_rules! add_range {
                ($range:ident, $lane:literal) => {
                    let (low, width) = (_mm_shuffle_epi32::<$lane>(lows), _mm_shuffle_epi32::<$lane>(widths));
                    let above = _mm_sub_epi8(bytes, low);
                    let hits = match KNOWN && $range.0 == $range.1 {
                        true => _mm_cmpeq_epi8(bytes, low),
                        false => _mm_cmpeq_epi8(_mm_min_epu8(above, width), above),
                    };
                    inside = _mm_or_si128(inside, hits);
                };
            }
            add_range!(a, 0x00);
            add_range!(b, 0x55);
            add_range!(c, 0xaa);
            add_range!(d, 0xff);
            _mm_movemask_epi8(inside) as u32
        };
        if run.outside { inside } else { inside ^ 0xffff }
    }
}

/// Eight bytes at a time, in a word.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable(bytes: &[u8], mut at: usize, run: &Run) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = ONES * 0x80;
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        // Sets the top bit of each byte that is at least `bound`. The top bits are kept out of the subtraction, so
        // that no byte borrows from the next.
        let at_least = |bound: u8| {
            let low_bits = (word | TOPS) - ONES * u64::from(bound & 0x7f);
            if bound < 0x80 { word | low_bits } else { word & low_bits }
        };
        let in_range = |&(low, high): &(u8, u8)| at_least(low) & !high.checked_add(1).map_or(0, at_least);
        let inside = run.ranges.iter().fold(0, |inside, range| inside | in_range(range));
        let stops = TOPS & if run.outside { inside } else { !inside };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    bytewise(bytes, at, run)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn every_path_finds_the_same_end() {
        let mut seed = 1u64;
        let mut byte = || {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 56) as u8
        };
        for round in 0..4000 {
            let range = |_| {
                let low = byte();
                (low, low.saturating_add([0, 1, 40, 200][usize::from(byte() % 4)]))
            };
            let run = Run { ranges: core::array::from_fn(range), outside: round % 2 == 0 };
            let members: Vec<u8> = (0..=255).filter(|&member| bytewise(&[member], 0, &run) == 1).collect();
            let mostly_members = |_| match members.get(usize::from(byte()) % members.len().max(1)) {
                Some(&member) if byte() > 12 => member,
                _ => byte(),
            };
            let bytes: Vec<u8> = (0..round % 50).map(mostly_members).collect();
            for at in 0..=bytes.len() {
                let ends =
                    [run_end::<true>(&bytes, at, &run), run_end::<false>(&bytes, at, &run), portable(&bytes, at, &run)];
                assert_eq!(ends, [bytewise(&bytes, at, &run); 3], "{run:?} on {bytes:?} from {at}");
            }
        }
    }
}
