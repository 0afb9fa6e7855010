//! Carries out steps on the stack and the records.
//!
//! A node is opened before it is known where its first token starts. It stands at the end of the last token, as an
//! empty node does, until a token comes.

use super::engine::Engine;
use crate::fast::{Frame, Machine};
use crate::tables::{Op, Pc, Record, Tag};
use crate::token::Origin;
use crate::{Kind, Token};

impl Machine {
    pub(super) fn push(&mut self, ret: Pc) {
        let frame = Frame { ret, node: self.node, follow: 0, anchors: 0 };
        match self.frames.get_mut(self.depth) {
            Some(slot) => *slot = frame,
            None => self.frames.push(frame),
        }
        self.depth += 1;
    }

    pub(super) fn pop(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        let frame = self.frames.get(self.depth).copied().unwrap_or_default();
        (self.state, self.node) = (frame.ret, frame.node);
    }

    pub(super) fn perform(&mut self, op: Op) {
        let size = (self.records.len() as u32).wrapping_sub(self.node);
        match (op, self.records.get_mut(self.node as usize)) {
            (Op::Enter { tag, next, .. }, _) => {
                self.push(next);
                self.node = self.records.len() as u32;
                self.records.push(Record { tag, start: self.last_end, extent: 0 });
            }
            (Op::Call { next, .. } | Op::Commit { next, .. }, _) => self.push(next),
            (Op::Leave, Some(node)) => node.extent = size,
            (Op::Rename { kind, .. }, Some(node)) => node.tag = node.tag.with_kind(Kind(kind)),
            (Op::Decide { .. }, Some(node)) => node.tag = node.tag.without(Tag::UNDECIDED),
            (Op::Wrap { operand, .. }, Some(node)) => {
                let operand = node.wrap(operand, size);
                self.records.push(operand);
            }
            _ => {}
        }
        if op.returns() {
            self.pop();
        }
    }

    /// Marks the open nodes as holding an error. Those outside a marked one are marked already.
    pub(super) fn mark_broken(&mut self) {
        let mut previous = Machine::NO_NODE;
        let callers = self.frames[..self.depth].iter().rev().map(|frame| frame.node);
        for node in [self.node].into_iter().chain(callers).chain([0]) {
            match self.records.get_mut(node as usize) {
                _ if node == previous => {}
                Some(record) if record.tag.has(Tag::BROKEN) => break,
                Some(record) => record.tag = record.tag.with(Tag::BROKEN),
                None => {}
            }
            previous = node;
        }
    }

    /// Closes every open node where it stands.
    pub(super) fn close_all(&mut self) {
        while self.depth > 0 {
            self.perform(Op::Leave);
        }
    }
}

impl Engine<'_, '_, '_> {
    /// Carries out the plan, and says whether it stayed within the limit on depth.
    pub(super) fn perform_plan(&mut self) -> bool {
        let steps = core::mem::take(&mut self.plan.steps);
        let skipped_at = (!self.skipped.is_empty()).then(|| shallowest(&steps, self.machine.records.is_empty()));
        let is_within_limit = (0..=steps.len()).all(|index| {
            if skipped_at == Some(index) {
                self.place_skipped();
            }
            steps.get(index).into_iter().for_each(|&op| self.machine.perform(op));
            self.machine.depth <= self.limits.depth
        });
        self.plan.steps = steps;
        self.plan.steps.clear();
        is_within_limit
    }

    /// Does all that needs no token, so that a node closes as soon as its last token has come.
    pub(super) fn settle(&mut self) {
        loop {
            let op = self.tables.parser.op(self.machine.state);
            match op {
                Op::Rename { next, .. } | Op::Decide { next } => self.machine.state = next,
                _ if op.returns() => {}
                _ => return,
            }
            self.machine.perform(op);
        }
    }

    /// The first record that is open and has no token yet.
    pub(super) fn first_unstarted(&mut self) -> usize {
        let is_open = |record: &Record| !record.tag.has(Tag::TOKEN) && record.extent == 0;
        while self.machine.records.get(self.started).is_some_and(|record| !is_open(record)) {
            self.started += 1;
        }
        self.started
    }

    pub(super) fn add_token(&mut self, tag: Tag, token: Token) {
        if token.origin == Origin::Missing {
            return self.add_missing(tag);
        }
        let relative = |offset: usize| offset.saturating_sub(self.input.lexer.source().base()) as u32;
        let (start, end) = (relative(token.start), relative(token.end));
        let first = self.first_unstarted();
        for record in self.machine.records.get_mut(first..).unwrap_or_default() {
            record.start = start;
            if record.tag.has(Tag::TOKEN) {
                record.extent = start;
            }
        }
        self.machine.records.push(Record { tag, start, extent: end });
        (self.machine.last_end, self.started) = (end, self.machine.records.len());
    }

    /// Adds an empty token or rule node that the input lacks.
    pub(super) fn add_missing(&mut self, tag: Tag) {
        self.machine.mark_broken();
        let start = self.machine.last_end;
        let extent = if tag.has(Tag::TOKEN) { start } else { 1 };
        self.machine.records.push(Record {
            tag: tag.with(Tag::BROKEN | Tag::MISSING).without(Tag::UNDECIDED),
            start,
            extent,
        });
    }

    /// Adds the tokens that recovery skipped to the open node, or to the root if that has closed.
    pub(super) fn place_skipped(&mut self) {
        if self.machine.records.is_empty() || self.skipped.is_empty() {
            return;
        }
        self.machine.mark_broken();
        let is_root_closed = self.machine.node == Machine::NO_NODE;
        if is_root_closed && !self.has_root_started() {
            // Its first token is yet to come after all.
            (self.machine.records[0].extent, self.started) = (0, 0);
        }
        for token in core::mem::take(&mut self.skipped) {
            self.add_token(Tag(Tag::TOKEN | Tag::BROKEN).with_kind(token.kind), token);
        }
        if is_root_closed {
            let root = self.machine.records.len() as u32;
            self.machine.records[0].extent = root;
            self.machine.records[0].tag = self.machine.records[0].tag.without(Tag::MISSING);
        }
    }
}

/// The point in a plan at which the fewest nodes are open. Skipped tokens go there, so that they spoil no node that
/// is whole without them.
fn shallowest(steps: &[Op], needs_root: bool) -> usize {
    let (mut depth, mut best) = (0isize, (if needs_root { isize::MAX } else { 0 }, 0));
    for (index, op) in steps.iter().enumerate() {
        depth += match op {
            Op::Enter { .. } => 1,
            Op::Leave => -1,
            _ => continue,
        };
        if depth < best.0 {
            best = (depth, index + 1);
        }
    }
    best.1
}
