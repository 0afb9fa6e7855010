//! `taulc completions`: a script that teaches a shell the commands and their options.

use crate::console::Console;
use anyhow::Result;
use clap::CommandFactory;
use std::io::Write;

#[derive(clap::Args)]
pub struct Args {
    shell: clap_complete::Shell,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    // The generator panics if it cannot write, as on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "taulc", &mut script);
    Ok(console.write_all(&script)?)
}
