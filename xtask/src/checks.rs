//! Every check, the quickest first.

use anyhow::{Result, ensure};

use crate::shell::{Run, command, executable, root, say, target};
use crate::site;
use crate::tools::{Browser, TARGET, Wasm, ensure_components};

pub fn run() -> Result<()> {
    ensure_components()?;
    let (wasm, browser) = (Wasm::ensure()?, Browser::ensure()?);

    say("Format, lints and types");
    command("cargo fmt --all --check").run()?;
    command("npx biome ci --error-on-warnings").run()?;
    command("npx tsc").run()?;
    command("npx tsc --project static").run()?;
    command("cargo clippy --locked --workspace --all-targets -- --deny warnings").run()?;
    wasm.command(
        "cargo",
        &format!("clippy --locked --package foothold-web --all-targets --target {TARGET} -- --deny warnings"),
    )?
    .run()?;

    say("Rust tests");
    let has_reference = std::env::var_os("FOOTHOLD_REFERENCE_DATA").is_some();
    command("cargo test --locked --workspace --").args(has_reference.then_some("--include-ignored")).run()?;

    say("Browser tests");
    site::build(&wasm)?;
    browser.playwright("--project tests", &executable(&target().join("debug"), "foothold")).run()?;

    say("Packaging");
    check_packages()
}

/// The packages must hold all that they need: installs the binary from them, and solves a file elsewhere.
fn check_packages() -> Result<()> {
    let folder = std::env::temp_dir().join(format!("foothold-package-{}", std::process::id()));
    std::fs::create_dir_all(&folder)?;
    command(
        "cargo package --locked --workspace --exclude xtask --exclude foothold-web --allow-dirty --no-verify",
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
