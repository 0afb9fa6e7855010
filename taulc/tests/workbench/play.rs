//! `taulc play`: its server, and its page in a real browser.

use crate::browser::Browser;
use crate::common::{Folder, LIST, Running};
use serde_json::{Value, json};
use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;

struct Playground {
    _process: Running,
    url: String,
    host: String,
}

impl Playground {
    fn start(folder: &Folder, arguments: &str) -> Playground {
        let mut process = folder.start(&format!("play {arguments}"));
        let url = process.line();
        Playground { host: url.trim_start_matches("http://").trim_end_matches('/').into(), url, _process: process }
    }

    /// The status and the body of the answer.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn ask(&self, action: &str, draft: Value) -> Value {
        let head = format!("POST /api/{action} HTTP/1.0\r\nHost: {}\r\nContent-Type: application/json", self.host);
        serde_json::from_str(&self.send(&head, &draft.to_string()).1).unwrap()
    }
}

#[test]
fn answers_only_its_own_page() {
    let playground = Playground::start(&Folder::new(), "");
    let host = &playground.host;
    assert!(host.starts_with("127.0.0.1:"));
    let post = format!("POST /api/open HTTP/1.0\r\nHost: {host}\r\nContent-Type: application/json");
    for (head, status) in [
        (format!("GET / HTTP/1.0\r\nHost: {host}"), 200),
        (format!("GET / HTTP/1.0\r\nHost: {}", host.replace("127.0.0.1", "other.example")), 403),
        ("GET / HTTP/1.0".into(), 403),
        (format!("GET /list.taul HTTP/1.0\r\nHost: {host}"), 404),
        (format!("{post}\r\nOrigin: http://{host}"), 200),
        (format!("{post}\r\nOrigin: http://other.example"), 403),
        (format!("{post}\r\nOrigin: null"), 403),
        (post.replace("application/json", "text/plain"), 400),
    ] {
        assert_eq!(playground.send(&head, "{}").0, status, "{head}");
    }
    assert_eq!(playground.send(&post, "{").0, 400);
}

#[test]
fn every_example_accepts_its_input() {
    let playground = Playground::start(&Folder::new(), "");
    let opening = playground.ask("open", json!({}));
    assert_eq!(opening["choices"].as_array().unwrap().len(), 3);
    for example in opening["choices"].as_array().unwrap() {
        let report = playground.ask("run", example.clone());
        assert_eq!((&report["problems"], &report["input"]["problems"]), (&json!([]), &json!([])), "{example}");
    }
}

#[test]
fn saves_only_when_allowed_and_never_over_a_newer_file() {
    let folder = Folder::new().with("input", "[a,\r\nb]");
    let draft = json!({"grammar": LIST, "input": "[c,\nd]"});
    let refusal = Playground::start(&folder, "list.taul input").ask("save", draft.clone());
    assert!(refusal["error"].as_str().unwrap().contains("--writable"));
    assert_eq!(folder.read("input"), "[a,\r\nb]");

    let playground = Playground::start(&folder, "list.taul input --writable");
    assert_eq!(playground.ask("save", draft), json!({}));
    assert_eq!(folder.read("input"), "[c,\r\nd]");
    fs::write(folder.path("list.taul"), "# newer").unwrap();
    assert!(
        playground.ask("save", json!({"grammar": "# older"}))["error"].as_str().unwrap().contains("changed on disk")
    );
    assert_eq!(folder.read("list.taul"), "# newer");
}

#[test]
fn runs_another_notation_and_does_not_format_it() {
    let playground = Playground::start(&Folder::new().with("g.tpeg", ""), "g.tpeg");
    let report = playground.ask("run", json!({"grammar": "list = @name ',' +;", "input": "a, b"}));
    assert_eq!(report["colors"], json!([{"span": [0, 4], "style": "name"}]));
    assert!(playground.ask("format", json!({"grammar": "A:b;"}))["error"].as_str().unwrap().contains("taulc import"));
}

#[test]
fn imports_only_grammars_under_its_folder() {
    let folder =
        Folder::new().with("inner/main.taul", "").with("inner/part.taul", "A : 'a' ;").with("inner/notes.txt", "");
    let playground = Playground::start(&folder, "inner/main.taul");
    for (path, is_read) in [("part.taul", true), ("notes.txt", false), ("../list.taul", false)] {
        let report = playground.ask("run", json!({"grammar": format!("@import '{path}' ;")}));
        assert_eq!(report["input"].is_object(), is_read, "{report}");
    }
}

#[test]
#[ignore = "needs chromium"]
fn chromium_shows_the_example_and_follows_edits() {
    let playground = Playground::start(&Folder::new(), "");
    let mut page = Browser::open(&playground.url);
    page.wait_for("#input .verdict", "accepted");
    page.point(".row", "Power");
    page.wait_for("#input mark", "radius ^ 2");
    assert_eq!(page.texts("#input mark"), ["radius ^ 2"]);
    page.screenshot("playground");
    page.click(".row", "Program");
    assert_eq!(page.texts(".row:not([hidden])").len(), 1);

    page.type_in("#input", "print 1 +;\nlet x = (2 * 3;");
    page.wait_for("#input .verdict", "2 errors");
    page.call("Emulation.setEmulatedMedia", json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]}));
    page.screenshot("errors");
    page.click("#generate", "");
    page.wait_for("#input .verdict", "accepted");
    for (tab, selector, text) in [("Trace", ".remark", "can start it"), ("Diagrams", "svg text", "Expr")] {
        page.type_in("#input", "print -1 + 2;");
        page.click("[role=tab]", tab);
        page.wait_for(selector, text);
        page.screenshot(&tab.to_lowercase());
    }

    page.type_in("#grammar", "A : 'a' ;\nparser section:\nStart : A 'x' | A Strat ;");
    page.wait_for("#grammar .problem", "Strat");
    page.screenshot("diagnostics");
    assert!(page.texts("#grammar .paint .error").contains(&"Strat".into()));
    assert_eq!(page.complaints, [] as [Value; 0]);
}

#[test]
#[ignore = "needs chromium"]
fn chromium_shows_markup_as_text_and_counts_wide_characters() {
    let grammar =
        "# <img src=x>\nTAG:'<' ~'>'* '>';skip REST:~'<'+;parser section:\n# <img src=x>\nAll:(TAG|'<img src=x>')*;";
    let folder = Folder::new().with("tags.taul", grammar).with("input", "😀é <img src=y> 𝒳<b>");
    let playground = Playground::start(&folder, "tags.taul input --writable");
    let mut page = Browser::open(&playground.url);
    page.wait_for(".row", "<img src=y>");
    page.point(".row", "<b>");
    page.wait_for("#input mark", "<b>");
    assert_eq!(page.texts("#input mark"), ["<b>"]);
    for (tab, selector) in [("Tokens", ".tokens .row"), ("Trace", ".trace .row"), ("Diagrams", ".rule p")] {
        page.click("[role=tab]", tab);
        page.wait_for(selector, "<img src=");
        assert_eq!(page.texts("img").len(), 0);
    }
    page.click("#format", "");
    page.wait_for("#grammar textarea", "skip REST : ~'<'+ ;");
    assert_eq!(folder.read("tags.taul"), grammar);
    page.click("#save", "");
    page.wait_for("#notice", "Saved");
    assert_eq!(folder.read("tags.taul"), taulc::format(grammar).unwrap());
    assert_eq!(page.complaints, [] as [Value; 0]);
}
