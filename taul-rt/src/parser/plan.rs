//! Works out what the parser does for the next token, without doing it yet.
//!
//! If the token is an error, the parser still stands just after the last one, with every loop and option open. That is
//! where the expected tokens are read off, and where a repair has the most choices.

use super::engine::Engine;
use super::reach::{Question, ReachId};
use super::subject::TokenSubject;
use crate::matcher::{Matcher, Subject, Until, Verdict};
use crate::tables::{Op, Pc, Program, Tag};
use alloc::vec::Vec;

/// How many steps one token may take beyond closing every frame. Only rules that multiply empty nodes need more.
const MAX_EMPTY_STEPS: usize = 1 << 20;

/// How a plan ends.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// By consuming the token, with this tag.
    Shift(Tag, Pc),
    Halt,
    /// The operation fails.
    Error(Pc),
    /// The operation needs a predicate, which must see the steps so far first.
    Wait(Pc),
    TooLong,
    /// An attempt passed the limit on depth.
    TooDeep,
}

#[derive(Default)]
pub(super) struct Plan {
    /// The operations that change the stack or the tree.
    pub(super) steps: Vec<Op>,
    /// The frames that the steps leave open: where each returns to, and what can follow it.
    calls: Vec<(Pc, ReachId)>,
}

impl<'s, 'a> Engine<'_, 's, 'a> {
    pub(super) fn subject(&mut self) -> (TokenSubject<'_, 's, 'a>, &mut Matcher) {
        let (input, reach, asking) = (&mut *self.input, &mut self.reach, &mut self.asking);
        (
            TokenSubject { tables: self.tables, input, reach, asking, trial: None, has_reached_horizon: false },
            &mut self.matcher,
        )
    }

    /// What can follow the first `depth` frames, as far as soft keywords need to know.
    pub(super) fn follow(&mut self, depth: usize) -> ReachId {
        let program = &self.tables.parser;
        if program.has_soft_keywords {
            self.reach.after(program, Question::Follow, &mut self.machine.frames[..depth])
        } else {
            0
        }
    }

    pub(super) fn plan(&mut self) -> Ending {
        let program = &self.tables.parser;
        self.plan.steps.clear();
        self.plan.calls.clear();
        self.asking.must_wait = false;
        let (mut pc, mut depth) = (self.machine.state, self.machine.depth);
        let mut follow = self.follow(depth);
        loop {
            let mut op = program.op(pc);
            match op {
                Op::Halt => return Ending::Halt,
                Op::Shift { set, next, .. } | Op::Expect { set, next } | Op::Branch { set, then: next, .. } => {
                    let place = self.input.place;
                    let kind = self.subject().0.symbol(place, pc, follow).map_or(0, |(kind, _)| kind);
                    pc = match (op, program.contains(set, kind)) {
                        (Op::Shift { tag, .. }, true) => return Ending::Shift(tag.with_kind(crate::Kind(kind)), next),
                        (_, true) => next,
                        (Op::Branch { otherwise, .. }, false) => otherwise,
                        (_, false) => return Ending::Error(pc),
                    };
                    continue;
                }
                Op::Choose { next, .. } | Op::Check { next, .. } | Op::Touch { next } | Op::Predicate { next, .. } => {
                    self.asking.has_asked = false;
                    let outcome = self.attempt(op, follow);
                    self.has_predicate_verdicts |= self.asking.has_asked;
                    match outcome {
                        _ if self.matcher.is_too_deep => return Ending::TooDeep,
                        _ if self.asking.has_asked && self.asking.must_wait => return Ending::Wait(pc),
                        Outcome::Call(entry) => op = Op::Call { entry, next },
                        Outcome::Pass => {
                            pc = if let Op::Choose { fallback, .. } = op { fallback } else { next };
                            continue;
                        }
                        Outcome::Fail => return Ending::Error(pc),
                    }
                }
                _ => {}
            }
            if self.plan.steps.len() > self.machine.depth * 2 + MAX_EMPTY_STEPS {
                return Ending::TooLong;
            }
            self.plan.steps.push(op);
            pc = match op {
                Op::Enter { entry, next, .. } | Op::Call { entry, next } | Op::Commit { entry, next } => {
                    self.plan.calls.push((next, follow));
                    follow = self.subject().0.enter(op, follow);
                    entry
                }
                _ if op.returns() => {
                    self.asking.must_wait |= op != Op::Return && self.input.place > self.held_until;
                    let ret;
                    (ret, follow) = self.plan.calls.pop().unwrap_or_else(|| {
                        depth = depth.saturating_sub(1);
                        (self.machine.frames[depth].ret, self.follow(depth))
                    });
                    ret
                }
                _ => op.next().unwrap_or(Program::HALT),
            };
        }
    }

    /// Decides an ordered choice or a check at the next token.
    pub(super) fn attempt(&mut self, op: Op, follow: ReachId) -> Outcome {
        let (program, place) = (&self.tables.parser, self.input.place);
        let (mut subject, matcher) = self.subject();
        let context = subject.enter(op, follow);
        let passes = |holds: bool| if holds { Outcome::Pass } else { Outcome::Fail };
        let (candidates, fallback) = match op {
            Op::Choose { first, count, fallback, .. } => (program.candidates(first, count), fallback),
            Op::Check { entry, behind, negate, .. } => {
                let verdict = subject
                    .back(place, behind)
                    .map(|at| matcher.run(program, &mut subject, (entry, at, 0), Until::End));
                matcher.forget_misses();
                return passes(matches!(verdict, Some(Verdict::Match { .. })) != negate);
            }
            _ => return passes(subject.test(op, place, 0).is_ok()),
        };
        let is_viable = |subject: &mut TokenSubject<'_, '_, '_>, entry: Pc| {
            subject.symbol(place, entry, context).is_some_and(|(kind, _)| !program.rejects(entry, kind))
        };
        let last_viable = candidates.iter().rposition(|&entry| is_viable(&mut subject, entry));
        let (mut best, mut farthest) = (last_viable.map(|index| candidates[index]), place);
        let (mut is_taken, earlier_misses) = (fallback == Program::NONE, matcher.save_misses(place));
        for (index, &entry) in candidates.iter().enumerate() {
            // The last one is taken as soon as it is ahead of the others, whether it goes on to match or not.
            let until = Until::Taken(if Some(index) >= last_viable { farthest } else { usize::MAX });
            match matcher.run(program, &mut subject, (entry, place, context), until) {
                Verdict::Match { end: at, .. } | Verdict::Fail { at, is_committed: true } => {
                    (best, farthest, is_taken) = (Some(entry), at, true);
                    // What the abandoned candidates wanted is no part of a later error. The fast path never knows it.
                    matcher.restore_misses(earlier_misses);
                    break;
                }
                Verdict::Fail { at, .. } if at > farthest => (best, farthest, is_taken) = (Some(entry), at, true),
                Verdict::Fail { .. } => {}
            }
        }
        if self.asking.has_asked && !self.asking.must_wait {
            // The chosen candidate will ask again, and must get the same answers.
            self.held_until = self.held_until.max(farthest.saturating_sub(1));
        }
        match best.or(candidates.first().copied()) {
            Some(entry) if is_taken => Outcome::Call(entry),
            _ => passes(fallback != Program::NONE),
        }
    }
}

/// What comes of an attempt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// This candidate is taken.
    Call(Pc),
    /// The check holds, or the branch counts as not taken.
    Pass,
    Fail,
}
