//! `@indent`: turns line breaks and indentation into tokens.

use crate::tables::Tables;
use crate::token::Origin;
use crate::{Kind, Token};
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

/// Margins are compared as text, so a tab never equals any number of spaces.
#[derive(Default)]
pub(super) struct Layout {
    /// The margin of the innermost block. That of each outer block is a prefix of it.
    block: String,
    outer_lengths: Vec<usize>,
    /// The margin of this line so far, and whether something else has come after it.
    margin: String,
    is_past_margin: bool,
    /// Whether this line has had a token for the parser.
    pub(super) is_in_line: bool,
    open_brackets: usize,
    /// An empty token at the end of the last line.
    line_end: Option<Token>,
    /// The tokens to give next, each with whether it is skipped.
    pub(super) queue: VecDeque<(Token, bool)>,
}

impl Layout {
    /// Queues a token of the lexer's, after any that its place calls for.
    ///
    /// A dedent stands at the end of the block's last line, so that a block does not take in the comments after it,
    /// unless `in_order` asks that it stand after the skipped tokens that came before it.
    pub(super) fn take(&mut self, tables: &Tables, token: Token, text: &str, in_order: bool) {
        let Some((newline, indent, dedent)) = tables.layout else { return };
        let info = tables.token(token.kind.0);
        let is_newline = token.kind.0 == newline;
        let empty_at = |at: usize, place: usize| Token::lexed(0, at..at, place..place, token.mode);
        let here = empty_at(token.start, token.span().start);
        let is_skipped = if is_newline { !self.is_in_line || self.open_brackets > 0 } else { info.skip };
        if is_newline && !is_skipped {
            (self.is_in_line, self.line_end) = (false, Some(empty_at(token.end, token.span().end)));
        }
        if is_newline || is_skipped {
            if !self.is_in_line {
                self.measure(text);
            }
            return self.queue.push_back((token, is_skipped));
        }
        if token.kind == Kind::END {
            if self.is_in_line && self.open_brackets > 0 {
                return self.queue.push_back((token, false));
            }
            if core::mem::take(&mut self.is_in_line) {
                self.queue.push_back((here.with_kind(Kind(newline)), false));
                self.line_end = Some(here);
            }
            self.margin.clear();
        }
        if !self.is_in_line {
            let line_end = self.line_end.filter(|_| !in_order).unwrap_or(here);
            self.change_block(here.with_kind(Kind(indent)), line_end.with_kind(Kind(dedent)));
            self.is_in_line = token.kind != Kind::END;
        }
        self.open_brackets = self.open_brackets.saturating_add_signed(info.nesting.into());
        self.queue.push_back((token, false));
    }

    fn measure(&mut self, text: &str) {
        for glyph in text.chars() {
            match glyph {
                '\n' | '\r' => {
                    self.margin.clear();
                    self.is_past_margin = false;
                }
                ' ' | '\t' if !self.is_past_margin => self.margin.push(glyph),
                _ => self.is_past_margin = true,
            }
        }
    }

    fn change_block(&mut self, indent: Token, dedent: Token) {
        if self.margin.len() > self.block.len() && self.margin.starts_with(&self.block) {
            self.outer_lengths.push(self.block.len());
            self.block.clone_from(&self.margin);
            self.queue.push_back((indent, false));
        }
        while let Some(outer) = self.outer_lengths.pop_if(|outer| *outer >= self.margin.len()) {
            self.block.truncate(outer);
            self.queue.push_back((dedent, false));
        }
        if self.block != self.margin {
            // The line is taken to be in the block that it comes nearest to, so one slip is one error.
            let mut failure = indent.with_kind(Kind::FAILURE);
            failure.origin = Origin::Misindented;
            self.queue.push_back((failure, false));
        }
        self.margin.clear();
        self.is_past_margin = false;
    }
}
