//! Sets of symbols: token kinds in parser rules, classes of glyphs in lexer rules. Symbol 0 is the end of the input.

/// A set of symbols. Two sets that meet in one operation must come from the same alphabet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SymbolSet {
    words: Vec<u64>,
    alphabet: usize,
}

impl SymbolSet {
    pub(crate) fn empty(alphabet: usize) -> SymbolSet {
        SymbolSet { words: vec![0; alphabet.div_ceil(64)], alphabet }
    }

    pub(crate) fn full(alphabet: usize) -> SymbolSet {
        SymbolSet::empty(alphabet).complement()
    }

    pub(crate) fn of(alphabet: usize, symbols: impl IntoIterator<Item = usize>) -> SymbolSet {
        let mut set = SymbolSet::empty(alphabet);
        for symbol in symbols {
            set.insert(symbol);
        }
        set
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn insert(&mut self, symbol: usize) {
        self.words[symbol / 64] |= 1 << (symbol % 64);
    }

    pub(crate) fn remove(&mut self, symbol: usize) {
        self.words[symbol / 64] &= !(1 << (symbol % 64));
    }

    pub(crate) fn contains(&self, symbol: usize) -> bool {
        symbol < self.alphabet && self.words[symbol / 64] >> (symbol % 64) & 1 != 0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            rest.take_while(|&word| word != 0).map(move |word| index * 64 + word.trailing_zeros() as usize)
        })
    }

    /// Adds the symbols of `other`.
    pub(crate) fn add(&mut self, other: &SymbolSet) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    /// Keeps the symbols that are in `bits` if `inside` is set, and the others if not.
    pub(crate) fn keep(&mut self, bits: &[u64], inside: bool) {
        self.words.iter_mut().zip(bits).for_each(|(word, &other)| *word &= if inside { other } else { !other });
    }

    pub(crate) fn and(&self, other: &SymbolSet) -> SymbolSet {
        let mut both = self.clone();
        both.keep(&other.words, true);
        both
    }

    pub(crate) fn or(&self, other: &SymbolSet) -> SymbolSet {
        let mut either = self.clone();
        either.add(other);
        either
    }

    pub(crate) fn minus(&self, other: &SymbolSet) -> SymbolSet {
        let mut rest = self.clone();
        rest.keep(&other.words, false);
        rest
    }

    pub(crate) fn meets(&self, other: &SymbolSet) -> bool {
        self.words.iter().zip(&other.words).any(|(word, other)| word & other != 0)
    }

    pub(crate) fn complement(&self) -> SymbolSet {
        let mut words: Vec<u64> = self.words.iter().map(|word| !word).collect();
        let unused = words.len() * 64 - self.alphabet;
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> unused;
        }
        SymbolSet { words, alphabet: self.alphabet }
    }

    /// What `~x` matches: every other symbol, but never the end of the input.
    pub(crate) fn outside(&self) -> SymbolSet {
        let mut rest = self.complement();
        rest.remove(0);
        rest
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
