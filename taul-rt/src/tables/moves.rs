//! The parser's program, worked out ahead for each state and token.
//!
//! A state is an operation at which the parser can rest: after a token, or after a return. A move is all that the
//! parser does from there for one kind of token. Generated code is these moves, written out.

use super::{Pc, Table, Tag, Word, word};

/// No move has more steps than this, with those of the moves that it hands over to.
pub const MAX_MOVE: usize = 48;

/// One step of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Action {
    /// Adds a rule node of `size` records, all of which this move adds. It starts at the token.
    Node { tag: Tag, size: u32 },
    /// Like `Node`, but empty and placed at the end of the token before.
    Empty { tag: Tag, size: u32 },
    /// Opens a node at the token, and pushes its frame.
    Enter { tag: Tag, ret: Pc },
    /// Pushes a frame that adds to the open node.
    Call { ret: Pc },
    /// Gives the open node another kind.
    Rename { kind: u16 },
    /// Marks the open node's kind as final.
    Decide,
    /// Tells the innermost attempt that it has passed a `>`.
    Commit,
    /// Makes the open node the left operand of a new one.
    Wrap { operand: Tag },
}

impl Action {
    /// Whether it adds a record to the tree.
    pub fn adds_record(self) -> bool {
        !matches!(self, Action::Call { .. } | Action::Rename { .. } | Action::Decide | Action::Commit)
    }
}

/// How a move ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Then {
    /// In this state.
    Goto(Pc),
    /// By closing the open node and returning.
    Leave,
    /// By returning.
    Return,
    /// Nothing is done: the engine must look at this token itself.
    Stop,
    /// Nothing is done: the token does not fit, so the innermost attempt fails.
    Fail,
    /// By attempting this ordered choice or check.
    Attempt(Pc),
}

/// What the parser does in one state for one kind of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// Where its steps start in [`MoveTable::actions`].
    pub first: u32,
    /// How many steps it has.
    pub count: u16,
    /// If it consumes the token: the tag, but for the kind, of the record that it adds after its steps. A move that does
    /// not either adds only empty nodes and returns, which can be undone, or goes to a state that is sure to consume
    /// the token, or starts an attempt.
    pub shift: Option<Tag>,
    /// How many records and frames it may need, with the moves that it hands over to.
    pub room: u8,
    /// How it ends.
    pub then: Then,
}

impl Move {
    /// How many steps it has, with the one that consumes the token.
    pub fn steps(&self) -> usize {
        usize::from(self.count) + usize::from(self.shift.is_some())
    }
}

/// The moves of one state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// Where the state's cells start in [`MoveTable::cells`].
    pub first: u32,
    /// The token kind of its first cell.
    pub low: u16,
    /// How many cells it has.
    pub count: u16,
    /// The move for every other kind.
    pub default: u32,
}

impl Row {
    /// Whether any kind of token has a move that does more than stop.
    pub fn has_moves(self) -> bool {
        self.count > 0 || self.default != 0
    }

    /// The form that it has in a table.
    pub fn to_words(self) -> [Word; 3] {
        [self.first, u32::from(self.low) | u32::from(self.count) << 16, self.default].map(u32::to_le_bytes)
    }
}

/// The moves of every state. Move 0 stops.
#[derive(Clone, Debug, Default)]
pub struct MoveTable {
    /// By operation: the words of a [`Row`].
    pub rows: Table<[Word; 3]>,
    /// Indices into `moves`.
    pub cells: Table<Word>,
    /// The distinct moves.
    pub moves: Table<Move>,
    /// Their steps.
    pub actions: Table<Action>,
    /// Whether any move starts an attempt.
    pub has_attempts: bool,
}

impl MoveTable {
    /// The table of a grammar whose moves are generated code.
    pub const EMPTY: MoveTable = MoveTable {
        rows: Table::Borrowed(&[]),
        cells: Table::Borrowed(&[]),
        moves: Table::Borrowed(&[]),
        actions: Table::Borrowed(&[]),
        has_attempts: false,
    };

    /// The moves of `state`.
    #[inline]
    pub fn row(&self, state: Pc) -> Row {
        let Some(&[first, [a, b, c, d], default]) = self.rows.get(state as usize) else { return Row::default() };
        let (low, count) = (u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d]));
        Row { first: u32::from_le_bytes(first), low, count, default: u32::from_le_bytes(default) }
    }

    /// The index of the move that `state` makes for a kind of token.
    #[inline]
    pub fn index(&self, state: Pc, kind: u16) -> u32 {
        let row = self.row(state);
        match kind.wrapping_sub(row.low) {
            cell if cell < row.count => word(&self.cells, row.first as usize + usize::from(cell), 0),
            _ => row.default,
        }
    }

    /// The steps of a move.
    #[inline]
    pub fn actions(&self, of: &Move) -> &[Action] {
        self.actions.get(of.first as usize..of.first as usize + usize::from(of.count)).unwrap_or(&[])
    }
}
