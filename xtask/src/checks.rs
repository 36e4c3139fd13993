//! Every check, the quickest first.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::browsers::Browsers;
use crate::shell::{Run, TARGET, command, executable, root, say, target};
use crate::wasm::Wasm;
use crate::{imports, site};

pub fn run() -> Result<()> {
    ensure_components()?;
    let wasm = Wasm::ensure()?;
    let browsers = Browsers::chromium()?;

    say("Format, lints and types");
    command("cargo fmt --all --check").run()?;
    imports::check(&root().join("crates/foothold/src"))?;
    browsers.node.command("npx biome ci --error-on-warnings")?.run()?;
    browsers.node.command("npx tsc")?.run()?;
    browsers.node.command("npx tsc --project static")?.run()?;
    command("cargo clippy --locked --workspace --all-targets -- --deny warnings").run()?;
    wasm.command(
        "cargo",
        &format!("clippy --locked --package foothold-web --all-targets --target {TARGET} -- --deny warnings"),
    )?
    .run()?;

    check_least_rust()?;
    check_solver_alone()?;

    // Both builds end on one core, so they take less time together.
    say("Building the Rust tests");
    let tests = "cargo test --locked --workspace --exclude locked-wasm-bindgen --exclude foothold-python";
    std::thread::scope(|scope| {
        let page = scope.spawn(|| site::build(&wasm));
        command(&format!("{tests} --no-run")).run()?;
        page.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;

    say("Rust tests");
    let has_reference = std::env::var_os("FOOTHOLD_REFERENCE_DATA").is_some();
    command(&format!("{tests} --"))
        .args(has_reference.then_some("--include-ignored"))
        .env("FOOTHOLD_FULL_SWEEPS", "1")
        .run()?;

    for example in ["best_sites", "fit_visits", "join_files"] {
        std::process::Command::new(executable(&target().join("debug/examples"), example)).read()?;
    }

    say("The Python package");
    crate::python::check_package(&debug_binary())?;

    say("Browser tests");
    browsers.playwright("--project tests", &debug_binary())?.run()?;

    say("Packaging");
    check_packages()
}

/// The short set of browser tests, in WebKit and Firefox.
pub fn in_other_browsers() -> Result<()> {
    let browsers = Browsers::webkit_and_firefox()?;
    command("cargo build --locked --package foothold-cli").run()?;
    site::build(&Wasm::ensure()?)?;
    browsers.playwright("--project engines --workers 1", &debug_binary())?.run()
}

/// Without its features, the library is the solver alone.
fn check_solver_alone() -> Result<()> {
    const MOST_CRATES: usize = 45;
    let bare = "--locked --package foothold --no-default-features";
    command(&format!("cargo clippy {bare} -- --deny warnings")).run()?;
    let tree = command(&format!("cargo tree {bare} --edges normal --prefix none")).read()?;
    let crates: std::collections::BTreeSet<&str> =
        tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    ensure!(crates.len() <= MOST_CRATES, "the solver alone needs {} crates", crates.len());
    Ok(())
}

fn debug_binary() -> PathBuf {
    executable(&target().join("debug"), "foothold")
}

fn ensure_components() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if !command(&format!("cargo {subcommand} --version")).succeeds() {
            say(&format!("Adding {component} with rustup"));
            command(&format!("rustup component add {component}")).run()?;
        }
    }
    Ok(())
}

/// Clippy has checked the standard library's functions against the stated minimum. This checks the dependencies,
/// and where rustup has that very compiler, everything.
fn check_least_rust() -> Result<()> {
    let stated = env!("CARGO_PKG_RUST_VERSION");
    let minor = |version: &str| version.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok());
    let metadata: serde_json::Value =
        serde_json::from_str(&command("cargo metadata --locked --format-version 1").read()?)?;
    for package in metadata["packages"].as_array().into_iter().flatten() {
        let needed = package["rust_version"].as_str().unwrap_or_default();
        ensure!(
            minor(needed) <= minor(stated),
            "{} needs Rust {needed}, and we state {stated}",
            package["name"]
        );
    }
    let toolchains = command("rustup toolchain list").read().unwrap_or_default();
    match toolchains.split_whitespace().find(|name| name.starts_with(stated)) {
        Some(name) => command(&format!("rustup run {name} cargo check --locked --workspace --target-dir"))
            .arg(target().join("least"))
            .run(),
        None => {
            say(&format!("Rust {stated} is not installed, so nothing is built with it"));
            Ok(())
        }
    }
}

/// The packages must hold all that they need: installs the binary from them, and solves a file elsewhere.
fn check_packages() -> Result<()> {
    let folder = std::env::temp_dir().join(format!("foothold-package-{}", std::process::id()));
    std::fs::create_dir_all(&folder)?;
    command(
        "cargo package --locked --workspace --exclude xtask --exclude locked-wasm-bindgen --exclude foothold-web --exclude foothold-python --allow-dirty --no-verify",
    )
    .run()?;
    let [library, binary] =
        ["foothold", "foothold-cli"].map(|name| format!("{name}-{}", env!("CARGO_PKG_VERSION")));
    for package in [&library, &binary] {
        command("tar -xzmf")
            .arg(target().join(format!("package/{package}.crate")))
            .current_dir(&folder)
            .run()?;
    }
    let patch = format!("patch.crates-io.foothold.path={:?}", folder.join(&library));
    let mut install = command(&format!(
        "cargo install --quiet --debug --root . --path {binary} --config profile.dev.debug=\"line-tables-only\" --config"
    ));
    install.arg(patch).arg("--target-dir").arg(target()).current_dir(&folder).run()?;

    std::fs::copy(root().join("crates/foothold/data/village.csv"), folder.join("village.csv"))?;
    let mut solve = std::process::Command::new(executable(&folder.join("bin"), "foothold"));
    let result = solve.args(["solve", "village.csv", "-p", "1", "-r", "1"]).current_dir(&folder).read()?;
    ensure!(result.starts_with("Optimal"), "the installed binary printed: {result}");
    Ok(std::fs::remove_dir_all(folder)?)
}
