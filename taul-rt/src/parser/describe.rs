//! Puts an error into words.

use super::engine::Engine;
use super::reach::{Question, add_bits, has_bit};
use crate::lexer::Attempt;
use crate::tables::{Op, Pc, Tables};
use crate::token::Origin;
use crate::{ErrorKind, Kind, SyntaxError, Token};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A message lists this many expected tokens at most; `SyntaxError::expected` has them all.
const MAX_LISTED: usize = 24;
/// How many characters of a token a message quotes.
const MAX_QUOTED: usize = 24;

/// Text in backticks, cut short and with nothing in it that a terminal would act on or hide.
fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    for glyph in text.chars().take(MAX_QUOTED) {
        match glyph {
            '\'' | '"' | '\\' => shown.push(glyph),
            _ => shown.extend(glyph.escape_debug()),
        }
    }
    shown + if text.chars().nth(MAX_QUOTED).is_some() { "…`" } else { "`" }
}

/// A kind of token as a person would call it: `STRING_LITERAL` and `StringLiteral` are "string literal".
fn word(tables: &Tables, kind: Kind) -> String {
    match (kind, tables.literals.get(kind.index()).filter(|text| !text.trim().is_empty())) {
        (Kind::END, _) => return "end of input".into(),
        (Kind::FAILURE, _) => return "invalid text".into(),
        (_, Some(text)) => return quoted(text),
        _ => {}
    }
    let name = tables.names.get(kind.index()).map_or("", |name| name);
    match name {
        r"'\n'" | r"'\r\n'" => return "line break".into(),
        _ if name.starts_with('\'') => return quoted(&tables.literals[kind.index()]),
        _ => {}
    }
    let (mut words, mut previous) = (String::new(), '_');
    for glyph in name.chars() {
        if !words.is_empty() && glyph != '_' && (previous == '_' || previous.is_lowercase() && glyph.is_uppercase()) {
            words.push(' ');
        }
        words.extend(glyph.to_lowercase().filter(|&glyph| glyph != '_'));
        previous = glyph;
    }
    if words.is_empty() { name.into() } else { words }
}

fn list(words: &[String]) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        _ if words.len() > MAX_LISTED => {
            format!("{} or {} more", words[..MAX_LISTED - 1].join(", "), words.len() + 1 - MAX_LISTED)
        }
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}

/// An error, and what recovery needs to know about it.
pub(super) struct Diagnosis {
    pub(super) error: SyntaxError,
    /// If a string or the like is broken: the offset up to which its insides were taken for tokens.
    pub(super) debris_end: Option<usize>,
}

