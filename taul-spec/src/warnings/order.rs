//! Warns of an ordered choice with an alternative that is never taken, or with no need to be ordered.

use crate::analysis::facts::Facts;
use crate::analysis::model::{Model, Pattern, PatternId};
use crate::analysis::{Side, SymbolSet};
use crate::check::Checker;
use crate::ir::{Expr, ExprId, Qualifier, print};
use std::collections::{BTreeMap, HashMap};
use taul_rt::tables::Tables;

impl Checker<'_> {
    pub(super) fn ordered_choices(&mut self, side: Side, tables: &Tables) {
        let model = self.analysis.model(side);
        if !model.patterns.iter().any(|pattern| matches!(pattern, Pattern::Ordered(_))) {
            return;
        }
        let mut sure = vec![SymbolSet::empty(model.symbols); model.patterns.len()];
        for id in model.patterns_callees_first() {
            sure[id] = surely_matches_on(model, id, &sure);
        }
        let is_soft = |kind: &usize| side == Side::Parser && tables.tokens[*kind].soft != 0;
        let soft = SymbolSet::of(model.symbols, (0..model.symbols).filter(is_soft));
        // A `precedence` rule is several choices with one origin, so both findings are gathered first.
        let (mut dead, mut needs_order) = (BTreeMap::new(), BTreeMap::new());
        for (id, pattern) in model.patterns.iter().enumerate() {
            let Pattern::Ordered(options) = pattern else { continue };
            let Facts { first, uncertain, .. } = &model.facts[id];
            let is_needed = first.meets(&soft) || !uncertain.is_empty() || self.needs_order(model, options, &sure);
            *needs_order.entry(model.origins[id]).or_insert(false) |= is_needed;
            let mut taken = SymbolSet::empty(model.symbols);
            for &option in options {
                let facts = &model.facts[option];
                let reach = if facts.nullable { SymbolSet::full(model.symbols) } else { facts.first.clone() };
                if !reach.is_empty() && reach.minus(&taken).is_empty() {
                    let earlier = options.iter().find(|&&earlier| sure[earlier].meets(&reach));
                    dead.extend(earlier.map(|&earlier| (model.origins[option], model.origins[earlier])));
                }
                taken.add(&sure[option]);
            }
        }
        for (choice, is_needed) in needs_order {
            dead.extend(self.extensions(side, choice));
            let commits =
                |alternative: ExprId| self.ir[alternative].children().any(|item| self.ir[item] == Expr::Commit);
            if !is_needed && !self.ir[choice].children().any(commits) {
                self.report(
                    self.warning("needless_ordered_choice", "these alternatives need no order", choice)
                        .marked("the next symbol tells them apart")
                        .with_help(
                            "write `|` for each `/`: it means the same here, and a later overlap is then reported",
                        ),
                );
            }
        }
        for (alternative, earlier) in dead {
            self.report(
                self.warning("unreachable_alternative", "this alternative is never taken", alternative)
                    .with_label(self.span(earlier), "where it would match, this matches first")
                    .with_help(
                        "`/` takes the first alternative that matches, not the longest: put the longer one first",
                    ),
            );
        }
    }

    fn needs_order(&self, model: &Model, options: &[PatternId], sure: &[SymbolSet]) -> bool {
        let falls_back = options.iter().any(|&option| model.facts[option].nullable);
        let mut claimed = SymbolSet::empty(model.symbols);
        options.iter().enumerate().any(|(index, &option)| {
            let facts = &model.facts[option];
            let overlaps = claimed.meets(&facts.first);
            claimed.add(&facts.first);
            let can_fail = !facts.first.minus(&sure[option]).is_empty();
            overlaps || index + 1 < options.len() && (facts.nullable || falls_back && can_fail)
        })
    }

    /// The alternatives that start with the whole of an earlier one, each with that one.
    fn extensions(&self, side: Side, choice: ExprId) -> Vec<(ExprId, ExprId)> {
        let rule = self.owner(choice);
        if rule.qualifier == Some(Qualifier::Precedence) && rule.body == choice {
            return Vec::new();
        }
        // A trie of the alternatives so far: its edges, and the alternatives that end at each node.
        let (mut edges, mut endings) = (HashMap::new(), HashMap::new());
        let mut found = Vec::new();
        for alternative in self.ir[choice].children() {
            let mut path = vec![0];
            for step in self.ir[alternative].children().flat_map(|item| self.steps(side, item)) {
                let fresh = edges.len() + 1;
                path.push(*edges.entry((path[path.len() - 1], step)).or_insert(fresh));
            }
            found.extend(path.iter().find_map(|node| endings.get(node)).map(|&earlier| (alternative, earlier)));
            endings.entry(path[path.len() - 1]).or_insert(alternative);
        }
        found
    }

    /// An item as pieces of text that are equal if they match alike.
    fn steps(&self, side: Side, item: ExprId) -> Vec<String> {
        match (&self.ir[item], side) {
            (Expr::Text { text, any_case }, Side::Lexer) => {
                text.chars().map(|glyph| format!("'{glyph}{any_case}")).collect()
            }
            (&(Expr::Label(_, body) | Expr::Drop(body)), Side::Parser) => self.steps(side, body),
            _ => vec![print::expr(self.ir, item)],
        }
    }
}

/// The next symbols on which a pattern cannot fail in a way that lets a later alternative be tried.
fn surely_matches_on(model: &Model, id: PatternId, known: &[SymbolSet]) -> SymbolSet {
    let (none, all) = (SymbolSet::empty(model.symbols), SymbolSet::full(model.symbols));
    let first = |id: PatternId| &model.facts[id].first;
    let never_fails_once_entered = |id: PatternId| first(id).minus(&known[id]).is_empty();
    match model.patterns[id] {
        Pattern::Symbol(ref set) | Pattern::Peek(ref set) => set.clone(),
        Pattern::Call(part) => known[model.parts[part].body].clone(),
        Pattern::Wrap(_) | Pattern::Commit(_) => all,
        Pattern::Sequence(ref items) => match items.split_first() {
            Some((&head, rest)) if rest.iter().all(|&item| known[item] == all) => known[head].clone(),
            Some(_) => none,
            None => all,
        },
        Pattern::Ordered(ref options) => options.iter().fold(none, |sure, &option| sure.or(&known[option])),
        Pattern::Choice(ref options) => options.iter().fold(none, |sure, &option| {
            let by_default = if model.facts[option].nullable { known[option].minus(first(id)) } else { sure.clone() };
            sure.or(&known[option].and(first(option))).or(&by_default)
        }),
        Pattern::Repeat { body, min: 0, .. } if never_fails_once_entered(body) => all,
        Pattern::Repeat { body, min: 0, .. } => first(body).complement(),
        Pattern::Repeat { body, min: 1, .. } if never_fails_once_entered(body) => known[body].clone(),
        ref pattern => pattern.wrapped().map_or(none, |body| known[body].clone()),
    }
}
