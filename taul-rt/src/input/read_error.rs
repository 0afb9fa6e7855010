//! Why an input could not be read.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use core::error::Error;
use core::fmt;

/// The input could not be read or decoded, or a glyph filter refused it.
///
/// A parse reports it as an error of the kind [`Read`](crate::ErrorKind::Read), whose `source` it is.
#[derive(Clone)]
pub struct ReadError(Box<Details>);

#[derive(Clone)]
struct Details {
    message: String,
    offset: Option<usize>,
    cause: Option<Arc<dyn Error + Send + Sync>>,
}

impl ReadError {
    /// An error that prints as `message`.
    pub fn new(message: impl Into<String>) -> ReadError {
        ReadError(Box::new(Details { message: message.into(), offset: None, cause: None }))
    }

    /// Records at which byte of the original input it happened.
    #[must_use]
    pub fn with_offset(mut self, offset: usize) -> ReadError {
        self.0.offset = Some(offset);
        self
    }

    /// Records the error behind this one, for [`Error::source`].
    #[must_use]
    pub fn with_cause(mut self, cause: impl Error + Send + Sync + 'static) -> ReadError {
        self.0.cause = Some(Arc::new(cause));
        self
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// At which byte of the original input it happened, if that is known.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl fmt::Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for ReadError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> ReadError {
        ReadError::new(format!("cannot read the input: {error}")).with_cause(error)
    }
}
