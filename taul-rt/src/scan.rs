//! Finds the end of a run of bytes, many bytes at a time. This is the only module with `unsafe` code.

#![allow(unsafe_code)]

use crate::tables::Run;

/// The index of the first byte from `at` on that is not in `run`, or the length.
///
/// `KNOWN` says that `run` is a constant, so that choosing the cheapest test for each range costs nothing.
#[inline(always)]
pub fn run_end<const KNOWN: bool>(bytes: &[u8], at: usize, run: &Run) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return vector::<KNOWN>(bytes, at, run);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    return portable(bytes, at, run);
}

#[inline(always)]
fn chunk<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.wrapping_add(N))?.try_into().ok()
}

#[inline(never)]
fn bytewise(bytes: &[u8], mut at: usize, run: &Run) -> usize {
    while bytes.get(at).is_some_and(|&byte| run.contains(byte)) {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn vector<const KNOWN: bool>(bytes: &[u8], mut at: usize, run: &Run) -> usize {
    while let Some(chunk) = chunk(bytes, at) {
        let stops = vector_stops::<KNOWN>(chunk, run);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    // The last bytes are tested in the chunk that ends with them.
    match (bytes.last_chunk(), bytes.len().checked_sub(at)) {
        (Some(chunk), Some(left)) => {
            at + ((vector_stops::<KNOWN>(chunk, run) | 1 << 16) >> (16 - left)).trailing_zeros() as usize
        }
        _ => bytewise(bytes, at, run),
    }
}

/// A bit for each byte that is not in `run`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn vector_stops<const KNOWN: bool>(chunk: &[u8; 16], run: &Run) -> u32 {
    use core::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
        _mm_setzero_si128, _mm_sub_epi8,
    };
    // SAFETY: the `cfg` above ensures SSE2, and the one load reads the sixteen bytes of `chunk`, with no alignment.
    let inside = unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut inside = _mm_setzero_si128();
        for (low, high) in run.ranges {
            let hits = if KNOWN && low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                let above = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                _mm_cmpeq_epi8(_mm_min_epu8(above, _mm_set1_epi8(high.wrapping_sub(low) as i8)), above)
            };
            inside = _mm_or_si128(inside, hits);
        }
        _mm_movemask_epi8(inside) as u32
    };
    if run.outside { inside } else { inside ^ 0xffff }
}

/// Eight bytes at a time, in a word.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable(bytes: &[u8], mut at: usize, run: &Run) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = ONES * 0x80;
    while let Some(chunk) = chunk(bytes, at) {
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
