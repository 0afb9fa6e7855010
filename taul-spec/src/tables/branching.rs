//! Compiles choices and repetitions. One symbol decides wherever it can; only the other symbols lead to an attempt.

use super::compile::{Compiler, Context};
use crate::analysis::SymbolSet;
use crate::analysis::model::{Pattern, PatternId};
use taul_rt::tables::{Op, Pc, Program};

/// Symbols, and where they lead.
type Route = (SymbolSet, Pc);

impl Compiler<'_> {
    /// Takes the route that has the next symbol, by halving, or else goes to `otherwise`.
    fn switch(&mut self, routes: &[Route], otherwise: Pc) -> Pc {
        let (left, right) = routes.split_at(routes.len().div_ceil(2));
        let Some(((first_symbols, _), rest)) = left.split_first() else { return otherwise };
        let set = self.code.set(&rest.iter().fold(first_symbols.clone(), |all, route| all.or(&route.0)));
        let then = self.switch(rest, left[0].1);
        let otherwise = self.switch(right, otherwise);
        self.code.emit(Op::Branch { set, then, otherwise })
    }

    /// A soft keyword may be taken either way, so what holds for it or for its named token must hold for both.
    fn with_twins(&self, symbols: &SymbolSet) -> SymbolSet {
        let pairs = self.twins.iter().filter(|pair| symbols.contains(pair.0) || symbols.contains(pair.1));
        symbols.or(&SymbolSet::of(self.model.symbols, pairs.flat_map(|pair| [pair.0, pair.1])))
    }

    /// The routes into a branch. If it counts as not taken, it goes to `fallback`, where there is one.
    fn routes(&mut self, body: PatternId, next: Pc, fallback: Option<Pc>, context: Context) -> Vec<Route> {
        let facts = &self.model.facts[body];
        let uncertain = facts.first.and(&self.with_twins(&facts.uncertain));
        let Some(fallback) = fallback.filter(|_| !uncertain.is_empty()) else {
            return vec![(facts.first.clone(), self.pattern(body, next, context))];
        };
        let candidate = self.part(body, context);
        let certain = facts.first.minus(&uncertain);
        let mut routes = vec![(uncertain, self.code.choose(&[candidate], next, fallback))];
        if !certain.is_empty() {
            routes.push((certain, self.pattern(body, next, context)));
        }
        routes
    }

    /// Matches `body` and goes to `next` if the next symbol can start it.
    fn optional(&mut self, body: PatternId, next: Pc, otherwise: Pc, context: Context) -> Pc {
        let routes = self.routes(body, next, Some(otherwise), context);
        self.switch(&routes, otherwise)
    }

    pub(super) fn choice(&mut self, options: &[PatternId], next: Pc, context: Context) -> Pc {
        let empty = options.iter().copied().find(|&option| self.model.facts[option].nullable);
        let Some(default) = empty.or(options.last().copied()) else { return next };
        let otherwise = self.item(default, next, context);
        let others = options.iter().filter(|&&option| option != default);
        let routes: Vec<Route> =
            others.flat_map(|&option| self.routes(option, next, empty.map(|_| otherwise), context)).collect();
        self.switch(&routes, otherwise)
    }

    pub(super) fn ordered(&mut self, options: &[PatternId], next: Pc, context: Context) -> Pc {
        let facts = &self.model.facts;
        let all = SymbolSet::full(self.model.symbols);
        let (mut claimed, mut contested) = (all.complement(), all.complement());
        let mut viable = Vec::new();
        for &option in options {
            let at_any_symbol = facts[option].nullable || facts[option].commits;
            let symbols = if at_any_symbol { all.clone() } else { self.with_twins(&facts[option].first) };
            contested.add(&symbols.and(&claimed));
            claimed.add(&symbols);
            viable.push((option, symbols));
        }
        let (mut routes, mut candidates) = (Vec::new(), Vec::new());
        for (option, symbols) in viable {
            if symbols.meets(&contested) {
                candidates.push(self.part(option, context));
            }
            let own = symbols.minus(&contested);
            if !own.is_empty() {
                routes.push((own, self.item(option, next, context)));
            }
        }
        let otherwise = match candidates.is_empty() {
            true => routes.pop().map_or(Program::HALT, |route| route.1),
            false => self.code.choose(&candidates, next, Program::NONE),
        };
        self.switch(&routes, otherwise)
    }

    pub(super) fn repeat(&mut self, body: PatternId, min: u32, max: Option<u32>, next: Pc, context: Context) -> Pc {
        // Copies of anything but one symbol are calls, so that counts inside counts add up and do not multiply.
        let is_shared = max.unwrap_or(min) > 1 && !matches!(self.model.patterns[body], Pattern::Symbol(_));
        let entry = is_shared.then(|| self.part(body, context));
        let once = |this: &mut Self, next: Pc| match entry {
            Some(entry) => this.code.emit(Op::Call { entry, next }),
            None => this.item(body, next, context),
        };
        let facts = &self.model.facts[body];
        let mut code = next;
        if max.is_none() {
            code = self.code.reserve(&facts.first, Some(next));
            let head = self.optional(body, code, next, context);
            self.code.fill(code, head);
        }
        for _ in min..max.unwrap_or(min) {
            code = match entry {
                _ if self.is_too_large() => break,
                None => self.optional(body, code, next, context),
                Some(entry) => {
                    let is_certain = facts.uncertain.is_empty();
                    let then = if is_certain { once(self, code) } else { self.code.choose(&[entry], code, next) };
                    self.switch(&[(facts.first.clone(), then)], next)
                }
            };
        }
        for _ in 0..min {
            if !self.is_too_large() {
                code = once(self, code);
            }
        }
        code
    }

    /// `item % separator`, or `item %% separator` if `trailing` gives the separator.
    pub(super) fn separated(
        &mut self,
        item: PatternId,
        trailing: Option<PatternId>,
        round: PatternId,
        next: Pc,
        context: Context,
    ) -> Pc {
        let facts = &self.model.facts;
        let after_item = self.code.reserve(&facts[round].first, Some(next));
        let code = match trailing.filter(|_| !facts[item].nullable) {
            None => self.optional(round, after_item, next, context),
            Some(separator) => {
                let after_separator = self.optional(item, after_item, next, context);
                let otherwise = if facts[separator].nullable { after_separator } else { next };
                self.optional(separator, after_separator, otherwise, context)
            }
        };
        self.code.fill(after_item, code);
        self.item(item, after_item, context)
    }
}
