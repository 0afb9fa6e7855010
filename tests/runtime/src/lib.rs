//! The parsers that the tests and the manual use.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/runtime.md")]
struct Manual;

/// Names with values.
pub mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

/// C's `a * b;`, which only a predicate can tell from a declaration.
pub mod typedefs {
    include!(concat!(env!("OUT_DIR"), "/typedefs.rs"));
}
