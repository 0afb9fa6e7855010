//! The tokens of a string, as an iterator.

use super::Lexer;
use crate::fast::{Lex, Loaded};
use crate::{FromKind, Grammar, Input, Kind, Token};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

/// The tokens of a string, without skip tokens and `end`. Text that no rule matches is a `failure` token.
///
/// It comes from [`Grammar::tokens`], or from `tokens` in a generated module.
///
/// ```
/// # let source = "NAME : [a-z]+ ; skip SPACE : [ \\n]+ ; parser section: Pair : key=NAME '=' NAME ';' ;";
/// # let grammar = taul_spec::Spec::compile(source)?.load()?;
/// let names: Vec<_> = grammar.tokens("a = ?").map(|token| grammar.name(token.kind())).collect();
/// assert_eq!(names, ["NAME", "'='", "failure"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Tokens<'s, K = Kind, L = Loaded> {
    grammar: Grammar,
    text: &'s str,
    position: usize,
    mode: u16,
    /// Whether the careful lexer must give the next token.
    is_careful: bool,
    careful: Option<Box<Lexer<'s, 's>>>,
    types: PhantomData<fn() -> (K, L)>,
}

impl<'s, K, L> Tokens<'s, K, L> {
    #[doc(hidden)]
    #[inline]
    pub fn new(grammar: Grammar, text: &'s str) -> Self {
        let is_careful = grammar.tables().layout.is_some();
        Tokens { grammar, text, position: 0, mode: 0, is_careful, careful: None, types: PhantomData }
    }
}

/// Takes and gives the lexer by value, so that the iterator's own fields can stay in registers.
#[cold]
#[inline(never)]
fn next_carefully<'s>(
    tables: &crate::tables::Tables,
    text: &'s str,
    position: usize,
    lexer: Option<Box<Lexer<'s, 's>>>,
) -> (Token, Box<Lexer<'s, 's>>) {
    let mut lexer = lexer.unwrap_or_else(|| Box::new(Lexer::new(Input::text(text).open(Vec::new()))));
    (lexer.position, lexer.text.max_window) = (position, usize::MAX);
    let mut token = lexer.next_token(tables);
    // An iterator has no errors to give, and must not look as if the text had ended.
    if token.kind == Kind::END && lexer.text.is_overworked && position < text.len() {
        let rest = token.start..text.len();
        (token, lexer.position) = (Token::lexed(Kind::FAILURE.0, rest.clone(), rest, lexer.mode), text.len());
    }
    (token, lexer)
}

impl<K: FromKind, L: Lex> Iterator for Tokens<'_, K, L> {
    type Item = Token<K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<K>> {
        let tables = self.grammar.tables();
        if !self.is_careful {
            let (kind, start, end) = L::lex(tables, self.text, self.position, self.mode);
            if kind > Kind::FAILURE.0 {
                self.position = end;
                return Token::lexed(kind, start..end, start..end, self.mode).typed();
            } else if kind == Kind::END.0 {
                return None;
            }
        }
        let (token, lexer) = next_carefully(tables, self.text, self.position, self.careful.take());
        (self.position, self.mode, self.is_careful) = (lexer.position, lexer.mode, !lexer.is_plain(tables));
        self.careful = Some(lexer);
        if token.kind == Kind::END { None } else { token.typed() }
    }
}

impl<K: FromKind, L: Lex> FusedIterator for Tokens<'_, K, L> {}

impl<K, L> fmt::Debug for Tokens<'_, K, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("position", &self.position).finish_non_exhaustive()
    }
}
