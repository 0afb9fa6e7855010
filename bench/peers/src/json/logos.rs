//! logos, alone and under a hand-written recursive descent.

use super::Value;
use crate::Tally;
use logos::{Lexer, Logos};

/// Lexes bytes, which spares the string loop from walking UTF-8 sequences: logos's fastest mode.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#"(?-u)"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
}

pub fn tokens(source: &str) -> Option<Tally> {
    crate::tally::<Token>(source, |token| token as usize)
}

pub fn parse(source: &str) -> Option<Value<'_>> {
    let mut descent = Descent { source, lexer: Token::lexer(source.as_bytes()) };
    let first = descent.next()?;
    let value = descent.value(first)?;
    descent.lexer.next().is_none().then_some(value)
}

struct Descent<'a> {
    source: &'a str,
    lexer: Lexer<'a, Token>,
}

impl<'a> Descent<'a> {
    fn next(&mut self) -> Option<Token> {
        self.lexer.next()?.ok()
    }

    fn text(&self) -> &'a str {
        &self.source[self.lexer.span()]
    }

    fn value(&mut self, first: Token) -> Option<Value<'a>> {
        Some(match first {
            Token::String => Value::String(self.text()),
            Token::Number => Value::Number(self.text()),
            Token::True => Value::Bool(true),
            Token::False => Value::Bool(false),
            Token::Null => Value::Null,
            Token::OpenBracket => Value::Array(self.list(Token::CloseBracket, Self::value)?),
            Token::OpenBrace => Value::Object(self.list(Token::CloseBrace, Self::member)?),
            _ => return None,
        })
    }

    #[inline(always)]
    fn member(&mut self, first: Token) -> Option<(&'a str, Value<'a>)> {
        let key = self.text();
        if first != Token::String || self.next()? != Token::Colon {
            return None;
        }
        let first = self.next()?;
        Some((key, self.value(first)?))
    }

    #[inline(always)]
    fn list<T>(&mut self, closer: Token, item: impl Fn(&mut Self, Token) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        let mut first = self.next()?;
        if first == closer {
            return Some(items);
        }
        loop {
            items.push(item(self, first)?);
            match self.next()? {
                Token::Comma => first = self.next()?,
                token => return (token == closer).then_some(items),
            }
        }
    }
}
