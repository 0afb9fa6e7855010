//! Runs every stage on a grammar, and gathers all that they find.

use crate::analysis::Analysis;
use crate::check::Checker;
use crate::collections::sorted;
use crate::ir::file;
use crate::lower::{self, ReadFile};
use crate::{Checked, Limits, Severity, Source, Spec, limits};
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};
use taul_rt::Grammar;

/// What becomes of a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// It is not reported.
    Allow,
    /// It is reported as a warning.
    #[default]
    Warn,
    /// It is reported as an error.
    Deny,
}

/// Checks grammars and reports every error and warning in one run.
///
/// ```
/// use taul_spec::{Compiler, Level, Source};
///
/// let compiler = Compiler::new().warnings(Level::Deny).warning("unused_rule", Level::Allow);
/// let checked = compiler.check(&Source::new("list.taul", "parser section:\nList : Itme* ;\nItem : 'x' ;"));
/// let [error] = checked.diagnostics() else { panic!() };
/// assert_eq!((error.code(), error.line(), error.column()), ("rule_not_found", 2, 8));
/// assert_eq!(error.help(), ["did you mean `Item`?"]);
/// ```
#[derive(Clone, Default)]
pub struct Compiler {
    limits: Limits,
    level: Level,
    /// Of two for one code, the later counts.
    levels: Vec<(String, Level)>,
    read: Option<Arc<ReadFile>>,
}

impl Compiler {
    /// A compiler with the default limits, which reports every warning and reads imports from disk.
    pub fn new() -> Compiler {
        Compiler::default()
    }

