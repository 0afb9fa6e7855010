//! `taulc fmt`: lays grammar files out.

use crate::console::{Console, Status};
use crate::format::format_source;
use crate::{files, input};
use anyhow::{Context, Result};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use taul_spec::{Limits, Source};

#[derive(clap::Args)]
pub struct Args {
    /// Grammars, or folders of them; `-` is formatted to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Change nothing: print what would change, and exit with 1 if anything would
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    input::refuse_second_stdin(&args.files)?;
    for argument in &args.files {
        for path in files::find(argument, "taul")? {
            match format_file(&path, args.check, console) {
                Ok(output) => console.write_all(&output)?,
                Err(error) => console.fail(Status::Usage, format_args!("{error:#}")),
            }
        }
    }
    Ok(())
}

/// Gives what to print.
fn format_file(path: &Path, only_checks: bool, console: &mut Console) -> Result<Vec<u8>> {
    let name = input::name(path);
    let bytes = read(path).with_context(|| format!("cannot read `{}`", name.display()))?;
    let source = Source::decode(name, &bytes).map_err(|error| vec![error]);
    let (text, source) = match source.and_then(|source| Ok((format_source(&source)?, source))) {
        Ok(formatted) => formatted,
        Err(errors) => {
            console.raise(Status::Errors);
            errors.iter().for_each(|error| console.message(format_args!("{}\n", error.render(console.has_color()))));
            return Ok(Vec::new());
        }
    };
    match (only_checks, text == source.text()) {
        (true, false) => {
            console.raise(Status::Errors);
            let diff = files::diff(source.text(), &text, console.results_have_color());
            return Ok(format!("--- {0}\n+++ {0}\n{diff}", name.display()).into_bytes());
        }
        (false, _) if input::is_dash(path) => return Ok(files::encode_like(&bytes, &text)),
        (false, false) => files::replace(path, &files::encode_like(&bytes, &text))?,
        (_, true) => {}
    }
    Ok(Vec::new())
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), Limits::default().source_bytes);
    match input::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)? {
        size if size > limit => Err(io::Error::other(format!("it has more than {limit} bytes"))),
        _ => Ok(bytes),
    }
}
