//! Times contenders against each other. They take turns, so a noisy moment of the machine hits them alike.

use crate::memory::{self, Memory};
use crate::options::Options;
use crate::report::{self, Target};
use anyhow::{Result, ensure};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A turn is up to this many runs back to back, so that the later ones have warm caches.
const RUNS_PER_TURN: usize = 5;
/// A slow contender's turn ends early.
const TURN_LENGTH: Duration = Duration::from_millis(25);
/// A short input is parsed again and again until a run covers this many bytes, which the clock can resolve.
const BYTES_PER_RUN: usize = 100_000;

/// An input to measure on.
pub struct Sample {
    pub name: String,
    pub text: String,
}

/// A parser with a name.
pub struct Contender<'a> {
    name: &'static str,
    /// Parses a text so many times. Gives the time taken, or `None` if the text was rejected.
    run: Box<dyn Fn(&'a str, usize) -> Option<Duration> + 'a>,
}

impl<'a> Contender<'a> {
    /// `parse` gives `None` for input that it rejects. The last result of a run is dropped off the clock.
    pub fn new<T>(name: &'static str, parse: impl Fn(&'a str) -> Option<T> + 'a) -> Self {
        let run = move |text, times| {
            let start = Instant::now();
            for _ in 1..times {
                black_box(parse(black_box(text)));
            }
            let result = black_box(parse(black_box(text)));
            let time = start.elapsed();
            result.map(|_| time)
        };
        Contender { name, run: Box::new(run) }
    }

    fn accepts(&self, text: &'a str) -> bool {
        (self.run)(text, 1).is_some()
    }

    /// The best speed of one turn, in MB/s.
    fn take_turn(&self, text: &'a str, memory: Memory) -> f64 {
        let times = BYTES_PER_RUN.div_ceil(text.len().max(1));
        let start = Instant::now();
        let mut best = Duration::MAX;
        for _ in 0..RUNS_PER_TURN {
            memory.prepare();
            best = best.min((self.run)(text, times).unwrap_or(Duration::MAX));
            if start.elapsed() > TURN_LENGTH {
                break;
            }
        }
        (text.len() * times) as f64 / best.as_secs_f64() / 1e6
    }
}

/// One contender's results, with an entry for each sample.
pub struct Score {
    pub name: &'static str,
    /// The best of all runs, in MB/s.
    pub speeds: Vec<f64>,
    /// Heap bytes at the peak, for each byte of input.
    pub peaks: Vec<f64>,
}

pub struct Race<'a> {
    pub contenders: Vec<Contender<'a>>,
    pub samples: &'a [Sample],
    /// Texts that every contender must reject: one that skips a check must not be timed.
    pub invalid: &'a [&'a str],
    pub memory: Memory,
    pub targets: &'a [Target],
}

impl<'a> Race<'a> {
    /// Runs the race and prints its results.
    pub fn run(mut self, options: &Options) -> Result<Vec<Score>> {
        self.contenders.retain(|contender| options.contenders.admits(contender.name));
        self.check_verdicts()?;

        let mut scores: Vec<_> = self.contenders.iter().map(|contender| self.untimed_score(contender)).collect();
        for _ in 0..options.rounds {
            for (index, sample) in self.samples.iter().enumerate() {
                for (contender, score) in self.contenders.iter().zip(&mut scores) {
                    score.speeds[index] = contender.take_turn(&sample.text, self.memory).max(score.speeds[index]);
                }
            }
        }
        report::print(self.samples, &scores, self.targets);
        Ok(scores)
    }

    fn check_verdicts(&self) -> Result<()> {
        for contender in &self.contenders {
            for sample in self.samples {
                ensure!(contender.accepts(&sample.text), "{} rejects {}", contender.name, sample.name);
            }
            for text in self.invalid {
                ensure!(!contender.accepts(text), "{} accepts {text:?}", contender.name);
            }
        }
        Ok(())
    }

    fn untimed_score(&self, contender: &Contender<'a>) -> Score {
        let peak = |sample: &'a Sample| {
            memory::peak_of(|| _ = contender.accepts(&sample.text)) as f64 / sample.text.len() as f64
        };
        Score {
            name: contender.name,
            speeds: vec![0.0; self.samples.len()],
            peaks: self.samples.iter().map(peak).collect(),
        }
    }
}

/// A function that looks at every token of a text, or gives `None` if some of it is no token.
pub type Lexer = fn(&str) -> Option<peers::Tally>;

/// Lexers as contenders, once it is clear that they find the same tokens.
pub fn lexers<'a>(lexers: &[(&'static str, Lexer)], samples: &[Sample]) -> Result<Vec<Contender<'a>>> {
    for sample in samples {
        let seen = |(_, lexer): &(&str, Lexer)| lexer(&sample.text).map(|tally| (tally.tokens, tally.bytes));
        let seen: Vec<_> = lexers.iter().map(seen).collect();
        ensure!(seen.windows(2).all(|pair| pair[0] == pair[1]), "the lexers disagree on {}: {seen:?}", sample.name);
    }
    Ok(lexers.iter().map(|&(name, lexer)| Contender::new(name, lexer)).collect())
}
