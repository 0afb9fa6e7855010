//! A logos lexer with the tokens of the Lua example. It does not check the range of a numeric escape.

use crate::Tally;
use logos::{FilterResult, Lexer, Logos};

/// Lexes bytes, logos's fastest mode. Comments and long strings end where `memchr` says, as a tuned lexer's would.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n\f\v]+")]
#[logos(subpattern escape = r#"\\([abfnrtv\\"'0-9]|\n\r?|\r\n?|z[ \t\r\n\f\v]*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\})"#)]
enum Token {
    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    DoubleSlash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("|")]
    Bar,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("==")]
    Equal,
    #[token("~=")]
    NotEqual,
    #[token("<=")]
    AtMost,
    #[token(">=")]
    AtLeast,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Assign,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("::")]
    DoubleColon,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Concat,
    #[token("...")]
    Ellipsis,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?", stands_alone)]
    #[regex(r"0[xX]([0-9a-fA-F]+(\.[0-9a-fA-F]*)?|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?", stands_alone)]
    Numeral,
    #[regex(r#"(?-u)"([^"\\\r\n]|(?&escape))*""#)]
    #[regex(r#"(?-u)'([^'\\\r\n]|(?&escape))*'"#)]
    String,
    #[regex(r"\[=*\[", |lexer| close_long_brackets(lexer, 0))]
    LongString,
    #[token("--", skip_line)]
    #[regex(r"--\[=*\[", skip_long_comment)]
    Comment,
}

fn stands_alone(lexer: &mut Lexer<Token>) -> bool {
    !lexer.remainder().first().is_some_and(|&next| next.is_ascii_alphanumeric() || matches!(next, b'_' | b'.'))
}

fn skip_line(lexer: &mut Lexer<Token>) -> logos::Skip {
    let rest = lexer.remainder();
    lexer.bump(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
    logos::Skip
}

fn skip_long_comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    if close_long_brackets(lexer, "--".len()) { FilterResult::Skip } else { FilterResult::Error(()) }
}

/// Moves past the brackets that close those just matched, which come after `prefix` other bytes.
fn close_long_brackets(lexer: &mut Lexer<Token>, prefix: usize) -> bool {
    let (level, rest) = (lexer.slice().len() - prefix - 2, lexer.remainder());
    let closes = |&at: &usize| {
        rest.get(at + level + 1) == Some(&b']') && rest[at + 1..at + level + 1].iter().all(|&byte| byte == b'=')
    };
    memchr::memchr_iter(b']', rest).find(closes).map(|at| lexer.bump(at + level + 2)).is_some()
}

pub fn tokens(source: &str) -> Option<Tally> {
    crate::tally::<Token>(source, |token| token as usize)
}
