//! The rules for putting values into tables: nothing is defined twice, and a table in braces is complete.

use crate::value::{Origin, Table, Value};

/// The parts of a dotted key.
#[derive(Debug, Default)]
pub struct Key {
    pub parents: Vec<String>,
    pub last: String,
}

/// A document so far, and the header that pairs now go under.
#[derive(Default)]
pub struct Document {
    pub root: Table,
    section: Vec<String>,
}

impl Document {
    /// `key = value`
    pub fn define(&mut self, key: Key, value: Value) -> Result<(), String> {
        self.root.follow_header(&self.section)?.define(key, value)
    }

    /// `[key]`
    pub fn start_table(&mut self, key: Key) -> Result<(), String> {
        match self.start_section(&key, Value::Table(Table::default()))? {
            Value::Table(Table { origin: origin @ Origin::Implied, .. }) => *origin = Origin::Header,
            _ => return Err(already_defined(&key.last)),
        }
        Ok(())
    }

    /// `[[key]]`
    pub fn append_table(&mut self, key: Key) -> Result<(), String> {
        match self.start_section(&key, Value::Tables(Vec::new()))? {
            Value::Tables(tables) => tables.push(Table { origin: Origin::Header, ..Table::default() }),
            _ => return Err(already_defined(&key.last)),
        }
        Ok(())
    }

    /// Gives the value at `key`, which is `if_new` if there was none.
    fn start_section(&mut self, key: &Key, if_new: Value) -> Result<&mut Value, String> {
        self.section = key.parents.iter().chain([&key.last]).cloned().collect();
        Ok(self.root.follow_header(&key.parents)?.entries.entry(key.last.clone()).or_insert(if_new))
    }
}

impl Table {
    pub(crate) fn define(&mut self, key: Key, value: Value) -> Result<(), String> {
        let mut table = self;
        for name in &key.parents {
            table = match table.child(name) {
                Value::Table(child) if matches!(child.origin, Origin::Implied | Origin::DottedKey) => child,
                _ => return Err(already_defined(name)),
            };
            table.origin = Origin::DottedKey;
        }
        match table.entries.insert(key.last.clone(), value) {
            Some(_) => Err(already_defined(&key.last)),
            None => Ok(()),
        }
    }

    /// The table that a header means by `path`. Of several tables with one name, it means the latest.
    fn follow_header(&mut self, path: &[String]) -> Result<&mut Table, String> {
        path.iter().try_fold(self, |table, name| {
            let child = match table.child(name) {
                Value::Table(child) if child.origin != Origin::Braces => Some(child),
                Value::Tables(children) => children.last_mut(),
                _ => None,
            };
            child.ok_or_else(|| already_defined(name))
        })
    }

    fn child(&mut self, name: &str) -> &mut Value {
        self.entries.entry(name.to_owned()).or_insert(Value::Table(Table::default()))
    }
}

fn already_defined(name: &str) -> String {
    format!("`{name}` is already defined")
}
