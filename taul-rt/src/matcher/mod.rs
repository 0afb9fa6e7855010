//! Runs a program only to see whether it matches. It decides ordered choices and checks for the parser, runs the lexer
//! rules that the DFA cannot, and tries out repairs.

mod memo;

use crate::tables::{Op, Pc, Program, SetId};
use alloc::vec::Vec;
use core::ops::Range;
use memo::Memo;

/// Loops are marked each time they cross a multiple of this, so two runs over one stretch soon meet.
const BLOCK: usize = 32;
/// Enough for every alternative of a real grammar.
const MAX_MISSES: usize = 256;
/// How deep in an attempt a `>` can end it early.
const COMMIT_DEPTH: usize = 8;

/// All that a frame's outcome depends on besides its operation and place, as a number. 0 is "nothing".
pub(crate) type Context = u32;

/// How a frame ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Match { end: usize, context: Context },
    Fail { at: usize, is_committed: bool },
}

/// What is matched: glyphs or tokens.
pub(crate) trait Subject {
    /// The symbol at a place, as the operation at `pc` takes it, and the next place. `None` gives the run up.
    fn symbol(&mut self, at: usize, pc: Pc, context: Context) -> Option<(u16, usize)>;
    /// The place `count` symbols back.
    fn back(&mut self, at: usize, count: u16) -> Option<usize>;
    /// Runs a `Touch`, `Predicate` or `Backref`, and gives the place after it, or the one where it fails.
    fn test(&mut self, op: Op, at: usize, context: Context) -> Result<usize, usize>;
    /// The context in what `op` calls.
    fn enter(&mut self, op: Op, caller: Context) -> Context;
    /// The context once what `op` called has matched.
    fn leave(&mut self, op: Op, caller: Context, callee: Context, matched: Range<usize>) -> Context;
}

/// When a run may end before its verdict is known. It then counts as a match.
#[derive(Clone, Copy)]
pub(crate) enum Until {
    End,
    /// Once it has committed, or is past this place for good.
    Taken(usize),
}

struct Frame {
    /// The calling operation, and the caller's place and context there.
    call: Pc,
    start: usize,
    context: Context,
    first_mark: usize,
    /// For a `Choose`: the candidate being tried, and the farthest failure of those before it.
    candidate: u32,
    farthest: usize,
}

#[derive(Default)]
pub(crate) struct Matcher {
    frames: Vec<Frame>,
    memo: Memo,
    /// The farthest place where a symbol was not in a set, and those sets.
    frontier: usize,
    misses: Vec<SetId>,
    /// How many frames a run may have, and whether one was given up for needing more.
    pub(crate) max_depth: Option<usize>,
    pub(crate) is_too_deep: bool,
}

impl Matcher {
    #[inline]
    pub(crate) fn forget_before(&mut self, place: usize) {
        self.memo.forget_before(place);
    }

    pub(crate) fn remembers_nothing(&self) -> bool {
        self.memo.is_empty()
    }

    /// The sets that were looked for in vain at `place`, if no run got farther.
    pub(crate) fn misses(&self, place: usize) -> &[SetId] {
        if place == self.frontier { &self.misses } else { &[] }
    }

    /// The misses so far, unless they lie before `place`.
    pub(crate) fn save_misses(&self, place: usize) -> (usize, Vec<SetId>) {
        if self.frontier >= place { (self.frontier, self.misses.clone()) } else { (0, Vec::new()) }
    }

    pub(crate) fn restore_misses(&mut self, (frontier, misses): (usize, Vec<SetId>)) {
        self.frontier = frontier;
        self.misses.clear();
        self.misses.extend(misses);
    }

    pub(crate) fn forget_misses(&mut self) {
        self.frontier = 0;
        self.misses.clear();
    }

    #[inline]
    fn miss(&mut self, set: SetId, at: usize) {
        if at > self.frontier {
            self.frontier = at;
            self.misses.clear();
        }
        if at == self.frontier && self.misses.len() < MAX_MISSES {
            self.misses.push(set);
        }
    }

