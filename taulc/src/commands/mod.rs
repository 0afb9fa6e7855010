//! The commands, a module each: its `Args` are its options, and its `run` does the work.

mod batch;
mod check;
mod compile;
mod explain;
mod parse;
mod tokens;

use crate::console::Console;
use anyhow::Result;
use std::io::Write;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report the errors and warnings of grammars
    Check(check::Args),
    /// Print the tokens of inputs
    Tokens(tokens::Args),
    /// Print the trees and errors of inputs
    Parse(parse::Args),
    /// Write a grammar's parser as one Rust file
    Compile(compile::Args),
    /// Explain the code of an error or a warning
    Explain(explain::Args),
    /// Print the version
    Version,
}

impl Command {
    /// An error means that the command could not do its work. What it finds wrong in a file goes to `console`.
    pub fn run(&self, console: &mut Console) -> Result<()> {
        match self {
            Command::Check(args) => check::run(args, console),
            Command::Tokens(args) => tokens::run(args, console),
            Command::Parse(args) => parse::run(args, console),
            Command::Compile(args) => compile::run(args, console),
            Command::Explain(args) => explain::run(args, console),
            Command::Version => Ok(writeln!(console, "taulc {}", env!("CARGO_PKG_VERSION"))?),
        }
    }
}

/// How to print results.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One line for each file
    Json,
}
