//! Runs a grammar on one input after another, for `tokens` and `parse`.

use crate::console::{Console, Status};
use crate::grammar::GrammarOptions;
use crate::input::{self, InputFile};
use crate::{encoding, json};
use anyhow::{Result, ensure};
use std::error::Error;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use taul_rt::{ErrorKind, Grammar, Input, Parser, Report, SyntaxError};
use taul_spec::Spec;

/// A grammar and its inputs.
#[derive(clap::Args)]
pub struct Batch {
    /// TAUL source or a .taulir file
    grammar: PathBuf,

    /// The files to read, or `-` for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    options: GrammarOptions,
}

/// What a command does with each input.
pub trait Job {
    /// It fails if the options do not fit the grammar.
    fn parser<'a>(&self, grammar: &Grammar) -> Result<Parser<'a>>;

    /// Whether each input's result comes as text that does not name its file.
    fn needs_headings(&self) -> bool;

    /// If the output is JSON, the fields of an input that was not looked at, but for `errors`.
    fn empty_fields(&self) -> Option<&'static [(&'static str, &'static str)]>;

    /// Looks at an input before [`Job::run`] does.
    fn preview(&self, _spec: &Spec, _file: &mut InputFile, _console: &mut Console) -> Result<()> {
        Ok(())
    }

    fn run<'a>(&self, parser: Parser<'a>, input: Input<'_, 'a>, path: &Path, console: &mut Console) -> io::Result<()>;
}

impl Batch {
    /// Runs the job again whenever the grammar, one of its imports or an input changes.
    pub fn watch(&self, job: &impl Job, console: &mut Console) -> Result<()> {
        let named = || self.inputs.iter().chain([&self.grammar]);
        ensure!(!named().any(|path| input::is_dash(path)), "standard input (`-`) cannot be watched");
        let files = || {
            let imports = self.options.check(&self.grammar).map(|checked| checked.files().to_vec());
            named().cloned().chain(imports.unwrap_or_default()).collect()
        };
        super::watch::watch(files, |console| self.run(job, console), console)
    }

    pub fn run(&self, job: &impl Job, console: &mut Console) -> Result<()> {
        input::refuse_second_stdin(self.inputs.iter().chain([&self.grammar]))?;
        let Some((spec, grammar)) = self.options.load(&self.grammar, console) else {
            let reason = format!("the grammar `{}` cannot be used", input::name(&self.grammar).display());
            return self.inputs.iter().try_for_each(|path| pass_over(job, path, &reason, console));
        };
        // Wrong options are reported before standard input is waited for.
        drop(job.parser(&grammar)?);
        for path in &self.inputs {
            match InputFile::open(path, self.options.encoding) {
                Ok(mut file) => {
                    if self.inputs.len() > 1 && job.needs_headings() {
                        writeln!(console, "==> {} <==", input::name(path).display())?;
                    }
                    job.preview(&spec, &mut file, console)?;
                    job.run(job.parser(&grammar)?, file.input(), path, console)?;
                }
                Err(error) => {
                    let reason = format!("{error:#}");
                    console.fail(Status::Usage, &reason);
                    pass_over(job, path, &reason, console)?;
                }
            }
        }
        Ok(())
    }
}

fn pass_over(job: &impl Job, path: &Path, reason: &str, console: &mut Console) -> Result<()> {
    let Some(fields) = job.empty_fields() else { return Ok(()) };
    let mut line = json::Line::start(console, path)?;
    for (key, value) in fields {
        line.key(key)?.write_all(value.as_bytes())?;
    }
    line.list("errors", [json::InputFault::on_whole_file(reason)])?;
    Ok(line.end()?)
}

/// The exit status for the errors of an input.
pub fn status(errors: &[SyntaxError]) -> Status {
    let is_unreadable = |error: &SyntaxError| {
        std::iter::successors(error.source(), |&cause| cause.source()).any(|cause| cause.is::<io::Error>())
    };
    let each = errors.iter().map(|error| if is_unreadable(error) { Status::Usage } else { Status::Errors });
    each.max().unwrap_or(Status::Success)
}

/// Prints the errors of an input for people.
pub fn report(errors: &[SyntaxError], path: &Path, console: &mut Console) {
    if !errors.is_empty() {
        let report = Report::new(errors).in_file(input::name(path).display()).color(console.has_color());
        console.message(format_args!("{report}\n"));
    }
    if errors.iter().any(|error| error.kind() == ErrorKind::Read) && status(errors) == Status::Errors {
        console.message(encoding::HINT);
    }
}
