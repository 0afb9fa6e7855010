//! Which views and accessors each shape of rule gets.

use taul_test_typed::shapes::ast::{Atom, Item, Jump, MixedAtomOrList, Nest, TotalPlusOrMinus};
use taul_test_typed::shapes::{self, TokenKind};

fn debug(text: &str) -> String {
    format!("{:?}", shapes::parse(text).unwrap())
}

/// Parses `$text` and gives the struct of the variant `$variant`.
macro_rules! item {
    ($name:ident = $variant:ident $text:literal) => {
        let tree = shapes::parse($text).unwrap();
        let Item::$variant($name) = tree.root() else { panic!("{tree:?}") };
    };
}

#[test]
fn debug_reads_like_a_hand_written_ast() {
    let cases = [
        ("pair a : b", r#"Pair { id: "a", id2: "b" }"#),
        ("flags pub a = 1 ! !", r#"Flags { pub: Some("pub"), id: "a", num: Some("1"), bangs: ["!", "!"] }"#),
        ("flags a", r#"Flags { pub: None, id: "a", num: None, bangs: [] }"#),
        ("mixed nil [1,] a", r#"Mixed { atom_or_lists: [Atom(Nil), List { atoms: [Num("1")] }, Atom(Id("a"))] }"#),
        ("sum 1 - 2", r#"Total { nums: ["1", "2"], plus_or_minus_list: [Minus] }"#),
        ("set ( a ( )", r#"Set { inside: ["a", "("] }"#),
        ("chain a . b . c", r#"Chained { ids: ["a", "b", "c"], dots: [".", "."] }"#),
        ("text a", r#"Text("text a")"#),
        ("goto a", r#"Jump(Goto { id: "a" })"#),
        ("break", "Jump(Break)"),
        ("( < 1 > )", r#"Nest(Nest { nest: Atom(Num("1")) })"#),
        (
            "flat 1 / 2",
            r#"Flat { product: Product { num: "1", star_or_slashes: [Slash], products: [Product { num: "2", star_or_slashes: [], products: [] }] } }"#,
        ),
        ("7", r#"Num("7")"#),
    ];
    assert_eq!(cases.map(|(text, _)| debug(text)), cases.map(|(_, expected)| expected));
}

#[test]
fn alternate_debug_has_a_line_for_each_child() {
    let expected = "\
Mixed {
    atom_or_lists: [
        List {
            atoms: [],
        },
        Atom(Nil),
    ],
}";
    assert_eq!(format!("{:#?}", shapes::parse("mixed [] nil").unwrap()), expected);
}

#[test]
fn punctuation_has_accessors_too() {
    item!(pair = Pair "pair a : b");
    assert_eq!((pair.colon().span(), pair.id2().text()), (7..8, "b"));
    assert_eq!(pair.colon().kind_as(), Some(TokenKind::Colon));
}

#[test]
fn a_list_that_cannot_be_empty_has_a_first_and_a_last() {
    item!(total = Total "sum 1 + 2 - 3");
    let ((first, rest), (last, others)) = (total.nums().split_first(), total.nums().split_last());
    assert_eq!(format!("{first} {rest:?} {last} {:?}", others.collect::<Vec<_>>()), r#"1 ["2", "3"] 3 ["1", "2"]"#);
    let signs: Vec<_> = total.plus_or_minus_list().collect();
    assert!(matches!(signs[..], [TotalPlusOrMinus::Plus(_), TotalPlusOrMinus::Minus(_)]));
}

#[test]
fn the_last_of_a_list_is_found_however_far_the_iterator_has_got() {
    item!(total = Total "sum 1 + 2 - 3");
    for (taken, expected) in ["3 12", "3 2", "3 ", "3 ", "3 "].into_iter().enumerate() {
        let mut nums = total.nums();
        nums.by_ref().take(taken).for_each(drop);
        let (last, others) = nums.split_last();
        assert_eq!(format!("{last} {}", others.map(|num| num.text()).collect::<String>()), expected);
    }
}

#[test]
fn an_enum_has_the_node_of_its_rule() {
    item!(nest = Nest "< nil >");
    let Nest::Atom(atom @ Atom::Nil(token)) = nest else { panic!("{nest:?}") };
    assert_eq!([nest.node().name(), atom.node().name(), token.node().name()], ["Nest", "Atom", "'nil'"]);
    assert_eq!([nest.text(), atom.text()], ["< nil >", "nil"]);

    item!(mixed = Mixed "mixed [ ]");
    assert_eq!(mixed.atom_or_lists().map(MixedAtomOrList::span).collect::<Vec<_>>(), vec![6..9; 1]);
}

#[test]
fn a_cast_checks_the_variant_and_the_grammar() {
    item!(jump = Jump "return 1");
    assert!(matches!(Jump::cast(jump.node()), Some(Jump::Return(_))));
    assert!(shapes::ast::JumpGoto::cast(jump.node()).is_none() && Atom::cast(jump.node()).is_none());

    let loaded = taul_spec::Spec::from_bytes(shapes::IR).unwrap().load().unwrap();
    let foreign = loaded.parser().parse("return 1").into_result().unwrap();
    assert_eq!(foreign.nodes().filter_map(Jump::cast).count(), 0);
}

#[test]
fn a_variant_put_together_wrongly_prints_as_a_node() {
    item!(pair = Pair "pair a : b");
    assert_eq!(format!("{:?}", Atom::Id(pair.id())), "Pair@0..10");
}
