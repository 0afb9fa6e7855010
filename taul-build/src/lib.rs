//! Turns TAUL grammars into Rust parsers from a build script.
