//! Puts the faults of the analysis and of the tables into words.

use super::Checker;
use crate::analysis::Fault;
use crate::{Diagnostic, limits};

impl Checker<'_> {
    pub(crate) fn faults(&mut self, faults: &[Fault]) {
        for fault in faults {
            let error = match *fault {
                Fault::Overlap { first, second, .. } => self
                    .error("illegal_ambiguity", "two alternatives can start alike", second)
                    .with_label(self.span(first), "the other"),
                Fault::BothEmpty { first, second } => self
                    .error("illegal_ambiguity", "two alternatives can be empty", second)
                    .with_label(self.span(first), "the other"),
                Fault::EmptyBody { repeat } => self.error("illegal_ambiguity", "what is repeated can be empty", repeat),
                Fault::EmptyLoop { repeat } => {
                    self.error("empty_loop", "this loop can go round without consuming anything", repeat)
                }
                Fault::NoBase { item } => {
                    Diagnostic::error("illegal_ambiguity", "this rule has only operators", self.name_span(item))
                }
                Fault::LeftRecursion { ref cycle } => {
                    self.error("left_recursion", "this rule is left-recursive", cycle[0])
                }
                Fault::CaseConflict { second, .. } => {
                    self.error("rule_name_conflict", "this word is used with and without `^`", second)
                }
                Fault::KeywordNotDeclared(id) => {
                    self.error("keyword_not_declared", "`@keywords` does not list this keyword", id)
                }
                Fault::KeywordUnused(id) => self.error("keyword_unused", "no rule uses this keyword", id),
                Fault::TooLarge { what, limit } => limits::exceeded(what, limit, None, self.origins.whole_file()),
            };
            self.report(error);
        }
    }
}
