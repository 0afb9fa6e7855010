//! Reads JSON into [`serde_json::Value`]s, which are computed during the parse with no tree in between.

/// The parser generated from `grammars/json.taul`.
pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

use json::values::{Error, Matched, Result};
use serde_json::{Map, Number, Value};
use taul_rt::{Input, ParseError};

/// The parser takes any depth, but a [`Value`] recurses when it is printed or dropped.
const MAX_DEPTH: usize = 1000;

/// The value of a JSON text: a string, bytes in any Unicode encoding, or a reader.
pub fn read<'s>(input: impl Into<Input<'s, 's>>) -> std::result::Result<Value, ParseError> {
    json::parser().max_depth(MAX_DEPTH).evaluate::<json::ast::Value, _>(input, &mut Builder)
}

struct Builder;

impl json::Values for Builder {
    type StringToken = String;
    type NumberToken = Number;
    type Member = (String, Value);
    type Object = Map<String, Value>;
    type Array = Vec<Value>;
    type Value = Value;

    fn string_token(&mut self, token: Matched) -> Result<String> {
        let quoted = token.text();
        unescape(&quoted[1..quoted.len() - 1])
    }

    fn number_token(&mut self, token: Matched) -> Result<Number> {
        let text = token.text();
        // As an integer, `-0` would lose its sign.
        let integer = text.parse().ok().filter(|_| text != "-0").and_then(Number::from_i128);
        integer.or_else(|| Number::from_f64(text.parse().ok()?)).ok_or_else(|| Error::new("this number is too large"))
    }

    fn member(&mut self, key: String, value: Value, _: Matched) -> Result<(String, Value)> {
        Ok((key, value))
    }

    fn object(&mut self, members: Vec<(String, Value)>, _: Matched) -> Result<Self::Object> {
        Ok(Map::from_iter(members))
    }

    fn array(&mut self, values: Vec<Value>, _: Matched) -> Result<Vec<Value>> {
        Ok(values)
    }

    fn value_object(&mut self, object: Self::Object, _: Matched) -> Result<Value> {
        Ok(Value::Object(object))
    }

    fn value_array(&mut self, array: Vec<Value>, _: Matched) -> Result<Value> {
        Ok(Value::Array(array))
    }

    fn value_string(&mut self, string: String, _: Matched) -> Result<Value> {
        Ok(Value::String(string))
    }

    fn value_number(&mut self, number: Number, _: Matched) -> Result<Value> {
        Ok(Value::Number(number))
    }

    fn value_true(&mut self, _: Matched) -> Result<Value> {
        Ok(Value::Bool(true))
    }

    fn value_false(&mut self, _: Matched) -> Result<Value> {
        Ok(Value::Bool(false))
    }

    fn value_null(&mut self, _: Matched) -> Result<Value> {
        Ok(Value::Null)
    }
}

/// The lexer has checked the form of each escape, but not that surrogates come in pairs.
fn unescape(mut rest: &str) -> Result<String> {
    let mut text = String::with_capacity(rest.len());
    while let Some(start) = rest.find('\\') {
        text += &rest[..start];
        rest = &rest[start..];
        let mut units = Vec::new();
        while let Some(escape) = rest.strip_prefix('\\') {
            let (unit, length) = match escape.as_bytes()[0] {
                b'b' => (0x08, 1),
                b'f' => (0x0C, 1),
                b'n' => (0x0A, 1),
                b'r' => (0x0D, 1),
                b't' => (0x09, 1),
                b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
                itself => (itself.into(), 1),
            };
            units.push(unit);
            rest = &escape[length..];
        }
        text += &String::from_utf16(&units).map_err(|_| Error::new("this string holds half of a surrogate pair"))?;
    }
    Ok(text + rest)
}
