//! Running other programs, and the folders that they work in.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub const TARGET: &str = "wasm32-unknown-unknown";

pub fn root() -> PathBuf {
    let manifest =
        std::env::var_os("CARGO_MANIFEST_DIR").map_or(env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
    manifest.parent().expect("xtask is in the workspace").to_owned()
}

pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Tools live in the user's cache, so that a fresh clone reuses them.
pub fn cache() -> Result<PathBuf> {
    let given = ["XDG_CACHE_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(std::env::var_os)
        .find(|path| !path.is_empty());
    let folder = given.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cache")));
    Ok(folder.context("there is no home folder for the tools: set XDG_CACHE_HOME")?.join("foothold"))
}

pub fn say(text: &str) {
    eprintln!("==> {text}");
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    let names = if cfg!(windows) {
        vec![format!("{program}.exe"), format!("{program}.cmd")]
    } else {
        vec![program.to_owned()]
    };
    let folders = std::env::split_paths(&std::env::var_os("PATH")?).collect::<Vec<_>>();
    folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name))).find(|path| path.is_file())
}

/// A command from words without spaces; add paths with `arg`.
pub fn command(words: &str) -> Command {
    let mut words = words.split_whitespace();
    let program = words.next().unwrap_or_default();
    let mut command = Command::new(on_path(program).unwrap_or(program.into()));
    command.args(words);
    // `cargo run` describes xtask in these, and build scripts that watch them would rebuild.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command
}

pub fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX))
}

pub trait Run {
    /// Shows the program's output, and fails if it does.
    fn run(&mut self) -> Result<()>;
    /// Returns the program's standard output.
    fn read(&mut self) -> Result<String>;
    fn succeeds(&mut self) -> bool;
}

fn describe(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args()).map(OsStr::to_string_lossy);
    words.collect::<Vec<_>>().join(" ")
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| format!("can't start `{}`", describe(self)))?;
        ensure!(status.success(), "`{}` failed", describe(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self
            .stdin(Stdio::null())
            .output()
            .with_context(|| format!("can't start `{}`", describe(self)))?;
        ensure!(
            output.status.success(),
            "`{}` failed: {}",
            describe(self),
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(String::from_utf8(output.stdout)?.trim().to_owned())
    }

    fn succeeds(&mut self) -> bool {
        self.read().is_ok()
    }
}
