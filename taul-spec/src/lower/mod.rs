//! Turns the syntax trees of a grammar and its imports into one IR, and notes where each part came from.
//!
//! It reports what an IR cannot express, such as a bad escape or two qualifiers. The IR that it gives is sound in
//! structure even then: what could not be read becomes [`UNREADABLE`], which later checks pass over in silence.

mod directive;
mod expr;
mod import;
mod rule;

pub(crate) use import::{ReadFile, read_file};

use crate::collections::Numbering;
use crate::ir::{Expr, ExprId, Ir, Item, Section};
use crate::origins::{ItemOrigin, Origins};
use crate::syntax::{self, RuleKind, TokenKind};
use crate::{Diagnostic, Limits, Source, Span};
use std::collections::HashSet;
use std::path::PathBuf;
use taul_rt::Node;

/// The name that stands for an expression with a syntax error. No rule can have it.
pub(crate) const UNREADABLE: &str = "";

/// What became of a grammar's text.
pub(crate) struct Lowered {
    pub(crate) ir: Ir,
    pub(crate) origins: Origins,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Every import that was tried, read or not.
    pub(crate) imports: Vec<PathBuf>,
    pub(crate) doubts: Doubts,
    /// The IR as text, if the source is in another notation.
    pub(crate) translation: Option<String>,
}

impl Lowered {
    /// No rules yet.
    pub(crate) fn new(source: &Source) -> Lowered {
        let (ir, diagnostics, imports, doubts, translation) = Default::default();
        Lowered { ir, origins: Origins::new(source.path()), diagnostics, imports, doubts, translation }
    }
}

/// What may be missing from an IR because its text could not be read.
#[derive(Default)]
pub(crate) struct Doubts {
    /// Whether any rule may be missing.
    is_partial: bool,
    /// The names in broken items, any of which may have been meant to name a rule.
    names: Numbering,
}

impl Doubts {
    /// Whether an error in the IR may be due only to what could not be read.
    pub(crate) fn may_be_echo(&self, error: &Diagnostic) -> bool {
        matches!(error.code(), "rule_not_found" | "mode_not_found")
            && (self.is_partial || self.names.contains(error.span().text()))
    }
}

struct Lowering<'a> {
    out: Lowered,
    limits: &'a Limits,
    read: Option<&'a ReadFile>,
    /// The file being lowered, and the section that it has reached.
    source: Source,
    section: Section,
    /// The files being lowered, outermost first, and every file that has been started; both by identity.
    open_files: Vec<(PathBuf, Source)>,
    seen_files: HashSet<PathBuf>,
    /// The sizes of the files so far.
    source_bytes: usize,
    expressions: usize,
    modes: Numbering,
    open_groups: usize,
}

/// Without `read`, an import is an error.
pub(crate) fn lower(source: &Source, limits: &Limits, read: Option<&ReadFile>) -> Lowered {
    #[cfg(feature = "import")]
    if let Some(translated) = crate::import::lower(source, limits) {
        return translated;
    }
    let mut lowering = Lowering {
        out: Lowered::new(source),
        limits,
        read,
        source: source.clone(),
        section: Section::Lexer,
        open_files: Vec::new(),
        seen_files: HashSet::new(),
        source_bytes: 0,
        expressions: 0,
        modes: Numbering::default(),
        open_groups: 0,
    };
    lowering.file(source.clone(), import::identity(source.path()));
    lowering.out
}

