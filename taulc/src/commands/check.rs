//! `taulc check`: the errors and warnings of grammars.

use super::Format;
use crate::console::{Console, Status};
use crate::grammar::{self, GrammarOptions};
use crate::{input, json};
use anyhow::Result;
use std::path::{Path, PathBuf};
use taul_spec::{Diagnostic, Source};

#[derive(clap::Args)]
pub struct Args {
    /// TAUL source, .taulir, .tpeg, .parc or .lisp files
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,

    /// How to print the diagnostics
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    input::refuse_second_stdin(&args.grammars)?;
    for path in &args.grammars {
        match (args.options.check(path), args.format) {
            (Ok(checked), Format::Text) => grammar::report(&checked, console),
            (Ok(checked), Format::Json) => print_json(path, checked.diagnostics(), console)?,
            (Err(error), format) => {
                let message = format!("{error:#}");
                console.fail(Status::Usage, &message);
                if format == Format::Json {
                    let fault = Diagnostic::error("unreadable_file", message, Source::new(path, "").span(0..0));
                    print_json(path, &[fault], console)?;
                }
            }
        }
    }
    Ok(())
}

fn print_json(path: &Path, diagnostics: &[Diagnostic], console: &mut Console) -> Result<()> {
    if diagnostics.iter().any(Diagnostic::is_error) {
        console.raise(Status::Errors);
    }
    let mut line = json::Line::start(console, path)?;
    line.list("diagnostics", diagnostics.iter().map(json::GrammarFault::new))?;
    Ok(line.end()?)
}
