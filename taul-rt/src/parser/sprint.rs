//! Hands the parse to the fast path, gives it room, and takes the parse back.

use super::engine::{Engine, MAX_RECORDS, Output};
use crate::fast::{Exit, Frame, Loaded, Machine, Stretch};
use crate::tables::{MAX_GIVE_BACK, MAX_MOVE, Pc, Program, Record, Tables};
use crate::tree::arrange::arrange;
use alloc::vec::Vec;

/// How many records are added between two batches of events. They stay in the processor's cache.
const BATCH: usize = 4096;
/// How many records are cleared for one run at most. They stay in the first-level cache until they are written.
const BLANK_RECORDS: usize = 1024;
/// An attempt that holds up this many records is left to the careful engine, which may decide it before its end.
const MAX_HELD: usize = 16 * BATCH;
/// The DFA looks at most this many bytes past the end of a token.
const OVERSHOOT: usize = 4 * (MAX_GIVE_BACK as usize + 1);

/// Up to this length, setting the engine up would be much of the work, and parsing twice costs little.
const SHORT_TEXT: usize = 1024;
/// Enough for most short texts, and small enough for an allocator's fastest path.
const SHORT_FRAMES: usize = 24;

/// The records of a short text, if the fast path alone can parse it.
#[inline]
pub(super) fn parse_short(tables: &Tables, start: Pc, text: &str, builds_tree: bool) -> Option<Vec<Record>> {
    if text.len() > SHORT_TEXT || tables.layout.is_some() || tables.parser.look_behind > 0 {
        return None;
    }
    let code = tables.code.unwrap_or(Loaded::CODE);
    let check = code.check.filter(|_| !builds_tree);
    let mut machine = Machine::new(start, Program::EXPECT_END, 0, SHORT_FRAMES);
    let (limit, records) = (text.len(), text.len() / 4 + MAX_MOVE + 8);
    let stretch = Stretch { text, limit, mode: 0, depth: SHORT_FRAMES, records, known: (u32::MAX, (0, 0, 0)) };
    machine.records = Vec::with_capacity(if check.is_none() { records } else { 0 });
    loop {
        let from = machine.last_end;
        match check.unwrap_or(code.build)(tables, &mut machine, &stretch) {
            Exit::Complete => break,
            Exit::Full if machine.last_end != from => machine.records.reserve(records),
            Exit::Full | Exit::Unlexed | Exit::Stopped => return None,
        }
    }
    if !builds_tree {
        machine.records.clear();
    } else if tables.rearranges {
        arrange(&mut machine.records, tables.labels.len());
    }
    Some(machine.records)
}

impl Engine<'_, '_, '_> {
    /// Runs the fast path if it applies, and says whether that completed the parse.
    #[inline]
    pub(super) fn sprint(&mut self) -> bool {
        let deepest = self.limits.depth.saturating_sub(MAX_MOVE);
        if !self.input.is_plain(self.tables)
            || self.machine.depth > deepest
            || !self.skipped.is_empty()
            || self.first_unstarted() < self.machine.records.len()
            || self.input.lexer.text.is_too_long()
        {
            return false;
        }
        let code = self.tables.code.unwrap_or(Loaded::CODE);
        let run = code.check.filter(|_| self.output == Output::Verdict).unwrap_or(code.build);
        let (before, base) = (self.machine.last_end, self.input.lexer.source().base());
        self.machine.attempts.passed = base.wrapping_sub(self.first_offset) as isize;
        self.make_room();
        let mut known = (u32::MAX, (0, 0, 0));
        // Blank records that go unused are cleared in vain, so a run gets more only once it has used some.
        let mut records = 2 * MAX_MOVE;
        let exit = loop {
            let (window, mode) = (&self.input.lexer.text.window, self.input.lexer.mode);
            let (text, is_whole) = (window.source.text(), window.is_complete() && window.failure().is_none());
            let Some(limit) = text.len().checked_sub(if is_whole { 0 } else { OVERSHOOT }) else { return false };
            let stretch = Stretch { text, limit, mode, depth: self.machine.frames.len().min(deepest), records, known };
            let from = self.machine.last_end;
            let exit = run(self.tables, &mut self.machine, &stretch);
            let has_capacity = self.machine.records.capacity() - self.machine.records.len() >= MAX_MOVE;
            // One token's empty nodes may use the room up, and a run with no more room would only do that again.
            let may_get_farther = self.machine.last_end != from || records < BLANK_RECORDS;
            if exit == Exit::Full && has_capacity && may_get_farther {
                records = BLANK_RECORDS.min(records * 4);
                continue;
            }
            if !self.machine.attempts.are_open() {
                if exit != Exit::Complete && self.output == Output::Tree && self.make_room() && self.listener.is_none()
                {
                    continue;
                }
                break exit;
            }
            // Abandoning the attempts would waste their work, so what only needs a little help gets it.
            let at = self.machine.last_end;
            let needs_token = exit == Exit::Unlexed && known.0 != at;
            let token = needs_token.then(|| self.input.lexer.plain_token(self.tables, base + at as usize)).flatten();
            let may_hold = self.output != Output::Events || self.machine.records.len() < MAX_HELD;
            if let Some((kind, start, end)) = token {
                known = (at, (kind, start - base, end - base));
            } else if !(may_hold && self.make_room()) {
                self.machine.abandon_attempts(at);
                break exit;
            }
        };
        if self.machine.last_end != before {
            self.input.lexer.position = base + self.machine.last_end as usize;
            self.input.last_end = Some(self.input.lexer.position);
            // The fast path counts no places, so this one now stands for another token.
            self.input.place += 1;
            self.matcher.forget_before(usize::MAX);
            self.matcher.forget_misses();
        }
        self.started = self.machine.records.len();
        exit == Exit::Complete
    }

    /// Makes room for the next moves, and says whether that was needed.
    #[inline]
    fn make_room(&mut self) -> bool {
        let Machine { records, frames, depth, last_end, .. } = &mut self.machine;
        let lacks_frames = *depth + MAX_MOVE > frames.len();
        if lacks_frames {
            frames.resize(*depth + MAX_MOVE + *depth / 4 + 8, Frame::default());
        }
        let held = records.len();
        if records.capacity() - held >= MAX_MOVE || held > MAX_RECORDS || self.output == Output::Verdict {
            return lacks_frames;
        }
        let window = &self.input.lexer.text.window;
        let (done, left) = (*last_end as usize, window.source.text().len().saturating_sub(*last_end as usize));
        let more = if held == 0 {
            (left / 2).min(if self.first_offset == 0 { BATCH } else { MAX_MOVE })
        } else if self.output != Output::Tree || !window.is_complete() || self.first_offset > 0 {
            held.min(BATCH).max(held / 2)
        } else {
            // The rest of the text is taken to be about as dense as its start, so the tree is seldom moved or too big.
            let expected = (held as u64 * left as u64 / done.max(1) as u64).min(held as u64 * 32) as usize;
            expected + expected / 16 + held / 16
        };
        records.reserve_exact((more + 2 * MAX_MOVE).min(MAX_RECORDS));
        true
    }
}
