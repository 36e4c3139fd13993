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

/// What builds and checks the Python package, and what its tests compare it with.
const PACKAGE_TOOLS: [&str; 10] =
    ["maturin", "ruff", "mypy", "pytest", "numpy", "pandas", "pandas-stubs", "geopandas", "spopt", "highspy"];

fn module(python: &Path, arguments: &str) -> Command {
    let mut command = Command::new(python);
    command.arg("-m").args(arguments.split(' '));
    command
}

/// Builds the package's wheel with one of Cargo's profiles. Returns an interpreter in which it is installed.
pub fn with_our_package(profile: &str) -> Result<PathBuf> {
    let python = with_packages("package", &PACKAGE_TOOLS)?;
    let wheels = target().join("python-wheel");
    if wheels.exists() {
        std::fs::remove_dir_all(&wheels)?;
    }
    module(&python, &format!("maturin build --locked --profile {profile} --out")).arg(&wheels).run()?;
    module(&python, "pip install --quiet --force-reinstall --no-deps --no-index foothold --find-links")
        .arg(&wheels)
        .run()?;
    Ok(python)
}

/// Lints and types the Python package, and tests its wheel against the command line at `binary`.
pub fn check_package(binary: &Path) -> Result<()> {
    let python = with_our_package("dev")?;
    for check in ["ruff format --check", "ruff check", "mypy"] {
        module(&python, check).run()?;
    }
    module(&python, "pytest --quiet").env("FOOTHOLD_BINARY", binary).run()
}
