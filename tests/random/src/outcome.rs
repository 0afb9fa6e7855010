//! The ways to set up a parse, and all that can be seen of one, in a form that compares.

use std::io::{self, Read};
use std::ops::Range;
use taul_rt::handler::{Abort, Regular, Resync};
use taul_rt::{
    Event, Glyph, GlyphFilter, GlyphStream, Grammar, Kind, Listener, Parser, ReadError, SyntaxError, Token,
    TokenFilter, TokenStream,
};

/// The built-in handlers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Recovery {
    Abort,
    Regular,
    #[default]
    Resync,
}

/// The settings that may change an outcome.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setup<'s> {
    pub(crate) start: Option<&'s str>,
    pub(crate) recovery: Recovery,
    pub(crate) is_prefix: bool,
}

impl Setup<'_> {
    pub(crate) fn parser<'a>(&self, grammar: &Grammar) -> Parser<'a> {
        let mut parser = grammar.parser().max_errors(usize::MAX);
        for name in grammar.predicates() {
            let own = name.to_owned();
            parser = parser.predicate(name, move |upcoming| {
                let next = upcoming.text(0).to_owned();
                crate::predicate(&own, &next, upcoming.text(1))
            });
        }
        if let Some(rule) = self.start.and_then(|name| grammar.kind(name)) {
            parser = parser.start(rule);
        }
        parser = if self.is_prefix { parser.prefix() } else { parser };
        match self.recovery {
            Recovery::Abort => parser.handler(Abort),
            Recovery::Regular => parser.handler(Regular),
            Recovery::Resync => parser.handler(Resync),
        }
    }
}

/// A filter that changes nothing, and so only takes the parser off its fast path.
pub(crate) struct PassThrough;

impl GlyphFilter for PassThrough {
    fn next_glyph(&mut self, upstream: &mut dyn GlyphStream) -> Result<Option<Glyph>, ReadError> {
        upstream.next_glyph()
    }
}

impl TokenFilter for PassThrough {
    fn next_token(&mut self, upstream: &mut dyn TokenStream) -> Token {
        upstream.next_token()
    }
}

/// A reader that gives its bytes in pieces of random sizes, and is now and then interrupted.
pub struct Chunks<'b> {
    bytes: &'b [u8],
    rng: fastrand::Rng,
    largest: usize,
}

impl<'b> Chunks<'b> {
    /// The seed decides whether the pieces are single bytes, small or large.
    pub fn new(bytes: &'b [u8], seed: u64) -> Chunks<'b> {
        Chunks { bytes, rng: fastrand::Rng::with_seed(seed), largest: [1, 7, 60, 9000][seed as usize % 4] }
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rng.u8(..16) == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let size = self.rng.usize(1..=self.largest).min(buffer.len());
        self.bytes.read(&mut buffer[..size])
    }
}

/// One event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Seen {
    Startup,
    Open { kind: Kind, label: Option<String>, at: usize, is_missing: bool },
    Token { kind: Kind, label: Option<String>, span: Range<usize>, text: String, is_missing: bool, is_skipped: bool },
    Close { kind: Kind, span: Range<usize> },
    Error(String),
    Abort,
    Shutdown,
}

#[derive(Default)]
pub(crate) struct Log(pub(crate) Vec<Seen>);

impl Log {
    pub(crate) fn without_errors(&self) -> Vec<Seen> {
        self.0.iter().filter(|seen| !matches!(seen, Seen::Error(_))).cloned().collect()
    }
}

/// All of an error but its source line, which a reader may not have given yet.
pub(crate) fn describe(error: &SyntaxError) -> String {
    let notes: Vec<_> = error.notes().iter().map(|note| (note.message(), note.span(), note.location())).collect();
    let (kind, place) = (error.kind(), (error.span(), error.line(), error.column()));
    format!("{kind:?} {place:?} {} {:?} {} {notes:?}", error.message(), error.expected(), error.is_incomplete())
}

impl Listener for Log {
    fn startup(&mut self) {
        self.0.push(Seen::Startup);
    }

    fn open(&mut self, node: &Event<'_>) {
        let label = node.label().map(String::from);
        self.0.push(Seen::Open { kind: node.kind(), label, at: node.span().start, is_missing: node.is_missing() });
    }

    fn token(&mut self, token: &Event<'_>) {
        let (kind, label, span) = (token.kind(), token.label().map(String::from), token.span());
        let (is_missing, is_skipped) = (token.is_missing(), token.is_skipped());
        self.0.push(Seen::Token { kind, label, span, text: token.text().into(), is_missing, is_skipped });
    }

    fn close(&mut self, node: &Event<'_>) {
        self.0.push(Seen::Close { kind: node.kind(), span: node.span() });
    }

    fn error(&mut self, error: &SyntaxError, _: Option<Kind>) {
        self.0.push(Seen::Error(describe(error)));
    }

    fn abort(&mut self) {
        self.0.push(Seen::Abort);
    }

    fn shutdown(&mut self) {
        self.0.push(Seen::Shutdown);
    }
}
