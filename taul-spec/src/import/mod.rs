//! Grammars in other notations, translated to TAUL.
//!
//! A [`Compiler`] takes a file for one of these notations by its extension, and its diagnostics point into that file.
//!
//! ```
//! use taul_spec::import::Notation;
//!
//! let taul = Notation::Tecta.translate("list = [@name ',' *~];")?;
//! assert!(taul.contains("list : '[' ( NAME %% ',' )? ']' ;"));
//! # Ok::<(), taul_spec::Error>(())
//! ```

// Each notation has a folder: a TAUL grammar of its syntax, and a translation of that tree to a `Draft`. All that
// notations have in common, such as finding out where backtracking matters, is done once, in `draft`.
mod defprod;
mod draft;
mod parc;
mod syntax;
mod tecta;

use crate::lower::Lowered;
use crate::{Compiler, Diagnostic, Error, Level, Limits, Source};
use draft::Draft;
use std::path::Path;
use syntax::Syntax;
use taul_rt::Node;

/// A grammar notation that can be translated to TAUL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// TECTA PEG, in `.tpeg` files.
    Tecta,
    /// parc, in `.parc` files.
    Parc,
    /// Peter Seibel's `defprod` forms, in `.lisp` files.
    Defprod,
}

/// All that is particular to one notation.
struct Importer {
    extension: &'static str,
    syntax: Syntax,
    /// Adds the rules of a file, whose tree has no errors and is within the limit on nesting.
    translate: fn(Node<'_>, &mut Draft<'_>),
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Notation] = &[Notation::Tecta, Notation::Parc, Notation::Defprod];

    fn importer(self) -> &'static Importer {
        match self {
            Notation::Tecta => &tecta::IMPORTER,
            Notation::Parc => &parc::IMPORTER,
            Notation::Defprod => &defprod::IMPORTER,
        }
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.importer().extension
    }

    /// The notation that a file's extension stands for, in any letter case.
    ///
    /// ```
    /// use taul_spec::import::Notation;
    ///
    /// assert_eq!([Notation::of("list.parc"), Notation::of("list.taul")], [Some(Notation::Parc), None]);
    /// ```
    pub fn of(path: impl AsRef<Path>) -> Option<Notation> {
        let extension = path.as_ref().extension()?;
        Notation::ALL.iter().copied().find(|notation| extension.eq_ignore_ascii_case(notation.extension()))
    }

    /// A grammar in this notation as TAUL text that has no errors. Any text is safe to give it.
    ///
    /// For warnings, other limits or a file's name, use [`Checked::translation`](crate::Checked::translation).
    pub fn translate(self, text: &str) -> Result<String, Error> {
        let source = Source::new(format!("<grammar>.{}", self.extension()), text);
        let checked = Compiler::new().warnings(Level::Allow).check(&source);
        checked.translation().map(str::to_owned).ok_or(Error { diagnostics: checked.diagnostics })
    }
}

/// The IR of a source that is in another notation. It has no rules if there are errors.
pub(crate) fn lower(source: &Source, limits: &Limits) -> Option<Lowered> {
    let importer = Notation::of(source.path())?.importer();
    let mut lowered = Lowered::new(source);
    match importer.syntax.parse(source, limits) {
        Ok((tree, comments)) => {
            let mut draft = Draft::new(source, limits, comments);
            tree.root().into_iter().for_each(|root| (importer.translate)(root, &mut draft));
            draft.finish(&mut lowered);
        }
        Err(errors) => lowered.diagnostics = errors,
    }
    lowered.origins.sources = vec![source.clone()];
    Some(lowered)
}

/// Keeps of what the checks found in a translation only what its original's author can act on.
pub(crate) fn adapt(diagnostics: &mut Vec<Diagnostic>) {
    const WARNINGS: [&str; 4] = ["unused_rule", "unreachable_alternative", "matches_nothing", "shadowed_rule"];
    let is_translated = |diagnostic: &Diagnostic| Notation::of(diagnostic.file()).is_some();
    diagnostics.retain(|diagnostic| {
        let is_written = !diagnostic.span().text().is_empty();
        diagnostic.is_error() || !is_translated(diagnostic) || is_written && WARNINGS.contains(&diagnostic.code())
    });
    for diagnostic in diagnostics.iter_mut().filter(|found| is_translated(found) && found.code() != "limit_exceeded") {
        diagnostic.forget_help();
    }
}
