//! `taulc tokens`: what the lexer makes of inputs.

use super::Format;
use super::batch::{self, Batch, Job};
use crate::console::{Console, Status};
use crate::input::InputFile;
use crate::json::{self, InputFault};
use crate::parser::LexerOptions;
use anyhow::Result;
use std::io::{self, Write};
use std::iter;
use std::path::Path;
use taul_rt::{Grammar, Kind};
use taul_spec::Spec;

#[derive(clap::Args)]
pub struct Args {
    /// How to print the tokens
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    options: LexerOptions,

    #[command(flatten)]
    pub batch: Batch,
}

#[derive(serde::Serialize)]
struct Token<'g> {
    kind: &'g str,
    start: usize,
    end: usize,
    text: String,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    args.batch.run(args, console)
}

impl Job for Args {
    type Tools = ();

    fn prepare(&self, _: &Spec, grammar: &Grammar) -> Result<()> {
        self.options.parser(grammar).map(drop)
    }

    fn needs_headings(&self) -> bool {
        self.format == Format::Text
    }

    fn run(&self, grammar: &Grammar, _: &(), mut file: InputFile, console: &mut Console) -> Result<()> {
        let path = &file.path.clone();
        let mut session = self.options.parser(grammar)?.keep_skip_tokens().open(file.input());
        let (mut has_ended, mut has_failed, mut read_error) = (false, false, None);
        let tokens = iter::from_fn(|| {
            let token = (!has_ended).then(|| session.next_token())?.map_err(|error| read_error = Some(error)).ok()?;
            has_ended = token.kind() == Kind::END;
            has_failed |= token.kind() == Kind::FAILURE;
            let (kind, span, text) = (grammar.name(token.kind()), token.span(), session.text(&token).to_owned());
            Some(Token { kind, start: span.start, end: span.end, text })
        });

        if self.format == Format::Json {
            let mut line = json::Line::start(&mut *console, path)?;
            line.list("tokens", tokens)?;
            if let Some(error) = &read_error {
                line.list("errors", [InputFault::new(error)])?;
            }
            line.end()?;
        } else {
            for Token { kind, start, end, text } in tokens {
                writeln!(console, "{kind}@{start}..{end} {text:?}")?;
            }
            batch::report(read_error.as_slice(), path, console);
        }
        console.raise(batch::status(read_error.as_slice()));
        console.raise(if has_failed { Status::Errors } else { Status::Success });
        Ok(())
    }

    fn pass_over(&self, path: &Path, reason: InputFault<'_>, console: &mut Console) -> io::Result<()> {
        if self.format != Format::Json {
            return Ok(());
        }
        let mut line = json::Line::start(console, path)?;
        line.list("tokens", iter::empty::<Token<'_>>())?;
        line.list("errors", [reason])?;
        line.end()
    }
}
