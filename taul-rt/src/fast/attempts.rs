//! Ordered choices and checks on the fast path: it runs a candidate for real, and undoes that if the candidate fails.
//!
//! Nothing is remembered here, so the work that is undone has a budget that grows with the input. Past the budget, and
//! at anything that the fast path cannot do, all open attempts are abandoned and the careful engine decides them.

use super::{Flow, Frame, Machine, Point, Registers};
use crate::tables::{Op, Pc, Program, Tag};
use alloc::vec::Vec;

/// How many bytes may be parsed in vain for each byte of the input.
const WASTE_PER_BYTE: usize = 4;

/// An open attempt, with the parser as it was when that began.
#[derive(Clone, Copy, Debug)]
struct Mark {
    /// Its state is the `Choose` or the `Check`.
    point: Point,
    tag: Tag,
    token: (u16, u32, u32),
    candidate: u32,
    /// Whether a candidate that failed had got past the first token.
    has_progress: bool,
    /// Whether the candidate has passed a `>`.
    is_committed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Attempts {
    marks: Vec<Mark>,
    /// The last point between two tokens at which no attempt was open.
    origin: Point,
    /// The frames that were open there and have been overwritten, the innermost first; and tags that have changed.
    frames: Vec<Frame>,
    tags: Vec<(u32, Tag)>,
    wasted: usize,
    /// How many bytes this parse has passed before the text in memory; negative if it started within that text.
    pub(crate) passed: isize,
}

impl Attempts {
    pub(crate) fn are_open(&self) -> bool {
        !self.marks.is_empty()
    }

    /// The least depth at which the innermost attempt is still running.
    #[inline]
    pub(super) fn floor(&self) -> usize {
        self.marks.last().map_or(0, |mark| mark.point.depth + 1)
    }

    #[inline]
    fn is_within_budget(&self, at: u32) -> bool {
        const FREE_BYTES: usize = 1024;
        self.wasted / WASTE_PER_BYTE <= (at as usize + FREE_BYTES).saturating_add_signed(self.passed)
    }

    /// Notes what a move is about to overwrite: the frames from `depth` up, and the tag of `node`.
    #[inline(never)]
    fn save(&mut self, origin: Option<Point>, frames: &[Frame], depth: usize, node: (u32, Tag)) {
        if let Some(origin) = origin {
            self.origin = origin;
            self.frames.clear();
            self.tags.clear();
        }
        let unsaved = frames.get(depth..self.origin.depth - self.frames.len()).unwrap_or_default();
        self.frames.extend(unsaved.iter().rev());
        self.tags.push(node);
    }
}

impl Machine {
    /// Goes back to where no attempt was open. It had got as far as `at`.
    pub(crate) fn abandon_attempts(&mut self, at: u32) {
        let attempts = &mut self.attempts;
        attempts.marks.clear();
        attempts.wasted += at.saturating_sub(attempts.origin.last_end) as usize;
        let lowest = attempts.origin.depth - attempts.frames.len();
        for (slot, frame) in self.frames[lowest..].iter_mut().zip(attempts.frames.drain(..).rev()) {
            *slot = frame;
        }
        for (node, tag) in attempts.tags.drain(..).rev() {
            self.records.get_mut(node as usize).into_iter().for_each(|record| record.tag = tag);
        }
        self.depth = self.depth.min(lowest);
        self.go_back_to(self.attempts.origin);
    }
}

impl<const BUILD: bool> Registers<'_, BUILD> {
    /// Comes first in a move that ends in an attempt. Says whether the attempt may be made.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn prepare(&mut self) -> bool {
        if self.floor == 0 {
            if !self.attempts.is_within_budget(self.start) {
                return false;
            }
            let (origin, tag) = ((!self.has_attempted).then_some(self.checkpoint), self.tag());
            self.attempts.save(origin, self.frames, self.depth, (self.node, tag));
        }
        self.has_attempted = true;
        true
    }

    /// Notes that a `>` has been passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn commit(&mut self) {
        if let Some(mark) = self.attempts.marks.last_mut() {
            mark.is_committed = true;
        }
    }

    /// Whether `node` was opened at the present token for an attempt, and has closed without it. It then stands in
    /// the wrong place.
    #[inline(always)]
    pub(super) fn has_closed_empty(&self, node: u32) -> bool {
        BUILD && self.records.get(node as usize).is_some_and(|record| record.start == self.start && record.extent != 0)
    }

    #[inline(always)]
    fn tag(&mut self) -> Tag {
        self.open_node().map_or(Tag(0), |record| record.tag)
    }

    /// Starts, ends or undoes attempts as a move calls for, and gives what is left to do.
    #[inline(always)]
    pub(super) fn follow_up(&mut self, program: &Program, mut flow: Flow) -> Flow {
        let mut has_progress = false;
        let (entry, next) = loop {
            if flow == Flow::Stop {
                return flow;
            } else if flow == Flow::Attempt {
                let (point, tag, token) = (self.point(), self.tag(), (self.kind, self.start, self.end));
                self.attempts.marks.push(Mark { point, tag, token, candidate: 0, has_progress, is_committed: false });
                break candidate(program, self.state, 0).unwrap_or_default();
            }
            let has_matched = flow != Flow::Fail;
            let Some(mut mark) = self.attempts.marks.last().copied().filter(|mark| has_matched || !mark.is_committed)
            else {
                return Flow::Stop;
            };
            self.attempts.marks.pop();
            self.floor = self.attempts.floor();
            let op = program.op(mark.point.state);
            if has_matched && matches!(op, Op::Choose { .. }) {
                return flow;
            }
            mark.has_progress |= has_progress || self.start > mark.token.1;
            mark.candidate += 1;
            if !self.undo(&mark) {
                return Flow::Stop;
            }
            if let Some(next) = candidate(program, mark.point.state, mark.candidate) {
                self.attempts.marks.push(mark);
                break next;
            }
            self.state = match op {
                Op::Check { negate, next, .. } if has_matched != negate => next,
                Op::Choose { fallback, .. } if !mark.has_progress && fallback != Program::NONE => fallback,
                _ => {
                    (flow, has_progress) = (Flow::Fail, mark.has_progress && matches!(op, Op::Choose { .. }));
                    continue;
                }
            };
            return Flow::Again;
        };
        self.call(next);
        (self.state, self.floor) = (entry, self.depth);
        Flow::Again
    }

    /// Goes back to a mark, and says whether that was within the budget.
    #[inline(always)]
    fn undo(&mut self, mark: &Mark) -> bool {
        self.attempts.wasted += self.end.saturating_sub(mark.token.1) as usize + 1;
        let is_within_budget = self.attempts.is_within_budget(self.end);
        Point { depth: self.depth, node: self.node, last_end: self.last_end, .. } = mark.point;
        (self.kind, self.start, self.end) = mark.token;
        self.filled = mark.point.records as u32;
        if let Some(record) = self.open_node() {
            record.tag = mark.tag;
        }
        self.has_attempted = true;
        is_within_budget
    }
}

/// The entry of a candidate of the `Choose` or `Check` at `pc`, and where it returns to.
#[inline]
fn candidate(program: &Program, pc: Pc, index: u32) -> Option<(Pc, Pc)> {
    match program.op(pc) {
        Op::Choose { first, count, next, .. } => Some((*program.candidates(first, count).get(index as usize)?, next)),
        Op::Check { entry, next, .. } if index == 0 => Some((entry, next)),
        _ => None,
    }
}
