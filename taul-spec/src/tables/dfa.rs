//! Builds the lexer's DFA. A state is the literals and the rules that are still alive, the rules in their order.

use super::threads::{Thread, ThreadId, Threads, UNDECIDED};
use crate::analysis::Analysis;
use std::collections::HashMap;
use taul_rt::tables::{Edge, MAX_GIVE_BACK, Outcome, Pc, Program};

/// Bounds the table's memory, however many classes there are.
const MAX_EDGES: usize = Edge::MAX_STATES;
/// How many rules and literals a state may have alive on average before it counts for more than one.
const FREE_WIDTH: usize = 16;
/// How many threads are looked at to see whether a rule can still fail.
const SURE_THREADS: usize = 8;

/// A token's kind, and how many glyphs ago it ended.
type Ended = (u16, u16);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    /// The literals that may still match, and how many glyphs they have matched.
    literals: Vec<usize>,
    matched: usize,
    /// The longest literal so far.
    literal: Option<Ended>,
    threads: Vec<ThreadId>,
    /// Whether only literals run, and so every lag is kept.
    is_exact: bool,
}

struct Builder<'a> {
    threads: Threads<'a>,
    /// For each literal: its kind and, for each glyph, the classes that match.
    literals: Vec<(u16, Vec<Vec<usize>>)>,
    states: Vec<State>,
    ids: HashMap<State, u32>,
    sure: HashMap<ThreadId, bool>,
}

/// The edges of every state, or the limit that they pass. State `n` starts mode `n`; the next matches only literals.
pub(super) fn build(
    analysis: &Analysis,
    program: &Program,
    rules: &[(u16, u16, Pc)],
    max_states: usize,
) -> Result<Vec<Vec<Edge>>, usize> {
    let alphabet = &analysis.alphabet;
    let literals = analysis.kinds.literals.iter().map(|literal| {
        let glyphs = literal.text.chars().map(|glyph| alphabet.glyph(glyph, literal.any_case).iter().collect());
        (literal.kind as u16, glyphs.collect())
    });
    let (threads, literals) = (Threads::new(program, alphabet.single_glyphs()), literals.collect::<Vec<_>>());
    let all_literals: Vec<usize> = (0..literals.len()).collect();
    let mut builder = Builder { threads, literals, states: Vec::new(), ids: HashMap::new(), sure: HashMap::new() };
    let modes = analysis.kinds.modes.names.len();
    builder.states.resize(modes, State::default());
    builder.states[0].literals = all_literals.clone();
    for &(mode, kind, entry) in rules {
        builder.states[usize::from(mode)].threads.push(builder.threads.start(kind, entry));
    }
    builder.states.push(State { literals: all_literals, is_exact: true, ..State::default() });

    let limit = max_states.min(MAX_EDGES / alphabet.len);
    let (mut rows, mut width) = (Vec::new(), 0);
    while let Some(state) = builder.states.get(rows.len()).cloned() {
        if builder.states.len() > limit || builder.threads.len() > 4 * limit {
            return Err(limit);
        }
        let known = builder.states.len();
        let mut row = builder.row(&state, alphabet.len);
        width += builder.states[known..].iter().map(|new| new.threads.len() + new.literals.len()).sum::<usize>();
        if width / FREE_WIDTH > max_states {
            return Err(max_states);
        }
        if rows.len() < modes && row[0].outcome() == Outcome::Fail {
            row[0] = Edge::new(Outcome::Accept { kind: 0, lag: 1 });
        }
        rows.push(row);
    }
    Ok(rows)
}

impl Builder<'_> {
    fn row(&mut self, state: &State, classes: usize) -> Vec<Edge> {
        let mut literals: Vec<Option<Vec<usize>>> = vec![None; if state.literals.is_empty() { 0 } else { classes }];
        for &index in &state.literals {
            for &class in &self.literals[index].1[state.matched] {
                literals[class].get_or_insert_default().push(index);
            }
        }
        let rows: Vec<_> = state.threads.iter().map(|&thread| self.threads.row(thread)).collect();
        let oldest = if state.is_exact { Edge::MAX_LAG } else { MAX_GIVE_BACK + 1 };
        let older = state.literal.map(|(kind, lag)| match lag + 1 {
            lag if lag < oldest => (kind, lag),
            _ => (0, oldest),
        });
        // Most classes lead where an earlier one did, and a short list finds that faster than a hash.
        let mut recent: Vec<(usize, Edge)> = Vec::new();
        let mut edges = Vec::with_capacity(classes);
        for class in 0..classes {
            let alive = literals.get_mut(class).and_then(Option::take);
            let same = recent.iter().rev().take(4).find(|(other, _)| rows.iter().all(|row| row[*other] == row[class]));
            if let (None, Some(&(_, edge))) = (&alive, same) {
                edges.push(edge);
                continue;
            }
            let mut next = State { literal: older, is_exact: state.is_exact, ..State::default() };
            for &index in alive.iter().flatten().rev() {
                match &self.literals[index] {
                    (kind, glyphs) if glyphs.len() == state.matched + 1 => next.literal = Some((*kind, 0)),
                    _ => {
                        next.literals.push(index);
                        next.matched = state.matched + 1;
                    }
                }
            }
            next.literals.reverse();
            for thread in rows.iter().map(|row| row[class]) {
                match self.threads.get(thread) {
                    Thread::Fail | Thread::Abort => continue,
                    Thread::Match { .. } | Thread::Undecided => next.threads.push(thread),
                    _ => {
                        next.threads.push(thread);
                        if !self.is_sure(thread) {
                            continue;
                        }
                        next.literal = next.literal.filter(|&(_, lag)| lag == 0);
                    }
                }
                break;
            }
            edges.push(Edge::new(self.outcome(next)));
            if alive.is_none() {
                recent.push((class, edges[class]));
            }
        }
        edges
    }

    /// Whether a running rule is sure to match all that it has read, so that nothing behind it matters.
    fn is_sure(&mut self, thread: ThreadId) -> bool {
        if let Some(&sure) = self.sure.get(&thread) {
            return sure;
        }
        let (mut seen, mut index, mut sure) = (vec![thread], 0, true);
        while sure && index < seen.len() {
            sure = self.threads.row(seen[index]).iter().all(|next| match self.threads.get(*next) {
                Thread::Match { lag, .. } => *lag <= 1,
                Thread::Run(_) | Thread::If { .. } => {
                    if !seen.contains(next) {
                        seen.push(*next);
                    }
                    seen.len() <= SURE_THREADS
                }
                _ => false,
            });
            index += 1;
        }
        self.sure.insert(thread, sure);
        sure
    }

    fn outcome(&mut self, state: State) -> Outcome {
        let named = match state.threads.first().map(|&thread| (thread, self.threads.get(thread))) {
            Some((UNDECIDED, _)) => return Outcome::Undecided,
            None if state.literals.is_empty() => None,
            Some((_, &Thread::Match { kind, lag })) if state.literals.is_empty() => Some((kind, lag)),
            _ => {
                return Outcome::Go(*self.ids.entry(state).or_insert_with_key(|state| {
                    self.states.push(state.clone());
                    self.states.len() as u32 - 1
                }));
            }
        };
        // The literal wins unless the named token is longer.
        match [state.literal, named].into_iter().flatten().min_by_key(|&(_, lag)| lag) {
            None => Outcome::Fail,
            Some((_, lag)) if lag > MAX_GIVE_BACK && !state.is_exact => Outcome::Undecided,
            Some((kind, lag)) => Outcome::Accept { kind, lag },
        }
    }
}
