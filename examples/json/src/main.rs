//! Reads JSON from standard input and prints it indented.

use std::error::Error;
use std::io;

fn main() -> Result<(), Box<dyn Error>> {
    println!("{:#}", json_example::read(taul_rt::Input::reader(io::stdin()))?);
    Ok(())
}
