//! Random grammars, translated and run, against direct interpreters of their notations on every short input.
//!
//! `TAUL_SEEDS=from..to` tries other grammars than the usual ones.

mod parc;
mod parc_reference;
mod peg;
mod peg_reference;

use fastrand::Rng;
use taul_rt::{Grammar, Node, handler::Abort};
use taul_spec::{Compiler, Level, Source, Spec};

/// What a translation may be refused for. Anything else is a fault of the importer.
const REFUSALS: [&str; 3] = ["left_recursion", "empty_loop", "untranslatable"];

/// The tree that an input should give, unless it should be rejected.
type Reference = Box<dyn Fn(&str) -> Option<String>>;

struct Case {
    text: String,
    inputs: Vec<String>,
    reference: Reference,
}

/// Every sequence of up to `length` of the pieces.
fn all_inputs(pieces: &[&str], length: usize) -> Vec<String> {
    let (mut all, mut longest) = (vec![String::new()], vec![String::new()]);
    for _ in 0..length {
        longest = longest.iter().flat_map(|start| pieces.iter().map(move |piece| format!("{start}{piece}"))).collect();
        all.extend(longest.iter().cloned());
    }
    all
}

/// The grammar and its TAUL text, which must compile to the same rules.
fn translate(extension: &str, text: &str) -> Option<(Grammar, String)> {
    let checked = Compiler::new().warnings(Level::Allow).check(&Source::new(format!("random.{extension}"), text));
    for error in checked.diagnostics() {
        assert!(REFUSALS.contains(&error.code()), "{text}\n{error}");
    }
    let taul = checked.translation()?.to_owned();
    assert_eq!(Spec::compile(&taul).as_ref().ok(), checked.spec(), "{text}\n{taul}");
    Some((checked.grammar()?.clone(), taul))
}

fn compare(extension: &str, case: fn(&mut Rng) -> Case, render: fn(Node<'_>) -> String) {
    let seeds = std::env::var("TAUL_SEEDS").unwrap_or("0..100".to_owned());
    let (from, to) = seeds.split_once("..").unwrap();
    let seeds = from.parse::<u64>().unwrap()..to.parse().unwrap();
    let mut fruitful = 0;
    for seed in seeds.clone() {
        let Case { text, inputs, reference } = case(&mut Rng::with_seed(seed));
        let Some((grammar, taul)) = translate(extension, &text) else { continue };
        let mut accepts_any = false;
        for input in &inputs {
            let parse = grammar.parser().handler(Abort).parse(input.as_str());
            let tree = parse.errors().is_empty().then(|| parse.tree().root().map(render).unwrap_or_default());
            assert_eq!(tree, reference(input), "seed {seed}, input {input:?}\n{text}\n{taul}");
            accepts_any |= tree.is_some();
        }
        fruitful += usize::from(accepts_any);
    }
    println!("{fruitful} of {} grammars were translated and accept something", seeds.clone().count());
    assert!(fruitful * 10 > seeds.count());
}

#[test]
fn tecta() {
    compare("tpeg", peg::tecta_case, peg::render_rules);
}

#[test]
fn defprod_over_characters() {
    compare("lisp", peg::defprod_case, peg::render_rules);
}

#[test]
fn defprod_lexers() {
    compare("lisp", peg::deflexer_case, peg::render_tokens);
}

#[test]
fn parc_expression_rules() {
    compare("parc", parc::expression_case, parc::render);
}

#[test]
fn parc_token_rules() {
    compare("parc", parc::token_case, parc::render);
}
