//! Checks the grammars that the open files are parts of, and keeps the editor's diagnostics current.

use super::document::Document;
use super::workspace::Workspace;
use crate::files::identity;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use taul_spec::{Checked, Diagnostic, Span};

#[derive(Default)]
pub struct Checks {
    /// By the grammar's own file.
    grammars: BTreeMap<PathBuf, Check>,
    /// The URIs that were last given diagnostics.
    published: Vec<String>,
}

struct Check {
    files: Vec<Rc<Document>>,
    checked: Checked,
    /// The last outcome without a syntax error, for a hover to fall back on while a rule is half written.
    last_readable: Option<Checked>,
}

impl Checks {
    /// Checks what has changed, and gives the parameters of each `publishDiagnostics` that is due.
    pub fn refresh(&mut self, workspace: &Workspace) -> Vec<Value> {
        let mut old = std::mem::take(&mut self.grammars);
        for files in workspace.open.keys().flat_map(|path| workspace.grammars(path)) {
            let root = files[0].path().to_owned();
            let check = match old.remove(&root) {
                _ if self.grammars.contains_key(&root) => continue,
                Some(same) if same.files.iter().map(Rc::as_ptr).eq(files.iter().map(Rc::as_ptr)) => same,
                earlier => {
                    let checked = workspace.check(&files[0]);
                    let readable = checked.spec().map(|_| checked.clone());
                    Check { files, checked, last_readable: readable.or(earlier.and_then(|check| check.last_readable)) }
                }
            };
            self.grammars.insert(root, check);
        }

        let mut current: BTreeMap<_, Vec<Value>> =
            workspace.open.values().map(|file| (file.uri.clone(), Vec::new())).collect();
        for check in self.grammars.values() {
            for (uri, diagnostic) in check.checked.diagnostics().iter().map(|each| check.translate(each)) {
                let known = current.entry(uri).or_default();
                // Two grammars that import one file find its faults twice.
                known.extend((!known.contains(&diagnostic)).then_some(diagnostic));
            }
        }
        let gone = self.published.iter().filter(|uri| !current.contains_key(*uri)).map(|uri| (uri, &[][..]));
        let all = current.iter().map(|(uri, diagnostics)| (uri, &diagnostics[..])).chain(gone);
        let due = all.map(|(uri, diagnostics)| json!({"uri": uri, "diagnostics": diagnostics})).collect();
        self.published = current.into_keys().collect();
        due
    }

    /// The last readable form of a grammar that this file is a part of.
    pub fn readable(&self, path: &Path) -> Option<&Checked> {
        let mut holders = self.grammars.values().filter(|check| check.files.iter().any(|file| file.path() == path));
        holders.find_map(|check| check.last_readable.as_ref())
    }
}

impl Check {
    /// A fault in a file that could not be read is shown at the start of the grammar's own.
    fn locate(&self, span: &Span) -> (&Document, std::ops::Range<usize>) {
        let path = identity(span.source().path());
        let file = self.files.iter().find(|file| file.path() == path);
        file.map_or((&self.files[0], 0..0), |file| (file, span.text_range()))
    }

    fn translate(&self, diagnostic: &Diagnostic) -> (String, Value) {
        let (file, span) = self.locate(diagnostic.span());
        let notes = diagnostic.notes().iter().map(|note| format!("\nnote: {note}"));
        let advice: String = notes.chain(diagnostic.help().iter().map(|help| format!("\nhelp: {help}"))).collect();
        let related = diagnostic.labels().iter().filter(|label| !label.message().is_empty()).map(|label| {
            let (file, span) = self.locate(label.span());
            json!({"location": file.location(&span), "message": label.message()})
        });
        let translated = json!({
            "range": file.range(&span),
            "severity": if diagnostic.is_error() { 1 } else { 2 },
            "code": diagnostic.code(),
            "source": "taul",
            "message": format!("{}{advice}", diagnostic.message()),
            "relatedInformation": related.collect::<Vec<_>>(),
        });
        (file.uri.clone(), translated)
    }
}
