//! `taulc lsp`: the language server.

use crate::console::Console;
use crate::grammar::GrammarOptions;
use anyhow::Result;

#[derive(clap::Args)]
pub struct Args {
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    pub options: GrammarOptions,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    crate::lsp::serve(&args.options, console)
}
