//! Carries comments over: each goes to the rule that it stands before, in or behind on the same line.

use super::{Draft, Place};
use std::collections::VecDeque;

pub(super) struct Comments {
    /// Those that nothing has claimed yet, in order.
    ahead: VecDeque<Place>,
    is_at_start: bool,
    header: Vec<String>,
    /// Lines that belong to no rule of the translation.
    pub(super) footer: Vec<String>,
}

impl Comments {
    pub(super) fn new(places: Vec<Place>) -> Comments {
        Comments { ahead: places.into(), is_at_start: true, header: Vec::new(), footer: Vec::new() }
    }
}

impl Draft<'_> {
    /// The lines of the comments of the definition at `place`. Definitions must ask in the order of the file.
    pub(crate) fn claim_comments(&mut self, place: Place) -> Vec<String> {
        let (text, comments, mut lines) = (self.source.text(), &mut self.comments, Vec::new());
        let between = |from: usize, to: usize| text.get(from..to).unwrap_or("");
        let is_ours = |comment: &Place| between(place.end, comment.start).bytes().all(|byte| b" \t".contains(&byte));
        while let Some(comment) = comments.ahead.front().cloned().filter(is_ours) {
            comments.ahead.pop_front();
            lines.extend(comment_lines(between(comment.start, comment.end)));
            let next = comments.ahead.front().map_or(place.start, |next| next.start.min(place.start));
            if comments.is_at_start && between(comment.end, next).matches('\n').count() > 1 {
                comments.header.append(&mut lines);
            }
        }
        comments.is_at_start = false;
        lines
    }

    /// Keeps lines as a comment at the end of the translation.
    pub(crate) fn keep_as_comment(&mut self, lines: Vec<String>) {
        if !lines.is_empty() && !self.comments.footer.is_empty() {
            self.comments.footer.push(String::new());
        }
        self.comments.footer.extend(lines);
    }

    /// The printed rules, between the comments that belong to none of them.
    pub(super) fn with_comments(&mut self, rules: &str) -> String {
        let text = self.source.text();
        let last = self.comments.ahead.drain(..).flat_map(|place| comment_lines(text.get(place).unwrap_or("")));
        let last = last.collect();
        self.keep_as_comment(last);
        let block = |lines: &[String]| -> String {
            lines.iter().map(|line| format!("# {line}").trim_end().to_owned() + "\n").collect()
        };
        let parts = [block(&self.comments.header), rules.to_owned(), block(&self.comments.footer)];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
    }
}

/// The text of a comment in any of the notations, without its marks.
fn comment_lines(comment: &str) -> Vec<String> {
    let block = |open, close| comment.strip_prefix(open)?.strip_suffix(close);
    let Some(inside) = block("/*", "*/").or_else(|| block("#|", "|#")) else {
        let line = comment.trim_start_matches(comment.chars().next().unwrap_or('#'));
        return vec![line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned()];
    };
    let undecorated = |line: &str| line.trim().trim_start_matches('*').trim_start().to_owned();
    inside.trim().replace("\r\n", "\n").split(['\n', '\r']).map(undecorated).collect()
}
