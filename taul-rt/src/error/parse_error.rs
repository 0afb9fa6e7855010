//! All the errors of one parse.

use super::{ErrorKind, Report, SyntaxError};
use crate::source::Source;
use crate::{Grammar, Tree};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

/// A parse that failed: every error, and as much of the tree as could be built.
///
/// It owns its text, and `Display` and `Debug` both report every error, so it can be returned from `main` with `?`.
///
/// ```
/// # let source = "NAME : [a-z]+ ; skip SPACE : [ \\n]+ ; parser section: Pair : key=NAME '=' NAME ';' ;";
/// # let grammar = taul_spec::Spec::compile(source)?.load()?;
/// let error = grammar.parser().parse("a = b").into_result().unwrap_err();
/// assert!(error.is_incomplete());
/// assert!(error.display_in("pair.txt").to_string().contains("--> pair.txt:1:6"));
/// assert_eq!(error.tree().to_sexp(), "(Pair NAME@0..1 '='@2..3 NAME@4..5 ?';'@5..5)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ParseError(Box<Failure>);

#[derive(Clone)]
struct Failure {
    errors: Vec<SyntaxError>,
    tree: Tree<'static>,
}

impl ParseError {
    pub(crate) fn new(errors: Vec<SyntaxError>, mut tree: Tree<'_>) -> ParseError {
        // An input that met a limit may be too large to copy.
        if errors.last().is_some_and(|error| error.kind() == ErrorKind::Limit) {
            tree.drop_unparsed_text();
        }
        ParseError(Box::new(Failure { errors, tree: tree.into_owned() }))
    }

    /// The error for a parse that was set up wrongly.
    pub(crate) fn usage(grammar: Grammar, message: &str) -> ParseError {
        let error = SyntaxError::new(ErrorKind::Usage, message.into(), Source::empty().excerpt(0..0));
        ParseError::new(alloc::vec![error], Tree::new(grammar, Vec::new(), Source::empty()).aborted(true))
    }

    /// The errors, in the order they were met.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.0.errors
    }

    /// The partial tree, in which missing and skipped nodes are marked. After a [limit](ErrorKind::Limit), its text
    /// may end with its last token.
    pub fn tree(&self) -> &Tree<'static> {
        &self.0.tree
    }

    /// Whether the parser gave up before the start rule ended.
    pub fn aborted(&self) -> bool {
        self.0.tree.is_aborted
    }

    /// Takes the errors and the partial tree.
    pub fn into_parts(self) -> (Vec<SyntaxError>, Tree<'static>) {
        (self.0.errors, self.0.tree)
    }

    /// Whether nothing was wrong until the input ended early. A REPL then asks for another line.
    pub fn is_incomplete(&self) -> bool {
        self.errors().first().is_some_and(SyntaxError::is_incomplete)
    }

    /// The report as a compiler would print it, with a choice of colour.
    pub fn display(&self) -> Report<'_> {
        Report::new(self.errors())
    }

    /// The report as a compiler would print it for the file `file_name`.
    pub fn display_in(&self, file_name: impl fmt::Display) -> Report<'_> {
        self.display().in_file(file_name)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.display().without_heading(), f)
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for ParseError {
    /// The cause of the first error that has one: a failed read, or a refused value.
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.errors().iter().find_map(Error::source)
    }
}
