//! What the generator knows of a grammar before it starts: how each expression begins, and how short it can be.

use super::symbols::{END, Symbols};
use crate::rules;
use std::collections::HashMap;
use taul_rt::{Grammar, Kind};
use taul_spec::ir::{Expr, ExprId, Ir, Item, ModeChange, Prefix, Qualifier, Rule, Section};
use taul_spec::{RuleSets, Spec};

/// The size of what matches nothing. Sums of it cannot overflow, since they are clamped to it.
pub const NEVER: usize = u32::MAX as usize / 2;
pub const DEFAULT_MODE: &str = "default";

#[derive(Clone, Default)]
pub struct Fact {
    /// `None` inside the operand of a prefix that makes a set.
    pub first: Option<Symbols>,
    pub can_be_empty: bool,
    /// The fewest bytes that it can match, with one more for the gap before each token.
    pub least: usize,
    /// Whether it can match text of any length.
    pub grows: bool,
    /// The body of the rule that a name stands for, unless that is a token in a parser rule.
    pub callee: Option<ExprId>,
}

/// How a kind of token is written.
#[derive(Clone, Default)]
pub struct Spelling {
    /// The body of its rule, or else a string in a parser rule that stands for it.
    pub expr: Option<ExprId>,
    pub mode_change: Option<ModeChange>,
}

pub struct Facts {
    pub spec: Spec,
    pub grammar: Grammar,
    exprs: Vec<Fact>,
    /// By kind.
    pub spellings: Vec<Spelling>,
    /// By mode: the tokens that the parser can be given, and the bodies of the skip rules.
    pub modes: HashMap<String, (Symbols, Vec<ExprId>)>,
    /// The line break, indent and dedent of `@indent`.
    pub layout: Option<[u32; 3]>,
}

impl std::ops::Index<ExprId> for Facts {
    type Output = Fact;

    fn index(&self, id: ExprId) -> &Fact {
        &self.exprs[id.index()]
    }
}

impl Facts {
    pub fn new(spec: &Spec, grammar: &Grammar) -> Facts {
        let ir = spec.ir();
        let tokens = grammar.kinds().filter(|&kind| grammar.is_token(kind));
        let kinds: HashMap<&str, u32> = tokens.map(|kind| (grammar.name(kind), kind.index() as u32)).collect();
        let fact = |sets: Option<RuleSets>| Fact {
            can_be_empty: sets.as_ref().is_some_and(RuleSets::can_be_empty),
            first: sets.map(|sets| symbols(&sets.first(), &kinds)),
            least: NEVER,
            grows: true,
            callee: None,
        };
        let layout = ir.items.iter().find_map(|item| {
            let &Item::Indent { newline, indent, dedent, .. } = item else { return None };
            let kind = |id| kinds.get(&*spec.expr_text(id)).copied();
            Some([kind(newline)?, kind(indent)?, kind(dedent)?])
        });
        let mut facts = Facts {
            spec: spec.clone(),
            grammar: grammar.clone(),
            exprs: spec.expr_sets().into_iter().map(fact).collect(),
            spellings: vec![Spelling::default(); grammar.kinds().count()],
            modes: HashMap::new(),
            layout,
        };
        facts.find_tokens(ir, &kinds);
        facts.measure(ir);
        facts
    }

    fn find_tokens(&mut self, ir: &Ir, kinds: &HashMap<&str, u32>) {
        let mut modes = HashMap::<&str, (Vec<u32>, Vec<ExprId>)>::new();
        let literals = self.grammar.kinds().filter(|&kind| self.grammar.name(kind).starts_with('\''));
        modes.entry(DEFAULT_MODE).or_default().0.extend(literals.map(|kind| kind.index() as u32));
        let mut has_hidden_changes = false;
        for (_, rule) in ir.rules().filter(|(_, rule)| rule.section != Section::Parser) {
            let Some(&kind) = kinds.get(&*rule.name) else { continue };
            self.spellings[kind as usize] = Spelling { expr: Some(rule.body), mode_change: rule.mode_change.clone() };
            let mode = modes.entry(if let Section::Mode(mode) = &rule.section { mode } else { DEFAULT_MODE });
            match rule.qualifier {
                None => mode.or_default().0.push(kind),
                Some(Qualifier::Skip) => mode.or_default().1.push(rule.body),
                _ => {}
            }
            has_hidden_changes |= rule.qualifier == Some(Qualifier::Skip) && rule.mode_change.is_some();
        }
        // Where skipped text changes the mode, any token may be next.
        let mut anywhere = vec![Kind::FAILURE.index() as u32];
        anywhere.extend(self.layout.iter().flat_map(|layout| &layout[1..]));
        anywhere.extend(modes.values().flat_map(|mode| &mode.0).filter(|_| has_hidden_changes));
        for (mode, (tokens, skips)) in modes {
            self.modes.insert(mode.to_owned(), (Symbols::of(tokens.iter().chain(&anywhere).copied()), skips));
        }
    }

