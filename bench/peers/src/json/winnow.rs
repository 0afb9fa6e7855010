//! winnow on bytes, with `dispatch!` and empty errors: its fastest form.

use super::Value;
use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated};
use winnow::combinator::{separated_pair, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Stateful;
use winnow::token::{any, one_of, take_while};

/// The bytes that are left, and the whole source to cut text from without checking UTF-8 again.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T> = std::result::Result<T, EmptyError>;

pub fn parse(source: &str) -> Option<Value<'_>> {
    preceded(blank, value).parse(Stateful { input: source.as_bytes(), state: source }).ok()
}

fn value<'a>(input: &mut Input<'a>) -> Result<Value<'a>> {
    let bare = dispatch! {peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'{' => delimited((b'{', blank), separated(0.., member, (b',', blank)), b'}').map(Value::Object),
        b'[' => delimited((b'[', blank), separated(0.., value, (b',', blank)), b']').map(Value::Array),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'n' => "null".map(|_| Value::Null),
        _ => fail,
    };
    terminated(bare, blank).parse_next(input)
}

fn member<'a>(input: &mut Input<'a>) -> Result<(&'a str, Value<'a>)> {
    separated_pair(string, (blank, b':', blank), value).parse_next(input)
}

fn string<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let rest = repeat(0.., (escape, unescaped)).map(|()| ());
    let bytes = (b'"', unescaped, rest, b'"').take().parse_next(input)?;
    Ok(last_text(input, bytes.len()))
}

fn unescaped(input: &mut Input) -> Result<()> {
    take_while(0.., |byte| byte >= b' ' && byte != b'"' && byte != b'\\').void().parse_next(input)
}

fn escape(input: &mut Input) -> Result<()> {
    let code = dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    preceded(b'\\', code).parse_next(input)
}

fn number<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits);
    let bytes = (opt(b'-'), alt((b'0'.void(), digits)), opt((b'.', digits)), opt(exponent)).take().parse_next(input)?;
    Ok(last_text(input, bytes.len()))
}

fn digits(input: &mut Input) -> Result<()> {
    take_while(1.., b'0'..=b'9').void().parse_next(input)
}

fn blank(input: &mut Input) -> Result<()> {
    take_while(0.., |byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r')).void().parse_next(input)
}

/// The text of the last `len` bytes that were consumed.
fn last_text<'a>(input: &Input<'a>, len: usize) -> &'a str {
    let end = input.state.len() - input.input.len();
    &input.state[end - len..end]
}
