//! Generates a module for each grammar that the manual puts in `grammars/`, as a reader's own build script would.

mod pages;

use std::path::Path;
use std::{env, fs};
use taul_build::{Config, Level};

fn main() -> taul_build::Result<()> {
    let out_dir = env::var("OUT_DIR")?;
    let folder = Path::new(&out_dir).join("grammars");
    _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder)?;
    for page in pages::PAGES {
        let path = format!("../../{page}");
        println!("cargo::rerun-if-changed={path}");
        for (name, text) in pages::grammars(&fs::read_to_string(path)?) {
            if let Some(name) = name.strip_prefix("grammars/") {
                fs::write(folder.join(name), text)?;
            }
        }
    }
    Config::new().warnings(Level::Deny).cargo_instructions(false).compile(folder)
}