    /// Sets the bounds on a grammar.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Compiler {
        self.limits = limits;
        self
    }

    /// Sets the level of every warning that has none of its own.
    #[must_use]
    pub fn warnings(mut self, level: Level) -> Compiler {
        self.level = level;
        self
    }

    /// Sets the level of one warning. A code that [`codes`](crate::codes) does not list as a warning has no effect.
    #[must_use]
    pub fn warning(mut self, code: &str, level: Level) -> Compiler {
        self.levels.push((code.to_owned(), level));
        self
    }

    /// Reads imports with `read` instead of from disk: to see an editor's unsaved text, or to confine a grammar that
    /// is not trusted. It is given the importing file's folder joined with the path that was written.
    #[must_use]
    pub fn read_imports(mut self, read: impl Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + 'static) -> Compiler {
        self.read = Some(Arc::new(read));
        self
    }

    /// Checks a file that holds a grammar's text or its IR. It fails only if that file cannot be read.
    pub fn check_file(&self, path: impl AsRef<Path>) -> io::Result<Checked> {
        Ok(self.check_bytes(&path, &lower::read_file(path.as_ref(), self.limits.source_bytes)?))
    }

    /// Checks the contents of a file: text in any Unicode encoding, or an IR.
    pub fn check_bytes(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Checked {
        let path = path.as_ref();
        let checked = match () {
            _ if bytes.len() > self.limits.source_bytes => Err(self.limits.too_many_bytes(path)),
            _ if file::is_ir(bytes) || path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("taulir")) => {
                Spec::decode(bytes, path, &self.limits).map(|spec| self.check_spec(&spec))
            }
            _ => Source::decode(path, bytes).map(|source| self.check(&source)),
        };
        let mut checked = checked.unwrap_or_else(|error| Checked { diagnostics: vec![error], ..Checked::default() });
        if checked.files.is_empty() {
            checked.files.push(path.to_owned());
        }
        checked
    }

    /// Checks a grammar's text.
    pub fn check(&self, source: &Source) -> Checked {
        let mut checked = self.compile(source, true);
        if let Some(spec) = checked.spec.clone() {
            self.load(&spec, &mut checked);
        }
        checked
    }

    /// Checks a grammar that is already compiled. If it came from bytes, excerpts are taken from its printed text.
    pub fn check_spec(&self, spec: &Spec) -> Checked {
        let mut checked = Checked { spec: Some(spec.clone()), ..Checked::default() };
        self.load(spec, &mut checked);
        if spec.origins().sources.is_empty() && !checked.diagnostics.is_empty() {
            let path = format!("{} (as text)", spec.origins().whole_file().source().path().display());
            let printed = self.compile(&Source::new(path, &spec.to_string()), false).spec;
            if let Some(printed) = printed.filter(|printed| printed == spec) {
                checked.diagnostics.clear();
                self.load(&printed, &mut checked);
            }
        }
        checked
    }

    /// The first stage. If it fails, it adds what the second can find in the rules that were readable.
    pub(crate) fn compile(&self, source: &Source, has_folder: bool) -> Checked {
        let limit = self.limits.source_bytes;
        let from_disk = move |path: &Path| lower::read_file(path, limit);
        let read = self.read.as_deref().unwrap_or(&from_disk);
        let lowered = lower::lower(source, &self.limits, has_folder.then_some(read));
        let files = std::iter::once(source.path().to_owned()).chain(lowered.imports).collect();
        let (diagnostics, translation) = (lowered.diagnostics, lowered.translation);
        let mut checked = Checked { diagnostics, files, translation, ..Checked::default() };
        let spec = Spec::new(lowered.ir, lowered.origins, self.limits.clone());
        if let Err(error) = self.limits.admit(spec.ir(), spec.origins()) {
            checked.diagnostics.push(error);
        } else if checked.has_errors() {
            let analysis = Analysis::new(spec.ir(), &self.limits);
            let mut checker = Checker::new(&analysis, spec.origins(), &self.limits);
            checker.find_errors();
            checker.diagnostics.retain(|error| !lowered.doubts.may_be_echo(error));
            checked.diagnostics.append(&mut checker.diagnostics);
        } else {
            checked.spec = Some(spec.clone());
        }
        self.finish(&spec, &mut checked);
        checked
    }

    /// The second stage.
    fn load(&self, spec: &Spec, checked: &mut Checked) {
        if let Err(error) = self.limits.admit(spec.ir(), spec.origins()) {
            return checked.diagnostics.push(error);
        }
        let analysis = Analysis::new(spec.ir(), &self.limits);
        let mut checker = Checker::new(&analysis, spec.origins(), &self.limits);
        checker.find_errors();
        if checker.diagnostics.is_empty() {
            match crate::tables::build(&analysis, &self.limits) {
                Ok(tables) => {
                    if self.level != Level::Allow || !self.levels.is_empty() {
                        checker.find_warnings(&tables);
                    }
                    checked.grammar = Some(Grammar::from_tables(tables));
                }
                Err(faults) => checker.faults(&faults),
            }
        }
        #[cfg(feature = "import")]
        crate::import::adapt(&mut checker.diagnostics);
        checked.diagnostics.append(&mut checker.diagnostics);
        self.finish(spec, checked);
    }

    /// Applies the levels, and puts the diagnostics in the order of the source.
    fn finish(&self, spec: &Spec, checked: &mut Checked) {
        // Errors are the last to be left out.
        let (mut diagnostics, mut warnings) = (Vec::new(), Vec::new());
        for diagnostic in std::mem::take(&mut checked.diagnostics) {
            match self.levels.iter().rfind(|own| own.0 == diagnostic.code()).map_or(self.level, |own| own.1) {
                _ if diagnostic.is_error() => diagnostics.push(diagnostic),
                Level::Deny => diagnostics.push(diagnostic.with_severity(Severity::Error)),
                Level::Warn => warnings.push(diagnostic),
                Level::Allow => {}
            }
        }
        let is_cut_short = diagnostics.len() > self.limits.diagnostics.max(1);
        diagnostics.append(&mut warnings);
        diagnostics.truncate(self.limits.diagnostics.max(1));
        let mut diagnostics = sorted(&diagnostics, |diagnostic| spec.origins().order(diagnostic.span()));
        if is_cut_short {
            let whole_file = spec.origins().whole_file();
            diagnostics.push(limits::exceeded("errors", diagnostics.len(), Some("diagnostics"), whole_file));
        }
        checked.diagnostics = diagnostics;
        if checked.has_errors() {
            checked.grammar = None;
        }
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler").field("limits", &self.limits).field("warnings", &self.level).finish_non_exhaustive()
    }
}
