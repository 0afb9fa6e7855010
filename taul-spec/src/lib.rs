//! The TAUL grammar language.

pub mod ir;
mod limits;
mod unicode;

pub use limits::Limits;
mod analysis;
