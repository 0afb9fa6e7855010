use crate::{assert_language, assert_reports, assert_translates, kinds, load, tree};
use taul_rt::Grammar;

const TOKENS: &str = "\n=\nall* { { num / word / :[+(),] / \" \" }* }\nnum { [0-9]+ }\nword { [a-z]+ }";

#[track_caller]
fn parser(rules: &str) -> Grammar {
    load("parc", &format!("{rules}{TOKENS}"))
}

/// A grammar that takes any tokens.
#[track_caller]
fn lexer(rules: &str) -> Grammar {
    load("parc", &format!("top {{ .* }}\n=====\n{rules}"))
}

#[test]
fn strings_are_left_out_and_names_and_wildcards_are_kept() {
    assert_eq!(tree(&parser(r#"call { word > "(" "num" "," num . ")" }"#), "f(1,2+)"), "(call f 2 +)");
    assert_eq!(tree(&parser(r#"call { ;word > :"(" ;. ;inner } inner { num }"#), "f(+1"), "(call ()");
}

#[test]
fn return_types_name_or_dissolve_nodes() {
    let rules =
        "top { { a / b / c / d }* }\na* { num }\nb => { \"+\" > word }\nc => named { word }\nd* => sep { \",\" }";
    assert_eq!(tree(&parser(rules), "1 +x y,"), "(top 1 x (named y) (sep))");
    let branches = "top { item* }\nitem { num => number / word => / \"+\" }";
    assert_eq!(tree(&parser(branches), "1 x +"), "(top (number 1) x (item))");
}

#[test]
fn a_type_in_a_group_is_the_rule_s() {
    let sum = parser("top { sum }\nsum => { num > { \"+\" > sum => sum }? }");
    assert_eq!((tree(&sum, "1"), tree(&sum, "1+2+3")), ("(top 1)".into(), "(top (sum 1 (sum 2 3)))".into()));
    let pair = parser("top { pair }\npair { num > { \",\" > num / > => } }");
    assert_eq!((tree(&pair, "1"), tree(&pair, "1,2")), ("(top 1)".into(), "(top (pair 1 2))".into()));
    assert_eq!(tree(&parser("top { one }\none { { num / word => }? }"), ""), "(top (one))");
    let number = lexer("all* { number* }\nnumber { [0-9]+ > { \".\" > [0-9]+ => real }? \" \"? }");
    assert_eq!(kinds(&number, "1 2.5"), "number real");
    assert_language(&number, &[], &["1."]);
}

#[test]
fn a_branch_that_is_taken_is_not_retried() {
    assert_language(&parser("top {\n num > word\n num > num\n > \"+\"\n}"), &["1 x", "+"], &["1 1", "x"]);
    assert_language(&parser("top { first / \"+\" } first { > num }"), &["1"], &["+"]);
    assert_language(&parser("top { { !\")\" > num }* > . }"), &["1 2)"], &["1 x"]);
    assert_language(&parser("top { num > { > word } / num > num }"), &["1 x"], &["1 1"]);
    assert_language(&lexer("all* { { note / :\"/\" / :\"x\" }* }\nnote { \"/\" > \"*\" }"), &["/*x"], &["/x"]);
}

#[test]
fn the_first_token_rule_wins_and_not_the_longest() {
    let grammar = load("parc", "top { { \"if\" / word }* }\n===\nall* { { :\"if\" / word }* }\nword { [a-z]+ }");
    assert_eq!(tree(&grammar, "iffy"), "(top fy)");
}

#[test]
fn offsets_look_ahead_and_behind() {
    let after = lexer("all* { { marked / plain }* }\nmarked { -1&\"m\" . }\nplain { . }");
    assert_eq!(kinds(&after, "xmyz"), "plain plain marked plain");
    let before = lexer("all* { { free / plain }* }\nfree { 2!\"q\" . }\nplain { . }");
    assert_eq!(kinds(&before, "abqc"), "plain free free free");
    let astride = lexer("all* { { middle / plain }* }\nmiddle { -1&\"abc\" . }\nplain { . }");
    assert_eq!(kinds(&astride, "abcab"), "plain middle plain plain plain");
    let tokens = parser(r#"top { item* } item { 1&"(" word => call / -1!"(" . => other / . => argument }"#);
    assert_eq!(tree(&tokens, "f(x"), "(top (call f) (other () (argument x))");
}

#[test]
fn strings_and_sets_have_escapes() {
    let grammar = lexer(r#"all* { { "\t\r\n" / "\u3bb;\"\q" / [\]\-x-z] / "<" > [^>\u41;]* ">" }* }"#);
    assert_language(&grammar, &["\t\r\n", "λ\"q", "]-y", "<b>"], &["\t", "w", "<A>"]);
}

#[test]
fn a_name_that_is_no_rule_matches_as_a_string() {
    let grammar = load("parc", "top { yes }\n===\nall* { yes }");
    assert_eq!(tree(&grammar, "yes"), "(top yes)");
}

#[test]
fn adaptive_token_rules_give_several_tokens_and_may_nest() {
    let rules = r#"
        all* { part+ }
        part* { word / quote / " " }
        quote* { :"`" > { text / :"${" > part* :"}" }* :"`" }
        word { [a-z]+ }
        text { [^`$]+ }"#;
    let grammar = lexer(rules);
    assert_eq!(tree(&grammar, "a `b c${d `e f`}`"), "(top a ` b c ${ d ` e f ` } `)");
    let words = load("parc", &format!("top {{ {{ word / ;. }}* }}\n==={rules}"));
    assert_eq!(tree(&words, "a `b${c}` d"), "(top a c d)");
    assert_language(&grammar, &[], &["", "`a", "`${a`", "}"]);
}

#[test]
fn the_translation_is_plain_where_it_can_be() {
    let rules = format!("# Sums.\nsum {{ num > {{ \"+\" > num }}* }}{TOKENS}");
    assert_translates("parc", &rules, "# Sums.\nsum : num ( _='+' num )* ;");
    assert_translates("parc", "a { s }\n=\nall* { s }\ns { ;\"'\" > [a-z]* ;\"'\" }", "leaves out of its value.\ns :");
}

#[test]
fn faults_point_into_the_original() {
    for (expressions, tokens, code, at) in [
        ("a { x y }", "b { . }", "syntax_error", "y"),
        ("a { > x / y }", "b { . }", "syntax_error", "> x"),
        ("a { [a-z] }", "b { . }", "illegal_in_ppr_scope", "[a-z]"),
        ("a { b }", r#"b { "\ud800;" }"#, "illegal_string_literal", r#""\ud800;""#),
        ("a { b }", "b { [z-a] }", "illegal_charset_literal", "[z-a]"),
        ("a { b } a { b }", "b { . }", "rule_name_conflict", "a"),
        ("a { b }", "b { b > \"x\" }", "left_recursion", "b"),
        ("a { b }", "b { [xy]* }", "untranslatable", "[xy]*"),
        ("a { b }", "b { -300&\"x\" . }", "untranslatable", "-300&\"x\""),
        ("a { b > typo }", "b { . }", "matches_nothing", "typo"),
    ] {
        assert_reports("parc", &format!("{expressions}\n===\n{tokens}"), code, at);
    }
    assert!(crate::check("parc", "a { a > { b => }? }\n===\nb { . }").has_errors());
}
