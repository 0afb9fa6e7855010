//! `--watch`: runs a command again whenever one of its files changes.

use crate::console::{Console, is_screen};
use crate::files::{self, Stamp};
use anyhow::Result;
use std::io::{self, Write};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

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
        run(console)?;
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

fn stamps(paths: &[PathBuf]) -> Vec<Option<Stamp>> {
    paths.iter().map(|path| files::stamp(path)).collect()
}
