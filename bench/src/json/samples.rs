//! The JSON to measure on: the user's files, or three made-up ones that stress different parts of a parser.

use crate::options::Options;
use crate::race::Sample;
use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use std::fs;
use std::path::Path;

const MADE_UP_BYTES: usize = 1_500_000;

/// The `.json` files of the folder in the options, or else made-up data.
pub fn large(options: &Options) -> Result<Vec<Sample>> {
    match &options.folder {
        Some(folder) => read(folder).with_context(|| format!("cannot take samples from {}", folder.display())),
        None => Ok(vec![make("strings", message), make("indented", record), make("numbers", point)]),
    }
}

/// 100 bytes, on which a call's fixed cost shows.
pub fn small() -> Vec<Sample> {
    const TEXT: &str =
        r#"{"id": 48213, "name": "Ada Lovelace", "tags": ["math", "engines"], "score": 97.25, "verified": true}"#;
    const _: () = assert!(TEXT.len() == 100);
    vec![Sample { name: "100 bytes".into(), text: TEXT.into() }]
}

fn read(folder: &Path) -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
            samples.push(Sample { name, text });
        }
    }
    ensure!(!samples.is_empty(), "it holds no .json file");
    samples.sort_by(|left, right| left.name.cmp(&right.name));
    Ok(samples)
}

/// An array of items, the same on every run.
fn make(name: &str, item: fn(&mut Rng) -> String) -> Sample {
    let mut random = Rng::with_seed(1);
    let mut text = format!("[{}", item(&mut random));
    while text.len() < MADE_UP_BYTES {
        text.push(',');
        text.push_str(&item(&mut random));
    }
    Sample { name: name.into(), text: text + "]\n" }
}

fn words(random: &mut Rng, most: usize) -> String {
    const WORDS: &[&str] =
        &["the", "parser", "reads", "every", "naïve", "token", "構文解析", "twice", r#"\"so\""#, r"\u00e9", "of", "🙂"];
    (0..random.usize(1..=most)).map(|_| WORDS[random.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ")
}

/// Long strings, some with escapes and non-ASCII text.
fn message(random: &mut Rng) -> String {
    let (id, author, text, pinned) = (random.u64(..), words(random, 2), words(random, 40), random.bool());
    format!(r#"{{"id":{id},"author":"{author}","text":"{text}","pinned":{pinned},"reply_to":null}}"#)
}

/// Short tokens and much white space.
fn record(random: &mut Rng) -> String {
    let parts: Vec<_> = (0..random.usize(..5)).map(|_| format!("\n            {}", random.u32(..))).collect();
    let (id, name, parts) = (random.u32(..), words(random, 3), parts.join(","));
    format!(
        r#"
    {{
        "id": {id},
        "name": "{name}",
        "parts": [{parts}
        ],
        "owner": null
    }}"#
    )
}

/// Long numbers in tiny arrays.
fn point(random: &mut Rng) -> String {
    format!("[{},{}]", random.f64() * 360.0 - 180.0, random.f64() * 180.0 - 90.0)
}
