//! Puts an error into words.

use super::engine::Engine;
use super::reach::{Question, add_bits, has_bit};
use super::subject::Edit;
use super::words::{list, quoted, word};
use crate::input::BYTE_ORDER_MARK;
use crate::lexer::{Attempt, rule_matching};
use crate::tables::{Op, Pc};
use crate::token::Origin;
use crate::{ErrorKind, Kind, SyntaxError, Token};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// An error at the end of more blocks than this is not taken for input that ended early.
const MAX_BLOCKS: usize = 256;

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
        let found = self.found(&token, &kinds);
        let plain = match tables.parser.op(pc) {
            Op::Touch { .. } => format!("{found} must follow directly, with nothing in between"),
            _ if tables.layout.is_some_and(|(_, indent, _)| token.kind.0 == indent) => "unexpected indentation".into(),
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
            None => {
                let error = error.incomplete(self.has_run_out());
                let error = self.with_missing_separator(error, &token, &kinds);
                Diagnosis { error: self.with_open_bracket(error, &token, &kinds), debris_end: None }
            }
        }
    }

    /// Whether nothing is left of the input but the tokens that `@indent` makes at its end.
    fn has_run_out(&mut self) -> bool {
        let tables = self.tables;
        let closes = |kind: Kind| tables.layout.is_some_and(|(newline, _, dedent)| [newline, dedent].contains(&kind.0));
        let mut tokens = (0..MAX_BLOCKS).map(|index| self.input.peek(tables, index));
        tokens.find(|token| token.start < token.end || !closes(token.kind)).is_some_and(|token| token.kind == Kind::END)
    }

    fn found(&self, token: &Token, expected: &[u16]) -> String {
        let (word, text) = (word(self.tables, token.kind), self.input.text(token));
        let is_keyword = || rule_matching(self.tables, text).is_some_and(|named| expected.contains(&named.0));
        match token.kind {
            Kind::FAILURE if text.starts_with(BYTE_ORDER_MARK) => "a byte order mark".into(),
            Kind::FAILURE if !text.is_empty() => quoted(text),
            _ if word.starts_with('`') && text.starts_with(char::is_alphabetic) && is_keyword() => {
                format!("keyword {word}")
            }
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
        // A check can fail a rule at a glyph that has not been read yet.
        lexer.text.reaches(attempt.failed_at);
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

    /// A `;` or `,` that a line lacks only shows on a later line, so a note points back at it.
    fn with_missing_separator(&mut self, error: SyntaxError, token: &Token, expected: &[u16]) -> SyntaxError {
        let (grammar, Some(end)) = (self.grammar, self.input.last_end) else { return error };
        if token.kind == Kind::END || !self.input.lexer.source().slice(end..token.start).contains(['\n', '\r']) {
            return error;
        }
        let mends = |&&kind: &&u16| {
            let edit = Edit { inserted: [kind, 0, 0], ..Edit::default() };
            matches!(grammar.literal(Kind(kind)), Some(";" | ","))
                && self.trial(self.machine.state, self.machine.depth, edit, 1) == usize::MAX
        };
        let Some(&kind) = expected.iter().find(mends) else { return error };
        let excerpt = self.input.lexer.text.window.source.excerpt(end..end);
        error.with_note(format!("a {} may be missing here", word(self.tables, Kind(kind))), excerpt)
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
