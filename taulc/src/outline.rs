//! What each word of a grammar's text is, and where its rules stand.
//!
//! A word is judged by its neighbours and not by the tree, so that an error elsewhere in a half-written rule, and
//! whatever recovery makes of it, changes nothing.

use std::ops::Range;
use taul_spec::syntax::{self, Lexeme, TokenKind as Kind};
use taul_spec::{Source, Spec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule, a token of `@indent`, or a node's name after `=>`.
    Rule,
    Mode,
    /// A label or a capture, and which of the file's entries it is in.
    Label(usize),
    Predicate,
    Keyword,
    Text,
    Set,
    Number,
    Comment,
    Operator,
}

pub struct Word {
    pub role: Role,
    pub span: Range<usize>,
    pub defines: bool,
}

/// A rule or a section header.
pub struct Entry {
    pub name: Range<usize>,
    pub span: Range<usize>,
    pub is_section: bool,
    pub is_parser: bool,
    /// Where the comments just above it start, or else where it does.
    pub doc_start: usize,
}

pub struct Outline {
    pub source: Source,
    /// Every token but spaces and what cannot be read, in order.
    pub words: Vec<Word>,
    pub entries: Vec<Entry>,
    /// The path of each `@import`, and the span of its string.
    pub imports: Vec<(String, Range<usize>)>,
}

impl Outline {
    pub fn new(source: Source) -> Outline {
        let mut all = syntax::parse(&source).tokens;
        all.retain(|token| !matches!(token.kind, Kind::Space | Kind::Failure | Kind::End));
        let is_comment = |token: &Lexeme| matches!(token.kind, Kind::Comment | Kind::ForeignComment);
        let (comments, tokens): (Vec<_>, Vec<_>) = all.into_iter().partition(is_comment);
        let mut outline = Outline { source, words: Vec::new(), entries: Vec::new(), imports: Vec::new() };
        let (mut is_parser, mut is_in_rule) = (false, false);
        for (index, token) in tokens.iter().enumerate() {
            let near = Near { tokens: &tokens, index };
            let (span, (role, defines)) = (token.span.text_range(), near.role(outline.entries.len()));
            if token.kind == Kind::Section && index > 0 {
                (is_parser, is_in_rule) = (near.text(-1) == "parser", false);
                let start = near.span(if near.text(-2) == "mode" { -2 } else { -1 }).start;
                let (name, span) = (start..span.end, start..near.span(1).end.max(span.end));
                outline.entries.push(Entry { name, span, is_section: true, is_parser, doc_start: start });
            } else if role == Role::Rule && near.text(1) == ":" {
                let start = near.span(if near.is_qualifier(-1) { -1 } else { 0 }).start;
                let (name, doc_start) = (span.clone(), doc_start(outline.source.text(), start));
                outline.entries.push(Entry { name, span: start..span.end, is_section: false, is_parser, doc_start });
                is_in_rule = true;
            } else if token.kind == Kind::String && near.text(-1) == "@import" {
                outline.imports.extend(string_value(token.span.text()).map(|path| (path, span.clone())));
            } else if near.starts_item() {
                is_in_rule = false;
            } else if let Some(rule) = outline.entries.last_mut().filter(|_| is_in_rule) {
                (rule.span.end, is_in_rule) = (span.end, token.kind != Kind::Semi);
            }
            outline.words.push(Word { role, span, defines });
        }
        let comment = |token: &Lexeme| Word { role: Role::Comment, span: token.span.text_range(), defines: false };
        outline.words.extend(comments.iter().map(comment));
        outline.words.sort_by_key(|word| word.span.start);
        outline
    }

    pub fn text(&self, span: &Range<usize>) -> &str {
        &self.source.text()[span.clone()]
    }

    /// The word that holds an offset, or the name that ends there.
    pub fn word_at(&self, offset: usize) -> Option<&Word> {
        let after = &self.words[self.words.partition_point(|word| word.span.end < offset)..];
        let mut touching = after.iter().take_while(|word| word.span.start <= offset);
        touching.clone().find(|word| word.is_name()).or(touching.find(|word| offset < word.span.end))
    }

