//! Sets of symbols: token kinds in parser rules, classes of glyphs in lexer rules. Symbol 0 is the end of the input.

use std::sync::Arc;

/// A set of symbols. Two sets that meet in one operation must come from the same alphabet.
///
/// Most of a grammar's sets are empty or equal to that of a part, so a result shares an operand's bits where it can.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SymbolSet {
    words: Arc<[u64]>,
    alphabet: u32,
    is_empty: bool,
}

impl SymbolSet {
    fn new(words: &[u64], alphabet: u32) -> SymbolSet {
        SymbolSet { words: words.into(), alphabet, is_empty: words.iter().all(|&word| word == 0) }
    }

    pub(crate) fn empty(alphabet: usize) -> SymbolSet {
        SymbolSet { words: vec![0; alphabet.div_ceil(64)].into(), alphabet: alphabet as u32, is_empty: true }
    }

    pub(crate) fn full(alphabet: usize) -> SymbolSet {
        SymbolSet::empty(alphabet).complement()
    }

    pub(crate) fn of(alphabet: usize, symbols: impl IntoIterator<Item = usize>) -> SymbolSet {
        let mut set = SymbolSet::empty(alphabet);
        let words = Arc::make_mut(&mut set.words);
        for symbol in symbols {
            words[symbol / 64] |= 1 << (symbol % 64);
            set.is_empty = false;
        }
        set
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn contains(&self, symbol: usize) -> bool {
        symbol < self.alphabet as usize && self.words[symbol / 64] >> (symbol % 64) & 1 != 0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.is_empty
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut words, mut rest, mut end) = (self.words.iter(), 0u64, 0);
        std::iter::from_fn(move || {
            while rest == 0 {
                (rest, end) = (*words.next()?, end + 64);
            }
            let symbol = end - 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(symbol)
        })
    }

    fn combine(&self, bits: &[u64], operation: fn(u64, u64) -> u64) -> SymbolSet {
        let mut result = self.words.to_vec();
        let (words, mut index) = (&mut result[..], 0);
        // Build scripts run this unoptimized, where an iterator costs several times as much.
        while index < words.len() {
            words[index] = operation(words[index], bits[index]);
            index += 1;
        }
        if *words == *self.words { self.clone() } else { SymbolSet::new(words, self.alphabet) }
    }

    /// Adds the symbols of `other`.
    pub(crate) fn add(&mut self, other: &SymbolSet) {
        *self = self.or(other);
    }

    /// Keeps the symbols that are in `bits` if `inside` is set, and the others if not.
    pub(crate) fn keep(&mut self, bits: &[u64], inside: bool) {
        *self = self.combine(bits, if inside { |own, other| own & other } else { |own, other| own & !other });
    }

    pub(crate) fn and(&self, other: &SymbolSet) -> SymbolSet {
        match (self.is_empty, other.is_empty) {
            (true, _) => self.clone(),
            (_, true) => other.clone(),
            _ => self.combine(&other.words, |own, other| own & other),
        }
    }

    pub(crate) fn or(&self, other: &SymbolSet) -> SymbolSet {
        match (self.is_empty, other.is_empty) {
            (_, true) => self.clone(),
            (true, _) => other.clone(),
            _ => self.combine(&other.words, |own, other| own | other),
        }
    }

    pub(crate) fn minus(&self, other: &SymbolSet) -> SymbolSet {
        if self.is_empty || other.is_empty {
            self.clone()
        } else {
            self.combine(&other.words, |own, other| own & !other)
        }
    }

    pub(crate) fn meets(&self, other: &SymbolSet) -> bool {
        !self.is_empty && !other.is_empty && self.words.iter().zip(&*other.words).any(|(own, other)| own & other != 0)
    }

    pub(crate) fn complement(&self) -> SymbolSet {
        let mut words: Vec<u64> = self.words.iter().map(|word| !word).collect();
        let unused = words.len() * 64 - self.alphabet as usize;
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> unused;
        }
        SymbolSet::new(&words, self.alphabet)
    }

    /// The same with the end of the input.
    pub(crate) fn or_end(&self) -> SymbolSet {
        self.or(&SymbolSet::of(self.alphabet as usize, [0]))
    }

    /// What `~x` matches: every other symbol, but never the end of the input.
    pub(crate) fn outside(&self) -> SymbolSet {
        self.or_end().complement()
    }
}

#[cfg(test)]
mod tests {
    use super::SymbolSet;

    #[test]
    fn complement_stays_inside_the_alphabet() {
        for alphabet in [2, 63, 64, 65, 128] {
            let rest = SymbolSet::of(alphabet, [1]).outside();
            assert_eq!(rest.iter().collect::<Vec<_>>(), (2..alphabet).collect::<Vec<_>>());
        }
    }
}
