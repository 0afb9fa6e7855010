//! Checks an IR, from text or from a file alike, and puts what is wrong into words.

mod faults;
mod names;
mod operands;
mod scopes;

pub(crate) use scopes::unknown_property;

use crate::analysis::Analysis;
use crate::ir::{ExprId, Ir};
use crate::origins::Origins;
use crate::{Diagnostic, Limits, Span};

/// An analysed grammar, and what has been found wrong with it.
pub(crate) struct Checker<'a> {
    pub(crate) ir: &'a Ir,
    pub(crate) analysis: &'a Analysis<'a>,
    pub(crate) origins: &'a Origins,
    pub(crate) limits: &'a Limits,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(analysis: &'a Analysis<'a>, origins: &'a Origins, limits: &'a Limits) -> Checker<'a> {
        Checker { ir: analysis.ir, analysis, origins, limits, diagnostics: Vec::new() }
    }

    /// Finds every error that needs no tables.
    pub(crate) fn find_errors(&mut self) {
        self.names();
        self.scopes();
        self.operands();
        self.faults(self.analysis.faults());
    }

    pub(crate) fn span(&self, id: ExprId) -> Span {
        self.origins.expr(id)
    }

    /// The span of the name of the item at this index.
    pub(crate) fn name_span(&self, item: usize) -> Span {
        self.origins.item(item).name.clone()
    }

    pub(crate) fn error(&self, code: &'static str, message: impl Into<String>, id: ExprId) -> Diagnostic {
        Diagnostic::error(code, message, self.span(id))
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Whether more have been found than will be shown, so that costly wording can be left out.
    pub(crate) fn is_full(&self) -> bool {
        self.diagnostics.len() > self.limits.diagnostics
    }
}
