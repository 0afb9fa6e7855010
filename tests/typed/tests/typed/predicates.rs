//! Values and typed trees for a grammar whose predicates read the program's state.

use std::cell::RefCell;
use taul_rt::Upcoming;
use taul_test_typed::aliases::values::{Matched, Result};
use taul_test_typed::aliases::{Predicates, Values, ast, parser_with};

#[derive(Default)]
struct Types(RefCell<Vec<String>>);

impl Predicates for Types {
    fn is_type(&self, upcoming: &mut Upcoming<'_>) -> bool {
        self.0.borrow().iter().any(|name| name == upcoming.text(0))
    }
}

impl Values for &Types {
    type NameToken = String;
    type Line = &'static str;
    type Unit = String;

    fn name_token(&mut self, token: Matched) -> Result<String> {
        Ok(token.text().to_owned())
    }

    fn alias(&mut self, name: String, _: Matched) -> Result<&'static str> {
        self.0.borrow_mut().push(name);
        Ok("alias")
    }

    fn pointer(&mut self, _: String, _: String, _: Matched) -> Result<&'static str> {
        Ok("pointer")
    }

    fn product(&mut self, _: String, _: String, _: Matched) -> Result<&'static str> {
        Ok("product")
    }

    fn unit(&mut self, lines: Vec<&'static str>, _: Matched) -> Result<String> {
        Ok(lines.join(" "))
    }
}

#[test]
fn a_predicate_sees_the_values_computed_before_it() {
    let types = Types::default();
    let value = parser_with(&types).evaluate::<ast::Unit, _>("a * b; type a; a * b; b * a;", &mut &types);
    assert_eq!(value.unwrap(), "product alias pointer product");

    let tree = parser_with(&types).parse_as::<ast::Line>("a * b;").unwrap();
    assert!(matches!(tree.root(), ast::Line::Pointer(_)));
}
