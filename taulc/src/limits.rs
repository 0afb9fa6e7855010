//! The `--limit` option: the bounds on a grammar.

use anyhow::{Context, Result};
use std::io::{self, Read};
use std::{panic, thread};
use taul_spec::Limits;

type Field = fn(&mut Limits) -> &mut usize;

const FIELDS: &[(&str, Field)] = &[
    ("source_bytes", |limits| &mut limits.source_bytes),
    ("nesting", |limits| &mut limits.nesting),
    ("expressions", |limits| &mut limits.expressions),
    ("repetition", |limits| &mut limits.repetition),
    ("imports", |limits| &mut limits.imports),
    ("import_depth", |limits| &mut limits.import_depth),
    ("dfa_states", |limits| &mut limits.dfa_states),
    ("operations", |limits| &mut limits.operations),
    ("accessors", |limits| &mut limits.accessors),
    ("diagnostics", |limits| &mut limits.diagnostics),
];

/// Checking recurses as deep as rules and imports nest, so these limits are paid for with stack.
const RECURSIVE: [&str; 2] = ["nesting", "import_depth"];
const MOST_LEVELS: usize = 10_000;
const STACK_PER_LEVEL: usize = 32 << 10;

#[derive(Clone, clap::Args)]
pub struct LimitOptions {
    /// Change a limit on the grammar, such as `dfa_states=500000`
    #[arg(long = "limit", value_name = "NAME=N", value_parser = setting, long_help = long_help())]
    settings: Vec<(Field, usize)>,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        self.settings.iter().for_each(|&(field, value)| *field(&mut limits) = value);
        limits
    }

    /// Reads a grammar's file up to one byte past the limit, which is enough for the compiler to refuse it.
    pub fn read(&self, file: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        file.take((self.limits().source_bytes as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Does work on a stack that is deep enough for any grammar within these limits.
    pub fn with_enough_stack(&self, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        let (limits, usual) = (self.limits(), Limits::default());
        if limits.nesting <= usual.nesting && limits.import_depth <= usual.import_depth {
            return work();
        }
        let levels = limits.nesting + limits.import_depth;
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(levels * STACK_PER_LEVEL).spawn_scoped(scope, work);
            let worker = worker.with_context(|| format!("there is no memory for {levels} levels of nesting"))?;
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        })
    }
}

/// Each limit with its default.
fn defaults() -> Vec<String> {
    FIELDS.iter().map(|(name, field)| format!("{name}={}", field(&mut Limits::default()))).collect()
}

fn long_help() -> String {
    format!("Change a limit on the grammar. The defaults are:\n\n{}", defaults().join("\n"))
}

fn setting(text: &str) -> Result<(Field, usize), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=N")?;
    let Some(&(_, field)) = FIELDS.iter().find(|(known, _)| *known == name) else {
        return Err(format!("the limits and their defaults are {}", defaults().join(", ")));
    };
    match value.parse() {
        Ok(value) if RECURSIVE.contains(&name) && value > MOST_LEVELS => {
            Err(format!("it can be at most {MOST_LEVELS}"))
        }
        Ok(value) => Ok((field, value)),
        Err(_) => Err(format!("`{value}` is not a count")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_limit_can_be_named() {
        let fields = defaults().join(", ").replace('=', ": ");
        assert_eq!(format!("{:?}", Limits::default()), format!("Limits {{ {fields} }}"));
    }
}
