//! The lexer's DFA.
//!
//! It reads UTF-8 bytes. Glyphs that no rule tells apart share a class; a glyph past ASCII is only decoded in states
//! where its class matters. The DFA has no registers: an accepting edge says how many glyphs to give back.

use super::Table;

/// The greatest lag that a mode's states keep track of. A token that ended longer ago is [`Outcome::Undecided`].
pub const MAX_GIVE_BACK: u16 = 3;

/// A DFA over classes of glyphs. Class 0 is the end of the input.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The class of each ASCII byte.
    pub ascii: Table<u16>,
    /// Past ASCII: the first glyph of each range, in order, and the range's class.
    pub ranges: Table<(u32, u16)>,
    /// The number of classes.
    pub classes: u32,
    /// By state and class: the word of an [`Edge`]. State `n` is where mode `n` starts.
    pub edges: Table<u32>,
    /// The start state that matches literals alone.
    pub literals: u32,
    /// By state: an index into `runs`, plus one, if the state loops on itself; otherwise 0.
    pub run_of: Table<u16>,
    /// The bytes that states loop on.
    pub runs: Table<Run>,
}

impl Automaton {
    /// The class of a glyph.
    #[inline]
    pub fn class(&self, glyph: char) -> u16 {
        if let Some(&class) = self.ascii.get(glyph as usize) {
            return class;
        }
        let after = self.ranges.partition_point(|&(first, _)| first <= glyph as u32);
        self.ranges.get(after.wrapping_sub(1)).map_or(0, |&(_, class)| class)
    }

    /// What `state` does on `class`.
    #[inline]
    pub fn edge(&self, state: u32, class: u16) -> Edge {
        self.edges.get((state * self.classes + u32::from(class)) as usize).map_or(Edge::FAIL, |&word| Edge(word))
    }

    /// The bytes that `state` loops on, if any.
    #[inline]
    pub fn run(&self, state: u32) -> Option<&Run> {
        self.runs.get(usize::from(*self.run_of.get(state as usize)?).wrapping_sub(1))
    }
}

/// An [`Outcome`] in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge(pub u32);

/// What a state does on one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// Consumes the glyph and goes to a state.
    Go(u32),
    /// The token ends `lag` glyphs before the end of this one. The end of the input counts as a glyph.
    Accept {
        /// The token's kind.
        kind: u16,
        /// 0 if this glyph is the token's last.
        lag: u16,
    },
    /// No rule matches.
    Fail,
    /// Only the rules themselves can tell.
    Undecided,
}

impl Edge {
    const ACCEPT: u32 = 1 << 31;
    const FAIL: Edge = Edge(u32::MAX);
    const UNDECIDED: Edge = Edge(u32::MAX - 1);
    /// The greatest lag that an edge can hold.
    pub const MAX_LAG: u16 = 0x7ffe;

    /// Packs an outcome.
    pub fn new(outcome: Outcome) -> Edge {
        match outcome {
            Outcome::Go(state) => Edge(state),
            Outcome::Accept { kind, lag } => Edge(Self::ACCEPT | u32::from(lag) << 16 | u32::from(kind)),
            Outcome::Fail => Self::FAIL,
            Outcome::Undecided => Self::UNDECIDED,
        }
    }

    /// Unpacks the outcome.
    #[inline]
    pub fn outcome(self) -> Outcome {
        match self {
            Edge(state) if state < Self::ACCEPT => Outcome::Go(state),
            Self::FAIL => Outcome::Fail,
            Self::UNDECIDED => Outcome::Undecided,
            Edge(bits) => Outcome::Accept { kind: bits as u16, lag: (bits >> 16) as u16 & 0x7fff },
        }
    }
}

/// A set of bytes simple enough to test sixteen at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// Inclusive ranges. Where fewer are needed, one is repeated.
    pub ranges: [(u8, u8); 4],
    /// Whether the set is every byte outside the ranges.
    pub outside: bool,
}

impl Run {
    /// Whether `byte` is in the set.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        let has = |(low, high): (u8, u8)| byte.wrapping_sub(low) <= high.wrapping_sub(low);
        let [a, b, c, d] = self.ranges;
        (has(a) | has(b) | has(c) | has(d)) != self.outside
    }
}
