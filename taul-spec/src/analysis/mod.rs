//! Works out what a grammar's rules mean: kinds, classes of glyphs, FIRST sets, conflicts and left recursion.
//!
//! It needs an IR that is sound in structure, and no more: an expression with an error of its own, such as an unknown
//! name, is taken to match nothing, so that one run can report everything.

mod alphabet;
mod conflicts;
pub(crate) mod facts;
pub(crate) mod kinds;
mod lower;
pub(crate) mod model;
mod precedence;
mod recursion;
mod set;
mod sets;

pub(crate) use alphabet::Alphabet;
pub(crate) use set::SymbolSet;

use crate::ir::{ExprId, Ir};
use kinds::Kinds;
use model::Model;
use taul_rt::tables::Tag;

/// Each pattern holds a few sets, so patterns times symbols is what the analysis costs in memory.
const MAX_PATTERNS_TIMES_SYMBOLS: usize = 1 << 31;

/// Which half of a grammar a rule is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lexer,
    Parser,
}

/// Something wrong with a grammar, before it is put into words.
#[derive(Clone, Debug)]
pub(crate) enum Fault {
    /// Two alternatives can both start with `symbols`.
    Overlap { side: Side, first: ExprId, second: ExprId, symbols: SymbolSet },
    /// Two alternatives can both be empty.
    BothEmpty { first: ExprId, second: ExprId },
    /// The body of a repetition can be empty. For an operator of a `precedence` rule, `repeat` is the rule's body.
    EmptyBody { repeat: ExprId },
    /// A loop can go round on look-aheads alone.
    EmptyLoop { repeat: ExprId },
    /// The `precedence` rule at this index in `Ir::items` has only operators.
    NoBase { item: usize },
    /// The references that lead from a rule back to it. Steps inside one rule are its body or an alternative.
    LeftRecursion { cycle: Vec<ExprId> },
    /// One word is used both as `'word'` and as `^'word'`.
    CaseConflict { first: ExprId, second: ExprId },
    /// A keyword that `@keywords` does not list.
    KeywordNotDeclared(ExprId),
    /// A word of `@keywords strict` that no rule uses.
    KeywordUnused(ExprId),
    /// The grammar has more of something than the limit allows.
    TooLarge { what: &'static str, limit: usize },
}

/// What a grammar's rules mean. If it has a `TooLarge` fault, the models may be empty.
#[derive(Clone, Debug)]
pub(crate) struct Analysis<'ir> {
    pub(crate) ir: &'ir Ir,
    pub(crate) kinds: Kinds,
    pub(crate) alphabet: Alphabet,
    /// Its symbols are the classes of `alphabet`.
    pub(crate) lexer: Model,
    /// Its symbols are the token kinds.
    pub(crate) parser: Model,
    faults: Vec<Fault>,
}

impl<'ir> Analysis<'ir> {
    pub(crate) fn new(ir: &'ir Ir) -> Analysis<'ir> {
        let mut faults = Vec::new();
        let kinds = Kinds::new(ir, &mut faults);
        let alphabet = Alphabet::new(ir, &kinds);
        let text: usize = ir.exprs.iter().map(pattern_count).sum();
        let sizes = [
            ("kinds of token and node", kinds.names.names.len(), Tag::MAX_KINDS),
            (
                "labels and rules with named alternatives",
                kinds.labels.names.len() + kinds.unions.names.len(),
                Tag::MAX_FIELDS - 1,
            ),
            ("classes of characters", alphabet.len, Tag::MAX_KINDS),
            ("modes", kinds.modes.names.len(), Tag::MAX_KINDS),
            ("predicates", kinds.predicates.names.len(), Tag::MAX_KINDS),
            ("expressions", text, MAX_PATTERNS_TIMES_SYMBOLS / alphabet.len.max(kinds.token_count).max(1024)),
        ];
        let exceeded = sizes.into_iter().find(|&(_, size, limit)| size > limit);
        let [lexer, parser] = [Side::Lexer, Side::Parser].map(|side| {
            if exceeded.is_some() {
                return Model::default();
            }
            let mut model = lower::lower(ir, &kinds, &alphabet, side, &mut faults);
            facts::solve(&mut model);
            conflicts::find(&model, side, &mut faults);
            recursion::find(&model, &mut faults);
            model
        });
        faults.extend(exceeded.map(|(what, _, limit)| Fault::TooLarge { what, limit }));
        Analysis { ir, kinds, alphabet, lexer, parser, faults }
    }

    pub(crate) fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub(crate) fn model(&self, side: Side) -> &Model {
        if side == Side::Lexer { &self.lexer } else { &self.parser }
    }
}

/// The parser's patterns alone, without their facts.
pub(crate) fn parser_model(ir: &Ir, kinds: &Kinds) -> Model {
    let unused = Alphabet { stretches: Vec::new(), len: 0 };
    lower::lower(ir, kinds, &unused, Side::Parser, &mut Vec::new())
}

/// About how many patterns an expression becomes.
fn pattern_count(expr: &crate::ir::Expr) -> usize {
    match expr {
        crate::ir::Expr::Text { text, .. } => text.len() + 1,
        _ => 1,
    }
}