    /// Runs from `pc` until its frame ends.
    pub(crate) fn run<S: Subject>(
        &mut self,
        program: &Program,
        subject: &mut S,
        (mut pc, mut at, mut context): (Pc, usize, Context),
        until: Until,
    ) -> Verdict {
        self.frames.clear();
        self.memo.drop_marks();
        let enough = if let Until::Taken(place) = until { place } else { usize::MAX };
        // How many of the frames are attempts of any kind, and how many are checks.
        let (mut attempts, mut checks) = (0usize, 0usize);
        let mut verdict = self.memo.visit((at, pc, context));
        loop {
            let Some(ended) = verdict else {
                self.memo.steps += 1;
                let (op, before) = (program.op(pc), at);
                let failure = Some(Verdict::Fail { at, is_committed: false });
                let entry = match op {
                    Op::Shift { set, next, .. } | Op::Expect { set, next } | Op::Branch { set, then: next, .. } => {
                        let Some((symbol, after)) = subject.symbol(at, pc, context) else {
                            return Verdict::Match { end: at, context };
                        };
                        if !program.contains(set, symbol) {
                            if checks == 0 {
                                self.miss(set, at);
                            }
                            if let Op::Branch { otherwise, .. } = op {
                                pc = otherwise
                            } else {
                                verdict = failure
                            }
                            continue;
                        }
                        pc = next;
                        if let Op::Shift { .. } = op {
                            at = after;
                            if at > enough && attempts == 0 {
                                return Verdict::Match { end: at, context };
                            }
                            verdict = self.visit_if_crossed(before, (at, pc, context));
                        }
                        continue;
                    }
                    Op::Halt | Op::Leave | Op::Return => {
                        verdict = Some(Verdict::Match { end: at, context });
                        continue;
                    }
                    Op::Touch { next } | Op::Predicate { next, .. } | Op::Backref { next, .. } => {
                        match subject.test(op, at, context) {
                            Ok(after) => (pc, at) = (next, after),
                            Err(at) => verdict = Some(Verdict::Fail { at, is_committed: false }),
                        }
                        continue;
                    }
                    Op::Rename { next, .. } | Op::Decide { next } | Op::Wrap { next, .. } => {
                        pc = next;
                        continue;
                    }
                    Op::Commit { .. }
                        if matches!(until, Until::Taken(_)) && attempts == 0 && self.ends_run(program, pc) =>
                    {
                        return Verdict::Match { end: at, context };
                    }
                    Op::Enter { entry, .. }
                    | Op::Call { entry, .. }
                    | Op::Commit { entry, .. }
                    | Op::Capture { entry, .. } => entry,
                    Op::Choose { first, count, .. } => {
                        attempts += 1;
                        program.candidates(first, count).first().copied().unwrap_or(Program::HALT)
                    }
                    Op::Check { entry, behind, negate, next } => {
                        let Some(start) = subject.back(at, behind) else {
                            if negate {
                                pc = next
                            } else {
                                verdict = failure
                            }
                            continue;
                        };
                        (attempts, checks, at) = (attempts + 1, checks + 1, start);
                        entry
                    }
                };
                if self.max_depth.is_some_and(|most| self.frames.len() >= most) {
                    self.is_too_deep = true;
                    return Verdict::Match { end: at, context };
                }
                let first_mark = self.memo.marks();
                self.frames.push(Frame {
                    call: pc,
                    start: before,
                    context,
                    first_mark,
                    candidate: 0,
                    farthest: before,
                });
                (pc, context) = (entry, subject.enter(op, context));
                verdict = self.memo.visit((at, pc, context));
                continue;
            };

            let Some(mut frame) = self.frames.pop() else {
                self.memo.conclude(0, ended);
                return ended;
            };
            self.memo.conclude(frame.first_mark, ended);
            let op = program.op(frame.call);
            (at, context) = (frame.start, frame.context);
            verdict = match (op, ended) {
                (Op::Check { negate, next, .. }, _) => {
                    (attempts, checks, pc) = (attempts - 1, checks - 1, next);
                    (matches!(ended, Verdict::Match { .. }) == negate)
                        .then_some(Verdict::Fail { at, is_committed: false })
                }
                (Op::Choose { first, count, fallback, .. }, Verdict::Fail { at: failed, is_committed: false }) => {
                    (frame.candidate, frame.farthest) = (frame.candidate + 1, frame.farthest.max(failed));
                    if let Some(&entry) = program.candidates(first, count).get(frame.candidate as usize) {
                        self.frames.push(frame);
                        (pc, context) = (entry, subject.enter(op, context));
                        self.memo.visit((at, pc, context))
                    } else {
                        (attempts, pc) = (attempts - 1, fallback);
                        let is_taken = frame.farthest > at || fallback == Program::NONE;
                        is_taken.then_some(Verdict::Fail { at: frame.farthest, is_committed: false })
                    }
                }
                (_, Verdict::Fail { at, is_committed }) => {
                    attempts -= usize::from(matches!(op, Op::Choose { .. }));
                    Some(Verdict::Fail { at, is_committed: is_committed || matches!(op, Op::Commit { .. }) })
                }
                (_, Verdict::Match { end, context: callee }) => {
                    attempts -= usize::from(matches!(op, Op::Choose { .. }));
                    context = subject.leave(op, context, callee, at..end);
                    (pc, at) = (op.next().unwrap_or(Program::HALT), end);
                    self.visit_if_crossed(frame.start, (at, pc, context))
                }
            };
        }
    }

    #[inline]
    fn visit_if_crossed(&mut self, from: usize, key: memo::Key) -> Option<Verdict> {
        if from / BLOCK == key.0 / BLOCK { None } else { self.memo.visit(key) }
    }

    /// Whether nothing that could fail comes after the call at `pc`.
    fn ends_run(&self, program: &Program, pc: Pc) -> bool {
        let is_last = |call: Pc| program.op(call).next().is_some_and(|next| program.op(next).returns());
        self.frames.len() <= COMMIT_DEPTH && is_last(pc) && self.frames.iter().all(|frame| is_last(frame.call))
    }
}
