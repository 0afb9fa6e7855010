//! A bootstrap parser for TAUL text, until the one generated from `taul.taul` takes its place.

use crate::{Diagnostic, Source};
use std::ops::Range;

pub(crate) struct Raw {
    name: String,
    text: String,
    span: Range<usize>,
    children: Vec<Raw>,
}
pub(crate) type Node<'t> = &'t Raw;
impl Raw {
    pub(crate) fn root(&self) -> Option<&Raw> {
        Some(self)
    }
    pub(crate) fn name(&self) -> &str {
        &self.name
    }
    pub(crate) fn text(&self) -> &str {
        &self.text
    }
    pub(crate) fn span(&self) -> Range<usize> {
        self.span.clone()
    }
    pub(crate) fn children(&self) -> std::slice::Iter<'_, Raw> {
        self.children.iter()
    }
    pub(crate) fn has_errors(&self) -> bool {
        false
    }
}

fn lex(text: &str) -> Vec<(String, Range<usize>)> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let until = |stop: &dyn Fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let word = |from: usize| {
            rest[from..].find(|c: char| !c.is_ascii_alphanumeric() && c != '_').map_or(rest.len(), |n| n + from)
        };
        let closed = |close: char| {
            let mut escaped = false;
            for (i, c) in rest.char_indices().skip(1) {
                if c == '\n' || c == '\r' {
                    return i;
                }
                if c == close && !escaped {
                    return i + 1;
                }
                escaped = c == '\\' && !escaped;
            }
            rest.len()
        };
        let (name, len) = match first {
            ' ' | '\t' | '\r' | '\n' => ("", 1),
            '#' => ("", until(&|c| c == '\n' || c == '\r')),
            '\'' => ("STRING", closed('\'')),
            '[' => ("CHARSET", closed(']')),
            '\\' if rest.starts_with("\\p{") => ("PROPERTY", closed('}')),
            '@' => ("DIRECTIVE", word(1)),
            '0'..='9' => ("NUMBER", until(&|c| !c.is_ascii_digit())),
            _ if crate::ir::structure::KEYWORDS.contains(&&rest[..word(0)]) => ("'", word(0)),
            _ if word(0) > 0 => ("NAME", word(0)),
            _ if ["->", "=>", "<&", "<!", "%%", "{?"].iter().any(|two| rest.starts_with(two)) => ("'", 2),
            _ => ("'", first.len_utf8()),
        };
        if !name.is_empty() {
            tokens.push((if name == "'" { format!("'{}'", &rest[..len]) } else { name.to_owned() }, at..at + len));
        }
        at += len;
    }
    tokens
}

struct Parser<'s> {
    text: &'s str,
    tokens: Vec<(String, Range<usize>)>,
    at: usize,
    out: Vec<Raw>,
    depth: usize,
}
const PREFIXES: &str = "'&' '-' '~' '!' '<&' '<!'";
const LEAVES: &str = "'end' 'any' 'token' 'failure' NAME CHARSET PROPERTY";

