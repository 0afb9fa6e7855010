//! The Lua grammar against Lua's own compiler. Run with `--ignored` once Debian's lua5.4, lua-penlight and luarocks
//! are installed.

mod snippets;

use lua_example::lua;
use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

const PACKAGES: [&str; 2] = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"];
const CUTS_PER_FILE: usize = 8;

/// `None` if luac stops at something that is not syntax, and so gives no verdict on it.
fn luac_accepts(text: &str) -> Option<bool> {
    let mut command = Command::new("luac5.4");
    let mut luac = command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // luac stops reading at the first error.
    _ = luac.stdin.take().unwrap().write_all(text.as_bytes());
    let output = luac.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let is_beyond_syntax = ["outside a", "no visible label"].iter().any(|words| message.contains(words));
    (!is_beyond_syntax).then_some(output.status.success())
}

fn real_files() -> Vec<(String, String)> {
    let entries = PACKAGES.iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name());
    let paths = entries.map(|entry| entry.unwrap().path().display().to_string()).filter(|path| path.ends_with(".lua"));
    let files: Vec<_> = paths.map(|path| (fs::read_to_string(&path).unwrap(), path)).collect();
    assert!(files.len() > 100);
    files
}

#[test]
#[ignore = "needs luac5.4"]
fn luac_agrees_on_the_snippets() {
    snippets::VALID.iter().for_each(|text| assert_eq!(luac_accepts(text), Some(true), "{text}"));
    snippets::INVALID.iter().for_each(|text| assert_eq!(luac_accepts(text), Some(false), "{text}"));
}

#[test]
#[ignore = "needs luac5.4"]
fn luac_agrees_on_real_files_whole_and_cut_short() {
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(1), [0; 2]);
    for (text, path) in real_files() {
        let cuts = (0..CUTS_PER_FILE).map(|_| random.usize(..=text.len()));
        for cut in cuts.chain([text.len()]).filter_map(|end| text.get(..end)) {
            let is_valid = lua::parse(cut).is_ok();
            assert_eq!(Some(is_valid), luac_accepts(cut), "the first {} bytes of {path}", cut.len());
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
#[ignore = "needs luac5.4"]
fn luac_agrees_on_real_files_with_a_token_left_out() {
    let mut random = fastrand::Rng::with_seed(2);
    for (text, path) in real_files() {
        let tokens: Vec<_> = lua::tokens(&text).map(|token| token.span()).collect();
        for span in random.choose_multiple(tokens, 4) {
            let damaged = [&text[..span.start], &text[span.end..]].concat();
            if let Some(verdict) = luac_accepts(&damaged) {
                assert_eq!(lua::parse(&damaged).is_ok(), verdict, "{path} without {span:?}");
            }
        }
    }
}