impl Engine<'_, '_, '_> {
    /// The kinds of token that can come next.
    pub(super) fn expected(&mut self) -> Vec<u16> {
        let program = &self.tables.parser;
        let reach = self.reach.now(program, Question::Follow, &mut self.machine);
        let mut bits = self.reach.bits(reach).to_vec();
        self.matcher.misses(self.input.place).iter().for_each(|&set| add_bits(&mut bits, program.set(set)));
        (0..self.tables.tokens.len() as u16).filter(|&kind| has_bit(&bits, kind) && self.can_occur(kind)).collect()
    }

    fn can_occur(&self, kind: u16) -> bool {
        let info = self.tables.token(kind);
        kind != Kind::FAILURE.0 && !info.support && (!info.skip || self.input.lexer.keeps_skip_tokens)
    }

    /// Describes the failure of the operation at `pc` on the next token.
    pub(super) fn diagnose(&mut self, pc: Pc) -> Diagnosis {
        let (tables, token) = (self.tables, self.input.peek(self.tables, 0));
        let is_check = !matches!(tables.parser.op(pc), Op::Shift { .. } | Op::Expect { .. });
        let kinds: Vec<u16> = self.expected().into_iter().filter(|&kind| kind != token.kind.0).collect();
        let mut expected: Vec<String> = kinds.iter().map(|&kind| word(tables, Kind(kind))).collect();
        expected.sort_by(|one, other| {
            (one == "end of input", !one.starts_with('`'), one).cmp(&(
                other == "end of input",
                !other.starts_with('`'),
                other,
            ))
        });
        expected.dedup();
        let found = self.found(&token);
        let plain = match tables.parser.op(pc) {
            Op::Touch { .. } => format!("{found} must follow directly, with nothing in between"),
            _ if is_check || expected.is_empty() => format!("unexpected {found}"),
            _ => format!("expected {}, found {found}", list(&expected)),
        };
        let broken = self.broken_token(&token);
        let (kind, message) = match (broken, token.kind) {
            _ if token.origin == Origin::Misindented => {
                (ErrorKind::Indentation, "this line's indentation matches no open block".into())
            }
            (Some((attempt, true)), _) => {
                (ErrorKind::Unterminated, format!("unterminated {}", word(tables, attempt.kind)))
            }
            (Some((attempt, false)), _) => (ErrorKind::InvalidText, format!("invalid {}", word(tables, attempt.kind))),
            (None, Kind::END) => (ErrorKind::UnexpectedEnd, plain),
            (None, Kind::FAILURE) => (ErrorKind::InvalidText, plain),
            (None, _) => (if is_check { ErrorKind::Check } else { ErrorKind::Unexpected }, plain),
        };
        let excerpt = self.input.lexer.text.window.source.excerpt(token.start..token.end);
        let error = SyntaxError::new(kind, message, excerpt).with_found(found).with_expected(expected);
        match broken {
            Some((attempt, is_unterminated)) => self.explain_broken(error, &token, attempt, is_unterminated),
            None => Diagnosis { error: self.with_open_bracket(error, &token, &kinds), debris_end: None },
        }
    }

    fn found(&self, token: &Token) -> String {
        let (word, text) = (word(self.tables, token.kind), self.input.text(token));
        match token.kind {
            Kind::FAILURE if !text.is_empty() => quoted(text),
            _ if word.starts_with('`') || text.trim().is_empty() => word,
            _ => format!("{word} {}", quoted(text)),
        }
    }

    /// The lexer rule that failed and so left this token behind, and whether it only lacked its end.
    fn broken_token(&mut self, token: &Token) -> Option<(Attempt, bool)> {
        let lexer = &mut self.input.lexer;
        let base = lexer.source().base();
        let earlier = lexer.ran_off_the_end.filter(|&(start, _)| (base..=token.start).contains(&start));
        let mut attempt = earlier.and_then(|(start, mode)| lexer.farthest_attempt(self.tables, start, mode));
        attempt = attempt.filter(|attempt| attempt.is_delimited && attempt.start >= self.muted_until);
        if attempt.is_none() && token.kind == Kind::FAILURE && token.origin == Origin::Lexer {
            attempt = lexer.farthest_attempt(self.tables, token.start, token.mode);
        }
        let attempt = attempt?;
        let rest = lexer.source().slice(attempt.failed_at..lexer.source().end());
        let is_cut = rest.is_empty() || rest.starts_with(['\n', '\r']);
        // A word that merely begins like a keyword is no broken keyword.
        let is_spelled = self.grammar.literal(attempt.kind).is_some();
        (!is_spelled || rest.is_empty()).then_some((attempt, is_cut && attempt.is_delimited))
    }

    fn explain_broken(
        &mut self,
        error: SyntaxError,
        token: &Token,
        attempt: Attempt,
        is_unterminated: bool,
    ) -> Diagnosis {
        let source = &mut self.input.lexer.text.window.source;
        let at = attempt.failed_at;
        let glyph = source.slice(at..source.end()).chars().next();
        let mut error = error.incomplete(glyph.is_none());
        if attempt.start != token.start {
            error = error.with_note("it starts here".into(), source.excerpt(attempt.start..attempt.start));
        } else if let Some(glyph) = glyph.filter(|_| !is_unterminated) {
            let message = format!("{} cannot come here", quoted(glyph.encode_utf8(&mut [0; 4])));
            error = error.with_note(message, source.excerpt(at..at + glyph.len_utf8()));
        }
        // After a bad escape, the closing quote opens a string, and so on to the end of the line.
        let debris_end =
            attempt.is_delimited.then(|| if is_unterminated { at } else { self.input.lexer.line_end(self.tables, at) });
        Diagnosis { error, debris_end }
    }

    fn with_open_bracket(&mut self, error: SyntaxError, token: &Token, expected: &[u16]) -> SyntaxError {
        let source = &mut self.input.lexer.text.window.source;
        self.brackets.scan(self.tables, &self.machine.records, source.base());
        let Some((opener, excerpt)) = self.brackets.innermost(source) else { return error };
        let side = |kind: u16| self.tables.token(kind).bracket;
        let closer = -side(opener.0);
        let is_to_blame = token.kind == Kind::END
            || side(token.kind.0) < 0 && side(token.kind.0) != closer
            || expected.iter().any(|&kind| side(kind) == closer);
        if is_to_blame {
            error.with_note(format!("this {} is still open", word(self.tables, opener)), excerpt)
        } else {
            error
        }
    }
}
