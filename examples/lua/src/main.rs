//! Prints the functions of the Lua files that are named on the command line.

use lua_example::{functions, lua};
use std::error::Error;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in env::args_os().skip(1).map(PathBuf::from) {
        if let Err(error) = list(&path) {
            eprintln!("{}: {error}", path.display());
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn list(path: &Path) -> Result<(), Box<dyn Error>> {
    let bytes = fs::read(path)?;
    let tree = lua::parser().parse_as::<lua::ast::Chunk>(&bytes)?;
    for function in functions(tree.root()) {
        writeln!(io::stdout(), "{}:{}: {function}", path.display(), function.line)?;
    }
    Ok(())
}
