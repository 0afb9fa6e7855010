//! The fast path run from tables, for a loaded grammar and for one too large to write out as code.

use super::{Code, Exit, Flow, Lex, Machine, Moves, Registers, Stretch, run};
use crate::Kind;
use crate::lexer::walk::{at_end, walk};
use crate::tables::{Action, Outcome, Tables, Then};

/// Reads a grammar's tables, where a generated module has code.
#[derive(Clone, Copy, Debug)]
pub struct Loaded(());

impl Loaded {
    /// The fast path of every grammar that has no code of its own.
    pub const CODE: Code = Code { build, check: Some(check) };
}

// These are not generic, so that they are compiled once, in this crate.
fn build(tables: &Tables, machine: &mut Machine, stretch: &Stretch<'_>) -> Exit {
    match tables.parser.candidates.is_empty() {
        true => run::<Loaded, WithoutAttempts, true>(tables, machine, stretch),
        false => run::<Loaded, Loaded, true>(tables, machine, stretch),
    }
}

fn check(tables: &Tables, machine: &mut Machine, stretch: &Stretch<'_>) -> Exit {
    run::<Loaded, Loaded, false>(tables, machine, stretch)
}

impl Lex for Loaded {
    #[inline(always)]
    fn lex(tables: &Tables, text: &str, mut start: usize, mode: u16) -> (u16, usize, usize) {
        let automaton = &tables.automaton;
        loop {
            let (outcome, end) = match walk(automaton, text, mode.into(), start, text.len()) {
                (Outcome::Go(state), at) => at_end(automaton, text, state, at),
                ended => ended,
            };
            let Outcome::Accept { kind, .. } = outcome else { break };
            let token = tables.token(kind);
            match (token.careful, token.skip) {
                (true, _) => break,
                (false, true) => start = end,
                (false, false) => return (kind, start, end),
            }
        }
        (Kind::FAILURE.0, start, start)
    }
}

/// The moves of a grammar with no ordered choice, which then pays nothing for attempts. A check stops it.
struct WithoutAttempts;

impl Moves for WithoutAttempts {
    const ATTEMPTS: bool = false;

    #[inline(always)]
    fn step<const BUILD: bool>(tables: &Tables, registers: &mut Registers<'_, BUILD>) -> Flow {
        Loaded::make_move::<BUILD, false>(tables, registers)
    }
}

impl Moves for Loaded {
    const ATTEMPTS: bool = true;

    #[inline(always)]
    fn step<const BUILD: bool>(tables: &Tables, registers: &mut Registers<'_, BUILD>) -> Flow {
        Loaded::make_move::<BUILD, true>(tables, registers)
    }
}

impl Loaded {
    #[inline(always)]
    fn make_move<const BUILD: bool, const ATTEMPTS: bool>(
        tables: &Tables,
        registers: &mut Registers<'_, BUILD>,
    ) -> Flow {
        let table = &tables.moves;
        let Some(chosen) = table.moves.get(table.index(registers.state, registers.kind) as usize) else {
            return Flow::Stop;
        };
        if registers.lacks(chosen.room.into(), chosen.room.into())
            || matches!(chosen.then, Then::Attempt(_)) && !(ATTEMPTS && registers.prepare())
        {
            return Flow::Stop;
        }
        // Most moves only add closed nodes and the token, and tests for that cost less than a dispatch for each step.
        let mut actions = table.actions(chosen);
        while let [Action::Node { tag, size }, rest @ ..] = actions {
            registers.add([registers.node(tag.0, *size)]);
            actions = rest;
        }
        if let [Action::Shift { tag }] = actions {
            registers.add([registers.token(tag.0)]);
            actions = &[];
        }
        for &action in actions {
            match action {
                Action::Shift { tag } => registers.add([registers.token(tag.0)]),
                Action::Node { tag, size } => registers.add([registers.node(tag.0, size)]),
                Action::Empty { tag, size } => registers.add([registers.empty(tag.0, size)]),
                Action::Enter { tag, ret } => {
                    registers.add([registers.node(tag.0, 0)]);
                    registers.enter(ret, 1);
                }
                Action::Call { ret } => registers.call(ret),
                Action::Rename { kind } => registers.rename(kind),
                Action::Commit => registers.commit(),
                Action::Decide => registers.decide(),
                Action::Wrap { operand } => registers.wrap(operand.0),
            }
        }
        match chosen.then {
            Then::Goto(state) => registers.goto(state),
            Then::Leave => registers.leave(),
            Then::Return => registers.ret(),
            Then::Stop => return Flow::Stop,
            Then::Fail => return Flow::Fail,
            Then::Attempt(state) => {
                registers.goto(state);
                return Flow::Attempt;
            }
        }
        if chosen.shifts { registers.shifted() } else { Flow::Again }
    }
}
