//! The fast path: the DFA and the parser's moves, fused in one loop. Generated code is written against this module.
//!
//! It only does the plain thing. At any token that needs more (an error, an attempt, a mode change, the edge of the
//! text in memory, a full buffer) it goes back to just after the last token it consumed and stops. The careful engine
//! goes on from there, so everything hard exists once.

mod bytes;
mod loaded;
mod registers;

pub use crate::lexer::walk::{give_back, wide_class};
pub use bytes::{byte, long_run, short_run, width};
pub use loaded::Loaded;
pub use registers::{Flow, Registers};

use crate::Kind;
use crate::tables::{Pc, Program, Record, Tables};
use alloc::vec::Vec;

/// A lexer for the fast path.
pub trait Lex {
    /// The kind, start and end of the first token from `at` on that is not skipped. The kind is `failure`, and the
    /// offsets mean nothing, if the careful lexer is needed.
    fn lex(tables: &Tables, text: &str, at: usize, mode: u16) -> (u16, usize, usize);
}

/// The moves of a parser.
pub trait Moves {
    /// Makes the move of the present state for the present token.
    fn step<const BUILD: bool>(tables: &Tables, registers: &mut Registers<'_, BUILD>) -> Flow;
}

/// One instance of [`run`].
pub type Runner = fn(&Tables, &mut Machine, Stretch<'_>) -> bool;

/// The fast path of one grammar.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    /// Adds records.
    pub build: Runner,
    /// Need not add records.
    pub check: Runner,
}

/// A call that has not returned.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) ret: Pc,
    /// The record of the caller's node.
    pub(crate) node: u32,
    /// Sets that the careful engine has worked out for the frames up to this one; 0 until it has.
    pub(crate) follow: u32,
    pub(crate) anchors: u32,
}

/// The parser's state between two tokens. Offsets are into the text in memory.
#[derive(Debug)]
pub struct Machine {
    pub(crate) records: Vec<Record>,
    /// Only the first `depth` are open. The rest are room to push into.
    pub(crate) frames: Vec<Frame>,
    pub(crate) depth: usize,
    pub(crate) state: Pc,
    /// The record of the open node, or [`Machine::NO_NODE`].
    pub(crate) node: u32,
    /// Where the last token ended.
    pub(crate) last_end: u32,
}

impl Machine {
    pub(crate) const NO_NODE: u32 = u32::MAX;
}

/// What the fast path may use in one run. It starts at the machine's `last_end`.
#[derive(Clone, Copy, Debug)]
pub struct Stretch<'t> {
    pub(crate) text: &'t str,
    /// No token may end after this.
    pub(crate) limit: usize,
    pub(crate) mode: u16,
    /// How many frames may be open.
    pub(crate) depth: usize,
}

/// Parses as far as it can, and says whether the parse is complete.
pub fn run<L: Lex, M: Moves, const BUILD: bool>(tables: &Tables, machine: &mut Machine, stretch: Stretch<'_>) -> bool {
    let Some(frames) = machine.frames.get_mut(..stretch.depth) else { return false };
    let mut registers = Registers::<BUILD> {
        records: core::mem::take(&mut machine.records),
        frames,
        depth: machine.depth,
        state: machine.state,
        node: machine.node,
        last_end: machine.last_end,
        kind: 0,
        start: 0,
        end: 0,
    };
    let (state, depth, node, records) = 'tokens: loop {
        let checkpoint = (registers.state, registers.depth, registers.node, registers.records.len());
        let (kind, start, end) = L::lex(tables, stretch.text, registers.last_end as usize, stretch.mode);
        if end > stretch.limit {
            registers.kind = Kind::FAILURE.0;
            break checkpoint;
        }
        (registers.kind, registers.start, registers.end) = (kind, start as u32, end as u32);
        loop {
            match M::step(tables, &mut registers) {
                Flow::Shifted => break,
                Flow::Again => {}
                Flow::Stop => break 'tokens checkpoint,
            }
        }
    };
    let is_complete =
        registers.state == Program::HALT || registers.state == Program::EXPECT_END && registers.kind == Kind::END.0;
    let (stopped_at, last_end) = (registers.depth, registers.last_end);
    (machine.records, machine.last_end) = (registers.records, last_end);
    if is_complete {
        (machine.state, machine.depth, machine.node) = (Program::HALT, 0, Machine::NO_NODE);
    } else {
        (machine.state, machine.depth, machine.node) = (state, depth, node);
        machine.reopen(stopped_at, records);
    }
    is_complete
}

impl Machine {
    /// Undoes the moves since the last token, which only added empty nodes and closed the frames from `depth` up.
    #[inline(never)]
    fn reopen(&mut self, depth: usize, records: usize) {
        self.records.truncate(records);
        let callers = self.frames.get(depth..self.depth).unwrap_or(&[]).iter().map(|frame| frame.node);
        for node in callers.chain([self.node]) {
            if let Some(record) = self.records.get_mut(node as usize) {
                record.extent = 0;
            }
        }
    }
}
