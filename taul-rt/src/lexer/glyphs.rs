//! The input as the lexer's rules see it: glyphs that are read when they are needed, and captured text.

use super::walk::{give_back, wide_class};
use crate::Token;
use crate::input::Window;
use crate::matcher::{Context, Subject};
use crate::predicate::{Predicates, Symbols};
use crate::source::Source;
use crate::tables::{Automaton, Op, Pc};
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

/// Captures up to this long are told apart by their text; longer ones by their place, which costs no copy.
const SHORT_CAPTURE: usize = 32;

/// The window, and why it may have ended before the input did.
pub(crate) struct Text<'s, 'a> {
    pub(crate) window: Window<'s, 'a>,
    pub(crate) max_input: usize,
    /// Offsets in the window must fit the 32 bits of a record, unless none are made.
    pub(crate) max_window: usize,
    /// Whether the lexer has needed text that could not be had.
    pub(crate) is_starved: bool,
}

impl Text<'_, '_> {
    #[inline]
    pub(crate) fn is_too_long(&self) -> bool {
        let source = &self.window.source;
        source.end() > self.max_input || source.end() - source.base() > self.max_window
    }

    /// Whether there is a glyph at `at`. Reads on until that is known.
    #[inline]
    pub(crate) fn reaches(&mut self, at: usize) -> bool {
        at < self.window.source.end() || self.read_up_to(at)
    }

    fn read_up_to(&mut self, at: usize) -> bool {
        while at >= self.window.source.end() {
            if self.window.is_complete() || self.is_too_long() {
                self.is_starved |= self.window.failure().is_some() || self.is_too_long();
                return false;
            }
            self.window.refill();
        }
        true
    }

    /// The class of the glyph at `at` and the offset after it.
    #[inline]
    pub(super) fn glyph(&mut self, automaton: &Automaton, at: usize) -> (u16, usize) {
        if !self.reaches(at) {
            return (0, at);
        }
        let source = &self.window.source;
        let (class, width) = wide_class(automaton, source.text(), at.wrapping_sub(source.base()));
        (class, at + width)
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Captured {
    Short(Box<str>),
    Long(usize, usize),
}

impl Captured {
    fn text<'t>(&'t self, source: &'t Source<'_>) -> &'t str {
        match *self {
            Captured::Short(ref text) => text,
            Captured::Long(start, end) => source.slice(start..end),
        }
    }
}

/// Numbers each set of captures that a rule has held, so that it can be a [`Context`].
#[derive(Default)]
pub(super) struct Captures {
    /// Context `n + 1` holds these.
    lists: Vec<Vec<(u16, Captured)>>,
    contexts: BTreeMap<Vec<(u16, Captured)>, Context>,
}

impl Captures {
    fn list(&self, context: Context) -> &[(u16, Captured)] {
        self.lists.get((context as usize).wrapping_sub(1)).map_or(&[], |list| list)
    }

    fn with(&mut self, context: Context, slot: u16, text: Captured) -> Context {
        let others = self.list(context).iter().filter(|capture| capture.0 != slot).cloned();
        *self.contexts.entry(others.chain([(slot, text)]).collect()).or_insert_with_key(|list| {
            self.lists.push(list.clone());
            self.lists.len() as Context
        })
    }
}

pub(super) struct Glyphs<'g, 's, 'a> {
    pub(super) text: &'g mut Text<'s, 'a>,
    pub(super) automaton: &'g Automaton,
    pub(super) captures: &'g mut Captures,
    pub(super) predicates: &'g Predicates<'a>,
}

impl Subject for Glyphs<'_, '_, '_> {
    #[inline]
    fn symbol(&mut self, at: usize, _: Pc, _: Context) -> Option<(u16, usize)> {
        Some(self.text.glyph(self.automaton, at))
    }

    fn back(&mut self, at: usize, count: u16) -> Option<usize> {
        let source = &self.text.window.source;
        let back = |at: usize, _| (at > 0).then(|| give_back(source.text().as_bytes(), at, 1));
        Some(source.base() + (0..count).try_fold(at.checked_sub(source.base())?, back)?)
    }

    fn test(&mut self, op: Op, at: usize, context: Context) -> Result<usize, usize> {
        match op {
            Op::Predicate { id, .. } => {
                let mut ahead = Ahead { text: self.text, automaton: self.automaton, start: at, cursor: (0, at) };
                self.predicates.ask(id, &mut ahead).then_some(at).ok_or(at)
            }
            // Like a string, it is matched one glyph after another, and reads no further than it gets.
            Op::Backref { slot, .. } => {
                let (_, captured) = self.captures.list(context).iter().find(|capture| capture.0 == slot).ok_or(at)?;
                let mut end = at;
                while let Some(wanted) = captured.text(&self.text.window.source)[end - at..].chars().next() {
                    let is_there = self.text.reaches(end);
                    if !is_there || !self.text.window.source.slice(end..end + wanted.len_utf8()).starts_with(wanted) {
                        return Err(end);
                    }
                    end += wanted.len_utf8();
                }
                Ok(end)
            }
            _ => Ok(at),
        }
    }

    #[inline]
    fn enter(&mut self, op: Op, caller: Context) -> Context {
        if let Op::Enter { .. } = op { 0 } else { caller }
    }

    #[inline]
    fn leave(&mut self, op: Op, caller: Context, callee: Context, matched: Range<usize>) -> Context {
        match op {
            Op::Enter { .. } => caller,
            Op::Capture { slot, .. } if matched.len() > SHORT_CAPTURE => {
                self.captures.with(callee, slot, Captured::Long(matched.start, matched.end))
            }
            Op::Capture { slot, .. } => {
                self.captures.with(callee, slot, Captured::Short(self.text.window.source.slice(matched).into()))
            }
            _ => callee,
        }
    }
}

/// What a predicate in a lexer rule sees.
struct Ahead<'g, 's, 'a> {
    text: &'g mut Text<'s, 'a>,
    automaton: &'g Automaton,
    start: usize,
    /// The index and the offset of the glyph asked for last, so that reading on is not quadratic.
    cursor: (usize, usize),
}

impl Symbols for Ahead<'_, '_, '_> {
    fn token(&mut self, _: usize) -> Option<Token> {
        None
    }

    fn text(&mut self, index: usize) -> &str {
        if index < self.cursor.0 {
            self.cursor = (0, self.start);
        }
        while self.cursor.0 < index && self.text.reaches(self.cursor.1) {
            self.cursor = (self.cursor.0 + 1, self.text.glyph(self.automaton, self.cursor.1).1);
        }
        let end = self.text.glyph(self.automaton, self.cursor.1).1;
        self.text.window.source.slice(self.cursor.1..end)
    }
}
