//! `Resync`: makes a repair if one is found, and otherwise skips to a token that an open rule can go on with.

use super::engine::Engine;
use super::reach::{Numbers, Question};
use super::repair::PLAUSIBLE;
use super::subject::Edit;
use crate::Kind;
use crate::tables::{Op, Pc, Program};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// Going on is tried out in this many frames. Below them it is taken on trust, which closing so many frames pays for.
const TRIED_FRAMES: usize = 64;
/// How many tokens must parse after a token for the parser to go on there.
const CONFIRMING: usize = PLAUSIBLE + 1;
/// So many skipped tokens do not wait for their best place in the tree, since a stream must not pile them up.
const MAX_WAITING: usize = 4096;

/// The operations that are passed over on the way to a point in a rule, and that point.
type Path = (Vec<Op>, Pc);

/// The path from `start` to an operation of the same frame that `is_goal`, with the fewest tokens and nodes on it.
fn path(program: &Program, start: Pc, is_goal: impl Fn(Pc) -> bool) -> Option<Path> {
    // By operation: twice the one before it, plus one if that was passed over.
    let mut came_from = Numbers::new();
    let mut queue = VecDeque::from([(start, start, false)]);
    while let Some((pc, from, is_passed)) = queue.pop_front() {
        if came_from.contains_key(&pc.into()) {
            continue;
        }
        came_from.insert(pc.into(), from << 1 | u32::from(is_passed));
        if is_goal(pc) {
            let (mut ops, mut at) = (Vec::new(), pc);
            while let Some(&step) = came_from.get(&at.into()).filter(|_| at != start) {
                at = step >> 1;
                ops.extend((step & 1 != 0).then(|| program.op(at)));
            }
            ops.reverse();
            return Some((ops, pc));
        }
        match program.op(pc) {
            Op::Branch { then, otherwise, .. } => {
                [then, otherwise].into_iter().for_each(|next| queue.push_front((next, pc, false)))
            }
            Op::Expect { next, .. } | Op::Rename { next, .. } | Op::Decide { next } => {
                queue.push_front((next, pc, true))
            }
            op => queue.extend(op.next().map(|next| (next, pc, true))),
        }
    }
    None
}

impl Engine<'_, '_, '_> {
    /// Brings the parser and the input to where parsing can go on. `is_stuck` says that the last try got nowhere.
    pub(super) fn resync(&mut self, debris_end: Option<usize>, is_stuck: bool) {
        self.muted_until = self.muted_until.max(debris_end.unwrap_or(0));
        match if is_stuck { None } else { self.find_repair(debris_end) } {
            Some(edit) => {
                (0..edit.deleted).for_each(|_| self.skip());
                self.recovered_at = self.input.place;
                edit.inserted[..edit.insertions()].iter().rev().for_each(|&kind| self.input.insert(kind));
            }
            None => {
                if is_stuck {
                    while self.input.place <= self.recovered_at && self.input.peek(self.tables, 0).kind != Kind::END {
                        self.skip();
                    }
                }
                self.skip_to_anchor(is_stuck);
                self.recovered_at = self.input.place;
            }
        }
        self.matcher.forget_before(self.recovered_at + 1);
        self.matcher.forget_misses();
    }

    fn skip(&mut self) {
        let token = self.input.next(self.tables);
        self.skipped.extend((token.origin != crate::token::Origin::Missing).then_some(token));
    }

    fn skip_to_anchor(&mut self, is_stuck: bool) {
        let program = &self.tables.parser;
        let anchors = self.reach.now(program, Question::Anchors, &mut self.machine);
        while !self.is_aborted {
            let token = self.input.peek(self.tables, 0);
            if token.kind == Kind::END {
                // If the parse cannot end even with every rule completed, trying once more would never end.
                let goes_on = !is_stuck && self.trial(self.machine.state, self.machine.depth, Edit::default(), 1) > 0;
                if !goes_on && !self.input.lexer.text.is_starved {
                    self.complete_down_to(0);
                    self.place_skipped();
                    self.machine.state = Program::HALT;
                }
                return;
            }
            let is_debris = token.start < self.muted_until;
            let named = self.tables.token(token.kind.0).soft;
            let mut kinds = [token.kind.0, named].into_iter().filter(|&kind| kind != 0 && !is_debris);
            if kinds.any(|kind| self.reach.contains(anchors, kind) && self.go_on_with(kind)) {
                return;
            }
            self.skip();
            if self.skipped.len() >= MAX_WAITING {
                self.open_root();
                self.place_skipped();
                self.deliver();
            }
        }
    }

    /// Opens the start rule's node, if the parse has not got that far.
    fn open_root(&mut self) {
        while self.machine.records.is_empty() {
            let op = self.tables.parser.op(self.machine.state);
            let (Op::Expect { next, .. } | Op::Enter { entry: next, .. }) = op else { return };
            self.machine.perform(op);
            self.machine.state = next;
        }
    }

    /// Moves the parser to the nearest point at which parsing goes on with `kind`, if there is one.
    fn go_on_with(&mut self, kind: u16) -> bool {
        let (program, top) = (&self.tables.parser, self.machine.depth);
        for depth in (0..=top).rev() {
            let pc = if depth == top { self.machine.state } else { self.machine.frames[depth].ret };
            let own = self.reach.at(program, Question::Anchors, pc, 0);
            if depth + TRIED_FRAMES == top {
                let below = self.reach.after(program, Question::Anchors, &mut self.machine.frames[..=depth]);
                if !self.reach.contains(below, kind) {
                    return false;
                }
            }
            let takes_kind = |pc| program.contains(program.first(pc), kind);
            let Some((passed, goal)) = self.reach.contains(own, kind).then(|| path(program, pc, takes_kind)).flatten()
            else {
                continue;
            };
            if depth + TRIED_FRAMES <= top || self.trial(goal, depth, Edit::default(), CONFIRMING) >= CONFIRMING {
                self.complete_down_to(depth);
                self.pass_over(&passed);
                self.machine.state = goal;
                return true;
            }
        }
        false
    }

    /// Ends the frames above `depth`, with what they still needed marked as missing.
    fn complete_down_to(&mut self, depth: usize) {
        let program = &self.tables.parser;
        let (mut paths, mut places) = (Vec::new(), Numbers::new());
        while self.machine.depth > depth {
            let state = self.machine.state;
            let place = *places.entry(state.into()).or_insert(paths.len() as u32) as usize;
            if place == paths.len() {
                paths.push(path(program, state, |pc| program.op(pc).returns()));
            }
            match &paths[place] {
                Some((passed, end)) => {
                    self.pass_over(passed);
                    self.machine.perform(program.op(*end));
                }
                None => self.machine.pop(),
            }
        }
    }

    /// Acts as if the input had held what these operations match.
    fn pass_over(&mut self, ops: &[Op]) {
        let program = &self.tables.parser;
        if ops.iter().any(|op| !matches!(op, Op::Rename { .. } | Op::Decide { .. })) {
            self.machine.mark_broken();
            if self.machine.node != crate::fast::Machine::NO_NODE {
                self.place_skipped();
            }
        }
        for &op in ops {
            match op {
                Op::Shift { set, tag, .. } => {
                    let kind = (0..self.tables.tokens.len() as u16).find(|&kind| program.contains(set, kind));
                    self.add_missing(tag.with_kind(kind.map_or(Kind::FAILURE, Kind)));
                }
                Op::Enter { tag, .. } if tag.kind() != Kind::END => self.add_missing(tag),
                Op::Rename { .. } | Op::Decide { .. } | Op::Wrap { .. } => self.machine.perform(op),
                _ => {}
            }
        }
    }
}
