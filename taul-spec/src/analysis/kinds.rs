//! Numbers everything that a grammar names: tokens, literals, rule nodes, fields, modes and predicates.

use super::Fault;
use crate::ir::{Expr, ExprId, Ir, Item, Prefix, Qualifier, Rule, Section};
use crate::unicode::case_variants;
use std::collections::{HashMap, HashSet};

/// Names, numbered in the order they were first seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbering {
    pub(crate) names: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Numbering {
    pub(crate) fn add(&mut self, name: &str) -> usize {
        self.get(name).unwrap_or_else(|| self.add_another(name))
    }

    /// Takes a new number even for a name that has one, which it keeps.
    fn add_another(&mut self, name: &str) -> usize {
        self.numbers.entry(name.to_owned()).or_insert(self.names.len());
        self.names.push(name.to_owned());
        self.names.len() - 1
    }

    pub(crate) fn get(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }
}

/// A string that a parser rule or a directive uses as a token.
#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub(crate) text: String,
    pub(crate) any_case: bool,
    pub(crate) kind: usize,
    /// Where it first stands.
    pub(crate) origin: ExprId,
    /// Whether a parser rule uses it.
    pub(crate) used: bool,
}

/// The kinds of one grammar: `end`, `failure`, the other tokens, the parser rules, then the names after `=>`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kinds {
    pub(crate) names: Numbering,
    pub(crate) token_count: usize,
    /// By index in `Ir::items`: the kind of a rule.
    pub(crate) of_item: HashMap<usize, usize>,
    /// By kind: the index in `Ir::items` of its rule.
    pub(crate) item_of: HashMap<usize, usize>,
    pub(crate) literals: Vec<Literal>,
    /// Indices into `literals`, by text with its case folded.
    by_word: HashMap<String, Vec<usize>>,
    /// Label `n` is field `n + 1`.
    pub(crate) labels: Numbering,
    /// The rules whose nodes their kind does not identify; each has a field of its own, after the labels.
    pub(crate) unions: Numbering,
    /// The kinds of the rules that hold a `=> Name`.
    pub(crate) renaming: HashSet<usize>,
    pub(crate) modes: Numbering,
    pub(crate) predicates: Numbering,
}

impl Kinds {
    pub(crate) fn new(ir: &Ir, faults: &mut Vec<Fault>) -> Kinds {
        let mut kinds = Kinds::default();
        kinds.names.add("end");
        kinds.names.add("failure");
        kinds.modes.add("default");
        let (parser_rules, lexer_rules): (Vec<_>, Vec<_>) =
            ir.rules().partition(|(_, rule)| rule.section == Section::Parser);
        kinds.add_rules(&lexer_rules);
        kinds.add_tokens(ir, &lexer_rules, faults);
        kinds.token_count = kinds.names.names.len();
        kinds.add_rules(&parser_rules);
        for (item, rule) in ir.rules() {
            for id in descendants(ir, rule.body) {
                match (&ir[id], &rule.section) {
                    (Expr::Predicate(name), _) => _ = kinds.predicates.add(name),
                    (Expr::Label(name, _), Section::Parser) => _ = kinds.labels.add(name),
                    (Expr::Alternative { name: Some(name), .. }, Section::Parser) => {
                        kinds.names.add(name);
                        kinds.renaming.insert(kinds.of_item[&item]);
                    }
                    _ => {}
                }
            }
        }
        kinds.add_unions(ir, &parser_rules);
        kinds
    }

    fn add_rules(&mut self, rules: &[(usize, &Rule)]) {
        for &(item, rule) in rules {
            let kind = self.names.add_another(&rule.name);
            self.of_item.insert(item, kind);
            self.item_of.insert(kind, item);
        }
    }

