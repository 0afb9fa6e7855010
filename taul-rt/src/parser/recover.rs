//! Reports an error and lets the handler deal with it.

use super::engine::{Engine, Output};
use super::plan::{Ending, Outcome};
use super::reach::Question;
use crate::handler::{Handler, Recover, Recovery};
use crate::matcher::Subject;
use crate::tables::{Op, Pc, Program};
use crate::{ErrorKind, Kind, SyntaxError, Token};
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;

/// A plan that closes this many frames only to fail is worth avoiding.
const DEEP_STACK: usize = 256;

/// The engine while a handler runs.
struct Stopped<'r, 'e, 's, 'a> {
    engine: &'r mut Engine<'e, 's, 'a>,
    failed: Pc,
    /// The error, until it has been reported.
    error: Option<SyntaxError>,
    debris_end: Option<usize>,
    has_advanced: bool,
    has_resynced: bool,
}

impl Stopped<'_, '_, '_, '_> {
    /// Does what the parser would have done before the failed check, which is where TAUL 1.2 calls a handler.
    fn advance(&mut self) {
        if !self.has_resynced && !core::mem::replace(&mut self.has_advanced, true) {
            if self.failed == Program::NONE
                && let Ending::Error(pc) = self.engine.plan()
            {
                self.failed = pc;
            }
            self.engine.perform_plan();
            self.engine.machine.state = self.failed;
            self.engine.machine.mark_broken();
            self.report();
        }
    }

    fn report(&mut self) {
        let program = &self.engine.tables.parser;
        let rule = match program.op(self.failed) {
            Op::Expect { next, .. } => {
                if let Op::Enter { tag, .. } = program.op(next) {
                    Some(tag.kind()).filter(|&kind| kind != Kind::END)
                } else {
                    None
                }
            }
            _ => None,
        };
        if let Some(error) = self.error.take() {
            self.engine.deliver();
            self.engine.report(error, rule);
        }
    }
}

impl Recover for Stopped<'_, '_, '_, '_> {
    fn peek(&mut self, index: usize) -> Token {
        self.engine.input.peek(self.engine.tables, index)
    }

    fn text(&self, token: &Token) -> &str {
        self.engine.input.text(token)
    }

    fn consume(&mut self) -> Token {
        self.advance();
        self.engine.input.next(self.engine.tables)
    }

    fn check(&mut self) -> bool {
        self.advance();
        let engine = &mut *self.engine;
        let (program, place, follow) = (&engine.tables.parser, engine.input.place, engine.follow(engine.machine.depth));
        engine.asking.must_wait = false;
        match program.op(self.failed) {
            _ if self.has_resynced => true,
            Op::Shift { set, .. } | Op::Expect { set, .. } => engine
                .subject()
                .0
                .symbol(place, self.failed, follow)
                .is_some_and(|(kind, _)| program.contains(set, kind)),
            op => engine.attempt(op, follow) != Outcome::Fail,
        }
    }

    fn resync(&mut self) {
        if !core::mem::replace(&mut self.has_resynced, true) {
            let engine = &mut *self.engine;
            let start = engine.input.peek(engine.tables, 0).start;
            let is_stuck = engine.input.place <= engine.recovered_at;
            if engine.balances_indentation() || is_stuck || start < engine.muted_until {
                self.error = None;
            }
            self.report();
            self.engine.resync(self.debris_end, is_stuck);
        }
    }
}

