//! Values for a loaded grammar.

use taul_rt::values::{Actions, Error};
use taul_rt::{ErrorKind, Grammar};

fn grammar(rules: &str) -> Grammar {
    taul_spec::Spec::compile(&format!("ID : [a-z] ; parser section: {rules}")).unwrap().load().unwrap()
}

/// Each `ID` is its text, which is noted in the state too.
fn texts(grammar: &Grammar) -> Actions<'static, String, String> {
    Actions::new(grammar).on("ID", |seen: &mut String, token| {
        seen.push_str(token.text());
        Ok(token.text().to_owned())
    })
}

#[test]
fn an_abandoned_attempt_computes_nothing() {
    let grammar = grammar("S : ID ID '!' => Loud / ID ID '?' => Unsure ;");
    let mut actions =
        texts(&grammar).on("Loud", |_, _| Err(Error::new("loud"))).on("Unsure", |_, ids| Ok(ids.collect()));
    let mut seen = String::new();
    assert_eq!(actions.evaluate("ab?", &mut seen).unwrap(), "ab");
    assert_eq!(seen, "ab");
    assert_eq!(actions.evaluate("ab!", &mut seen).unwrap_err().errors()[0].span(), 0..3);
}

#[test]
fn a_label_passes_through_a_node_with_no_closure() {
    let grammar = grammar("S : Wrap last=Wrap ID ; Wrap : '(' inner=ID ')' ;");
    let mut actions = texts(&grammar).on("S", |_, mut children| {
        assert_eq!(children.labelled("none").unwrap_err().to_string(), "`S` has no further child `none` with a value");
        Ok([children.labelled("last")?, children.labelled("inner")?, children.value()?].concat())
    });
    assert_eq!(actions.evaluate("(a)(b)c", &mut String::new()).unwrap(), "bac");
}

/// Were each call to search from the first child, this would take billions of steps.
#[test]
fn the_labelled_values_of_a_long_list_can_be_taken_in_any_order() {
    let grammar = grammar("S : ( key=ID value=ID ID )* ( '!' rare=ID )? ;");
    let mut actions = texts(&grammar).on("S", |_, mut children| {
        let mut taken = String::new();
        while let (Ok(value), Err(_)) = (children.labelled("value"), children.labelled("rare")) {
            taken += &(value + &children.labelled("key")?);
        }
        Ok(taken + &children.collect::<String>())
    });
    let taken = actions.evaluate(&"abc".repeat(30_000), &mut String::new()).unwrap();
    assert!(taken == "ba".repeat(30_000) + &"c".repeat(30_000));
}

#[test]
fn mistakes_in_the_setup_are_errors() {
    let (grammar, other) = (grammar("S : ID ID ;"), grammar("S : ID ;"));
    let outcomes = [
        texts(&grammar).on("T", |_, mut children| children.value()).evaluate("ab", &mut String::new()),
        texts(&grammar).evaluate("ab", &mut String::new()),
        texts(&grammar).evaluate_with(other.parser(), "a", &mut String::new()),
    ];
    let expected = ["no token or rule `T`", "its children gave 2 values", "different grammars"];
    for (error, expected) in outcomes.into_iter().map(Result::unwrap_err).zip(expected) {
        assert_eq!(error.errors()[0].kind(), ErrorKind::Usage);
        assert!(error.errors()[0].message().contains(expected), "{error}");
    }
}
