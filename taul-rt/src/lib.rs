//! The runtime of parsers made from TAUL grammars.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod grammar;
mod kind;
#[doc(hidden)]
pub mod tables;
mod tree;

pub use grammar::Grammar;
pub use kind::{FromKind, Kind};
