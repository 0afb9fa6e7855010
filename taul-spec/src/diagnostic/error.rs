//! The error of everything that compiles or loads a grammar.

use super::Diagnostic;
use std::fmt;

/// Why a grammar cannot be used. `Display` and `Debug` both print every diagnostic with its excerpt.
#[derive(Clone)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// For the tools in `taulc`. No stable API.
    #[doc(hidden)]
    pub fn new(diagnostics: Vec<Diagnostic>) -> Error {
        Error { diagnostics }
    }

    /// Everything that was found, in the order of the source. At least one is an error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        self.diagnostics.iter().try_for_each(|each| write!(f, "{}{each}", std::mem::replace(&mut gap, "\n\n")))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
