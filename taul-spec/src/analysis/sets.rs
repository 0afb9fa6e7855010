//! Works out which expressions are sets of single symbols, and what they hold.

use super::kinds::Kinds;
use super::{Alphabet, Side, SymbolSet};
use crate::ir::{Expr, ExprId, Ir, Prefix, Section};
use std::collections::HashMap;

pub(super) struct Sets<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) symbols: usize,
    ir: &'a Ir,
    kinds: &'a Kinds,
    side: Side,
    /// By kind: the lexer rules worked out so far, or being worked out.
    rules: HashMap<usize, Option<SymbolSet>>,
    /// Rules that the last evaluation needed and did not have.
    wanted: Vec<usize>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(ir: &'a Ir, kinds: &'a Kinds, alphabet: &'a Alphabet, side: Side) -> Sets<'a> {
        let symbols = if side == Side::Lexer { alphabet.len } else { kinds.token_count };
        Sets { alphabet, symbols, ir, kinds, side, rules: HashMap::new(), wanted: Vec::new() }
    }

    /// The symbols of an expression, if it is a set.
    pub(super) fn of(&mut self, id: ExprId) -> Option<SymbolSet> {
        let set = self.evaluate(id);
        if self.wanted.is_empty() {
            return set;
        }
        // Rules are worked out on a stack of our own, because a chain of them can be long.
        let mut pending = std::mem::take(&mut self.wanted);
        while let Some(&kind) = pending.last() {
            self.rules.entry(kind).or_insert(None);
            let set = self.kinds.rule_of(self.ir, kind).and_then(|rule| self.rule_body(rule.body));
            if self.wanted.is_empty() {
                self.rules.insert(kind, set);
                pending.pop();
            }
            pending.append(&mut self.wanted);
        }
        self.evaluate(id)
    }

    /// As a whole rule, `~set` is a set too.
    fn rule_body(&mut self, id: ExprId) -> Option<SymbolSet> {
        match &self.ir[id] {
            Expr::Choice { alternatives: only, .. } | Expr::Alternative { items: only, .. } if only.len() == 1 => {
                self.rule_body(only[0])
            }
            Expr::Prefix(Prefix::Outside, operand) => self.evaluate(*operand).map(|set| set.outside()),
            _ => self.evaluate(id),
        }
    }

    fn evaluate(&mut self, id: ExprId) -> Option<SymbolSet> {
        const FAILURE: usize = 1;
        let symbols = self.symbols;
        match (&self.ir[id], self.side) {
            (Expr::Any, _) => Some(SymbolSet::empty(symbols).outside()),
            (Expr::Choice { ordered: false, alternatives }, _) => {
                // All are evaluated before any is judged, so that one pass names every rule that is wanted.
                let sets: Vec<_> = alternatives.iter().map(|&alternative| self.evaluate(alternative)).collect();
                sets.into_iter().try_fold(SymbolSet::empty(symbols), |all, set| Some(all.or(&set?)))
            }
            (Expr::Alternative { items, name: None, .. }, _) if items.len() == 1 => self.evaluate(items[0]),
            (Expr::Token, Side::Parser) => Some(SymbolSet::of(symbols, [FAILURE]).outside()),
            (Expr::Failure, Side::Parser) => Some(SymbolSet::of(symbols, [FAILURE])),
            (expr, Side::Parser) => self.kinds.token(expr).map(|kind| SymbolSet::of(symbols, [kind])),
            (Expr::Text { text, any_case }, Side::Lexer) => {
                let mut glyphs = text.chars();
                glyphs.next().filter(|_| glyphs.next().is_none()).map(|glyph| self.alphabet.glyph(glyph, *any_case))
            }
            (Expr::Charset(ranges), Side::Lexer) => Some(self.alphabet.set(ranges)),
            (Expr::Property(name), Side::Lexer) => self.alphabet.property(self.kinds, name).cloned(),
            (Expr::Name(name), Side::Lexer) => {
                let (kind, _) = self.kinds.rule(self.ir, name).filter(|(_, rule)| rule.section != Section::Parser)?;
                self.rules.get(&kind).cloned().unwrap_or_else(|| {
                    self.wanted.push(kind);
                    None
                })
            }
            _ => None,
        }
    }
}
