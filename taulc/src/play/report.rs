//! What the page is told about a grammar and an input. Offsets are in UTF-16 units, as a browser counts.

use super::Draft;
use crate::outline::{Outline, Role};
use crate::parser;
use crate::text::{Units, shorten};
use crate::trace::Tracer;
use anyhow::Result;
use serde_json::{Value, json};
use std::collections::HashSet;
use taul_rt::{Grammar, Kind, Parser, Token, Tree, WalkEvent};
use taul_spec::{Checked, Source, Spec};

/// A list has no more rows than this, so that the page stays quick.
const MAX_ROWS: usize = 5000;
const MAX_TEXT: usize = 80;

/// The colours of a grammar's words, its diagnostics, and its parser rules and predicates.
pub fn grammar(source: &Source, checked: &Checked) -> Value {
    let (units, outline) = (Units::new(source.text()), Outline::new(source.clone()));
    let lexer_rules: HashSet<&str> = outline.lexer_rules().collect();
    let colors = outline.words.iter().map(|word| {
        let class = match word.role {
            Role::Rule if lexer_rules.contains(outline.text(&word.span)) => "token",
            Role::Rule | Role::Mode => "name",
            Role::Label(_) | Role::Predicate => "label",
            Role::Keyword => "keyword",
            Role::Text | Role::Set | Role::Number => "text",
            Role::Comment => "comment",
            Role::Operator => "operator",
        };
        json!({"span": units.span(word.span.clone()), "style": class})
    });
    let problems = checked.diagnostics().iter().map(|fault| {
        let is_here = fault.file() == source.path();
        let file = if is_here { String::new() } else { format!("{}:", fault.file().display()) };
        json!({
            "span": is_here.then(|| units.span(fault.span().text_range())),
            "severity": fault.severity().to_string(),
            "place": format!("{file}{}:{}", fault.line(), fault.column()),
            "message": fault.message(),
            "advice": ([fault.notes(), fault.help()].concat()),
        })
    });
    let loaded = checked.grammar();
    json!({
        "colors": colors.collect::<Value>(),
        "problems": problems.collect::<Value>(),
        "rules": loaded.map(|grammar| grammar.rules().map(|rule| grammar.name(rule)).collect::<Value>()),
        "predicates": loaded.map(|grammar| grammar.predicates().collect::<Value>()),
    })
}

/// The colours of an input's tokens, its errors, and the rows of the list that is shown.
pub fn input(spec: &Spec, grammar: &Grammar, draft: &Draft) -> Result<Value> {
    let (text, units) = (draft.input.as_str(), Units::new(&draft.input));
    let mut lexer = parser_for(grammar, draft).keep_skip_tokens().open(text);
    let tokens = std::iter::from_fn(|| lexer.next_token().ok()).take_while(|token| token.kind() != Kind::END);
    let tokens: Vec<_> = tokens.take(4 * MAX_ROWS).collect();
    let colors =
        tokens.iter().map(|token| json!({"span": units.span(token.span()), "style": style(grammar, token.kind())}));
    let parse = grammar.rules().next().map(|_| parser_for(grammar, draft).max_errors(100).parse(text));
    let problems = parse.iter().flat_map(|parse| parse.errors()).map(|error| {
        let notes = error.notes().iter().map(|note| format!("{} (line {})", note.message(), note.location().line));
        let (span, place) = (units.span(error.span()), format!("{}:{}", error.line(), error.column()));
        let advice: Value = notes.collect();
        json!({"span": span, "severity": "error", "place": place, "message": error.message(), "advice": advice})
    });
    let mut rows = match (&*draft.view, &parse) {
        ("tree", Some(parse)) => tree_rows(parse.tree(), &units),
        ("trace", Some(_)) => trace_rows(spec, draft, &units)?,
        ("tokens", _) => {
            tokens.iter().take(MAX_ROWS + 1).map(|token| token_row(grammar, token, text, &units)).collect()
        }
        _ => Vec::new(),
    };
    let is_cut = rows.drain(MAX_ROWS.min(rows.len())..).count() > 0;
    let (colors, problems): (Value, Value) = (colors.collect(), problems.collect());
    Ok(json!({"colors": colors, "problems": problems, "rows": rows, "cut": is_cut}))
}

fn parser_for<'a>(grammar: &Grammar, draft: &Draft) -> Parser<'a> {
    let parser = parser::assuming(grammar, |name| draft.denied.iter().all(|denied| denied != name));
    parser::rule(grammar, &draft.start).into_iter().fold(parser, Parser::start)
}

fn style(grammar: &Grammar, kind: Kind) -> &'static str {
    match grammar.literal(kind) {
        _ if kind == Kind::FAILURE => "failure",
        _ if grammar.is_skip(kind) => "comment",
        _ if !grammar.is_token(kind) => "name",
        Some(text) if !text.starts_with(char::is_alphabetic) => "operator",
        _ if grammar.name(kind).starts_with('\'') => "keyword",
        // Neighbouring rules, which are likely to be the most used, get different colours.
        _ => ["token", "text", "label"][(kind.index() + 1) % 3],
    }
}

fn quote(text: &str) -> String {
    format!("{:?}", shorten(text, MAX_TEXT))
}

fn token_row(grammar: &Grammar, token: &Token, input: &str, units: &Units) -> Value {
    json!({
        "span": units.span(token.span()),
        "bytes": token.span(),
        "name": grammar.name(token.kind()),
        "style": style(grammar, token.kind()),
        "text": quote(&input[token.span()]),
    })
}

fn tree_rows(tree: &Tree<'_>, units: &Units) -> Vec<Value> {
    let (mut walk, mut rows) = (tree.walk(), Vec::new());
    while let Some(event) = walk.next().filter(|_| rows.len() <= MAX_ROWS) {
        let WalkEvent::Enter(node) = event else { continue };
        let remark = [(node.is_missing(), "missing"), (node.is_skipped(), "skipped")].into_iter().find(|flag| flag.0);
        let has_text = node.is_token() && !node.is_missing() && !node.name().starts_with('\'');
        rows.push(json!({
            "span": units.span(node.span()),
            "bytes": node.span(),
            "depth": walk.depth() - 1,
            "label": node.label(),
            "name": node.name(),
            "style": if remark.is_some() { "failure" } else { style(tree.grammar(), node.kind()) },
            "text": has_text.then(|| quote(node.text())),
            "remark": remark.map(|flag| flag.1),
        }));
    }
    rows
}

fn trace_rows(spec: &Spec, draft: &Draft, units: &Units) -> Result<Vec<Value>> {
    let (tracer, mut rows) = (Tracer::new(spec)?, Vec::new());
    _ = tracer.trace(parser_for(tracer.grammar(), draft), draft.input.as_str().into(), |step| {
        let span = units.span(step.span.clone());
        rows.push(json!({"span": span, "bytes": step.span, "name": step.what, "style": "plain", "remark": step.why}));
        if rows.len() > MAX_ROWS { Err(()) } else { Ok(()) }
    });
    Ok(rows)
}