    /// Finds `callee`, `least` and `grows`, by passing each change on to the expressions that depend on it.
    fn measure(&mut self, ir: &Ir) {
        let rules: HashMap<&str, &Rule> = ir.rules().map(|(_, rule)| (&*rule.name, rule)).collect();
        let (mut users, mut in_parser) = (vec![Vec::new(); ir.exprs.len()], vec![false; ir.exprs.len()]);
        for (_, rule) in ir.rules() {
            let is_parser = rule.section == Section::Parser;
            for id in rules::descendants(ir, rule.body, |_| true) {
                in_parser[id.index()] = is_parser;
                if let (true, Expr::Text { .. }, Some(first)) = (is_parser, &ir[id], &self[id].first)
                    && let Some(kind) = first.lowest()
                {
                    self.spellings[kind as usize].expr.get_or_insert(id);
                }
                ir[id].children().for_each(|child| users[child.index()].push(id));
                if let Expr::Name(name) = &ir[id]
                    && let Some(named) = rules.get(&**name)
                {
                    users[named.body.index()].push(id);
                    self.exprs[id.index()].callee =
                        Some(named.body).filter(|_| is_parser == (named.section == Section::Parser));
                }
            }
            // An operator alternative starts as its whole rule does.
            for id in ir[rule.body].children().filter(|&id| rules::is_operator(ir, rule, id)) {
                self.exprs[id.index()].first = self[rule.body].first.clone();
            }
        }
        let mut pending: std::collections::VecDeque<ExprId> = ir.ids().collect();
        while let Some(id) = pending.pop_front() {
            let token = |name: &str| rules.get(name).map_or(0, |rule| self[rule.body].least) + 1;
            let (least, grows) = match (&ir[id], self[id].callee) {
                (_, Some(body)) => (self[body].least, self[body].grows),
                (Expr::Name(name), None) => (token(name), false),
                (expr, _) => self.size(expr, usize::from(in_parser[id.index()])),
            };
            let fact = &mut self.exprs[id.index()];
            if (least.min(NEVER), grows) != (fact.least, fact.grows) {
                (fact.least, fact.grows) = (least.min(NEVER), grows);
                pending.extend(&users[id.index()]);
            }
        }
    }

    fn size(&self, expr: &Expr, gap: usize) -> (usize, bool) {
        let leasts = expr.children().map(|child| self[child].least);
        let grows = expr.children().any(|child| self[child].grows);
        match *expr {
            Expr::Choice { .. } => (leasts.min().unwrap_or(0), grows),
            Expr::Alternative { .. } | Expr::Label(..) | Expr::Drop(_) => {
                (leasts.fold(0, usize::saturating_add), grows)
            }
            Expr::Repeat { body, min, max } => (self[body].least.saturating_mul(min as usize), grows || max.is_none()),
            Expr::Separated { item, .. } => (self[item].least, true),
            Expr::Text { ref text, .. } if !text.is_empty() => (text.len() + gap, false),
            Expr::Charset(ref ranges) if ranges.is_empty() => (NEVER, false),
            _ if is_one_symbol(expr) => (1 + gap, false),
            _ => (0, false),
        }
    }
}

/// Whether an expression matches one symbol of its FIRST set, on whichever side it stands.
pub fn is_one_symbol(expr: &Expr) -> bool {
    use Expr::{Any, Charset, Failure, Property, Token};
    matches!(expr, Any | Token | Failure | Charset(_) | Property(_) | Expr::Prefix(Prefix::Outside, _))
}

fn symbols(set: &taul_spec::Symbols, kinds: &HashMap<&str, u32>) -> Symbols {
    let tokens = set.tokens().iter().filter_map(|name| kinds.get(&**name).copied());
    let singles = tokens.chain(set.has_end().then_some(END)).map(|symbol| (symbol, symbol));
    Symbols::of_ranges(set.characters().iter().map(|&(low, high)| (low.into(), high.into())).chain(singles))
}
