//! Writes generated files, and removes those whose grammar is gone.

use crate::sources::GrammarFile;
use anyhow::{Context, Result};
use std::collections::HashSet;
use std::path::Path;
use std::{env, fs, io};

/// Lists each module in `OUT_DIR` with its grammar: two paths a line, with a tab between.
const LEDGER: &str = ".taul-modules";

/// Writes a file, and the folders above it, unless it holds `contents` already. Its time stamp then stays.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> io::Result<()> {
    let has_same_size = fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() == contents.len() as u64);
    if has_same_size && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, contents)
}

pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<()> {
    write_if_changed(path, contents).with_context(|| format!("cannot write `{}`", path.display()))
}

/// Removes the outputs of grammars that no longer exist, and notes that `files` are about to be compiled.
///
/// Cargo never empties `OUT_DIR`, so a crate that still includes such a module would build here and nowhere else.
pub(crate) fn sweep(out_dir: &Path, files: &[GrammarFile]) -> Result<()> {
    let ledger = out_dir.join(LEDGER);
    let known = fs::read_to_string(&ledger).unwrap_or_default();
    let package = env::current_dir().unwrap_or_default();
    let plain = |path: &Path| path.to_str().filter(|text| !text.contains(char::is_control)).map(String::from);
    let (mut modules, mut lines) = (HashSet::new(), String::new());
    for GrammarFile { path, relative } in files {
        let grammar = plain(path.strip_prefix(&package).unwrap_or(path));
        if let (Some(module), Some(grammar)) = (plain(&relative.with_extension("rs")), grammar) {
            lines += &format!("{module}\t{grammar}\n");
            modules.insert(module);
        }
    }
    for (module, grammar) in known.lines().filter_map(|line| line.split_once('\t')) {
        if !Path::new(grammar).exists() {
            for extension in ["rs", "taulir"] {
                _ = fs::remove_file(out_dir.join(module).with_extension(extension));
            }
        } else if !modules.contains(module) {
            lines += &format!("{module}\t{grammar}\n");
        }
    }
    write(&ledger, lines.as_bytes())
}