impl Engine<'_, '_, '_> {
    /// Plans the next token. Repeated errors on a deep stack are found without walking it each time.
    #[inline]
    pub(super) fn plan_or_refuse(&mut self) -> Ending {
        if !self.errors.is_empty() && self.machine.depth > DEEP_STACK && self.machine.frames[0].ret != Program::HALT {
            let reach = self.reach.now(&self.tables.parser, Question::Follow, &mut self.machine);
            let kind = self.input.peek(self.tables, 0).kind.0;
            if !self.reach.contains(reach, kind) && self.tables.token(kind).soft == 0 {
                return Ending::Error(Program::NONE);
            }
        }
        self.plan()
    }

    /// Deals with the failure of the operation at `failed`, or of an unknown one if that is `NONE`.
    #[cold]
    pub(super) fn recover(&mut self, failed: Pc, handler: &mut dyn Handler) {
        if self.output == Output::Verdict {
            self.is_aborted = true;
            return;
        }
        if self.input.lexer.text.is_starved && self.input.peek(self.tables, 0).kind == Kind::END {
            return self.give_up_starved();
        }
        if self.errors.len() >= self.limits.errors.max(1) && self.input.place > self.recovered_at {
            return self.give_up_at_limit(format!("too many errors: stopped after {}", self.errors.len()));
        }
        let diagnosis = self.diagnose(failed);
        let (error, debris_end) = (Some(diagnosis.error), diagnosis.debris_end);
        let mut stopped = Stopped { engine: self, failed, error, debris_end, has_advanced: false, has_resynced: false };
        handler.recover(&mut Recovery(&mut stopped));
        if !stopped.check() {
            self.is_aborted = true;
        }
    }

    /// Makes an error of a parse from `start` that took nothing, unless there was nothing to take.
    #[cold]
    pub(super) fn refuse_empty_match(&mut self, start: Pc) {
        if self.errors.is_empty() && self.input.peek(self.tables, 0).kind != Kind::END {
            self.machine.state = start;
            let error = self.diagnose(Program::EXPECT_END).error;
            self.give_up(error);
        }
    }

    /// Whether this error only ends the block that an earlier one, about indentation, took away or made up.
    fn balances_indentation(&mut self) -> bool {
        let Some((_, indent, dedent)) = self.tables.layout else { return false };
        let (kind, expected) = (self.input.peek(self.tables, 0).kind, self.expected());
        let is_surplus = kind.0 == dedent && self.stray_indents > 0;
        let is_lacking = kind == Kind::END && self.stray_indents < 0 && expected.contains(&dedent);
        if kind.0 == indent || is_lacking {
            self.stray_indents += 1;
        } else if is_surplus || expected == [indent] {
            self.stray_indents -= 1;
        }
        is_surplus || is_lacking
    }

    fn report(&mut self, error: SyntaxError, rule: Option<Kind>) {
        if let Some(listener) = &mut self.listener {
            listener.error(&error, rule);
        }
        self.errors.push(error);
    }

    pub(super) fn give_up(&mut self, error: SyntaxError) {
        self.report(error, None);
        self.is_aborted = true;
    }

    #[cold]
    pub(super) fn give_up_at_limit(&mut self, message: String) {
        let token = self.input.peek(self.tables, 0);
        let excerpt = self.input.lexer.text.window.source.excerpt(token.start..token.end);
        self.give_up(SyntaxError::new(ErrorKind::Limit, message, excerpt));
    }

    #[cold]
    pub(super) fn give_up_starved(&mut self) {
        self.deliver();
        self.input.has_reported_starvation = true;
        let error = self.input.starvation();
        self.give_up(error);
    }
}

impl super::lookahead::Lookahead<'_, '_> {
    /// The error for input that could not be read to its end.
    pub(super) fn starvation(&mut self) -> SyntaxError {
        let text = &mut self.lexer.text;
        let limit = text.max_input.min(text.window.source.base().saturating_add(text.max_window));
        match text.window.failure().filter(|_| !text.is_too_long() && !text.is_overworked).cloned() {
            Some(failure) => {
                let end = text.window.source.end();
                let excerpt = text.window.source.excerpt(end..end);
                SyntaxError::new(ErrorKind::Read, failure.message().into(), excerpt).with_cause(Arc::new(failure))
            }
            None => {
                let excerpt = text.window.source.excerpt(self.lexer.position..self.lexer.position);
                let message = match text.is_overworked {
                    true => "it takes too long to find where this token ends".into(),
                    false => format!("the input is longer than {limit} bytes"),
                };
                SyntaxError::new(ErrorKind::Limit, message, excerpt)
            }
        }
    }
}
