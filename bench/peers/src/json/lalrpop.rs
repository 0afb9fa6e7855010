//! LALRPOP over the logos lexer, which is faster than its own.

use super::Value;
use super::logos::Token;
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings)]
    generated,
    "/json.rs"
);

pub fn parse(source: &str) -> Option<Value<'_>> {
    let tokens = Token::lexer(source.as_bytes()).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    generated::JsonParser::new().parse(source, tokens).ok()
}
