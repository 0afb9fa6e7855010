//! Moving around in the untyped tree, printing it and serializing it.

use serde_json::json;
use taul_rt::{Node, WalkEvent};
use taul_test_typed::{script, shapes};

fn names<'t>(nodes: impl IntoIterator<Item = Node<'t>>) -> String {
    nodes.into_iter().map(Node::name).collect::<Vec<_>>().join(" ")
}

#[test]
fn parents_and_siblings_agree_with_children() {
    let (nested, hidden) =
        (script::parse("let a = 1 + 2 / 3; print a, b;").unwrap(), shapes::parse("((<a>))").unwrap());
    for node in nested.nodes().chain(hidden.nodes()) {
        let children: Vec<_> = node.children().collect();
        for (index, child) in children.iter().enumerate() {
            assert_eq!(child.parent(), Some(node));
            assert_eq!(child.next_sibling(), children.get(index + 1).copied());
            assert_eq!(child.previous_sibling(), index.checked_sub(1).map(|index| children[index]));
        }
    }
}

#[test]
fn a_node_is_found_by_offset_and_by_label() {
    let tree = script::parse("let a =\n  1 + 2;").unwrap();
    let plus = tree.node_at(12).unwrap();
    assert_eq!((plus.label(), plus.location().to_string()), (Some("op"), "2:5".into()));
    assert_eq!(names(plus.ancestors()), "Sum Let Statement Script");
    assert_eq!(names([11, 7, 16].into_iter().filter_map(|offset| tree.node_at(offset))), "Sum Let");
    assert_eq!(tree.node_at(7).unwrap().child("value"), plus.parent());
}

#[test]
fn a_walk_can_skip_children() {
    let tree = script::parse("let a; print 1;").unwrap();
    let (mut walk, mut left) = (tree.walk(), Vec::new());
    while let Some(event) = walk.next() {
        match event {
            WalkEvent::Enter(node) if ["Let", "Expr"].contains(&node.name()) => walk.skip_children(),
            WalkEvent::Enter(_) => {}
            WalkEvent::Leave(node) => left.push(node),
        }
    }
    assert_eq!(names(left), "Let Statement 'print' Expr ';' Print Statement Script");
}

#[test]
fn display_has_a_line_for_each_node() {
    let tree = script::parser().parse_as::<script::ast::Expr>("a-1").unwrap();
    let expected = "\
Sum@0..3
  Expr@0..1
    NAME@0..1 \"a\"
  op: '-'@1..2 \"-\"
  Expr@2..3
    NUMBER@2..3 \"1\"";
    assert_eq!(tree.to_string(), expected);
}

#[test]
fn serde_gets_a_flat_list() {
    let tree = script::parser().parse_as::<script::ast::Expr>(" 1").unwrap();
    let node = |kind, depth, text: Option<&str>| {
        json!({
            "kind": kind, "label": null, "depth": depth, "start": 1, "end": 2, "text": text,
            "missing": false, "skipped": false,
        })
    };
    let expected = json!({ "source": " 1", "nodes": [node("Expr", 0, None), node("NUMBER", 1, Some("1"))] });
    assert_eq!(serde_json::to_value(&tree).unwrap(), expected);
}
