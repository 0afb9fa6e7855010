//! How well the error handlers get over one-token mistakes in JSON.

use crate::json::samples;
use crate::options::Options;
use crate::ours::json;
use crate::report::{print_table, verdict};
use anyhow::{Result, ensure};
use fastrand::Rng;
use std::ops::Range;
use taul_rt::Parse;
use taul_rt::handler::{Abort, Regular, Resync};

const TRIALS_PER_ROUND: u32 = 40;
/// How many mistakes go into one text, each in its own part.
const FAR_APART: usize = 5;
const TOKENS: &[&str] = &["{", "}", "[", "]", ":", ",", "\"a\"", "1", "true", "false", "null"];

type Parser = fn(&str) -> Parse<'_>;

pub fn run(options: &Options) -> Result<()> {
    let handlers: [(&str, Parser); 2] = [
        ("resync", |text| json::parser().handler(Resync).parse(text)),
        ("regular", |text| json::parser().handler(Regular).parse(text)),
    ];
    let trials = options.rounds * TRIALS_PER_ROUND;
    let mut rows = Vec::new();
    for sample in samples::large(options)? {
        let text = sample.text.as_str();
        let tokens: Vec<_> = json::tokens(text).map(|token| token.span()).collect();
        ensure!(tokens.len() >= 10 * FAR_APART, "{} is too short to make mistakes in", sample.name);
        for (name, parse) in handlers {
            let random = &mut Rng::with_seed(1);
            let mended = share(trials, || is_mended(text, &tokens, parse, random));
            let all_found = share(trials / 4, || are_all_found(text, &tokens, parse, random));
            let target = if name == "resync" { verdict("85%", mended >= 85.0) } else { String::new() };
            rows.push(vec![
                format!("{name}, {}", sample.name),
                format!("{mended:.1}%"),
                target,
                format!("{all_found:.1}%"),
            ]);
        }
    }
    print_table(&["handler, file", "one error, 95% of tokens kept", "target", "five far apart, each reported"], rows);
    Ok(())
}

fn share(trials: u32, mut succeeds: impl FnMut() -> bool) -> f64 {
    100.0 * (0..trials).filter(|_| succeeds()).count() as f64 / f64::from(trials)
}

/// Whether one mistake gives exactly one error, and leaves 95% of the tokens in their place in the tree.
fn is_mended(text: &str, tokens: &[Range<usize>], parse: Parser, random: &mut Rng) -> bool {
    let broken = apply(text, &[Mistake::among(text, tokens, usize::MAX, random)]).0;
    let result = parse(&broken);
    let kept = result.tree().nodes().filter(|node| node.is_token() && !node.has_errors()).count();
    result.errors().len() == 1 && kept * 100 >= tokens.len() * 95
}

/// Whether there is an error between each mistake and the next.
///
/// Each could be noticed before the next, if it were alone. That is not so for every bracket: after `[[1],[2]` the text
/// is right until it ends.
fn are_all_found(text: &str, tokens: &[Range<usize>], parse: Parser, random: &mut Rng) -> bool {
    let parts = tokens.chunks(tokens.len() / FAR_APART).take(FAR_APART);
    let mistake_in =
        |part: &[Range<usize>]| Mistake::among(text, &part[..part.len() / 2], part[part.len() - 1].start, random);
    let mistakes: Vec<_> = parts.map(mistake_in).collect();
    let (broken, mut places) = apply(text, &mistakes);
    places.push(usize::MAX);
    let result = parse(&broken);
    places.windows(2).all(|pair| result.errors().iter().any(|error| (pair[0]..pair[1]).contains(&error.span().end)))
}

/// One token deleted, inserted or replaced.
#[derive(Clone)]
struct Mistake {
    removed: Range<usize>,
    inserted: &'static str,
}

impl Mistake {
    /// A random edit at one of `tokens` that makes `text` invalid before the offset `deadline`.
    fn among(text: &str, tokens: &[Range<usize>], deadline: usize, random: &mut Rng) -> Mistake {
        loop {
            let (place, token) = (tokens[random.usize(..tokens.len())].clone(), TOKENS[random.usize(..TOKENS.len())]);
            let mistake = match random.u8(..3) {
                0 => Mistake { removed: place, inserted: "" },
                1 => Mistake { removed: place.start..place.start, inserted: token },
                _ => Mistake { removed: place, inserted: token },
            };
            let broken = apply(text, std::slice::from_ref(&mistake)).0;
            let verdict = json::parser().no_tree().handler(Abort).parse(&broken);
            if verdict.errors().iter().any(|error| error.span().start < deadline) {
                return mistake;
            }
        }
    }
}

/// The text with the mistakes, which are in order, and where each then stands. Spaces keep tokens from merging.
fn apply(text: &str, mistakes: &[Mistake]) -> (String, Vec<usize>) {
    let (mut broken, mut places, mut copied) = (String::with_capacity(text.len() + 64), Vec::new(), 0);
    for mistake in mistakes {
        broken += &text[copied..mistake.removed.start];
        places.push(broken.len());
        broken.extend([" ", mistake.inserted, " "]);
        copied = mistake.removed.end;
    }
    (broken + &text[copied..], places)
}
