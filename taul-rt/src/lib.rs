//! The runtime of parsers made from TAUL grammars.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod error;
#[doc(hidden)]
pub mod fast;
mod grammar;
pub mod handler;
mod input;
mod kind;
mod lexer;
mod listener;
mod matcher;
mod parser;
mod predicate;
mod scan;
mod source;
#[doc(hidden)]
pub mod tables;
mod token;
mod tree;
pub mod typed;
pub mod values;

pub use error::{ErrorKind, Note, ParseError, Report, SyntaxError};
pub use grammar::Grammar;
#[cfg(feature = "std")]
pub use input::IoReader;
pub use input::{
    ByteReader, Encoding, Glyph, GlyphFilter, GlyphObserver, GlyphStream, Input, ReadError, TextBuffer, TextReader,
    decode,
};
pub use kind::{FromKind, Kind};
pub use lexer::Tokens;
pub use listener::{Event, Listener};
pub use parser::{Parse, Parser, Session};
pub use predicate::Upcoming;
pub use source::{LineIndex, Location};
pub use token::{Token, TokenFilter, TokenObserver, TokenStream};
pub use tree::{Ancestors, Children, Descendants, Node, Skipped, Tree, Walk, WalkEvent};

/// Whether this is the runtime of `version`. Generated code checks that when it is compiled.
#[doc(hidden)]
pub const fn is_version(version: &str) -> bool {
    let (mut wanted, mut own) = (version.as_bytes(), env!("CARGO_PKG_VERSION").as_bytes());
    while let ([one, rest @ ..], [other, own_rest @ ..]) = (wanted, own) {
        if *one != *other {
            return false;
        }
        (wanted, own) = (rest, own_rest);
    }
    wanted.is_empty() && own.is_empty()
}
