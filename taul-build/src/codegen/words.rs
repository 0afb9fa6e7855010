//! Takes the keywords out of the DFA's code.
//!
//! Following a keyword letter by letter costs a branch that cannot be foreseen at each one. Where keywords are just
//! certain texts of an identifier, it is faster to scan the identifier and then look its text up.

use super::number;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;
use taul_rt::fast::{MAX_WORD, word_key, word_slot};
use taul_rt::tables::{Outcome, Tables};

/// With fewer keywords than this the branches are cheaper; with more, the table would be too large.
const COUNT: std::ops::RangeInclusive<usize> = 4..=1000;
/// How many multipliers are tried for each size of table.
const TRIES: u64 = 4000;

/// The keywords of one mode.
pub(super) struct Words {
    /// The state that scans the rest of an identifier, and the kind that it accepts.
    pub(super) state: u32,
    pub(super) kind: u16,
    /// The classes on which the mode's first state can go straight to `state`.
    pub(super) initials: HashSet<u16>,
    /// An expression for the kind of the identifier from `start` to `at`.
    pub(super) lookup: TokenStream,
}

struct Search<'t> {
    tables: &'t Tables,
    state: u32,
    kind: u16,
    /// By class: whether `state` loops on it, and its byte if it is just one ASCII glyph.
    classes: Vec<(bool, Option<u8>)>,
}

pub(super) fn find(tables: &Tables, mode: u32) -> Option<Words> {
    let automaton = &tables.automaton;
    let target = |state, class| automaton.edge(state, class).target();
    let classes = 0..automaton.classes as u16;
    let only_byte = |class: u16| {
        let mut bytes = (1..128).filter(|&byte: &u8| automaton.class(byte.into()) == class);
        let is_shared = automaton.class('\0') == class || automaton.ranges.iter().any(|range| range.1 == class);
        bytes.next().filter(|_| bytes.next().is_none() && !is_shared)
    };
    // An identifier's loop is where most second glyphs lead.
    let firsts: HashSet<usize> = classes.clone().filter_map(|class| Some(target(mode, class)? as usize)).collect();
    let mut votes = vec![0usize; automaton.states()];
    for first in firsts {
        classes.clone().filter_map(|class| target(first as u32, class)).for_each(|second| votes[second as usize] += 1);
    }
    let is_candidate = |&state: &u32| votes[state as usize] > 0 && automaton.run_of(state).is_some();
    let state = (0..votes.len() as u32).filter(is_candidate).max_by_key(|&state| votes[state as usize])?;
    let Outcome::Accept { kind, lag: 1 } = automaton.edge(state, 0).outcome() else { return None };
    let classes: Vec<_> = classes.map(|class| (target(state, class) == Some(state), only_byte(class))).collect();
    let search = Search { tables, state, kind, classes };
    // A key is padded with zeros, so an identifier must not hold any.
    if search.accepted(state) != Some(kind) || search.classes[usize::from(automaton.class('\0'))].0 {
        return None;
    }
    let (mut words, mut initials) = (Vec::new(), HashSet::new());
    for (class, &(_, byte)) in (0..).zip(&search.classes) {
        let (Some(first), Some(byte), known) = (target(mode, class), byte, words.len()) else { continue };
        match search.collect(first, &mut vec![byte], &mut words) {
            Some(()) => _ = initials.insert(class),
            None => words.truncate(known),
        }
    }
    COUNT.contains(&words.len()).then_some(())?;
    Some(Words { state, kind, initials, lookup: lookup(&words, kind)? })
}

impl Search<'_> {
    /// The kind that a state accepts at every glyph that cannot be in an identifier, if it does just that.
    fn accepted(&self, state: u32) -> Option<u16> {
        let edge = |class| self.tables.automaton.edge(state, class).outcome();
        let Outcome::Accept { kind, lag: 1 } = edge(0) else { return None };
        let is_plain = !self.tables.token(kind).careful && !self.tables.token(kind).skip;
        (is_plain && (0..).zip(&self.classes).all(|(class, info)| info.0 || edge(class) == edge(0))).then_some(kind)
    }

    /// Adds the words that start with `text`, unless the states after it are more than a tree of words.
    fn collect(&self, state: u32, text: &mut Vec<u8>, words: &mut Vec<(Vec<u8>, u16)>) -> Option<()> {
        if state == self.state {
            return Some(());
        }
        let kind = self.accepted(state).filter(|_| text.len() <= MAX_WORD && words.len() <= *COUNT.end())?;
        words.extend((kind != self.kind).then(|| (text.clone(), kind)));
        for (class, &(_, byte)) in (0..).zip(&self.classes).filter(|(_, info)| info.0) {
            let Outcome::Go(next) = self.tables.automaton.edge(state, class).outcome() else { return None };
            if next != self.state {
                text.push(byte?);
                self.collect(next, text, words)?;
                text.pop();
            }
        }
        Some(())
    }
}

/// Finds a hash that gives each word a slot of its own.
fn lookup(words: &[(Vec<u8>, u16)], default: u16) -> Option<TokenStream> {
    let keys: Vec<[u64; 2]> = words.iter().map(|(text, _)| word_key(text, 0, text.len())).collect();
    let least_bits = (words.len() * words.len() / 12).max(words.len() * 2).next_power_of_two().ilog2();
    let (multiplier, slots) = (least_bits..=17).find_map(|bits| {
        // Each slot holds the try that filled it last, so that it need not be cleared.
        let mut slots = vec![(0, 0); 1 << bits];
        let attempt = (1..=TRIES).find(|&attempt| {
            keys.iter().zip(0u16..).all(|(&key, index)| {
                std::mem::replace(&mut slots[word_slot(key, multiplier(attempt), 1 << bits)], (attempt, index)).0
                    != attempt
            })
        })?;
        // A free slot may point at any word, since the key is compared.
        Some((
            multiplier(attempt),
            slots.into_iter().map(move |(filled, index)| if filled == attempt { index } else { 0 }),
        ))
    })?;
    let slots = proc_macro2::Literal::byte_string(&slots.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let entries = keys.iter().zip(words).map(|(key, (_, kind))| {
        let (low, high, kind) = (number(key[0]), number(key[1]), number(*kind));
        quote!(([#low, #high], #kind))
    });
    let (multiplier, default, is_short) = (number(multiplier), number(default), keys.iter().all(|key| key[1] == 0));
    Some(quote!(word_kind::<#is_short>(bytes, start, at, #multiplier, #slots, &[#(#entries),*], #default)))
}

fn multiplier(attempt: u64) -> u64 {
    let mixed = attempt.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1
}
