//! A grammar on its way to TAUL: what every importer writes, and the passes that finish it.
//!
//! A draft says what the original means, backtracking included. `relax` then keeps only the backtracking that can
//! matter, and `emit` makes the IR, each expression with its place in the original.

mod build;
pub(super) mod chars;
mod comments;
mod emit;
mod facts;
mod lookahead;
mod modes;
mod names;
mod relax;
mod rewrite;
mod tokens;
mod uses;

pub(super) use names::{Names, identifier};
pub(super) use uses::TokenUses;

use crate::ir::{Expr, ModeChange, Prefix, Qualifier, Section};
use crate::lower::Lowered;
use crate::{Diagnostic, Limits, Source, Spec};
use std::ops::{Index, Range};

/// An index into the nodes of a draft. A node may have several parents, all in lexer rules or all in parser rules.
pub(super) type Id = usize;
/// An index into [`Draft::rules`].
pub(super) type RuleId = usize;
/// Offsets in the original.
pub(super) type Place = Range<usize>;

/// The place of what the original does not spell out.
pub(super) const NOWHERE: Place = 0..0;

/// What a node matches.
#[derive(Clone, PartialEq)]
pub(super) enum Form {
    /// An expression of TAUL that has no operand and is no name.
    Leaf(Expr),
    Call(RuleId),
    Sequence(Vec<Id>),
    /// The first alternative that matches.
    Choice(Vec<Id>),
    /// A choice that the next symbol decides.
    Switch(Vec<Id>),
    /// The body, and the least and greatest count. A round that fails after it has consumed is a failure of the whole,
    /// which with no greatest count must be one past a commit.
    Repeat(Id, u32, Option<u32>),
    /// TAUL's `%` or `%%`.
    Separated {
        item: Id,
        separator: Id,
        trailing: bool,
    },
    /// Its operand, which counts as having consumed nothing if it fails.
    Try(Id),
    /// One after the other. If the second fails, nothing is retried.
    Commit(Id, Id),
    Prefix(Prefix, Id),
    /// Matches where its operand would match or fail past a commit. It belongs in a check.
    Taken(Id),
    Label(String, Id),
    Drop(Id),
    /// Gives the node this kind, unless the name is empty.
    Named(String, Id),
    /// Its body. For [`Draft::tokenize`], that text is one token, with the type of the variant that matches it.
    Token {
        body: Id,
        variants: Vec<(String, Id)>,
    },
}

impl Form {
    pub(super) const EMPTY: Form = Form::Sequence(Vec::new());

    /// The nodes directly inside, in order.
    pub(super) fn children(&self) -> Vec<Id> {
        match *self {
            Form::Leaf(_) | Form::Call(_) => Vec::new(),
            Form::Sequence(ref list) | Form::Choice(ref list) | Form::Switch(ref list) => list.clone(),
            Form::Separated { item: first, separator: second, .. } | Form::Commit(first, second) => vec![first, second],
            Form::Repeat(body, ..) | Form::Try(body) | Form::Prefix(_, body) | Form::Taken(body) => vec![body],
            Form::Label(_, body) | Form::Drop(body) | Form::Named(_, body) | Form::Token { body, .. } => vec![body],
        }
    }
}

struct Node {
    form: Form,
    place: Place,
    depth: usize,
}

#[derive(Clone)]
pub(super) struct Rule {
    /// The name that it gets if TAUL allows it and it is free.
    pub(super) name: String,
    /// Where its name stands.
    pub(super) place: Place,
    pub(super) doc: Vec<String>,
    pub(super) section: Section,
    /// A `support` rule is left out unless another rule uses it.
    pub(super) qualifier: Option<Qualifier>,
    pub(super) body: Id,
    mode_change: Option<ModeChange>,
    /// Its position in its section.
    pub(super) rank: usize,
}

pub(super) struct Draft<'a> {
    source: &'a Source,
    limits: &'a Limits,
    nodes: Vec<Node>,
    pub(super) rules: Vec<Rule>,
    /// The names of the lexer's modes after `default`.
    modes: Vec<String>,
    /// For `@keywords`: whether it is strict, and its words.
    pub(super) keywords: Option<(bool, Vec<Id>)>,
    comments: comments::Comments,
    diagnostics: Vec<Diagnostic>,
    has_errors: bool,
}

impl Index<Id> for Draft<'_> {
    type Output = Form;

    fn index(&self, id: Id) -> &Form {
        &self.nodes[id].form
    }
}

impl<'a> Draft<'a> {
    pub(super) fn new(source: &'a Source, limits: &'a Limits, comments: Vec<Place>) -> Draft<'a> {
        let (nodes, rules, modes, diagnostics) = Default::default();
        let comments = comments::Comments::new(comments);
        Draft { source, limits, nodes, rules, modes, keywords: None, comments, diagnostics, has_errors: false }
    }

    /// Runs the remaining passes.
    pub(super) fn finish(mut self, lowered: &mut Lowered) {
        if let Some((ir, origins)) = self.relax().and_then(|()| self.emit()) {
            let spec = Spec::new(ir.clone(), origins.clone(), self.limits.clone());
            lowered.translation = Some(self.with_comments(&spec.to_string()));
            (lowered.ir, lowered.origins) = (ir, origins);
        }
        lowered.diagnostics = self.diagnostics;
    }
}
