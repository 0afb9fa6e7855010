//! Runs other programs and measures them.

use crate::ours::repository;
use anyhow::{Context, Result, ensure};
use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// A folder for files that a suite makes.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = repository("bench/target/scratch").join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Cargo, working in `folder` and building into its `target`.
pub fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).env("CARGO_TARGET_DIR", folder.join("target"));
    command
}

/// Builds taulc as `cargo install` would, and gives its path.
pub fn taulc() -> Result<PathBuf> {
    seconds(cargo(&repository("")).args(["build", "--release", "--package", "taulc"]))?;
    Ok(repository("target/release/taulc"))
}

/// How long a command takes. It must succeed.
pub fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(start.elapsed().as_secs_f64())
}

/// The least of so many measurements.
pub fn best_of(count: u32, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..count).try_fold(f64::INFINITY, |best, _| Ok(best.min(measure()?)))
}
