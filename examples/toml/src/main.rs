//! Reads TOML from standard input and prints it as JSON, each scalar with its type.

use std::error::Error;
use std::io;

fn main() -> Result<(), Box<dyn Error>> {
    let table = toml_example::from_str(&io::read_to_string(io::stdin())?)?;
    println!("{:#}", table.to_json());
    Ok(())
}
