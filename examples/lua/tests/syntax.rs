//! What the Lua grammar accepts, and the trees that it makes.

mod snippets;

use lua_example::{functions, lua};
use taul_rt::Node;

#[test]
fn snippets_get_the_right_verdict() {
    for text in snippets::VALID {
        lua::parse(text).unwrap();
    }
    for text in snippets::INVALID {
        assert!(lua::parse(text).is_err(), "{text}");
    }
}

#[test]
fn operators_bind_as_in_the_manual() {
    fn bracketed(node: Node) -> String {
        match &Vec::from_iter(node.children().map(bracketed))[..] {
            [] | [_] => node.text().to_owned(),
            parts => format!("({})", parts.join(" ")),
        }
    }
    for expected in [
        "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * (- (k ^ l))))))))))))",
        "((a - b) + c)",
        "(a .. (b .. c))",
        "(a ^ (- (b ^ c)))",
        "((not a) == b)",
    ] {
        let text = expected.replace(['(', ')'], "");
        let tree = lua::parser().parse_as::<lua::ast::Exp>(&text).unwrap();
        assert_eq!(bracketed(tree.root().node()), expected);
    }
}

#[test]
fn functions_are_listed_with_their_names_and_lines() {
    let text = "function a.b:c(x, ...)\n  local function d() end\nend\n\
                local e, f = 1, function(y) end\nt.g = function() return function(z) end end\nu = { h = function() end }";
    let tree = lua::parse(text).unwrap();
    let listed = Vec::from_iter(functions(tree.root()).iter().map(|function| format!("{} {function}", function.line)));
    assert_eq!(listed, ["1 a.b:c(x, ...)", "2 d()", "4 f(y)", "5 t.g()", "5 function(z)", "6 h()"]);
}

#[test]
fn all_of_a_long_unterminated_comment_is_passed_over() {
    let failure = lua::parse(&format!("x = 1 --[[ {}", "a ) b = 1 ".repeat(2000))).unwrap_err();
    let kept = failure.tree().nodes().filter(|node| node.name() == "NAME" && !node.has_errors());
    assert_eq!(Vec::from_iter(kept.map(Node::text)), ["x"]);
    assert_eq!(failure.errors().len(), 1);
}
