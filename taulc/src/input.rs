//! Opens the files that a command is given, and standard input.

use crate::console::is_screen;
use crate::encoding::{Encoding, LegacyReader};
use crate::progress::Progress;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use taul_rt::{Input, IoReader};

/// A file up to this size is parsed in memory, which is faster. A larger one is streamed, so that it may have any size.
const READ_AHEAD: u64 = 16 << 20;

pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a file.
pub fn name(path: &Path) -> &Path {
    if is_dash(path) { Path::new("<stdin>") } else { path }
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_dash(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// A second `-` would be read as empty.
pub fn refuse_second_stdin<'p>(paths: impl IntoIterator<Item = &'p PathBuf>) -> Result<()> {
    ensure!(paths.into_iter().filter(|path| is_dash(path)).count() < 2, "standard input (`-`) can be read only once");
    Ok(())
}

/// A file to lex or parse.
pub struct InputFile {
    start: Vec<u8>,
    /// What follows `start`, unless the file has ended.
    rest: Option<Box<dyn Read>>,
    encoding: Encoding,
}

impl InputFile {
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<InputFile> {
        let read = || {
            let (mut file, mut start) = (open(path)?, Vec::new());
            let has_ended = (file.by_ref().take(READ_AHEAD).read_to_end(&mut start)? as u64) < READ_AHEAD;
            if !has_ended && is_screen(io::stderr()) {
                let size = path.metadata().ok().filter(|metadata| metadata.is_file() && !is_dash(path));
                file = Box::new(Progress::new(file, READ_AHEAD, size.map(|metadata| metadata.len()), io::stderr()));
            }
            io::Result::Ok(InputFile {
                encoding: Encoding::of(encoding, &start),
                start,
                rest: (!has_ended).then_some(file),
            })
        };
        read().with_context(|| format!("cannot read `{}`", name(path).display()))
    }

    /// Reads all that is left, so that [`InputFile::input`] can be called more than once.
    pub fn hold(&mut self) -> io::Result<()> {
        self.rest.take().map_or(Ok(()), |mut rest| rest.read_to_end(&mut self.start).map(drop))
    }

    /// The contents, unless the file is so large that it would be streamed.
    pub fn into_bytes(self) -> Option<Vec<u8>> {
        self.rest.is_none().then_some(self.start)
    }

    pub fn input(&mut self) -> Input<'_, '_> {
        let start = self.start.as_slice();
        match (self.encoding, &mut self.rest) {
            (Encoding::Unicode(encoding), None) => Input::bytes_as(start, encoding),
            (Encoding::Unicode(encoding), Some(rest)) => {
                Input::glyphs(IoReader::with_encoding(start.chain(rest), encoding))
            }
            (Encoding::Legacy(code_page), None) => Input::glyphs(LegacyReader::new(start, code_page)),
            (Encoding::Legacy(code_page), Some(rest)) => Input::glyphs(LegacyReader::new(start.chain(rest), code_page)),
        }
    }
}
