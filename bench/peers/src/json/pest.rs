//! pest, compiled and interpreted, from one tuned grammar.

use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
struct Json;

pub fn parse(source: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::json, source).ok()
}

/// The same grammar, loaded at run time by pest_vm.
#[cfg(feature = "all")]
pub fn interpret(source: &str) -> Option<Pairs<'_, &str>> {
    static MACHINE: std::sync::LazyLock<pest_vm::Vm> = std::sync::LazyLock::new(|| {
        let grammar = include_str!("../../grammars/json.pest");
        pest_vm::Vm::new(pest_meta::parse_and_optimize(grammar).expect("the grammar is valid").1)
    });
    MACHINE.parse("json", source).ok()
}
