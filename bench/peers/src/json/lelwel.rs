//! lelwel over the logos lexer. White space is left out of its tree, as it is of the others'.

#![allow(warnings, reason = "most of this module is generated")]

use super::logos::Token as Lexed;
use logos::Logos;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

/// The lexer's tokens, and the two more that the generated code names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
    True,
    False,
    Null,
    String,
    Number,
    Error,
    EOF,
}

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = ();
    type Context = ();

    fn create_tokens(_: &mut (), source: &'a str, errors: &mut Vec<()>) -> (Vec<Token>, Vec<Span>) {
        let mut convert = |lexed| match lexed {
            Ok(Lexed::OpenBrace) => Token::OpenBrace,
            Ok(Lexed::CloseBrace) => Token::CloseBrace,
            Ok(Lexed::OpenBracket) => Token::OpenBracket,
            Ok(Lexed::CloseBracket) => Token::CloseBracket,
            Ok(Lexed::Colon) => Token::Colon,
            Ok(Lexed::Comma) => Token::Comma,
            Ok(Lexed::True) => Token::True,
            Ok(Lexed::False) => Token::False,
            Ok(Lexed::Null) => Token::Null,
            Ok(Lexed::String) => Token::String,
            Ok(Lexed::Number) => Token::Number,
            Err(()) => {
                errors.push(());
                Token::Error
            }
        };
        Lexed::lexer(source.as_bytes()).spanned().map(|(lexed, span)| (convert(lexed), span)).unzip()
    }

    fn create_diagnostic(&self, _: Span, _: String) {}
}

pub fn parse(source: &str) -> Option<Cst<'_>> {
    let mut errors = Vec::new();
    let tree = Parser::new(source, &mut errors).parse(&mut errors);
    errors.is_empty().then_some(tree)
}
