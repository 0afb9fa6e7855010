//! Grammars in other notations on the command line.

mod common;

use common::Folder;

const LIST: &str = "// Names.\nlist = @name ',' +;\n";

#[test]
fn import_prints_formatted_taul_that_has_no_warnings() {
    let folder = Folder::new().with("list.tpeg", LIST);
    let taul = folder.run("import list.tpeg").succeeds().to_owned();
    assert!(taul.contains("# Names.\nlist : NAME % ',' ;"), "{taul}");
    assert_eq!(folder.feed("import --from tpeg -", LIST).succeeds(), taul);
    let folder = folder.with("list.taul", taul);
    folder.run("check --deny warnings list.taul").succeeds();
    folder.run("fmt --check list.taul").succeeds();
}

#[test]
fn other_commands_take_the_original() {
    let folder = Folder::new().with("list.tpeg", LIST).with("bad.lisp", "\n(defparser p missing)");
    assert!(folder.feed("parse list.tpeg - --format sexp", "a, b").succeeds().contains("(list NAME@0..1"));
    folder.run("check bad.lisp").fails(1, "bad.lisp:2:14");
    folder.run("import bad.lisp").fails(1, "rule_not_found");
    folder.feed("import -", LIST).fails(2, "--from");
}

#[test]
fn an_unreadable_file_is_called_by_its_own_name() {
    Folder::new().run("import --from lisp absent.cl").fails(2, "cannot read `absent.cl`");
}

#[test]
fn fmt_leaves_all_but_taul_text_alone() {
    // This is valid TAUL too.
    let folder = Folder::new().with("a.parc", "A:b;").with("list.tpeg", LIST).with("b.TAUL", "A:b;");
    folder.run("compile list list.taul list.rs --ir list.ir").succeeds();
    folder.run("fmt list.ir").fails(2, "is compiled");
    for name in ["a.parc", "list.tpeg"] {
        folder.run(&format!("fmt {name}")).fails(2, "`taulc import` translates it");
    }
    folder.run("fmt .").succeeds();
    assert_eq!(["a.parc", "list.tpeg", "b.TAUL"].map(|name| folder.read(name)), ["A:b;", LIST, "A : b ;\n"]);
}
