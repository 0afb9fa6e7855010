//! `taulc explain`: what the code of a diagnostic means.

use crate::console::Console;
use anyhow::Result;
use clap::builder::PossibleValuesParser;
use std::io::Write;

#[derive(clap::Args)]
pub struct Args {
    /// A code such as `left_recursion`; without one, all codes are listed
    #[arg(value_parser = PossibleValuesParser::new(taul_spec::codes().map(|(code, _)| code)))]
    #[arg(hide_possible_values = true)]
    code: Option<String>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    match args.code.as_deref().and_then(taul_spec::explain) {
        Some(text) => writeln!(console, "{text}")?,
        None => {
            for (code, severity) in taul_spec::codes() {
                writeln!(console, "{:8} {code}", severity.to_string())?;
            }
        }
    }
    Ok(())
}
