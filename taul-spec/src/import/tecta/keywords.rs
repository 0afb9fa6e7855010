//! Keywords, and the `#keywords` preamble.

use crate::Diagnostic;
use crate::import::draft::{Draft, Id, Place};
use std::collections::{BTreeMap, BTreeSet};
use taul_rt::Node;

#[derive(Default)]
pub(super) struct Keywords<'t> {
    preamble: Option<Place>,
    are_hard: bool,
    is_strict: bool,
    /// Unless the list is `auto`.
    listed: Option<BTreeMap<&'t str, Place>>,
    used: BTreeSet<&'t str>,
}

impl<'t> Keywords<'t> {
    pub(super) fn preamble(&mut self, name: Node<'_>, words: &[Node<'t>], draft: &mut Draft<'_>) {
        if name.text() != "#keywords" {
            draft.untranslatable(&format!("the preamble `{}`", name.text()), name.span());
            return;
        }
        if let Some(first) = self.preamble.replace(name.span()) {
            return draft.defined_twice(name.text(), first, name.span());
        }
        let texts: Vec<&str> = words.iter().map(|word| word.text()).collect();
        let list = match texts[..] {
            ["hard" | "soft", "auto"] => None,
            ["hard" | "soft", ":", ref list @ ..] | ["hard" | "soft", "strict", ":", ref list @ ..]
                if !list.contains(&":") =>
            {
                Some(&words[words.len() - list.len()..])
            }
            _ => {
                let message = "`#keywords` takes `hard` or `soft`, and then `auto`, `: WORDS` or `strict: WORDS`";
                draft.syntax_error(message, name.span().start..words.last().unwrap_or(&name).span().end);
                return;
            }
        };
        (self.are_hard, self.is_strict) = (texts[0] == "hard", texts[1] == "strict");
        self.listed = list.map(|list| list.iter().map(|word| (word.text(), word.span())).collect());
    }

    pub(super) fn keyword(&mut self, word: &'t str, place: Place, draft: &mut Draft<'_>) -> Id {
        let is_name = word.starts_with(|first: char| !first.is_ascii_digit())
            && word.chars().all(|glyph| glyph.is_ascii_alphanumeric() || glyph == '_');
        if !is_name {
            return draft.syntax_error("a keyword is a name; punctuation stands in single quotes", place);
        }
        if self.listed.as_ref().is_some_and(|listed| !listed.contains_key(word)) {
            let message = format!("`{word}` is not in the list of `#keywords`");
            let error = Diagnostic::error("keyword_not_declared", message, draft.span(place.clone()));
            draft.report(error.with_label(draft.span(self.preamble.clone().unwrap_or_default()), "the list"));
        }
        self.used.insert(word);
        draft.text(word, place)
    }

    /// Checks and declares the list. Gives the keywords that are names too.
    pub(super) fn finish(self, draft: &mut Draft<'_>) -> Vec<&'t str> {
        let listed = self.listed.unwrap_or_default();
        for (word, place) in listed.iter().filter(|(word, _)| self.is_strict && !self.used.contains(*word)) {
            draft.error("keyword_unused", format!("no rule uses the keyword `{word}`"), place.clone());
        }
        if !self.are_hard {
            return self.used.into_iter().collect();
        }
        let words: Vec<Id> = listed.into_iter().map(|(word, place)| draft.text(word, place)).collect();
        draft.keywords = (!words.is_empty()).then_some((self.is_strict, words));
        Vec::new()
    }
}
