//! Runs the binary as a user would.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

pub fn command(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foothold"));
    let parts = words.split('"').zip([false, true].into_iter().cycle());
    command.args(parts.flat_map(
        |(part, is_quoted)| if is_quoted { vec![part] } else { part.split_whitespace().collect() },
    ));
    command.current_dir(folder);
    command
}

pub fn run(folder: &Path, words: &str) -> Output {
    command(folder, words).output().unwrap()
}

#[track_caller]
pub fn text(folder: &Path, words: &str) -> String {
    let output = run(folder, words);
    assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn json(folder: &Path, words: &str) -> Value {
    serde_json::from_str(&text(folder, &format!("{words} --json"))).unwrap()
}

/// A folder with `towns.csv` in it.
pub fn workplace() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    text(folder.path(), "generate --seed 7 -o towns.csv");
    folder
}
