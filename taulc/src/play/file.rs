//! A file that the playground was started with.

use crate::encoding::Encoding;
use crate::files;
use crate::input::{self, InputFile};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

pub struct File {
    pub path: PathBuf,
    /// With `\n` for each line break, as a browser's text field has it.
    pub text: String,
    /// What the file held when it was last read or written.
    bytes: Vec<u8>,
    line_ending: &'static str,
}

impl File {
    /// `decode` gives the text of the file's bytes.
    pub fn read(path: &Path, decode: impl FnOnce(&[u8]) -> Result<String>) -> Result<File> {
        let unreadable = || format!("cannot read `{}`", input::name(path).display());
        let bytes = InputFile::open(path, None)?.into_bytes().context("it is too large for the playground");
        let bytes = bytes.with_context(unreadable)?;
        let text = decode(&bytes).with_context(unreadable)?;
        let line_ending = files::line_ending(&text);
        Ok(File { path: path.to_owned(), text: text.replace("\r\n", "\n"), bytes, line_ending })
    }

    pub fn name(&self) -> String {
        input::name(&self.path).file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Whether the text can be written back in the form that it came in.
    pub fn is_plain_text(&self) -> bool {
        !input::is_dash(&self.path)
            && taul_rt::decode(&self.bytes).is_ok_and(|own| own.replace("\r\n", "\n") == self.text)
    }

    pub fn save(&mut self, text: &str) -> Result<()> {
        if text != self.text {
            let is_unchanged = fs::read(&self.path).is_ok_and(|bytes| bytes == self.bytes);
            ensure!(is_unchanged, "`{}` has changed on disk, and was not overwritten", self.path.display());
            let bytes = files::encode_like(&self.bytes, &text.replace('\n', self.line_ending));
            files::replace(&self.path, &bytes)?;
            (self.text, self.bytes) = (text.to_owned(), bytes);
        }
        Ok(())
    }
}

pub fn decode(bytes: &[u8], stated: Option<Encoding>) -> Result<String> {
    match Encoding::of(stated, bytes) {
        Encoding::Legacy(code_page) => Ok(code_page.decode_without_bom_handling(bytes).0.into()),
        Encoding::Unicode(_) => Ok(taul_rt::decode(bytes)?.into()),
    }
}
