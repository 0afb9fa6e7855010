//! Random parc grammars.

use crate::parc_reference::{Branch, Item, Object, Operand, Rule, run};
use crate::{Case, all_inputs};
use fastrand::Rng;
use taul_rt::Node;

const NAMES: [&str; 4] = ["top", "p", "q", "r"];

struct Generator<'a> {
    rng: &'a mut Rng,
    is_lexer: bool,
    rule: usize,
}

impl Generator<'_> {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    fn rules(&mut self) -> Vec<Rule> {
        let mut rules = vec![looping(self.is_lexer, vec![item("", Operand::Call(1), "")], self.pick(&["", "*", "+"]))];
        for (rule, name) in NAMES.into_iter().enumerate().skip(1) {
            self.rule = rule;
            let has_star = self.rng.usize(..4) < if self.is_lexer && rule == 1 { 3 } else { 1 };
            rules.push(Rule { name, has_star, returns: self.returns(4), branches: self.branches(2) });
        }
        rules
    }

    fn returns(&mut self, rarity: usize) -> Option<&'static str> {
        (self.rng.usize(..rarity) == 0).then(|| self.pick(&["", "p", "q", "x", "x"]))
    }

    fn branches(&mut self, depth: usize) -> Vec<Branch> {
        let count = self.rng.usize(1..=depth + 1);
        (1..=count).map(|number| self.branch(depth, number == count)).collect()
    }

    fn branch(&mut self, depth: usize, is_last: bool) -> Branch {
        let mut predictable: Vec<Item> = (0..self.rng.usize(..8).saturating_sub(5)).map(|_| self.offset()).collect();
        if self.rng.usize(..6) > 0 || predictable.is_empty() && !is_last {
            predictable.push(self.item(depth));
        }
        let conditional = (0..self.rng.usize(..4).saturating_sub(1)).map(|_| self.item(depth)).collect();
        Branch { predictable, conditional, returns: self.returns(7) }
    }

    fn offset(&mut self) -> Item {
        item(self.pick(&["&", "&", "!", "!", "1&", "1!", "-1&", "-1!", "-2!"]), self.literal(), "")
    }

    fn literal(&mut self) -> Operand {
        match (self.rng.usize(..10), self.is_lexer) {
            (0, _) => Operand::Wildcard,
            (1 | 2, true) => Operand::Set(self.pick(&["ab", "bc", "^b"])),
            (3 | 4, true) => Operand::Text(self.pick(&["ab", "ab", "ba", "cc"])),
            _ => Operand::Text(self.pick(&["a", "b", "c"])),
        }
    }

    fn item(&mut self, depth: usize) -> Item {
        let operand = match self.rng.usize(..20) {
            0 => Operand::Call(self.rng.usize(1..NAMES.len())),
            1..6 if self.rule + 1 < NAMES.len() => Operand::Call(self.rng.usize(self.rule + 1..NAMES.len())),
            6..9 if depth > 0 => Operand::Group(self.branches(depth - 1)),
            _ => self.literal(),
        };
        item(self.pick(&["", "", "", ":", ":", ";"]), operand, self.pick(&["", "", "", "", "", "", "?", "*", "+"]))
    }
}

fn item(prefix: &'static str, operand: Operand, suffix: &'static str) -> Item {
    Item { prefix, operand, suffix }
}

/// A first rule that repeats a choice of items.
fn looping(has_star: bool, options: Vec<Item>, suffix: &'static str) -> Rule {
    let branch = |item| Branch { predictable: vec![item], conditional: Vec::new(), returns: None };
    let group = item("", Operand::Group(options.into_iter().map(branch).collect()), suffix);
    Rule { name: NAMES[0], has_star, returns: None, branches: vec![branch(group)] }
}

fn arrow(returns: Option<&str>) -> String {
    returns.map_or(String::new(), |name| format!(" => {name}"))
}

fn print_group(branches: &[Branch]) -> String {
    let print_item = |item: &Item| {
        let operand = match &item.operand {
            Operand::Text(text) => format!("{text:?}"),
            Operand::Set(set) => format!("[{set}]"),
            Operand::Wildcard => ".".to_owned(),
            Operand::Call(rule) => NAMES[*rule].to_owned(),
            Operand::Group(branches) => print_group(branches),
        };
        format!(" {}{operand}{}", item.prefix, item.suffix)
    };
    let print_branch = |branch: &Branch| {
        let [head, rest] = [&branch.predictable, &branch.conditional].map(|items| items.iter().map(print_item));
        let (head, rest): (String, String) = (head.collect(), rest.collect());
        format!("{head}{}{rest}{}", if head.is_empty() || !rest.is_empty() { " >" } else { "" }, arrow(branch.returns))
    };
    format!("{{{} }}", branches.iter().map(print_branch).collect::<Vec<_>>().join(" /"))
}

fn case(expression_rules: Vec<Rule>, token_rules: Vec<Rule>) -> Case {
    let print = |rule: &Rule| {
        let star = if rule.has_star { "*" } else { "" };
        format!("{}{star}{} {}\n", rule.name, arrow(rule.returns), print_group(&rule.branches))
    };
    let text = [&expression_rules, &token_rules].map(|rules| rules.iter().map(print).collect::<String>()).join("===\n");
    let reference = Box::new(move |input: &str| {
        let characters = input.chars().map(|glyph| Object(glyph.to_string(), String::new()));
        let tokens = run(&token_rules, &characters.collect::<Vec<_>>(), true)?;
        Some(run(&expression_rules, &tokens, false)?.remove(0).1)
    });
    Case { text, inputs: all_inputs(&["a", "b", "c"], 5), reference }
}

pub fn expression_case(rng: &mut Rng) -> Case {
    let letters = looping(true, vec![item(":", Operand::Set("abc"), "")], "*");
    case(Generator { rng, is_lexer: false, rule: 0 }.rules(), vec![letters])
}

pub fn token_case(rng: &mut Rng) -> Case {
    // Each type of token shows in the tree as a node of its own.
    let typed = |kind: &'static str| Rule {
        name: "",
        has_star: false,
        returns: Some(kind),
        branches: vec![Branch {
            predictable: vec![item(":", Operand::Text(kind), "")],
            conditional: vec![],
            returns: None,
        }],
    };
    let calls = (1..NAMES.len()).map(|rule| item("", Operand::Call(rule), ""));
    let mut rules = vec![looping(false, calls.chain([item("", Operand::Wildcard, "")]).collect(), "*")];
    let kinds = rng.choose_multiple(["p", "q", "r", "x", "a", "b", "ab"], NAMES.len() - 1);
    rules.extend(kinds.into_iter().zip(&NAMES[1..]).map(|(kind, name)| Rule { name, ..typed(kind) }));
    case(rules, Generator { rng, is_lexer: true, rule: 0 }.rules())
}

pub fn render(node: Node<'_>) -> String {
    match node.is_token() {
        true => format!(" {:?}", node.span()),
        false => format!("({}{})", node.name(), node.children().map(render).collect::<String>()),
    }
}
