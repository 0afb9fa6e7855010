//! When the methods of `Values` run, and what becomes of their errors.

use crate::on_a_small_stack;
use std::error::Error as _;
use std::io::{self, Read};
use taul_rt::{ErrorKind, Input};
use taul_test_typed::script::values::{Error, Matched, NonEmpty, Result, Span, SumOp};
use taul_test_typed::script::{self, Values, ast};

/// Computes numbers, and notes the text of each statement.
#[derive(Default)]
struct Recorder(Vec<String>);

impl Values for Recorder {
    type NumberToken = i64;
    type NameToken = Span;
    type Expr = i64;
    type Let = ();
    type Print = i64;
    type Statement = i64;
    type Script = Vec<i64>;

    fn number_token(&mut self, token: Matched) -> Result<i64> {
        Ok(token.text().parse()?)
    }

    fn name_token(&mut self, token: Matched) -> Result<Span> {
        Ok(token.span())
    }

    fn expr_number(&mut self, number: i64, _: Matched) -> Result<i64> {
        Ok(number)
    }

    fn expr_name(&mut self, _: Span, _: Matched) -> Result<i64> {
        Ok(0)
    }

    fn sum(&mut self, left: i64, op: SumOp, right: i64, _: Matched) -> Result<i64> {
        Ok(if op == SumOp::Plus { left + right } else { left - right })
    }

    fn divide(&mut self, left: i64, right: i64, _: Matched) -> Result<i64> {
        Ok(left / right)
    }

    fn let_(&mut self, name: Span, value: Option<i64>, _: Matched) -> Result<()> {
        value.map(drop).ok_or_else(|| Error::new("no value").at(name))
    }

    fn print(&mut self, exprs: NonEmpty<i64>, _: Matched) -> Result<i64> {
        Ok(exprs.split_last().0)
    }

    fn statement_let(&mut self, (): (), node: Matched) -> Result<i64> {
        self.statement_print(0, node)
    }

    fn statement_print(&mut self, last: i64, node: Matched) -> Result<i64> {
        self.0.push(node.text().to_owned());
        Ok(last)
    }

    fn script(&mut self, statements: Vec<i64>, _: Matched) -> Result<Vec<i64>> {
        Ok(statements)
    }
}

#[test]
fn values_come_in_order_from_any_input() {
    let statements = ["print 1, 9 - 4 / 2 - 1;", "let a = 1;", "print 3;"].repeat(3000);
    let text = statements.join("\n");
    for input in [Input::text(&text), Input::reader(text.as_bytes())] {
        let mut recorder = Recorder::default();
        let values = script::parser().evaluate::<ast::Script, _>(input, &mut recorder).unwrap();
        assert!(values == [6, 0, 3].repeat(3000) && recorder.0 == statements);
    }
}

#[test]
fn values_stop_at_the_first_syntax_error_and_all_are_reported() {
    let mut recorder = Recorder::default();
    let error = script::evaluate("print 1; print 2 3; print 4; print 5; print;", &mut recorder).unwrap_err();
    assert_eq!(error.errors().len(), 2);
    assert_eq!(recorder.0, ["print 1;"]);
}

#[test]
fn a_refused_value_ends_the_parse_with_a_span_and_its_cause() {
    let mut recorder = Recorder::default();
    let error = script::evaluate("print 1;\nprint 2 + 99999999999999999999; print 3; ;", &mut recorder).unwrap_err();
    let [only] = error.errors() else { panic!("{error}") };
    assert_eq!((only.kind(), only.span(), only.line()), (ErrorKind::Value, 19..39, 2));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(recorder.0, ["print 1;"]);

    let error = script::evaluate("let abc;", &mut recorder).unwrap_err();
    assert_eq!((error.errors()[0].message(), error.errors()[0].span()), ("no value", 4..7));
}

#[test]
fn a_reader_that_fails_gives_no_value_and_no_typed_tree() {
    struct Unplugged;

    impl Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }

    let text = "print 12; let a = 3; # done\n";
    for cut in 0..=text.len() {
        let (input, mut recorder) = (|| Input::reader(text.as_bytes()[..cut].chain(Unplugged)), Recorder::default());
        let evaluated = script::parser().evaluate::<ast::Script, _>(input(), &mut recorder).unwrap_err();
        for error in [evaluated, script::parser().parse_as::<ast::Script>(input()).unwrap_err()] {
            assert!(matches!(error.errors(), [only] if only.kind() == ErrorKind::Read), "{error}");
            assert!(error.aborted() && script::Tree::try_from(error.into_parts().1).is_err());
        }
        assert!(recorder.0.iter().all(|statement| text[..cut].contains(statement) && statement.ends_with(';')));
    }
}

#[test]
fn a_limit_gives_no_value() {
    let parsers = [script::parser().max_depth(2), script::parser().max_input(8)];
    for parser in parsers {
        let error = parser.evaluate::<ast::Script, _>("print 1 + 2;", &mut Recorder::default()).unwrap_err();
        assert!(matches!(error.errors(), [only] if only.kind() == ErrorKind::Limit), "{error}");
    }
}

#[test]
fn an_error_can_point_anywhere() {
    let grammar = script::grammar();
    for span in [Span { start: 9, end: 2 }, 11..usize::MAX, usize::MAX..usize::MAX, 3..4] {
        let mut actions = taul_rt::values::Actions::<()>::new(&grammar);
        actions = actions.on("NUMBER", |_, _| Err(Error::new("no").at(span.clone())));
        for text in ["# é\nprint 1;", "\u{feff}# é\nprint 1;"] {
            assert!(actions.evaluate(text.as_bytes(), &mut ()).unwrap_err().to_string().starts_with("no\n -->"));
        }
    }
}

#[test]
fn a_long_chain_needs_no_stack() {
    on_a_small_stack(|| {
        let text = format!("print 0{};", "+1".repeat(100_000));
        assert_eq!(script::evaluate(&text, &mut Recorder::default()).unwrap(), [100_000]);
    });
}
