//! The tokens between the lexer and the parser: the chain of filters, and those that have been looked at.

use crate::lexer::Lexer;
use crate::tables::Tables;
use crate::token::Origin;
use crate::{Kind, Token, TokenFilter, TokenObserver, TokenStream};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The place of the first token. Recovery inserts tokens at the places before the present one.
const FIRST_PLACE: usize = 1 << 10;

pub(crate) struct Stage<'a> {
    pub(super) filter: Box<dyn TokenFilter + 'a>,
    pub(super) observers: Vec<Box<dyn TokenObserver + 'a>>,
    /// Its `end` token, once it has given that.
    pub(super) end: Option<Token>,
}

/// The last of `stages` with all that is before it.
struct Chain<'c, 's, 'a> {
    tables: &'c Tables,
    lexer: &'c mut Lexer<'s, 'a>,
    stages: &'c mut [Stage<'a>],
}

impl TokenStream for Chain<'_, '_, '_> {
    fn next_token(&mut self) -> Token {
        let Some((last, stages)) = self.stages.split_last_mut() else { return self.lexer.next_token(self.tables) };
        last.end.unwrap_or_else(|| {
            let token = last.filter.next_token(&mut Chain { tables: self.tables, lexer: self.lexer, stages });
            let source = self.lexer.source();
            last.observers.iter_mut().for_each(|observer| observer.observe(token, source.slice(token.offsets(source))));
            last.end = (token.kind == Kind::END).then_some(token);
            token
        })
    }

    fn text(&self, token: &Token) -> &str {
        self.lexer.source().slice(token.offsets(self.lexer.source()))
    }
}

pub(crate) struct Lookahead<'s, 'a> {
    pub(super) lexer: Lexer<'s, 'a>,
    pub(super) stages: Vec<Stage<'a>>,
    tokens: VecDeque<Token>,
    /// The number of the next token.
    pub(super) place: usize,
    /// The last tokens, as many as a look-behind can need.
    behind: VecDeque<Token>,
    /// The offset where the last token ended, if there was one.
    pub(super) last_end: Option<usize>,
    pub(super) has_reported_starvation: bool,
}

impl<'s, 'a> Lookahead<'s, 'a> {
    #[inline]
    pub(super) fn new(lexer: Lexer<'s, 'a>, stages: Vec<Stage<'a>>) -> Lookahead<'s, 'a> {
        let (tokens, behind) = Default::default();
        Lookahead { lexer, stages, tokens, place: FIRST_PLACE, behind, last_end: None, has_reported_starvation: false }
    }

    /// Whether the fast path can take over from the end of the last token.
    #[inline]
    pub(super) fn is_plain(&self, tables: &Tables) -> bool {
        self.tokens.is_empty()
            && self.stages.is_empty()
            && tables.parser.look_behind == 0
            && self.lexer.position == self.last_end.unwrap_or(0)
            && self.lexer.is_plain(tables)
    }

    /// The token `index` places after the next one. Nothing comes after `end`.
    #[inline]
    pub(super) fn peek(&mut self, tables: &Tables, index: usize) -> Token {
        self.tokens.get(index).copied().unwrap_or_else(|| self.read_up_to(tables, index))
    }

    fn read_up_to(&mut self, tables: &Tables, index: usize) -> Token {
        loop {
            if let Some(&last) = self.tokens.back().filter(|last| last.kind == Kind::END || self.tokens.len() > index) {
                return last;
            }
            let mut token = Chain { tables, lexer: &mut self.lexer, stages: &mut self.stages }.next_token();
            if !self.stages.is_empty() {
                let source = self.lexer.source();
                let offsets = token.offsets(source);
                let inside = |offset: usize| offset.clamp(source.base(), source.end());
                (token.start, token.end) = (inside(offsets.start), inside(offsets.end));
                if token.kind.index() >= tables.tokens.len() {
                    token.kind = Kind::FAILURE;
                }
            }
            self.tokens.push_back(token);
        }
    }

    /// The token at a place, which may be one that a look-behind can reach.
    #[inline]
    pub(super) fn at(&mut self, tables: &Tables, place: usize) -> Option<Token> {
        match place.checked_sub(self.place) {
            Some(index) => Some(self.peek(tables, index)),
            None => self.behind.get(self.behind.len().checked_sub(self.place - place)?).copied(),
        }
    }

    /// Consumes the next token, unless it is `end`.
    pub(super) fn next(&mut self, tables: &Tables) -> Token {
        let token = self.peek(tables, 0);
        if token.kind != Kind::END {
            self.tokens.pop_front();
            self.place += 1;
            if token.origin != Origin::Missing {
                self.last_end = Some(token.end);
            }
            if tables.parser.look_behind > 0 {
                if self.behind.len() >= tables.parser.look_behind as usize {
                    self.behind.pop_front();
                }
                self.behind.push_back(token);
            }
        }
        token
    }

    /// Puts a token that the input lacks before the next one.
    pub(super) fn insert(&mut self, kind: u16) {
        let at = self.last_end.unwrap_or(0);
        let mut token = Token::lexed(kind, at..at, self.lexer.source().span(at..at), self.lexer.mode);
        token.origin = Origin::Missing;
        self.tokens.push_front(token);
        self.place = self.place.saturating_sub(1);
    }

    pub(super) fn text(&self, token: &Token) -> &str {
        self.lexer.source().slice(token.offsets(self.lexer.source()))
    }
}
