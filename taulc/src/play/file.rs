//! A file that the playground was started with.

use super::MAX_BYTES;
use crate::encoding::Encoding;
use crate::text::{encode_like, line_ending};
use crate::{files, input};
use anyhow::{Result, ensure};
use std::fs;
use std::io::{self, Read};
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
        input::read(path, |file| {
            let mut bytes = Vec::new();
            if file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_BYTES {
                return Err(io::Error::other("it is too large for the playground"));
            }
            let text = decode(&bytes).map_err(io::Error::other)?;
            Ok(File { path: path.to_owned(), text: as_in_a_field(&text), bytes, line_ending: line_ending(&text) })
        })
    }

    pub fn name(&self) -> String {
        input::name(&self.path).file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Whether the text can be written back in the form that it came in.
    pub fn is_plain_text(&self) -> bool {
        !input::is_dash(&self.path) && taul_rt::decode(&self.bytes).is_ok_and(|own| as_in_a_field(&own) == self.text)
    }

    pub fn save(&mut self, text: &str) -> Result<()> {
        if text != self.text {
            let is_unchanged = fs::read(&self.path).is_ok_and(|bytes| bytes == self.bytes);
            ensure!(is_unchanged, "`{}` has changed on disk, and was not overwritten", self.path.display());
            let bytes = encode_like(&self.bytes, &text.replace('\n', self.line_ending));
            files::replace(&self.path, &bytes)?;
            (self.text, self.bytes) = (text.to_owned(), bytes);
        }
        Ok(())
    }
}

fn as_in_a_field(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub fn decode(bytes: &[u8], stated: Option<Encoding>) -> Result<String> {
    match Encoding::of(stated, bytes) {
        Encoding::Legacy(code_page) => Ok(code_page.decode_without_bom_handling(bytes).0.into()),
        Encoding::Unicode(_) => Ok(taul_rt::decode(bytes)?.into()),
    }
}
