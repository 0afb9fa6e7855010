//! `--watch`: runs a command again whenever one of its files changes.

use crate::console::{Console, Status, is_screen};
use anyhow::Result;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};
use std::{fs, thread};

/// Looking at a few files this often costs nothing, and works with every editor's way of saving and on every disk.
const INTERVAL: Duration = Duration::from_millis(100);

/// `files` is asked again for each run, since a grammar's imports may change. It returns only if the output is closed.
pub fn watch(
    files: impl Fn() -> Vec<PathBuf>,
    run: impl Fn(&mut Console) -> Result<()>,
    console: &mut Console,
) -> Result<()> {
    loop {
        let files = files();
        let before = stamps(&files);
        if is_screen(io::stdout()) {
            console.write_all(b"\x1b[H\x1b[2J")?;
        }
        match run(console) {
            Err(error) if error.is::<io::Error>() => return Err(error),
            // The next edit may put it right, as when the start rule is being renamed.
            Err(error) => console.fail(Status::Usage, format_args!("{error:#}")),
            Ok(()) => {}
        }
        console.flush()?;
        console.message("Watching for changes. Ctrl-C ends it.");
        let mut seen = before.clone();
        // An editor may save in several steps, so the files must have come to rest.
        loop {
            thread::sleep(INTERVAL);
            let earlier = std::mem::replace(&mut seen, stamps(&files));
            if seen == earlier && seen != before {
                break;
            }
        }
    }
}

fn stamps(files: &[PathBuf]) -> Vec<Option<(SystemTime, u64)>> {
    let stamp = |path| fs::metadata(path).and_then(|metadata| Ok((metadata.modified()?, metadata.len()))).ok();
    files.iter().map(stamp).collect()
}