impl Parser<'_> {
    fn sees(&self, ahead: usize, names: &str) -> bool {
        self.tokens.get(self.at + ahead).is_some_and(|token| names.split(' ').any(|name| name == token.0))
    }
    fn eat(&mut self, names: &str) -> bool {
        self.sees(0, names) && {
            let (name, span) = self.tokens[self.at].clone();
            self.out.push(Raw { name, text: self.text[span.clone()].to_owned(), span, children: vec![] });
            self.at += 1;
            true
        }
    }
    fn need(&mut self, names: &str) -> Option<()> {
        self.eat(names).then_some(())
    }
    fn node(&mut self, name: &str, body: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let (mark, first) = (self.out.len(), self.at);
        self.depth += 1;
        (self.depth < 600).then(|| body(self))??;
        self.depth -= 1;
        let end = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].1.end);
        let start = if self.at > first { self.tokens[first].1.start } else { end };
        let children = self.out.split_off(mark);
        self.out.push(Raw { name: name.to_owned(), text: String::new(), span: start..end, children });
        Some(())
    }
    fn item(&mut self) -> Option<()> {
        if self.sees(0, "DIRECTIVE") {
            return self.node("Directive", |p| {
                p.eat("DIRECTIVE");
                while p.eat("NAME") || p.sees(0, "'^' STRING") && p.string().is_some() {}
                p.need("';'")
            });
        }
        if self.sees(0, "'lexer' 'parser'") || self.sees(1, "NAME") && self.sees(2, "'section'") {
            return self.node("Section", |p| {
                _ = p.eat("'lexer' 'parser'") || p.eat("NAME") && p.eat("NAME");
                p.need("'section'")?;
                p.need("':'")
            });
        }
        self.node("Rule", |p| {
            p.need("NAME 'skip' 'support' 'precedence'")?;
            while p.eat("NAME 'skip' 'support' 'precedence'") {}
            p.need("':'")?;
            p.choice()?;
            if p.sees(0, "'->'") {
                p.node("ModeChange", |p| {
                    p.eat("'->'");
                    p.need("NAME")?;
                    p.eat("NAME");
                    Some(())
                })?;
            }
            p.need("';'")
        })
    }
    fn string(&mut self) -> Option<()> {
        self.node("Text", |p| {
            p.eat("'^'");
            p.need("STRING")
        })
    }
    fn choice(&mut self) -> Option<()> {
        self.node("Choice", |p| {
            loop {
                p.node("Alternative", |p| {
                    loop {
                        if p.sees(0, PREFIXES) || p.sees(0, LEAVES) || p.sees(0, "'^' STRING '(' '$' '{?'") {
                            p.term()?;
                        } else if p.sees(0, "'=>'") {
                            return p.node("NodeName", |p| {
                                p.eat("'=>'");
                                p.need("NAME")
                            });
                        } else if !p.eat("'right_assoc' '.' '>'") {
                            return Some(());
                        }
                    }
                })?;
                if !p.eat("'|' '/'") {
                    return Some(());
                }
            }
        })
    }
    fn term(&mut self) -> Option<()> {
        self.node("Term", |p| {
            while p.sees(0, "NAME") && p.sees(1, "'='") {
                p.node("Label", |p| {
                    p.eat("NAME");
                    p.need("'='")
                })?;
            }
            loop {
                p.node("Operand", Self::operand)?;
                if !p.eat("'%' '%%'") {
                    return Some(());
                }
            }
        })
    }
    fn operand(&mut self) -> Option<()> {
        while self.eat(PREFIXES) {}
        match () {
            _ if self.eat(LEAVES) => {}
            _ if self.sees(0, "'('") => self.node("Group", |p| {
                p.eat("'('");
                p.choice()?;
                p.need("')'")
            })?,
            _ if self.sees(0, "'$'") => self.node("Backref", |p| {
                p.eat("'$'");
                p.need("NAME")
            })?,
            _ if self.sees(0, "'{?'") => self.node("Predicate", |p| {
                p.eat("'{?'");
                p.need("NAME")?;
                p.need("'}'")
            })?,
            _ => self.string()?,
        }
        loop {
            if self.sees(0, "'{'") {
                self.node("Count", |p| {
                    p.eat("'{'");
                    p.need("NUMBER")?;
                    _ = p.eat("','") && p.eat("NUMBER");
                    p.need("'}'")
                })?;
            } else if !self.eat("'?' '*' '+'") {
                return Some(());
            }
        }
    }
}

pub(crate) fn parse(source: &Source) -> (Raw, Vec<Diagnostic>) {
    let text = source.text();
    let mut parser = Parser { text, tokens: lex(text), at: 0, out: Vec::new(), depth: 0 };
    let mut errors = Vec::new();
    while parser.at < parser.tokens.len() {
        if parser.item().is_none() {
            let span = parser.tokens.get(parser.at).map_or(text.len()..text.len(), |token| token.1.clone());
            errors.push(Diagnostic::error("syntax_error", "this cannot stand here", source.span(span)));
            parser.out.clear();
            break;
        }
    }
    (Raw { name: "File".into(), text: String::new(), span: 0..text.len(), children: parser.out }, errors)
}
