//! `taulc parse`: the trees and errors of inputs.

use super::batch::{self, Batch, Job};
use crate::console::Console;
use crate::input::InputFile;
use crate::json;
use crate::parser::ParserOptions;
use crate::trace::Tracer;
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;
use taul_rt::{Grammar, Input, Parse, Parser};
use taul_spec::Spec;

#[derive(clap::Args)]
pub struct Args {
    /// How to print the trees
    #[arg(long, default_value = "text")]
    format: Format,

    /// Print only errors, and build no tree
    #[arg(long, short)]
    quiet: bool,

    /// Tell which alternative was taken at each choice, and why
    #[arg(long)]
    trace: bool,

    /// Parse again whenever the grammar or an input changes
    #[arg(long)]
    watch: bool,

    #[command(flatten)]
    options: ParserOptions,

    #[command(flatten)]
    batch: Batch,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One node a line
    Text,
    /// One tree a line, in parentheses
    Sexp,
    /// One line for each file, errors included
    Json,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    if args.watch { args.batch.watch(args, console) } else { args.batch.run(args, console) }
}

impl Job for Args {
    fn parser<'a>(&self, grammar: &Grammar) -> Result<Parser<'a>> {
        let parser = self.options.parser(grammar)?;
        Ok(if self.quiet { parser.no_tree() } else { parser })
    }

    fn needs_headings(&self) -> bool {
        self.format == Format::Text && (!self.quiet || self.trace)
    }

    fn empty_fields(&self) -> Option<&'static [(&'static str, &'static str)]> {
        (self.format == Format::Json).then_some(&[("tree", "null"), ("aborted", "true")])
    }

    fn preview(&self, spec: &Spec, file: &mut InputFile, console: &mut Console) -> Result<()> {
        if self.trace {
            file.hold()?;
            let tracer = Tracer::new(spec)?;
            tracer.trace(self.options.parser(tracer.grammar())?, file.input(), |step| match self.format {
                Format::Text => writeln!(console, "{step}"),
                // These formats promise one line for each file.
                _ => {
                    console.message(step);
                    Ok(())
                }
            })?;
        }
        Ok(())
    }

    fn run<'a>(&self, parser: Parser<'a>, input: Input<'_, 'a>, path: &Path, console: &mut Console) -> io::Result<()> {
        let parse = parser.parse(input);
        console.raise(batch::status(parse.errors()));
        match self.format {
            Format::Json => return print_json(&parse, path, console),
            Format::Sexp if !self.quiet => writeln!(console, "{}", parse.tree().to_sexp())?,
            Format::Text if parse.tree().root().is_some() => writeln!(console, "{}", parse.tree())?,
            _ => {}
        }
        batch::report(parse.errors(), path, console);
        Ok(())
    }
}

fn print_json(parse: &Parse<'_>, path: &Path, console: &mut Console) -> io::Result<()> {
    let mut line = json::Line::start(console, path)?;
    json::write_tree(line.key("tree")?, parse.tree())?;
    line.field("aborted", parse.aborted())?;
    line.list("errors", parse.errors().iter().map(json::InputFault::new))?;
    line.end()
}
