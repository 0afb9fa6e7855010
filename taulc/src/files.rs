//! Finds and rewrites the user's files.

use anyhow::{Context, Result};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// Gives a file new contents all at once, so that it is never half written. It keeps its permissions, and a link
/// stays a link.
pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        let target = path.canonicalize()?;
        let metadata = fs::metadata(&target)?;
        if metadata.permissions().readonly() || !metadata.is_file() {
            return Err(io::Error::other("it is read-only, or no plain file"));
        }
        let mut draft = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
        draft.write_all(contents)?;
        draft.as_file().set_permissions(metadata.permissions())?;
        draft.as_file().sync_all()?;
        draft.persist(&target)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write `{}`", path.display()))
}

/// All that is under a folder, in order, but for hidden folders and those of build tools.
pub fn walk(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "target" || name == "node_modules")
    };
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted)
}

/// The files with this extension under a folder. Any other path stands for itself.
pub fn find(path: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut found = Vec::new();
    for entry in walk(path) {
        let file = entry.with_context(|| format!("cannot read `{}`", path.display()))?.into_path();
        if file.extension().is_some_and(|own| own == extension) && file.is_file() {
            found.push(file.strip_prefix(".").unwrap_or(&file).to_owned());
        }
    }
    Ok(found)
}

/// The line ending that a text's first line has.
pub fn line_ending(text: &str) -> &'static str {
    if text.split_once('\n').is_some_and(|(line, _)| line.ends_with('\r')) { "\r\n" } else { "\n" }
}

/// Text in the Unicode encoding of `original`, with a byte order mark if that has one.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    use taul_rt::Encoding::{Utf16Be, Utf16Le, Utf32Be, Utf32Le};
    let encode = |text: &str| -> Vec<u8> {
        match taul_rt::Encoding::detect(original) {
            Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Utf32Le => text.chars().flat_map(|glyph| u32::from(glyph).to_le_bytes()).collect(),
            Utf32Be => text.chars().flat_map(|glyph| u32::from(glyph).to_be_bytes()).collect(),
            _ => text.into(),
        }
    };
    let mark = Some(encode("\u{feff}")).filter(|mark| original.starts_with(mark));
    [mark.unwrap_or_default(), encode(text)].concat()
}

/// The lines that differ, with three lines around them.
pub fn diff(old: &str, new: &str, has_color: bool) -> String {
    let diff = similar::TextDiff::configure().timeout(std::time::Duration::from_secs(2)).diff_lines(old, new);
    let paint = |line: &str| match line.chars().next().filter(|_| has_color) {
        Some('-') => format!("\x1b[31m{line}\x1b[0m\n"),
        Some('+') => format!("\x1b[32m{line}\x1b[0m\n"),
        Some('@') => format!("\x1b[36m{line}\x1b[0m\n"),
        _ => format!("{line}\n"),
    };
    diff.unified_diff().to_string().lines().map(paint).collect()
}
