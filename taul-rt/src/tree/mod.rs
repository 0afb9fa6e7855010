//! The parse tree.

pub(crate) mod record;
