//! Reads TOML 1.0. Values are computed during the parse, so an error in meaning has a place like any other.

mod scalars;
mod tables;
mod value;

mod toml {
    include!(concat!(env!("OUT_DIR"), "/toml.rs"));
}

pub use value::{Table, Value};

use tables::{Document, Key};
use toml::values::{Error, Matched, NonEmpty, Result};
use value::Origin;

/// The parser takes any depth, but a [`Value`] recurses when it is printed or dropped.
const MAX_DEPTH: usize = 200;
const MAX_KEY_PARTS: usize = 32;

/// The table that a TOML document stands for.
pub fn from_str(text: &str) -> std::result::Result<Table, taul_rt::ParseError> {
    toml::parser().max_depth(MAX_DEPTH).evaluate::<toml::ast::Document, _>(text, &mut Document::default())
}

impl toml::Values for Document {
    type BareKeyToken = String;
    type QuotedKeyToken = String;
    type KeyPart = String;
    type Key = Key;
    type Value = Value;
    type Pair = (Key, Value);
    /// An entry goes straight into the document.
    type Entry = ();
    type Document = Table;

    fn document(&mut self, _: Vec<()>, _: Matched) -> Result<Table> {
        Ok(std::mem::take(&mut self.root))
    }

    fn entry_pair(&mut self, (key, value): (Key, Value), _: Matched) -> Result<()> {
        self.define(key, value).map_err(Error::new)
    }

    fn table_header(&mut self, key: Key, _: Matched) -> Result<()> {
        self.start_table(key).map_err(Error::new)
    }

    fn array_header(&mut self, key: Key, _: Matched) -> Result<()> {
        self.append_table(key).map_err(Error::new)
    }

    fn pair(&mut self, key: Key, value: Value, _: Matched) -> Result<(Key, Value)> {
        Ok((key, value))
    }

    fn key(&mut self, parts: NonEmpty<String>, _: Matched) -> Result<Key> {
        let (last, parents) = parts.split_last();
        if parents.len() < MAX_KEY_PARTS {
            Ok(Key { parents, last })
        } else {
            Err(Error::new("this key has too many parts"))
        }
    }

    fn bare_key_token(&mut self, token: Matched) -> Result<String> {
        Ok(token.text().to_owned())
    }

    fn quoted_key_token(&mut self, token: Matched) -> Result<String> {
        scalars::string(token.text()).map_err(Error::new)
    }

    fn key_part_bare_key(&mut self, name: String, _: Matched) -> Result<String> {
        Ok(name)
    }

    fn key_part_quoted_key(&mut self, name: String, _: Matched) -> Result<String> {
        Ok(name)
    }

    fn text(&mut self, node: Matched) -> Result<Value> {
        scalars::string(node.text()).map(Value::String).map_err(Error::new)
    }

    fn integer(&mut self, node: Matched) -> Result<Value> {
        scalars::integer(node.text()).map(Value::Integer).map_err(Error::new)
    }

    fn float(&mut self, node: Matched) -> Result<Value> {
        scalars::float(node.text()).map(Value::Float).map_err(Error::new)
    }

    fn boolean(&mut self, node: Matched) -> Result<Value> {
        Ok(Value::Boolean(node.text() == "true"))
    }

    fn date_time(&mut self, node: Matched) -> Result<Value> {
        scalars::date_time(node.text()).map(Value::DateTime).map_err(Error::new)
    }

    fn array(&mut self, values: Vec<Value>, _: Matched) -> Result<Value> {
        Ok(Value::Array(values))
    }

    fn inline_table(&mut self, pairs: Vec<(Key, Value)>, _: Matched) -> Result<Value> {
        let mut table = Table { origin: Origin::Braces, ..Table::default() };
        pairs.into_iter().try_for_each(|(key, value)| table.define(key, value)).map_err(Error::new)?;
        Ok(Value::Table(table))
    }
}
