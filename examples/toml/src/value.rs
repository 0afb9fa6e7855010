//! What a TOML document means.

use serde_json::json;
use std::collections::BTreeMap;

/// A TOML value.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A string, with its escapes resolved.
    String(String),
    /// An integer.
    Integer(i64),
    /// A float.
    Float(f64),
    /// `true` or `false`.
    Boolean(bool),
    /// A date, a time or both, in the form of RFC 3339.
    DateTime(String),
    /// An array in brackets.
    Array(Vec<Value>),
    /// A table.
    Table(Table),
    /// The tables under the same `[[header]]`.
    Tables(Vec<Table>),
}

/// Values by their keys.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The values.
    pub entries: BTreeMap<String, Value>,
    pub(crate) origin: Origin,
}

/// How a table came to be, which decides what may still add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Origin {
    /// Only as the parent in another table's header.
    #[default]
    Implied,
    Header,
    DottedKey,
    Braces,
}

impl Table {
    /// The table as JSON in which each scalar is `{"type": …, "value": …}`: the format of the toml-test suite.
    pub fn to_json(&self) -> serde_json::Value {
        self.entries.iter().map(|(key, value)| (key, value.to_json())).collect()
    }
}

impl Value {
    fn to_json(&self) -> serde_json::Value {
        let (kind, text) = match self {
            Value::String(text) => ("string", text.clone()),
            Value::Integer(number) => ("integer", number.to_string()),
            Value::Float(number) => ("float", format!("{number:?}").to_lowercase()),
            Value::Boolean(truth) => ("bool", truth.to_string()),
            Value::DateTime(text) => (kind_of_date_time(text), text.clone()),
            Value::Array(items) => return items.iter().map(Value::to_json).collect(),
            Value::Table(table) => return table.to_json(),
            Value::Tables(tables) => return tables.iter().map(Table::to_json).collect(),
        };
        json!({ "type": kind, "value": text })
    }
}

fn kind_of_date_time(text: &str) -> &'static str {
    match text.split_once('T') {
        Some((_, time)) if time.contains(['Z', '+', '-']) => "datetime",
        Some(_) => "datetime-local",
        None if text.contains(':') => "time-local",
        None => "date-local",
    }
}
