//! Why a value could not be computed.

use super::Span;
use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt;

/// A value, or why there is none.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a value could not be computed. It ends the parse with an error of the kind [`Value`](crate::ErrorKind::Value),
/// at the token or node that the value was for.
///
/// `?` makes one from any other error, which the [`ParseError`](crate::ParseError) then has as its `source`. That is
/// why it does not implement `Error` itself.
pub struct Error(pub(super) Box<Details>);

pub(super) struct Details {
    pub(super) cause: Box<dyn core::error::Error + Send + Sync>,
    pub(super) span: Option<Span>,
}

impl Error {
    /// An error that prints as `message`.
    pub fn new(message: impl fmt::Display) -> Error {
        Error(Box::new(Details { cause: message.to_string().into(), span: None }))
    }

    /// Points the error at another place in the input, such as one of the node's children.
    #[must_use]
    pub fn at(mut self, span: Span) -> Error {
        self.0.span = Some(span);
        self
    }
}

impl<E: core::error::Error + Send + Sync + 'static> From<E> for Error {
    fn from(cause: E) -> Error {
        Error(Box::new(Details { cause: Box::new(cause), span: None }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0.cause, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
