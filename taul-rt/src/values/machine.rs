//! Works out from a parse's events which method of a generated `Values` trait to call, and where its value goes.

use super::drive::{Sink, drive};
use super::stack::Stack;
use super::{Matched, Result};
use crate::tables::Tag;
use crate::typed::Rule;
use crate::typed::schema::{Def, Schema, Slot, ViewId};
use crate::{Input, ParseError, Parser};
use alloc::vec::Vec;

/// The view of a rule for which `V`, an implementation of a generated `Values` trait, computes a value.
/// Only generated code implements it.
pub trait Evaluate<V>: Rule {
    /// The rule's type in `V`.
    type Value;

    #[doc(hidden)]
    fn evaluate(job: Job<'_, '_>, values: &mut V) -> Result<Self::Value, ParseError>;
}

impl<'a> Parser<'a> {
    /// Computes the value of the rule whose view is `R`, with no tree:
    /// `parser().evaluate::<ast::Expr, _>("1 + 2", &mut calculator)`.
    ///
    /// `values` takes the place of a listener. A reader's text is kept until the parse ends. The error holds every
    /// syntax error, or else the error that a method of `values` returned.
    pub fn evaluate<'s, R: Evaluate<V>, V>(
        self,
        input: impl Into<Input<'s, 'a>>,
        values: &mut V,
    ) -> Result<R::Value, ParseError> {
        let parser = self.starting_from::<R>()?;
        let job = Job { parser, input: input.into(), schema: R::SCHEMA, root: R::ID, is_below_root: R::IS_BELOW_ROOT };
        R::evaluate(job, values)
    }
}

/// A parse that is ready to compute values.
#[derive(Debug)]
pub struct Job<'s, 'a> {
    parser: Parser<'a>,
    input: Input<'s, 'a>,
    schema: &'static Schema,
    root: ViewId,
    is_below_root: bool,
}

impl Job<'_, '_> {
    /// `reduce` takes a node's arguments from the stacks `S` and puts its value there; `result` is the root's stack.
    pub fn run<V, S: Default, T>(
        self,
        values: &mut V,
        reduce: impl Fn(&mut V, &mut S, &Step<'_>) -> Result<()>,
        result: impl FnOnce(&mut S) -> &mut Stack<T>,
    ) -> Result<T, ParseError> {
        let (mut stacks, grammar) = (S::default(), (self.schema.grammar)());
        self.reduce_with(&mut |step| reduce(values, &mut stacks, step))?;
        result(&mut stacks).pop().ok_or_else(|| ParseError::usage(grammar, "the parse gave no value"))
    }

    fn reduce_with(self, reduce: &mut dyn FnMut(&Step<'_>) -> Result<()>) -> Result<(), ParseError> {
        let Job { parser, input, schema, root, is_below_root } = self;
        drive(parser, input, &mut Machine { schema, root, skips_root: is_below_root, frames: Vec::new(), reduce })
    }
}

/// A slot of an open node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// How many nodes are open, that one included. The root's value goes to depth 0.
    pub(super) depth: usize,
    pub(super) slot: u32,
}

/// A value to compute.
#[derive(Debug)]
pub struct Step<'e> {
    /// Which method to call.
    pub view: ViewId,
    /// Its last argument.
    pub matched: Matched<'e>,
    /// The depth of the places of its other arguments.
    pub(super) depth: usize,
    pub(super) destination: Place,
}

/// One view of an open node. A node has more than one frame if its value is turned into that of an enum.
#[derive(Clone, Copy)]
struct Frame {
    view: ViewId,
    tag: Tag,
    /// `None` until the first child tells which variant the node is.
    slots: Option<&'static [Slot]>,
    /// Which slot of the frame below it fills.
    slot: u32,
}

struct Machine<'r> {
    schema: &'static Schema,
    root: ViewId,
    /// Whether the root node is still to come, and stands for its only child.
    skips_root: bool,
    frames: Vec<Frame>,
    reduce: &'r mut dyn FnMut(&Step<'_>) -> Result<()>,
}

impl Machine<'_> {
    /// The slots of the innermost node, whose first child is `first` unless it has had one.
    fn resolve(&mut self, first: Option<Tag>) -> Option<&'static [Slot]> {
        loop {
            let frame = self.frames.last_mut()?;
            if frame.slots.is_some() {
                return frame.slots;
            }
            match self.schema.def(frame.view) {
                Some(Def::Enum(variants)) => frame.view = variants[self.schema.select(variants, frame.tag, first)].1,
                Some(Def::Alias(slot)) if slot.is_telling() => {
                    let inner = Frame { view: slot.view(), slot: 0, ..*frame };
                    frame.slots = Some(&[]);
                    self.frames.push(inner);
                }
                _ => frame.slots = Some(self.schema.slots(frame.view)),
            }
        }
    }

    /// The frame for a child of the innermost node, unless it is punctuation.
    #[inline(always)]
    fn route(&mut self, tag: Tag) -> Option<Frame> {
        let known = self.frames.last().and_then(|frame| frame.slots);
        let Some(slots) = known.or_else(|| self.resolve(Some(tag))) else {
            return Some(Frame { view: self.root, tag, slots: None, slot: 0 });
        };
        let (index, slot) = slots.iter().enumerate().find(|(_, slot)| slot.holds(tag))?;
        slot.is_telling().then(|| Frame { view: slot.view(), tag, slots: None, slot: index as u32 })
    }

    /// Computes the value of a frame that is no longer on the stack.
    #[inline]
    fn finish(&mut self, Frame { view, slot, .. }: Frame, matched: Matched<'_>) -> Result<()> {
        let depth = self.frames.len();
        (self.reduce)(&Step { view, matched, depth: depth + 1, destination: Place { depth, slot } })
    }
}

impl Sink for Machine<'_> {
    #[inline]
    fn open(&mut self, tag: Tag) {
        if !core::mem::take(&mut self.skips_root)
            && let Some(frame) = self.route(tag)
        {
            self.frames.push(frame);
        }
    }

    #[inline]
    fn token(&mut self, tag: Tag, matched: Matched<'_>) -> Result<()> {
        match self.route(tag) {
            None => Ok(()),
            Some(frame) if frame.view < self.schema.tokens => self.finish(frame, matched),
            Some(frame) => {
                self.frames.push(frame);
                self.close(matched)
            }
        }
    }

    #[inline]
    fn close(&mut self, matched: Matched<'_>) -> Result<()> {
        if self.frames.last().is_some_and(|frame| frame.slots.is_none()) {
            self.resolve(None);
        }
        while let Some(frame) = self.frames.pop() {
            self.finish(frame, matched)?;
            // A struct with a child has slots, so a frame with none is another view of the same node.
            if !self.frames.last().is_some_and(|frame| frame.slots.is_some_and(<[Slot]>::is_empty)) {
                break;
            }
        }
        Ok(())
    }
}
