//! The TAUL grammar language.

pub mod ir;
