//! The runtime of parsers made from TAUL grammars.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod error;
mod grammar;
mod input;
mod kind;
mod source;
#[doc(hidden)]
pub mod tables;
mod tree;

pub use error::{ErrorKind, Note, ParseError, Report, SyntaxError};
pub use grammar::Grammar;
#[cfg(feature = "std")]
pub use input::IoReader;
pub use input::{
    ByteReader, Encoding, Glyph, GlyphFilter, GlyphObserver, GlyphStream, Input, ReadError, TextBuffer, TextReader,
    decode,
};
pub use kind::{FromKind, Kind};
pub use source::{LineIndex, Location};
pub use tree::{Ancestors, Children, Descendants, Node, Tree, Walk, WalkEvent};
