//! The user's code behind `{?name}` checks.

use crate::Token;
use alloc::boxed::Box;
use alloc::rc::Rc;
use core::fmt;

pub(crate) type Predicate<'a> = Box<dyn Fn(&mut Upcoming<'_>) -> bool + 'a>;

/// By id. They are shared, because one may read ahead and so make the lexer call another.
#[derive(Clone, Default)]
pub(crate) struct Predicates<'a>(pub(crate) Option<Rc<[Option<Predicate<'a>>]>>);

impl Predicates<'_> {
    /// Whether a predicate holds. One that is not bound does not.
    pub(crate) fn ask(&self, id: u16, symbols: &mut dyn Symbols) -> bool {
        let predicate = self.0.as_ref().and_then(|predicates| predicates.get(usize::from(id))?.as_ref());
        predicate.is_some_and(|predicate| predicate(&mut Upcoming(symbols)))
    }
}

/// The input from the place of a check on.
pub(crate) trait Symbols {
    fn token(&mut self, index: usize) -> Option<Token>;
    fn text(&mut self, index: usize) -> &str;
}

/// What a `{?name}` predicate sees: the tokens that come next in a parser rule, the characters in a lexer rule.
///
/// ```
/// let grammar = taul_spec::Spec::compile("NUMBER : [0-9]+ ; parser section: Byte : {?fits} NUMBER ;")?.load()?;
/// let parser = || grammar.parser().predicate("fits", |upcoming| upcoming.text(0).parse::<u8>().is_ok());
/// assert!(parser().parse("255").into_result().is_ok());
/// assert!(parser().parse("256").into_result().is_err());
/// # Ok::<(), taul_spec::Error>(())
/// ```
pub struct Upcoming<'u>(&'u mut dyn Symbols);

impl Upcoming<'_> {
    /// The text of a symbol; 0 is the next one. It is empty past the end of the input.
    pub fn text(&mut self, index: usize) -> &str {
        self.0.text(index)
    }

    /// A token; 0 is the next one. It is `None` past the end of the input, and in a lexer rule.
    pub fn token(&mut self, index: usize) -> Option<Token> {
        self.0.token(index)
    }
}

impl fmt::Debug for Upcoming<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upcoming").finish_non_exhaustive()
    }
}
