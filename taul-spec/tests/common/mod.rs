//! What the seeded tests share.

/// A seeded generator of numbers below a bound.
pub fn random(mut state: u64) -> impl FnMut(usize) -> usize {
    move |bound| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    }
}

/// How many rounds to run: `usual`, unless `TAUL_ROUNDS` asks for a longer run.
pub fn rounds(usual: usize) -> usize {
    std::env::var("TAUL_ROUNDS").map_or(usual, |rounds| rounds.parse().unwrap())
}