    /// Adds the tokens that have no lexer rule, and the modes.
    fn add_tokens(&mut self, ir: &Ir, lexer_rules: &[(usize, &Rule)], faults: &mut Vec<Fault>) {
        let mut spelled_by_rule = HashMap::new();
        for &(item, rule) in lexer_rules {
            if let (Section::Lexer, None, Some(text)) = (&rule.section, rule.qualifier, whole_text(ir, rule.body)) {
                spelled_by_rule.entry(text).or_insert(self.of_item[&item]);
            }
        }
        let (mut used, mut reserved) = (Vec::new(), Vec::new());
        for item in &ir.items {
            match item {
                Item::Rule(rule) if rule.section == Section::Parser => used.extend(descendants(ir, rule.body)),
                Item::Mode(mode) | Item::Rule(Rule { section: Section::Mode(mode), .. }) => _ = self.modes.add(mode),
                Item::Keywords { words, .. } => reserved.extend(words),
                Item::Indent { indent, dedent, brackets, .. } => {
                    for &id in [indent, dedent] {
                        if let Expr::Name(name) = &ir[id] {
                            self.names.add(name);
                        }
                    }
                    reserved.extend(brackets.iter().flat_map(|(open, close)| [open, close]));
                }
                _ => {}
            }
        }
        for (origin, used) in used.into_iter().map(|id| (id, true)).chain(reserved.into_iter().map(|&id| (id, false))) {
            let Expr::Text { text, any_case } = &ir[origin] else { continue };
            match self.literal(text, *any_case) {
                _ if text.is_empty() => {}
                Some(known) if used && known.any_case != *any_case => {
                    faults.push(Fault::CaseConflict { first: known.origin, second: origin });
                }
                Some(_) => {}
                None => {
                    let named = spelled_by_rule.get(&(text.as_str(), *any_case)).copied();
                    let kind = named.unwrap_or_else(|| self.names.add_another(&quoted(text)));
                    self.by_word.entry(folded(text)).or_default().push(self.literals.len());
                    self.literals.push(Literal { text: text.clone(), any_case: *any_case, kind, origin, used });
                }
            }
        }
    }

    /// The literal that a string stands for. If either ignores case, they need only be the same word.
    pub(crate) fn literal(&self, text: &str, any_case: bool) -> Option<&Literal> {
        let mut same_word = self.by_word.get(&folded(text))?.iter().map(|&index| &self.literals[index]);
        same_word.find(|literal| any_case || literal.any_case || literal.text == text)
    }

    /// The token kind that a name or a string stands for.
    pub(crate) fn token(&self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Name(name) => self.names.get(name).filter(|&kind| kind < self.token_count),
            Expr::Text { text, any_case } => self.literal(text, *any_case).map(|literal| literal.kind),
            _ => None,
        }
    }

    /// The rule with this name, and its kind.
    pub(crate) fn rule<'ir>(&self, ir: &'ir Ir, name: &str) -> Option<(usize, &'ir Rule)> {
        let kind = self.names.get(name)?;
        Some((kind, self.rule_of(ir, kind)?))
    }

    pub(crate) fn rule_of<'ir>(&self, ir: &'ir Ir, kind: usize) -> Option<&'ir Rule> {
        match &ir.items[*self.item_of.get(&kind)?] {
            Item::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    pub(crate) fn label_field(&self, label: &str) -> usize {
        self.labels.get(label).map_or(0, |index| index + 1)
    }

    /// The field of an unlabelled child that this rule made, or 0 if its kind says enough.
    pub(crate) fn union_field(&self, rule: &str) -> usize {
        self.unions.get(rule).map_or(0, |index| self.labels.names.len() + index + 1)
    }

    /// A rule is a union if it always adds exactly one child, but not always of the same kind.
    fn add_unions(&mut self, ir: &Ir, parser_rules: &[(usize, &Rule)]) {
        // Each pass finds the inline rules that are one more level of inline rules deep.
        const PASSES: usize = 8;
        for _ in 0..PASSES {
            for &(item, rule) in parser_rules {
                let is_union = match rule.qualifier {
                    Some(Qualifier::Inline) => self.child_count(ir, rule.body, true) == Some(1),
                    _ => self.renaming.contains(&self.of_item[&item]),
                };
                if is_union {
                    self.unions.add(&rule.name);
                }
            }
        }
    }

    /// How many unlabelled children a part of an inline rule adds, if that never varies.
    fn child_count(&self, ir: &Ir, id: ExprId, top: bool) -> Option<usize> {
        match &ir[id] {
            Expr::Choice { alternatives, .. } => {
                let mut counts = alternatives.iter().map(|&alternative| self.child_count(ir, alternative, top));
                let first = counts.next()?;
                counts.all(|count| count == first).then_some(first)?
            }
            Expr::Alternative { .. } if top && always_named(ir, id) => Some(1),
            Expr::Alternative { name: None, items, .. } => {
                items.iter().map(|&item| self.child_count(ir, item, false)).sum()
            }
            Expr::Name(name) => match self.rule(ir, name) {
                Some((_, rule)) if rule.qualifier == Some(Qualifier::Inline) => self.unions.get(name).map(|_| 1),
                _ => Some(1),
            },
            Expr::Text { text, .. } => Some(usize::from(!text.is_empty())),
            Expr::Any | Expr::Token | Expr::Failure | Expr::Prefix(Prefix::Outside, _) => Some(1),
            Expr::Drop(body) => (!holds_name(ir, *body)).then_some(0),
            Expr::End | Expr::Prefix(..) | Expr::Touch | Expr::Commit | Expr::Predicate(_) => Some(0),
            _ => None,
        }
    }
}

