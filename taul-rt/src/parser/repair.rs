//! The first half of `Resync`: tries small edits of the next tokens, and judges each by how far parsing then gets.

use super::engine::Engine;
use super::subject::Edit;
use crate::Kind;
use crate::matcher::{Matcher, Until, Verdict};
use crate::tables::{Pc, Program};
use alloc::vec::Vec;

/// How many tokens are parsed after an edit. Only the edits that tie go on to the next horizon.
const HORIZONS: [usize; 3] = [8, 64, 512];
const MAX_TIED: usize = 12;
/// How many of the input's own tokens must parse after an edit for it to count, and for it to be taken at once.
pub(super) const PLAUSIBLE: usize = 2;
const CONVINCING: usize = 4;
/// Bounds on the work for one error, which keep recovery linear.
const MAX_TRIAL_FRAMES: usize = 2048;
const MAX_LONGER_EDITS: usize = 1500;
const MAX_DEBRIS: usize = 4096;

impl Engine<'_, '_, '_> {
    /// How many symbols parse from `pc` and the first `depth` frames after `edit`, the inserted ones included.
    /// It is `usize::MAX` if `horizon` of the input's own do, or if the parse ends well.
    pub(super) fn trial(&mut self, mut pc: Pc, mut depth: usize, edit: Edit, horizon: usize) -> usize {
        let (program, place) = (&self.tables.parser, self.input.place);
        let (mut matcher, mut at) = (core::mem::take(&mut self.trial_matcher), place);
        matcher.forget_before(usize::MAX);
        let mut run = |engine: &mut Self, matcher: &mut Matcher| {
            for _ in 0..MAX_TRIAL_FRAMES {
                let follow = engine.follow(depth);
                let (mut subject, _) = engine.subject();
                subject.trial = Some((edit, place + edit.insertions() + horizon));
                match matcher.run(program, &mut subject, (pc, at, follow), Until::End) {
                    _ if subject.has_reached_horizon => return usize::MAX,
                    Verdict::Fail { at, .. } => return at - place,
                    Verdict::Match { end, .. } => at = end,
                }
                if depth == 0 {
                    // A prefix may end anywhere, so that it ends says little.
                    let is_whole = engine.machine.frames[0].ret != Program::HALT;
                    return match at - place {
                        count if count < edit.insertions() => count,
                        count if !is_whole => count + PLAUSIBLE,
                        _ => usize::MAX,
                    };
                }
                depth -= 1;
                pc = engine.machine.frames[depth].ret;
            }
            at - place + PLAUSIBLE
        };
        self.asking.must_wait = false;
        let parsed = run(self, &mut matcher);
        self.trial_matcher = matcher;
        parsed
    }

    /// How many of the input's own tokens parse after `edit`, or `None` if not even the inserted ones do.
    fn score(&mut self, edit: Edit, horizon: usize) -> Option<usize> {
        match self.trial(self.machine.state, self.machine.depth, edit, horizon) {
            usize::MAX => Some(usize::MAX),
            parsed => parsed.checked_sub(edit.insertions()),
        }
    }

    /// The first of the edits that get farthest, with its score at the first horizon or a later one.
    fn best(&mut self, mut edits: Vec<Edit>) -> Option<(Edit, usize)> {
        let mut best = None;
        for horizon in HORIZONS {
            let scored: Vec<_> = edits.iter().filter_map(|&edit| Some((edit, self.score(edit, horizon)?))).collect();
            let reached = |&(edit, score): &(Edit, usize)| score.saturating_add(edit.deleted);
            best = scored
                .iter()
                .rev()
                .filter(|scored| scored.1 >= PLAUSIBLE)
                .max_by_key(|scored| reached(scored))
                .copied();
            edits =
                scored.iter().filter(|scored| scored.1 == usize::MAX).map(|scored| scored.0).take(MAX_TIED).collect();
            if edits.len() < 2 {
                break;
            }
        }
        best
    }

    /// The edit that most likely undoes the mistake, if any is plausible.
    pub(super) fn find_repair(&mut self, debris_end: Option<usize>) -> Option<Edit> {
        let tables = self.tables;
        // What is left of a broken string counts as one token.
        let is_debris = |engine: &mut Self, index: usize| {
            let token = engine.input.peek(tables, index);
            token.kind != Kind::END && (index == 0 || Some(token.start) < debris_end)
        };
        let width = (0..MAX_DEBRIS).take_while(|&index| is_debris(self, index)).count();
        if width == MAX_DEBRIS {
            // No edit gets past it, and mending its rest would take a search at each token, for errors nobody is shown.
            return None;
        }
        let mut kinds = self.expected();
        kinds.retain(|&kind| kind != Kind::END.0);
        // Where edits tie, one that opens no bracket is the safer guess.
        let openers: Vec<u16> = kinds.extract_if(.., |&mut kind| tables.token(kind).bracket > 0).collect();
        kinds.extend(openers);
        let with = |deleted: usize| kinds.iter().map(move |&kind| Edit { deleted, inserted: [kind, 0, 0] });
        let mut edits: Vec<Edit> = Vec::new();
        edits.extend((width > 0).then_some(Edit { deleted: width, ..Edit::default() }));
        edits.extend(with(0));
        edits.extend(with(width).filter(|_| width > 0));
        let single = self.best(edits.clone());
        if single.is_some_and(|(_, score)| score >= CONVINCING) {
            return single.map(|(edit, _)| edit);
        }
        let longer = self.longer_edits(edits, width);
        match (single, self.best(longer)) {
            (_, Some((edit, score))) if score >= CONVINCING + PLAUSIBLE => Some(edit),
            (single, _) => single.map(|(edit, _)| edit),
        }
    }

    /// Edits that insert two or three tokens, or delete two.
    fn longer_edits(&mut self, mut stems: Vec<Edit>, width: usize) -> Vec<Edit> {
        let tables = self.tables;
        let is_insertable = |&kind: &u16| !tables.token(kind).skip && !tables.token(kind).support;
        let kinds: Vec<u16> = (Kind::FAILURE.0 + 1..tables.tokens.len() as u16).filter(is_insertable).collect();
        let mut edits = Vec::new();
        if width > 0 && self.input.peek(tables, width).kind != Kind::END {
            edits.push(Edit { deleted: width + 1, ..Edit::default() });
        }
        // Input that is all errors would otherwise cost the most.
        if self.input.peek(tables, width).kind == Kind::FAILURE {
            return edits;
        }
        stems.retain(|stem| stem.insertions() == 1);
        let mut budget = MAX_LONGER_EDITS;
        for length in 1..3 {
            let first = edits.len();
            for (mut edit, &kind) in
                stems.iter().flat_map(|&stem| kinds.iter().map(move |kind| (stem, kind))).take(budget)
            {
                edit.inserted[length] = kind;
                budget -= 1;
                edits.extend(self.score(edit, 0).map(|_| edit));
            }
            stems = edits[first..].iter().copied().filter(|edit| edit.deleted == 0).collect();
        }
        edits
    }
}
