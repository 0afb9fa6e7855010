//! The checked-in parser of TAUL itself is what this generator makes of `taul.taul`.

use std::{env, fs};
use taul_build::{Config, Level};
use taul_spec::Compiler;

#[test]
fn the_parser_of_taul_is_current() {
    let checked = Compiler::new().warnings(Level::Deny).check_file("../taul-spec/src/syntax/taul.taul").unwrap();
    let (spec, _) = checked.into_result().unwrap();
    // Every user's build script compiles this parser, and does so without optimizations.
    let (code, path) =
        (Config::new().typed(false).optimized(false).generate(&spec).unwrap(), "../taul-spec/src/syntax/generated.rs");
    if env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(path, &code).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap().replace("\r\n", "\n") == code;
    assert!(is_current, "{path} is out of date: run taul-spec/regenerate");
}
