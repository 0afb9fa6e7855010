//! `taulc fmt`: lays grammar files out.

use crate::console::{Console, Status};
use crate::format::{OTHER_NOTATION, format_within};
use crate::limits::LimitOptions;
use crate::{files, grammar, input, text};
use anyhow::{Result, ensure};
use std::io::Write;
use std::path::{Path, PathBuf};
use taul_spec::import::Notation;
use taul_spec::{Compiler, Limits, Source};

#[derive(clap::Args)]
pub struct Args {
    /// TAUL files, or folders to look for them in; `-` is formatted to standard output
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,

    /// Change nothing: print what would change, and exit with 1 if anything would
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    pub limits: LimitOptions,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    input::refuse_second_stdin(&args.files)?;
    for argument in &args.files {
        let paths = files::find(argument, "taul").map_err(|error| console.fail(Status::Usage, error));
        for path in paths.unwrap_or_default() {
            match format_file(args, &path, console) {
                Ok(output) => console.write_all(&output)?,
                Err(error) => console.fail(Status::Usage, error),
            }
        }
    }
    Ok(())
}

/// Gives what to print.
fn format_file(args: &Args, path: &Path, console: &mut Console) -> Result<Vec<u8>> {
    let name = input::name(path);
    let bytes = input::read(path, |file| args.limits.read(file))?;
    let is_compiled = grammar::is_ir(&bytes) || files::has_extension(path, "taulir");
    ensure!(!is_compiled, "`{}` is compiled, and only TAUL text can be formatted", name.display());
    ensure!(Notation::of(path).is_none(), "`{}` {OTHER_NOTATION}", name.display());
    let (source, formatted) = match formatted(name, &bytes, args.limits.limits()) {
        Ok(both) => both,
        Err(error) => {
            console.raise(Status::Errors);
            let has_color = console.has_color();
            error.diagnostics().iter().for_each(|each| console.message(format_args!("{}\n", each.render(has_color))));
            return Ok(Vec::new());
        }
    };
    match (args.check, formatted == source.text()) {
        (true, false) => {
            console.raise(Status::Errors);
            let diff = text::diff(source.text(), &formatted, console.results_have_color());
            return Ok(format!("--- {0}\n+++ {0}\n{diff}", name.display()).into_bytes());
        }
        (false, _) if input::is_dash(path) => return Ok(text::encode_like(&bytes, &formatted)),
        (false, false) => files::replace(path, &text::encode_like(&bytes, &formatted))?,
        (_, true) => {}
    }
    Ok(Vec::new())
}

/// A file's text, as it is and as it should be.
fn formatted(name: &Path, bytes: &[u8], limits: Limits) -> Result<(Source, String), taul_spec::Error> {
    if bytes.len() > limits.source_bytes {
        // The compiler words the error.
        Compiler::new().limits(limits.clone()).check_bytes(name, bytes).into_result()?;
    }
    let source = Source::decode(name, bytes)?;
    format_within(&source, &limits).map(|formatted| (source, formatted))
}