/// An expression and all inside it, in the order they were written.
pub(crate) fn descendants(ir: &Ir, root: ExprId) -> Vec<ExprId> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop() {
        found.push(id);
        let first_child = pending.len();
        pending.extend(ir[id].children());
        pending[first_child..].reverse();
    }
    found
}

/// Whether a match of this expression can pass a `=> Name`.
pub(crate) fn holds_name(ir: &Ir, id: ExprId) -> bool {
    match &ir[id] {
        Expr::Alternative { name: Some(_), .. } => true,
        Expr::Prefix(..) => false,
        expr => expr.children().any(|child| holds_name(ir, child)),
    }
}

/// Whether every match of this expression passes a `=> Name`.
pub(crate) fn always_named(ir: &Ir, id: ExprId) -> bool {
    match &ir[id] {
        Expr::Alternative { name, items, .. } => name.is_some() || items.iter().any(|&item| always_named(ir, item)),
        Expr::Choice { alternatives, .. } => alternatives.iter().all(|&alternative| always_named(ir, alternative)),
        Expr::Repeat { body, min: 1.., .. } | Expr::Separated { item: body, .. } => always_named(ir, *body),
        Expr::Label(_, body) | Expr::Drop(body) => always_named(ir, *body),
        _ => false,
    }
}

/// The string, and whether it ignores case, if an expression is nothing else.
pub(crate) fn whole_text(ir: &Ir, id: ExprId) -> Option<(&str, bool)> {
    match &ir[id] {
        Expr::Text { text, any_case } => Some((text, *any_case)),
        Expr::Choice { alternatives: only, .. } | Expr::Alternative { items: only, .. } if only.len() == 1 => {
            whole_text(ir, only[0])
        }
        _ => None,
    }
}

fn folded(text: &str) -> String {
    let fold = |glyph: char| match glyph.is_ascii() {
        true => glyph.to_ascii_uppercase(),
        false => case_variants(glyph).into_iter().min().unwrap_or(glyph),
    };
    text.chars().map(fold).collect()
}

/// The name of a literal's kind: the string as a grammar would write it.
fn quoted(text: &str) -> String {
    let mut name = String::from("'");
    for glyph in text.chars() {
        match glyph {
            '\'' | '\\' | '\n' | '\r' | '\t' => name.extend(glyph.escape_default()),
            _ if glyph.is_ascii_control() => name.push_str(&format!("\\x{:02x}", glyph as u32)),
            _ => name.push(glyph),
        }
    }
    name + "'"
}
