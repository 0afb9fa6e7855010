//! One round of lexing: which token stands at a place. The DFA answers where it can, and the rules where it cannot.

use super::Lexer;
use super::captures::Captures;
use super::glyphs::Glyphs;
use super::walk::{Step, walk};
use crate::matcher::{Until, Verdict};
use crate::tables::{Outcome, Pc, Tables};
use crate::{Input, Kind};
use alloc::vec::Vec;

/// A scan that was this much longer than its token could make lexing quadratic if each round made it again.
const LONG_SCAN: usize = 32;

/// A rule that got some way and failed.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) failed_at: usize,
    /// Whether the rule takes spaces on the way, as a string or a comment does.
    pub(crate) is_delimited: bool,
}

impl Lexer<'_, '_> {
    /// The kind and the end of the token at `start`, if any matches. At the end of the input that may be `end`.
    pub(super) fn round(&mut self, tables: &Tables, start: usize) -> Option<(u16, usize)> {
        let budget = if start < self.slow_until { start + LONG_SCAN } else { usize::MAX };
        let (outcome, scanned) = self.scan(tables, u32::from(self.mode), start, budget);
        let found = match outcome {
            Outcome::Accept { kind, .. } => return Some((kind, scanned)),
            Outcome::Fail => None,
            Outcome::Go(_) | Outcome::Undecided => self.round_by_rules(tables, start),
        };
        if scanned > found.map_or(start, |(_, end)| end) + LONG_SCAN {
            self.slow_until = self.slow_until.max(scanned);
        }
        found
    }

    /// Walks the DFA, reading on as needed. Gives the token's end if it accepts, and otherwise how far it got.
    fn scan(&mut self, tables: &Tables, mut state: u32, mut at: usize, budget: usize) -> (Outcome, usize) {
        loop {
            let has_glyph = self.text.reaches(at);
            let (text, base) = (self.text.window.source.text(), self.text.window.source.base());
            let step = match has_glyph {
                true => walk(&tables.automaton, text, state, at - base, budget - base),
                false => Step::at_end(&tables.automaton, state, at - base),
            };
            let after = step.end(text);
            match step.edge.outcome() {
                Outcome::Go(next) if has_glyph && base + after < budget => (state, at) = (next, base + after),
                outcome => return (outcome, base + after),
            }
        }
    }

    fn run_rule(&mut self, tables: &Tables, entry: Pc, start: usize) -> Verdict {
        let (text, captures, predicates) = (&mut self.text, &mut self.captures, &self.predicates);
        let mut glyphs = Glyphs { text, automaton: &tables.automaton, captures, predicates };
        self.matcher.run(&tables.lexer, &mut glyphs, (entry, start, 0), Until::End)
    }

    fn round_by_rules(&mut self, tables: &Tables, start: usize) -> Option<(u16, usize)> {
        // Predicates may answer otherwise once the listener has seen more.
        self.matcher.forget_before(if self.predicates.0.is_some() && start >= self.slow_until {
            usize::MAX
        } else {
            start
        });
        if self.matcher.remembers_nothing() {
            self.captures = Captures::starting_at(start);
        }
        let (mode, class) = (self.mode, self.text.glyph(&tables.automaton, start).0);
        let (mut named, mut farthest) = (None, start);
        for &(_, kind, entry) in
            tables.lexer_rules.iter().filter(|rule| rule.0 == mode && !tables.lexer.rejects(rule.2, class))
        {
            match self.run_rule(tables, entry, start) {
                Verdict::Match { end, .. } => named = Some((kind, end)),
                Verdict::Fail { at, .. } => farthest = farthest.max(at),
            }
            if named.is_some() {
                break;
            }
        }
        let literal = match (mode == 0).then(|| self.scan(tables, tables.automaton.literals, start, usize::MAX)) {
            Some((Outcome::Accept { kind, .. }, end)) => Some((kind, end)),
            _ => None,
        };
        let found = [named, literal].into_iter().flatten().max_by_key(|&(_, end)| end);
        let end = found.map_or(start, |(_, end)| end);
        if farthest > end + LONG_SCAN {
            self.slow_until = self.slow_until.max(farthest);
        }
        // Where nothing matches, the DFA may say so alone, and the `failure` token shows the way instead.
        let has_run_off = found.is_some() && farthest > end && !self.text.reaches(farthest);
        if has_run_off && self.ran_off_the_end.is_none() {
            self.ran_off_the_end = Some((start, mode));
        }
        found.or((class == 0).then_some((Kind::END.0, start)))
    }

    /// The rule that gets farthest from `start` before it fails, if any gets past the first glyph.
    pub(crate) fn farthest_attempt(&mut self, tables: &Tables, start: usize, mode: u16) -> Option<Attempt> {
        let space = tables.automaton.class(' ');
        let mut best: Option<Attempt> = None;
        for &(_, kind, entry) in tables.lexer_rules.iter().filter(|rule| rule.0 == mode) {
            let Verdict::Fail { at, .. } = self.run_rule(tables, entry, start) else { continue };
            if at > best.map_or(start, |best| best.failed_at) {
                best =
                    Some(Attempt { kind: Kind(kind), start, failed_at: at, is_delimited: takes(tables, entry, space) });
            }
        }
        best
    }
}

/// Whether the rule at `entry` can consume a glyph of `class`.
fn takes(tables: &Tables, entry: Pc, class: u16) -> bool {
    let program = &tables.lexer;
    program.reachable(entry, true).into_iter().any(|pc| match program.op(pc) {
        crate::tables::Op::Shift { set, .. } => program.contains(set, class),
        _ => false,
    })
}

/// The first rule of the default mode that matches all of `text` and whose tokens reach the parser.
pub fn rule_matching(tables: &Tables, text: &str) -> Option<Kind> {
    let mut lexer = Lexer::new(Input::text(text).open(Vec::new()));
    let class = tables.automaton.class(text.chars().next()?);
    let is_candidate = |&&(mode, kind, entry): &&(u16, u16, Pc)| {
        mode == 0 && !tables.token(kind).skip && !tables.lexer.rejects(entry, class)
    };
    let matches = |rule: &&(u16, u16, Pc)| matches!(lexer.run_rule(tables, rule.2, 0), Verdict::Match { end, .. } if end == text.len());
    tables.lexer_rules.iter().filter(is_candidate).find(matches).map(|rule| Kind(rule.1))
}
