//! Errors for codespan-reporting.

use super::{ParseError, SyntaxError};
use alloc::vec::Vec;
use codespan_reporting::diagnostic::{Diagnostic, Label};

impl SyntaxError {
    /// The error as a codespan-reporting diagnostic. `file` must hold the original input, which spans point into.
    pub fn to_codespan<FileId: Clone>(&self, file: FileId) -> Diagnostic<FileId> {
        let mut labels = alloc::vec![Label::primary(file.clone(), self.span())];
        labels.extend(
            self.notes().iter().map(|note| Label::secondary(file.clone(), note.span()).with_message(note.message())),
        );
        Diagnostic::error().with_message(self.message()).with_labels(labels)
    }
}

impl ParseError {
    /// One codespan-reporting diagnostic for each error. `file` must hold the original input.
    pub fn to_codespan<FileId: Clone>(&self, file: FileId) -> Vec<Diagnostic<FileId>> {
        self.errors().iter().map(|error| error.to_codespan(file.clone())).collect()
    }
}
