//! `taulc parse`: the trees and errors of inputs.

use super::batch::{self, Batch, Job};
use crate::console::Console;
use crate::input::InputFile;
use crate::json::{self, InputFault};
use crate::parser::ParserOptions;
use crate::trace::{Step, Tracer};
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;
use taul_rt::{Grammar, Parse};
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
    pub batch: Batch,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One node a line
    Text,
    /// One line for each file, with its tree in parentheses
    Sexp,
    /// One line for each file, errors included
    Json,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    if args.watch { args.batch.watch(args, console) } else { args.batch.run(args, console) }
}

impl Job for Args {
    type Tools = Option<Tracer>;

    fn prepare(&self, spec: &Spec, grammar: &Grammar) -> Result<Option<Tracer>> {
        drop(self.options.parser(grammar)?);
        self.trace.then(|| Tracer::new(spec)).transpose()
    }

    fn needs_headings(&self) -> bool {
        self.format == Format::Text && (!self.quiet || self.trace)
    }

    fn run(
        &self,
        grammar: &Grammar,
        tracer: &Option<Tracer>,
        mut file: InputFile,
        console: &mut Console,
    ) -> Result<()> {
        let path = file.path.clone();
        if let Some(tracer) = tracer {
            if let Err(error) = file.hold(self.options.largest_file()) {
                return batch::refuse(self, &path, &error, console);
            }
            let parser = self.options.parser(tracer.grammar())?;
            tracer.trace(parser, file.input(), |step| self.print_step(&step, console))?;
        }
        let parser = self.options.parser(grammar)?;
        let parse = if self.quiet { parser.no_tree() } else { parser }.parse(file.input());
        console.raise(batch::status(parse.errors()));
        match self.format {
            Format::Json => return Ok(print_json(&parse, &path, console)?),
            Format::Sexp if !self.quiet => writeln!(console, "{}", parse.tree().to_sexp())?,
            Format::Text if parse.tree().root().is_some() => writeln!(console, "{}", parse.tree())?,
            _ => {}
        }
        batch::report(parse.errors(), &path, console);
        Ok(())
    }

    fn pass_over(&self, path: &Path, reason: InputFault<'_>, console: &mut Console) -> io::Result<()> {
        match self.format {
            Format::Json => {
                let mut line = json::Line::start(console, path)?;
                line.field("tree", ())?;
                line.field("aborted", true)?;
                line.list("errors", [reason])?;
                line.end()
            }
            Format::Sexp if !self.quiet => writeln!(console),
            _ => Ok(()),
        }
    }
}

impl Args {
    fn print_step(&self, step: &Step, console: &mut Console) -> io::Result<()> {
        if self.format == Format::Text {
            return writeln!(console, "{step}");
        }
        // The other formats promise one line for each file.
        console.message(step);
        Ok(())
    }
}

fn print_json(parse: &Parse<'_>, path: &Path, console: &mut Console) -> io::Result<()> {
    let mut line = json::Line::start(console, path)?;
    json::write_tree(line.key("tree")?, parse.tree())?;
    line.field("aborted", parse.aborted())?;
    line.list("errors", parse.errors().iter().map(InputFault::new))?;
    line.end()
}
