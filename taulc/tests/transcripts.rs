//! Runs the shell transcripts in the manual. With `UPDATE_EXPECT=1`, it rewrites their output instead of comparing it.

#![cfg(unix)]

#[path = "../../docs/tests/pages.rs"]
mod pages;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The transcript that the `$ ` lines of `block` give now.
fn replay(block: &str, folder: &Path) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_taulc")).parent().unwrap();
    let search_path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let mut transcript = String::new();
    for line in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", &search_path).current_dir(folder);
        let output = String::from_utf8(shell.output().unwrap().stdout).unwrap();
        transcript += format!("$ {line}\n{output}").trim_end();
        transcript.push('\n');
    }
    transcript
}

#[test]
fn transcripts_are_current() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for name in pages::PAGES {
        let page = fs::read_to_string(repository.join(name)).unwrap();
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(repository.join("examples"), folder.path().join("examples")).unwrap();
        for (path, text) in pages::grammars(&page) {
            taul_build::write_if_changed(&folder.path().join(path), text.as_bytes()).unwrap();
        }
        let mut current = page.clone();
        for block in pages::blocks(&page, "console") {
            let transcript = replay(block, folder.path());
            let is_blessing = env::var_os("UPDATE_EXPECT").is_some();
            assert!(
                is_blessing || transcript == block,
                "{name} should say (UPDATE_EXPECT=1 updates it):\n{transcript}"
            );
            current = current.replacen(&format!("console\n{block}```"), &format!("console\n{transcript}```"), 1);
        }
        taul_build::write_if_changed(&repository.join(name), current.as_bytes()).unwrap();
    }
}
