//! `taulc compile`: a grammar as one Rust file, for people who check generated code in.

use crate::console::Console;
use crate::grammar::{self, GrammarOptions};
use crate::input;
use anyhow::{Context, Result, ensure};
use std::io::Write;
use std::path::{Path, PathBuf};
use taul_build::Config;

#[derive(clap::Args)]
pub struct Args {
    /// The name of the Rust module
    name: String,

    /// TAUL source or a .taulir file
    source: PathBuf,

    /// The Rust file to write, or `-` for standard output
    output: PathBuf,

    /// Write the grammar's IR too
    #[arg(long, value_name = "PATH")]
    ir: Option<PathBuf>,

    /// The path by which the code reaches the crate taul-rt
    #[arg(long, value_name = "PATH", default_value = "::taul_rt")]
    runtime: String,

    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let checked = args.options.check(&args.source)?;
    grammar::report(&checked, console);
    for output in args.ir.iter().chain([&args.output]) {
        let is_source = checked.files().iter().any(|source| is_same_file(source, output));
        ensure!(!is_source, "`{}` is a source of the grammar, and will not be overwritten", output.display());
    }
    ensure!(
        args.ir.as_ref() != Some(&args.output),
        "the code and the IR cannot both go to `{}`",
        args.output.display()
    );
    let Ok((spec, grammar)) = checked.into_result() else { return Ok(()) };

    let code = Config::new().module(&args.name).runtime_path(&args.runtime).generate(&spec, &grammar)?;
    write(&args.output, code.as_bytes(), console)?;
    args.ir.as_ref().map_or(Ok(()), |path| write(path, &spec.to_bytes(), console))
}

fn is_same_file(left: &Path, right: &Path) -> bool {
    left.canonicalize().is_ok_and(|left| right.canonicalize().is_ok_and(|right| left == right))
}

fn write(path: &Path, contents: &[u8], console: &mut Console) -> Result<()> {
    if input::is_dash(path) {
        return Ok(console.write_all(contents)?);
    }
    taul_build::write_if_changed(path, contents).with_context(|| format!("cannot write `{}`", path.display()))
}
