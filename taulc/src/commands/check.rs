//! `taulc check`: the errors and warnings of grammars.

use super::Format;
use crate::console::{Console, Status};
use crate::grammar::{self, GrammarOptions};
use crate::input;
use crate::json::{self, GrammarFault};
use anyhow::Result;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The .taul, .taulir, .tpeg, .parc or .lisp files
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,

    /// How to print the diagnostics
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    pub options: GrammarOptions,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    input::refuse_second_stdin(&args.grammars)?;
    for path in &args.grammars {
        match (args.options.check(path), args.format) {
            (Ok(checked), Format::Text) => grammar::report(checked.diagnostics(), console),
            (Ok(checked), Format::Json) => {
                console.raise(if checked.has_errors() { Status::Errors } else { Status::Success });
                print_json(path, checked.diagnostics().iter().map(|each| GrammarFault::new(each, path)), console)?;
            }
            (Err(error), format) => {
                console.fail(Status::Usage, &error);
                if format == Format::Json {
                    print_json(path, [GrammarFault::unreadable(&format!("{error:#}"), path)], console)?;
                }
            }
        }
    }
    Ok(())
}

fn print_json<'f>(
    path: &Path,
    faults: impl IntoIterator<Item = GrammarFault<'f>>,
    console: &mut Console,
) -> Result<()> {
    let mut line = json::Line::start(console, path)?;
    line.list("diagnostics", faults)?;
    Ok(line.end()?)
}
