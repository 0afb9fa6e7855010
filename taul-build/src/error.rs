//! The error of a build.

use std::{env, fmt, io};

/// The result of a build, for a build script's `main` to return.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a build failed. `Debug` prints the same report as `Display`, since that is what a failing `main` shows.
///
/// I/O errors and missing environment variables convert into it, so the rest of a build script can use `?` too.
pub struct Error(pub(crate) anyhow::Error);

impl Error {
    /// What `Config::generate` found wrong with a grammar. For `taulc`; no stable API.
    #[doc(hidden)]
    pub fn in_grammar(&self) -> Option<&taul_spec::Error> {
        self.0.downcast_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error(error.into())
    }
}

impl From<env::VarError> for Error {
    fn from(error: env::VarError) -> Error {
        Error(error.into())
    }
}

impl From<taul_spec::Error> for Error {
    fn from(error: taul_spec::Error) -> Error {
        Error(error.into())
    }
}
