//! What an expression gives.

use crate::pylike::ast::Def;
use std::fmt;

#[derive(Clone)]
pub enum Value<'t> {
    None,
    /// Truth is 1 and 0.
    Number(i64),
    Text(String),
    List(Vec<Value<'t>>),
    /// A view is all that a function needs: it points into the tree.
    Function(Def<'t>),
    Print,
}

impl Value<'_> {
    pub fn is_true(&self) -> bool {
        !matches!(self, Value::None | Value::Number(0))
    }
}

/// Functions equal nothing.
impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::None, Value::None) => true,
            (Value::Number(left), Value::Number(right)) => left == right,
            (Value::Text(left), Value::Text(right)) => left == right,
            (Value::List(left), Value::List(right)) => left == right,
            _ => false,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::None => f.write_str("None"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Text(text) => f.write_str(text),
            Value::List(items) => write!(f, "[{}]", joined(items, ", ")),
            Value::Function(def) => write!(f, "<function {}>", def.name()),
            Value::Print => f.write_str("<function print>"),
        }
    }
}

pub fn joined(values: &[Value<'_>], separator: &str) -> String {
    values.iter().map(Value::to_string).collect::<Vec<_>>().join(separator)
}
