//! Python, in virtual environments of our own.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, cache, command, executable, say, target};

/// The interpreter of the environment called `name`, in which these packages are installed.
pub fn with_packages(name: &str, packages: &[&str]) -> Result<PathBuf> {
    let home = cache()?.join(name);
    let python = executable(&home.join(if cfg!(windows) { "Scripts" } else { "bin" }), "python");
    let listed = packages.join(", ");
    let are_installed = "import importlib.metadata, sys; list(map(importlib.metadata.version, sys.argv[1:]))";
    if !Command::new(&python).args(["-c", are_installed]).args(packages).succeeds() {
        say(&format!("Installing {listed} from PyPI into {}", home.display()));
        command("python3 -m venv").arg(&home).read().context("this needs Python 3 with venv")?;
        Command::new(&python).args(["-m", "pip", "install"]).args(packages).read()?;
    }
    Ok(python)
}

/// Lints and types the Python package, builds its wheel, and tests that against the command line at `binary`.
pub fn check_package(binary: &Path) -> Result<()> {
    let tools = [
        "maturin",
        "ruff",
        "mypy",
        "pytest",
        "numpy",
        "pandas",
        "pandas-stubs",
        "geopandas",
        "spopt",
        "highspy",
    ];
    let python = with_packages("package", &tools)?;
    let module = |arguments: &str| {
        let mut command = Command::new(&python);
        command.arg("-m").args(arguments.split(' '));
        command
    };
    module("ruff format --check").run()?;
    module("ruff check").run()?;
    module("mypy").run()?;
    let wheels = target().join("python-wheel");
    if wheels.exists() {
        std::fs::remove_dir_all(&wheels)?;
    }
    module("maturin build --locked --out").arg(&wheels).run()?;
    module("pip install --quiet --force-reinstall --no-deps --no-index foothold --find-links")
        .arg(&wheels)
        .run()?;
    module("pytest --quiet").env("FOOTHOLD_BINARY", binary).run()
}
