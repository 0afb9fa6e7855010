//! `taulc test`: runs `.taultest` files.

use crate::Tests;
use crate::console::{Console, Status};
use crate::grammar::GrammarOptions;
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
NAME.taultest tests NAME.taul, unless its first line is `grammar: PATH`. It holds cases like this one:

    === a name, and any options of `taulc parse` --start Sum
    1 + 2
    ---
    the tree or the errors, which --update writes")]
pub struct Args {
    /// Test files, their grammars, or folders to look for them in
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Write what each case gives into its file
    #[arg(long, short)]
    update: bool,

    /// Run only the cases whose name holds this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,

    /// Fail if there is an alternative that no case reaches
    #[arg(long, conflicts_with = "filter")]
    require_coverage: bool,

    #[command(flatten)]
    pub options: GrammarOptions,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let tests = Tests::new().options(args.options.clone()).require_coverage(args.require_coverage);
    let tests = tests.filter(args.filter.as_deref().unwrap_or_default());
    let report = if args.update { tests.update(true) } else { tests }.run(&args.paths);
    if !report.is_success() {
        console.raise(if report.is_incomplete { Status::Usage } else { Status::Errors });
    }
    let text = report.render(console.results_have_color());
    Ok(writeln!(console, "{text}")?)
}
