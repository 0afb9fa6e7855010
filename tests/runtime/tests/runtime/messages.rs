//! Each `errors/GRAMMAR/NAME.in` gives the report in `NAME.out`. `UPDATE_EXPECT=1` rewrites those.

use expect_test::expect_file;
use std::collections::HashSet;
use std::{fs, path::Path};
use taul_rt::ErrorKind;
use taul_spec::Spec;

#[test]
fn reports_match_their_snapshots() {
    let (root, mut kinds) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("errors"), HashSet::new());
    for name in ["script", "layout"] {
        let grammar = Spec::compile_file(root.join(name).with_extension("taul")).unwrap().load().unwrap();
        let paths = fs::read_dir(root.join(name)).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "in")) {
            let bytes = fs::read(&path).unwrap();
            let error = grammar.parser().max_errors(3).max_depth(60).parse(&bytes).into_result().unwrap_err();
            kinds.extend(error.errors().iter().map(|error| error.kind()));
            expect_file![path.with_extension("out")].assert_eq(&format!("{error}\n"));
        }
    }
    // No input causes `Usage` or `Value`; the tests of predicates and listeners do.
    use ErrorKind::*;
    assert_eq!(kinds, [Unexpected, UnexpectedEnd, InvalidText, Unterminated, Indentation, Check, Read, Limit].into());
}
