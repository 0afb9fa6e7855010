//! The skip tokens between a tree's tokens. The tree does not store them; they are lexed again when first asked for.

use super::record::{Record, Tag};
use super::{Node, Tree};
use crate::{FromKind, Kind, TokenStream};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A token of a `skip` rule, such as a comment.
#[derive(Clone, Copy)]
pub struct Skipped<'t> {
    tree: &'t Tree<'t>,
    record: Record,
}

impl<'t> Skipped<'t> {
    /// The token's kind.
    pub fn kind(self) -> Kind {
        self.record.tag.kind()
    }

    /// The token's kind as a generated `TokenKind`.
    pub fn kind_as<K: FromKind>(self) -> Option<K> {
        K::from_kind(self.kind())
    }

    /// The token's text.
    pub fn text(self) -> &'t str {
        self.tree.source().get(self.record.start as usize..self.record.extent as usize).unwrap_or("")
    }

    /// Where the token stands in the original input, in bytes.
    pub fn span(self) -> Range<usize> {
        let source = &self.tree.source;
        source.span(source.base() + self.record.start as usize..source.base() + self.record.extent as usize)
    }
}

impl fmt::Debug for Skipped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.tree.grammar.name(self.kind()), self.span())
    }
}

impl Tree<'_> {
    /// Every skip token of the text, in order. The first call on a tree lexes its text again, with no predicates.
    pub fn skipped(&self) -> impl DoubleEndedIterator<Item = Skipped<'_>> + Clone {
        self.skipped_in(0..u32::MAX)
    }

    fn skipped_in(&self, gap: Range<u32>) -> impl DoubleEndedIterator<Item = Skipped<'_>> + Clone {
        let all = self.skipped.get_or_init(|| Box::new(self.lex_skipped()));
        let from_gap = &all[all.partition_point(|token| token.start < gap.start)..];
        let inside = &from_gap[..from_gap.partition_point(|token| token.extent <= gap.end)];
        inside.iter().map(|&record| Skipped { tree: self, record })
    }

    /// All of the text is lexed, since a gap alone would not tell the lexer's mode or what a look-behind sees.
    fn lex_skipped(&self) -> Vec<Record> {
        let mut lexer = self.grammar.parser().keep_skip_tokens().open(self.source());
        let tokens = core::iter::repeat_with(|| lexer.next_token()).take_while(|token| token.kind != Kind::END);
        let skipped = tokens.filter(|token| self.grammar.is_skip(token.kind)).map(|token| Record {
            tag: Tag(Tag::TOKEN).with_kind(token.kind),
            start: token.start as u32,
            extent: token.end as u32,
        });
        skipped.collect()
    }
}

impl<'t> Node<'t> {
    /// The skip tokens between the token before the node and the node. See [`Tree::skipped`].
    pub fn skipped_before(self) -> impl DoubleEndedIterator<Item = Skipped<'t>> + Clone {
        let records = &self.tree.records;
        let is_real_token = |record: &&Record| record.tag.has(Tag::TOKEN) && !record.tag.has(Tag::MISSING);
        let start = records[..self.index].iter().rfind(is_real_token).map_or(0, |token| token.extent);
        self.tree.skipped_in(start..records[self.index].start)
    }

    /// Those of [`skipped_before`](Node::skipped_before) that are not just whitespace.
    pub fn comments_before(self) -> impl DoubleEndedIterator<Item = Skipped<'t>> + Clone {
        self.skipped_before().filter(|token| !token.text().trim().is_empty())
    }
}
