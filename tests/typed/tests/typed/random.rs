//! On random grammars, accessors, the visitor and values each reach every node, and none panics.

#![allow(unused_variables, unused_imports, dead_code, irrefutable_let_patterns, clippy::all)]

use crate::support::{Collector, Explore, Tokens};
use std::collections::HashSet;
use taul_rt::Node;

/// Gives the number of sentences that were valid.
macro_rules! check {
    ($module:ident, $grammar:expr, $sentences:expr) => {{
        #[derive(Default)]
        struct Left<'t>(Vec<Node<'t>>);

        impl<'t> $module::Visitor<'t> for Left<'t> {
            fn token(&mut self, token: taul_rt::typed::Token<'t>) {
                self.0.push(token.node());
            }
            fn leave(&mut self, node: Node<'t>) {
                self.0.push(node);
            }
        }
        check($grammar, $sentences, |text| {
            let value = $module::evaluate(text, &mut Collector($module::grammar()));
            let tree = match $module::parse(text) {
                Ok(tree) => tree,
                Err(error) => {
                    error.tree().nodes().for_each($module::explore_casts);
                    assert_eq!(value.unwrap_err().to_string(), error.to_string());
                    return false;
                }
            };
            let (mut explored, mut left) = (Vec::new(), Left::default());
            tree.root().explore(&mut explored);
            $module::Visitor::walk(&mut left, tree.root());
            assert!(!format!("{tree:?} {tree:#?}").contains('@'));
            tree.nodes().for_each($module::explore_casts);
            compare(tree.root().node(), explored, left.0, value.unwrap());
            true
        })
    }};
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));

fn check(grammar: &str, sentences: &[&str], is_valid: fn(&str) -> bool) -> usize {
    let checked = |text: &&&str| {
        std::panic::catch_unwind(|| is_valid(text)).unwrap_or_else(|_| panic!("for {text:?} in\n{grammar}"))
    };
    sentences.iter().filter(checked).count()
}

fn compare<'t>(root: Node<'t>, explored: Vec<Node<'t>>, left: Vec<Node<'t>>, mut value: Tokens) {
    let nodes: HashSet<_> = root.descendants().chain([root]).collect();
    assert_eq!(explored.into_iter().collect::<HashSet<_>>(), nodes, "accessors");
    assert_eq!(left.len(), nodes.len(), "visitor");
    assert_eq!(left.into_iter().collect::<HashSet<_>>(), nodes, "visitor");
    let varying = root.tokens().filter(|token| !token.name().starts_with('\''));
    value.sort_unstable();
    assert_eq!(value, varying.map(|token| token.span().start).collect::<Vec<_>>(), "values");
}

#[test]
fn every_node_is_reached_and_nothing_panics() {
    let valid = check_all();
    assert!(valid.iter().sum::<usize>() > 20 * valid.len(), "too few sentences were valid: {valid:?}");
}