    pub fn rules(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| !entry.is_section)
    }

    /// The names of the lexer rules.
    pub fn lexer_rules(&self) -> impl Iterator<Item = &str> {
        self.rules().filter(|rule| !rule.is_parser).map(|rule| self.text(&rule.name))
    }
}

impl Word {
    pub fn is_name(&self) -> bool {
        matches!(self.role, Role::Rule | Role::Mode | Role::Label(_) | Role::Predicate)
    }
}

/// A token among its neighbours.
struct Near<'t> {
    tokens: &'t [Lexeme],
    index: usize,
}

impl Near<'_> {
    fn at(&self, distance: isize) -> Option<&Lexeme> {
        self.tokens.get(self.index.checked_add_signed(distance)?)
    }

    fn text(&self, distance: isize) -> &str {
        self.at(distance).map_or("", |token| token.span.text())
    }

    fn span(&self, distance: isize) -> Range<usize> {
        self.at(distance).map_or(0..0, |token| token.span.text_range())
    }

    fn is_qualifier(&self, distance: isize) -> bool {
        matches!(self.text(distance), "skip" | "support" | "precedence" | "inline")
            && self.text(distance + 2) == ":"
            && self.at(distance + 1).is_some_and(|name| name.kind == Kind::Name)
    }

    fn is_mode_header(&self) -> bool {
        self.text(0) == "mode" && self.text(2) == "section"
    }

    fn starts_item(&self) -> bool {
        self.is_qualifier(0) || self.is_mode_header() || self.text(1) == "section" || self.text(0).starts_with('@')
    }

    /// The token's role, and whether it defines its name.
    fn role(&self, entry: usize) -> (Role, bool) {
        let role = match self.tokens[self.index].kind {
            Kind::Name => return self.role_of_name(entry),
            Kind::String | Kind::ForeignString => Role::Text,
            Kind::Charset | Kind::Property => Role::Set,
            Kind::Number => Role::Number,
            _ if self.text(0).starts_with(|first: char| first == '@' || first.is_ascii_alphabetic()) => Role::Keyword,
            _ => Role::Operator,
        };
        (role, false)
    }

    fn role_of_name(&self, entry: usize) -> (Role, bool) {
        match [-2, -1, 0, 1].map(|distance| self.text(distance)) {
            [_, "mode", _, "section"] => (Role::Mode, true),
            [.., ":"] => (Role::Rule, true),
            _ if self.is_qualifier(0) || self.is_mode_header() => (Role::Keyword, false),
            [_, "->", ..] | [_, "@keywords", "strict", _] | [.., "_", "="] => (Role::Keyword, false),
            ["->", "push" | "goto", ..] => (Role::Mode, false),
            [_, "{?", ..] => (Role::Predicate, false),
            [_, "$", ..] => (Role::Label(entry), false),
            [.., "="] => (Role::Label(entry), true),
            [before_last, last, ..] => {
                (Role::Rule, last == "=>" || before_last == "@indent" || self.text(-3) == "@indent")
            }
        }
    }
}

fn doc_start(text: &str, start: usize) -> usize {
    let mut lines = text[..start].split_inclusive('\n').rev().peekable();
    let margin = lines.next_if(|line| !line.ends_with('\n')).unwrap_or_default();
    let comments = lines.take_while(|line| margin.trim().is_empty() && line.trim_start().starts_with('#'));
    Some(comments.map(str::len).sum())
        .filter(|&size: &usize| size > 0)
        .map_or(start, |size| start - margin.len() - size)
}

/// What a string literal stands for, as the compiler reads it.
fn string_value(literal: &str) -> Option<String> {
    let spec = Spec::compile(&format!("A : {literal} ;")).ok()?;
    let taul_spec::ir::Expr::Text { text, .. } = spec.ir().exprs.first()? else { return None };
    Some(text.clone())
}
