//! Lets parser rules ask for a token by its type, before it is known which lexer rules make that type.

use super::tokens::Writer;
use super::{Draft, Form, Id, NOWHERE, Place, identifier};
use crate::Diagnostic;
use crate::collections::Numbering;
use crate::ir::{Expr, Prefix, Qualifier, Section};

/// The nodes of parser rules that stand for a token, and are filled in once the lexer rules exist.
#[derive(Default)]
pub(crate) struct TokenUses {
    /// Each with its type.
    typed: Vec<(Id, String)>,
    any: Vec<Id>,
}

impl TokenUses {
    /// A token of this type, or else of any.
    pub(crate) fn add(&mut self, draft: &mut Draft<'_>, kind: Option<&str>, place: Place) -> Id {
        let id = draft.leaf(Expr::Token, place);
        match kind {
            Some(kind) => self.typed.push((id, kind.to_owned())),
            None => self.any.push(id),
        }
        id
    }

    pub(crate) fn types(&self) -> Numbering {
        let mut types = Numbering::default();
        self.typed.iter().for_each(|(_, kind)| _ = types.add(kind));
        types
    }
}

impl Writer<'_, '_> {
    fn either(&mut self, forms: Vec<Form>, place: Place) -> Form {
        match &forms[..] {
            [only] => only.clone(),
            _ => Form::Switch(forms.into_iter().map(|form| self.draft.add(form, place.clone())).collect()),
        }
    }

    pub(super) fn resolve(&mut self, uses: TokenUses) {
        for (id, kind) in uses.typed {
            let place = self.draft.place(id);
            let form = match self.tokens.get(&kind).filter(|_| !kind.is_empty()) {
                Some(forms) if forms.len() == 1 => forms[0].clone(),
                Some(forms) => {
                    let either = self.either(forms.clone(), place.clone());
                    let rule = self.draft.declare(&format!("any_{}", identifier(&kind)), NOWHERE, Section::Parser);
                    self.draft.rules[rule].body = self.draft.add(either, place);
                    (self.draft.rules[rule].qualifier, self.draft.rules[rule].rank) =
                        (Some(Qualifier::Inline), self.next_rank());
                    self.tokens.insert(kind, vec![Form::Call(rule)]);
                    Form::Call(rule)
                }
                None => {
                    let message = format!(
                        "this never matches: no token has the type `{}`",
                        kind.strip_suffix(' ').filter(|name| !name.is_empty()).unwrap_or(&kind)
                    );
                    self.draft.report(Diagnostic::warning("matches_nothing", message, self.draft.span(place)));
                    let rule = self.draft.declare(&kind, NOWHERE, Section::Lexer);
                    self.draft.rules[rule].body = self.draft.leaf(Expr::Charset(Vec::new()), NOWHERE);
                    self.place_in_mode(rule, 0);
                    self.tokens.insert(kind, vec![Form::Call(rule)]);
                    Form::Call(rule)
                }
            };
            self.draft.replace(id, form);
        }
        for id in uses.any {
            let mut form = Form::Leaf(Expr::Token);
            if !self.unfinished.is_empty() {
                let errors = self.unfinished.iter().map(|&rule| Form::Call(rule)).chain([Form::Leaf(Expr::Failure)]);
                let errors = self.either(errors.collect(), self.draft.place(id));
                form = Form::Prefix(Prefix::Outside, self.draft.add(errors, self.draft.place(id)));
            }
            self.draft.replace(id, form);
        }
    }
}