impl Lowering<'_> {
    fn file(&mut self, source: Source, identity: PathBuf) {
        if let Err(error) = self.admit(&source) {
            self.out.doubts.is_partial = true;
            return self.report(error);
        }
        self.out.origins.sources.push(source.clone());
        self.seen_files.insert(identity.clone());
        self.open_files.push((identity, source.clone()));
        let outer_source = std::mem::replace(&mut self.source, source.clone());
        let outer_section = std::mem::replace(&mut self.section, Section::Lexer);

        let syntax = syntax::parse(&source, self.limits);
        self.out.diagnostics.extend(syntax.errors);
        self.out.doubts.is_partial |= syntax.aborted;
        drop(syntax.tokens);
        let mut previous_end = 0;
        for item in syntax.tree.root().iter().flat_map(|root| root.children()) {
            if item.has_errors() {
                self.note_doubts(item);
            }
            match item.kind_as() {
                Some(RuleKind::Rule) => self.rule(item, previous_end),
                Some(RuleKind::Section) => self.section(item),
                Some(RuleKind::Directive) => self.directive(item),
                _ => {}
            }
            previous_end = item.span().end;
        }

        (self.source, self.section) = (outer_source, outer_section);
        self.open_files.pop();
    }

    /// Whether one more file is within the limits, as far as can be told without parsing it.
    fn admit(&mut self, source: &Source) -> Result<(), Diagnostic> {
        self.source_bytes += source.text().len();
        if self.source_bytes > self.limits.source_bytes {
            return Err(self.limits.too_many_bytes(source.path()));
        }
        self.expressions += syntax::count_expressions(source, self.limits.expressions.saturating_sub(self.expressions));
        if self.expressions > self.limits.expressions {
            return Err(self.limits.too_many_expressions(Span::whole_file(source.path())));
        }
        Ok(())
    }

    fn note_doubts(&mut self, broken: Node<'_>) {
        for token in broken.tokens() {
            self.out.doubts.is_partial |= token.kind() == TokenKind::Directive && token.text() == "@import";
            if token.kind() == TokenKind::Name {
                self.out.doubts.names.add(token.text());
            }
        }
    }

    fn section(&mut self, node: Node<'_>) {
        let words: Vec<Node<'_>> = node.children().collect();
        self.section = match words.iter().map(|word| word.text()).collect::<Vec<_>>()[..] {
            ["parser", ..] => Section::Parser,
            ["lexer", ..] | ["mode", "default", ..] => Section::Lexer,
            ["mode", _, ..] | [_, _, "section", ..] => {
                let (first, mode) = (words[0].text(), words[1].text());
                if first != "mode" {
                    let error = self.syntax_error(format!("`{first}` is no kind of section"), words[0]);
                    self.report(error.with_help("write `lexer section:`, `parser section:` or `mode Name section:`"));
                }
                if !self.modes.contains(mode) {
                    self.modes.add(mode);
                    self.add_item(Item::Mode(mode.to_owned()), ItemOrigin::new(self.span(words[1])));
                }
                Section::Mode(mode.to_owned())
            }
            _ => return,
        };
    }

    fn span(&self, node: Node<'_>) -> Span {
        self.source.span(node.span())
    }

    fn syntax_error(&self, message: impl Into<String>, node: Node<'_>) -> Diagnostic {
        Diagnostic::error("syntax_error", message, self.span(node))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        // Once the imports have passed a limit, each further one would say so again.
        let is_echo = |last: &Diagnostic| last.code() == "limit_exceeded" && last.message() == diagnostic.message();
        if !self.out.diagnostics.last().is_some_and(is_echo) {
            self.out.diagnostics.push(diagnostic);
        }
    }

    fn add(&mut self, expr: Expr, range: std::ops::Range<usize>) -> ExprId {
        self.out.origins.exprs.push(self.source.span(range));
        self.out.ir.push(expr)
    }

    fn add_item(&mut self, item: Item, origin: ItemOrigin) {
        self.out.ir.items.push(item);
        self.out.origins.items.push(origin);
    }
}

fn unreadable() -> Expr {
    Expr::Name(UNREADABLE.to_owned())
}

/// The text of the first name directly inside a node.
fn name_in(node: Node<'_>) -> String {
    node.children().find(|child| child.kind() == TokenKind::Name).map_or("", |name| name.text()).to_owned()
}
