use crate::{assert_language, assert_reports, assert_translates, kinds, load, tree};

const TYPES: &str = "(defchartype digit '(satisfies digit-char-p)) (defchartype glyph 'character)";

#[track_caller]
fn language(grammar: &str, accepted: &[&str], rejected: &[&str]) {
    assert_language(&load("lisp", &format!("{TYPES} (defparser top {grammar})")), accepted, rejected);
}

#[test]
fn characters_and_strings_are_matched_with_nothing_skipped() {
    language(r#"(#\( "a\"b" #\Space #\NEWLINE #\))"#, &["(a\"b \n)"], &["( a\"b \n)"]);
    language(r#"("ab" "c" (? "abc"))"#, &["abc", "abcabc"], &["abcab"]);
    language(r#"("1" digit "x1" digit)"#, &["11x11"], &["1x11"]);
}

#[test]
fn loops_and_options_take_an_implicit_sequence_and_back_out() {
    language(r#"((* "a" "b") "a")"#, &["a", "ababa"], &["ab"]);
    language(r#"((1* "a" "b") (+ digit))"#, &["ab1", "abab12"], &["1", "ab"]);
    language(r#"((? "a" "b") "ac")"#, &["ac", "abac"], &["ab"]);
    language(r#"((* "a") "a")"#, &[], &["a", "aa"]);
    language(r#"(/ ("a" "b") ("a" "c") "a" "ad")"#, &["ab", "ac", "a"], &["ad"]);
}

#[test]
fn conjunction_and_negation_look_at_one_place() {
    let line_end = "(#\\Return #\\Linefeed)";
    language(&format!("((* (& glyph (~ {line_end}))) {line_end})"), &["a\rb\r\n"], &["a\r\nb\r\n"]);
    language(r#"(* (& (~ "0") digit))"#, &["12"], &["10"]);
    language(r#"((& glyph "ab") "b")"#, &["ab"], &["bb"]);
    language(r#"((~ "a" "b") glyph glyph)"#, &["aa"], &["ab"]);
}

#[test]
fn character_types_are_sets() {
    for (kind, accepted, rejected) in [
        (r"(member #\a #\Tab)", "a\t", "b"),
        (r"(eql #\λ)", "λ", "l"),
        (r"(and (satisfies alpha-char-p) (not (member #\e)))", "aé中", "e1"),
        (r"(or (satisfies upper-case-p) digit)", "AÉ7", "a_"),
        ("(satisfies lower-case-p)", "aé", "A中"),
        ("(satisfies both-case-p)", "aA", "中"),
        ("(satisfies alphanumericp)", "a7", "_"),
        ("(satisfies graphic-char-p)", " ~é", "\n\x7f"),
        ("standard-char", "\n~", "\té"),
        ("(not character)", "", "a"),
    ] {
        let text = format!("{TYPES} (defchartype it '{kind}) (defparser top (it (? \"e\" glyph)))");
        let grammar = load("lisp", &text);
        accepted.chars().for_each(|glyph| assert_language(&grammar, &[&glyph.to_string()], &[]));
        rejected.chars().for_each(|glyph| assert_language(&grammar, &[], &[&glyph.to_string()]));
    }
}

#[test]
fn other_predicates_and_escapes_are_the_user_s() {
    let text = r"(defchartype odd '(or (eql #\0) (satisfies odd-digit-p))) (defparser top ((1* odd) !(done-p x)))";
    assert_translates("lisp", text, "# `{?done_p}` stands for `(done-p x)`\ntop : odd+ {?done_p} ;");
    let grammar = load("lisp", text);
    let accepts = |input: &str, is_done: bool| {
        let parser = grammar.parser().predicate("odd_digit_p", |next| matches!(next.text(0), "1" | "3"));
        parser.predicate("done_p", move |_| is_done).parse(input).errors().is_empty()
    };
    assert_eq!([accepts("103", true), accepts("12", true), accepts("1", false)], [true, false, false]);
}

#[test]
fn bindings_are_labels_and_values_are_rules() {
    let text = format!(r#"{TYPES} (defprod Pair () (@ digit) (% ",") (^ (@ (/ "a" "b") side) (frob side)))"#);
    assert_translates("lisp", &text, "pair : digit=digit _=',' pair_value ;");
    assert_translates("lisp", &text, "# Its value is `(frob side)`\npair_value : side=( 'a' | 'b' ) ;");
    assert_eq!(tree(&load("lisp", &text), "1,b"), "(pair 1 (pair_value b))");
    assert_translates("lisp", r#"(defprod word (^ "abc" (upcase it)))"#, "`(upcase it)`\nword : 'abc' ;");
    assert_translates("lisp", r#"(defprod word () ("a" (^ !(made))))"#, "word_value : {?made} ;");
}

#[test]
fn a_lexer_makes_tokens_of_what_is_listed() {
    let lexer = format!(
        r#"{TYPES} (defprod number () (1* digit)) (defprod sign () (/ "+" #\-))
        (deflexer lexer (* (/ " " number sign)) ((:tokens number "+" "-")))"#
    );
    assert_eq!(kinds(&load("lisp", &lexer), "12 +3-"), "number '+' number '-'");
    let parser = format!(r#"{lexer} (defprod term () number) (defparser sum (term (* "+" term)))"#);
    assert_eq!(tree(&load("lisp", &parser), "12 + 3"), "(sum (term 12) + (term 3))");
    assert_language(&load("lisp", &parser), &[], &["1 2", "1 - 2", "1x"]);
    assert_reports("lisp", &format!("{lexer} (defparser p (number \"*\"))"), "illegal_in_ppr_scope", "\"*\"");
}

#[test]
fn comments_and_other_forms_are_kept() {
    let text = "(in-package :mine)\n#| About #| it |# |#\n(defprod white-space () \" \") ; Blank.\n";
    assert_translates("lisp", text, "# About #| it |#\n# Blank.\nwhite_space : ' ' ;\n\n# (in-package :mine)\n");
}

#[test]
fn faults_point_into_the_original() {
    for (text, code, at) in [
        ("(defparser p missing)", "rule_not_found", "missing"),
        ("(defprod a () \"x\") (defprod A () \"y\")", "rule_name_conflict", "A"),
        ("(defprod a () (a \"x\"))", "left_recursion", "a"),
        ("(defparser p (* (? \"x\")))", "empty_loop", "(* (? \"x\"))"),
        ("(defparser p (@ (/ \"a\" \"b\")))", "syntax_error", "(@ (/ \"a\" \"b\"))"),
        ("(defparser p #\\Nonsense)", "syntax_error", "#\\Nonsense"),
        ("(defparser p)", "syntax_error", "(defparser p)"),
        ("(defchartype c '(integer 0 9)) (defparser p c)", "untranslatable", "(integer 0 9)"),
        ("(defparser p (\"a\" ,more))", "untranslatable", ",more"),
    ] {
        assert_reports("lisp", text, code, at);
    }
}
