//! One parse. It runs the fast path for as long as that can go, takes one careful step, and goes round again.

use super::brackets::Brackets;
use super::lookahead::Lookahead;
use super::plan::{Ending, Plan};
use super::reach::Reach;
use super::subject::Asking;
use crate::fast::Machine;
use crate::handler::Handler;
use crate::matcher::Matcher;
use crate::tables::{MAX_MOVE, Pc, Program, Tables};
use crate::tree::player::Player;
use crate::{Grammar, Listener, SyntaxError, Token};
use alloc::vec::Vec;

/// A record's index must fit in 32 bits, with room for one more token's worth.
pub(super) const MAX_RECORDS: usize = u32::MAX as usize / 2;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) errors: usize,
    pub(super) depth: usize,
}

/// What becomes of the records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Output {
    Tree,
    /// They are dropped once they have been played.
    Events,
    /// None are made, and the parse ends at the first error without a word.
    Verdict,
}

pub(super) struct Engine<'e, 's, 'a> {
    pub(super) grammar: &'e Grammar,
    pub(super) tables: &'e Tables,
    pub(super) input: &'e mut Lookahead<'s, 'a>,
    pub(super) listener: Option<&'e mut (dyn Listener + 'a)>,
    pub(super) output: Output,
    pub(super) keeps_text: bool,
    pub(super) limits: Limits,
    pub(super) machine: Machine,
    /// The offset at which this parse began.
    pub(super) first_offset: usize,
    /// The records before this one stand where they belong.
    pub(super) started: usize,
    pub(super) plan: Plan,
    pub(super) matcher: Matcher,
    /// Repairs are tried with a matcher of their own, because they move the tokens.
    pub(super) trial_matcher: Matcher,
    pub(super) reach: Reach,
    pub(super) asking: Asking,
    /// Whether the matcher remembers something that depends on a predicate.
    pub(super) has_predicate_verdicts: bool,
    /// Events wait until the token at this place has been consumed.
    pub(super) held_until: usize,
    pub(super) player: Player,
    pub(super) brackets: Brackets,
    pub(super) errors: Vec<SyntaxError>,
    /// Tokens that recovery has passed over, and that are not in the tree yet.
    pub(super) skipped: Vec<Token>,
    /// The place of the first real token after the last recovery.
    pub(super) recovered_at: usize,
    /// Errors in tokens that start before this offset are echoes of an earlier one.
    pub(super) muted_until: usize,
    /// How many more lines were wrongly indented than lacked their indentation.
    pub(super) stray_indents: isize,
    pub(super) is_aborted: bool,
    pub(super) is_rejected: bool,
}

impl<'e, 's, 'a> Engine<'e, 's, 'a> {
    #[inline]
    pub(super) fn new(grammar: &'e Grammar, input: &'e mut Lookahead<'s, 'a>, output: Output, limits: Limits) -> Self {
        let last_end = input.last_end.unwrap_or(0).saturating_sub(input.lexer.source().base()) as u32;
        Engine {
            grammar,
            tables: grammar.tables(),
            first_offset: input.last_end.unwrap_or(0),
            input,
            listener: None,
            output,
            keeps_text: false,
            limits,
            machine: Machine::new(Program::HALT, Program::HALT, last_end, MAX_MOVE + 8),
            started: 0,
            plan: Plan::default(),
            matcher: Matcher::default(),
            trial_matcher: Matcher::default(),
            reach: Reach::default(),
            asking: Asking::default(),
            has_predicate_verdicts: false,
            held_until: 0,
            player: Player::default(),
            brackets: Brackets::default(),
            errors: Vec::new(),
            skipped: Vec::new(),
            recovered_at: 0,
            muted_until: 0,
            stray_indents: 0,
            is_aborted: false,
            is_rejected: false,
        }
    }

    /// Parses from `start`, and then goes on at `end`.
    pub(super) fn run(&mut self, start: Pc, end: Pc, handler: &mut dyn Handler) {
        (self.machine.state, self.machine.frames[0].ret) = (start, end);
        self.matcher.max_depth = Some(self.limits.depth);
        while !self.is_aborted && !self.sprint() {
            self.settle();
            self.deliver();
            if self.is_aborted {
                break;
            }
            let was_starved = self.input.lexer.text.is_starved;
            let ending = self.plan_or_refuse();
            if self.input.lexer.text.is_starved && !was_starved {
                // The plan took a failed read for the end of the input.
                self.give_up_starved();
            } else if let Ending::Error(pc) = ending {
                self.recover(pc, handler);
            } else if matches!(ending, Ending::TooLong) || self.machine.records.len() > MAX_RECORDS {
                self.give_up_at_limit("the tree has too many nodes".into());
            } else if matches!(ending, Ending::TooDeep) || !self.perform_plan() {
                self.give_up_at_limit(alloc::format!("rules nest more than {} deep", self.limits.depth - 1));
            } else if let Ending::Shift(tag, next) = ending {
                self.shift(tag, next);
            } else if let Ending::Wait(pc) = ending {
                self.machine.state = pc;
                self.matcher.forget_before(usize::MAX);
            } else {
                break;
            }
        }
    }

    fn shift(&mut self, tag: crate::tables::Tag, next: Pc) {
        let token = self.input.next(self.tables);
        self.add_token(tag, token);
        self.machine.state = next;
        self.matcher.forget_before(self.input.place);
        self.settle();
        if self.output == Output::Verdict {
            self.machine.records.clear();
            self.started = 0;
        }
    }
}
