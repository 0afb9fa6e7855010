//! A progress bar for a long input, on standard error.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(100);
const BAR_WIDTH: u64 = 30;
const CLEAR_LINE: &str = "\r\x1b[K";

/// A reader that draws how far it has come, and wipes the bar when it ends or is dropped.
pub struct Progress<R, W: Write> {
    reader: R,
    terminal: W,
    done: u64,
    /// Unknown for a pipe.
    total: Option<u64>,
    drawn_at: Option<Instant>,
}

impl<R, W: Write> Progress<R, W> {
    /// `done` bytes of the `total` have been read before.
    pub fn new(reader: R, done: u64, total: Option<u64>, terminal: W) -> Progress<R, W> {
        Progress { reader, terminal, done, total, drawn_at: None }
    }

    fn draw(&mut self) {
        let mebibytes = self.done >> 20;
        let line = match self.total.filter(|&total| total >= self.done.max(1)) {
            Some(total) => {
                let bar = "=".repeat((self.done * BAR_WIDTH / total) as usize);
                format!("[{bar:0$}] {1:3}% of {2} MiB", BAR_WIDTH as usize, self.done * 100 / total, total >> 20)
            }
            None => format!("{mebibytes} MiB read"),
        };
        _ = self.terminal.write_all(format!("{CLEAR_LINE}{line}").as_bytes());
        self.drawn_at = Some(Instant::now());
    }

    fn wipe(&mut self) {
        if self.drawn_at.take().is_some() {
            _ = self.terminal.write_all(CLEAR_LINE.as_bytes());
        }
    }
}

impl<R: Read, W: Write> Read for Progress<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.done += count as u64;
        if count == 0 {
            self.wipe();
        } else if self.drawn_at.is_none_or(|then| then.elapsed() >= INTERVAL) {
            self.draw();
        }
        Ok(count)
    }
}

impl<R, W: Write> Drop for Progress<R, W> {
    fn drop(&mut self) {
        self.wipe();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_how_far_it_is_and_wipes_the_line() {
        for (total, line) in [(Some(4 << 20), "[===============               ]  50% of 4 MiB"), (None, "2 MiB read")] {
            let mut terminal = Vec::new();
            Progress::new(io::repeat(0), 1 << 20, total, &mut terminal).read_exact(&mut vec![0; 1 << 20]).unwrap();
            assert_eq!(String::from_utf8(terminal).unwrap(), format!("{CLEAR_LINE}{line}{CLEAR_LINE}"));
        }
    }
}
