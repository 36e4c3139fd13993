//! Python, in virtual environments of our own.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, cache, command, executable, say};

/// The interpreter of the environment called `name`, in which these packages can be imported.
pub fn with_packages(name: &str, packages: &[&str]) -> Result<PathBuf> {
    let home = cache()?.join(name);
    let python = executable(&home.join(if cfg!(windows) { "Scripts" } else { "bin" }), "python");
    let listed = packages.join(", ");
    if !Command::new(&python).args(["-c", &format!("import {listed}")]).succeeds() {
        say(&format!("Installing {listed} from PyPI into {}", home.display()));
        command("python3 -m venv").arg(&home).read().context("this needs Python 3 with venv")?;
        Command::new(&python).args(["-m", "pip", "install"]).args(packages).read()?;
    }
    Ok(python)
}
