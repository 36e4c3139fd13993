//! The fallback for machines that reach package registries but no download sites: Debian's packages.
//!
//! Debian ships a recent Rust with the standard library's source but no wasm32 build of it, so this
//! builds one, once, into the cache. Nothing else in xtask assumes Debian or root.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::shell::{Run, TARGET, cache, command, on_path, say};

const COMPILER: [&str; 5] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];
const PROGRAMS: [&str; 5] = ["rustc", "cargo", "cargo-clippy", "clippy-driver", "rustdoc"];

fn is_installed(package: &str) -> bool {
    command("dpkg-query --show --showformat=${db:Status-Status}")
        .arg(package)
        .read()
        .is_ok_and(|status| status == "installed")
}

/// Installs the missing packages. `otherwise` tells people on other systems what to do.
pub fn install(packages: &[&str], otherwise: &str) -> Result<()> {
    let missing: Vec<&str> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    ensure!(
        on_path("apt-get").is_some(),
        "{otherwise}. (The fallback needs Debian's apt-get, which this machine lacks.)"
    );
    let sudo = if command("id -u").read()? == "0" { "" } else { "sudo" };
    say(&format!("Installing Debian packages, as root: {}. Nothing is removed.", missing.join(" ")));
    let apt =
        |words: &str| command(&format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get --quiet {words}"));
    // rustc-web conflicts with Debian's rustc and rustup: fail, rather than take those away.
    let installed = apt("update")
        .run()
        .and_then(|()| apt("install --yes --no-remove --no-install-recommends").args(missing).run());
    installed.map_err(|error| error.context(otherwise.to_owned()))
}

/// Whether this machine has taken the fallback before.
pub fn was_used() -> bool {
    cache().is_ok_and(|cache| cache.join("debian").exists())
}

/// Debian's compiler with a wasm32 standard library.
pub struct Compiler {
    /// Goes first on the PATH.
    pub programs: PathBuf,
    pub environment: Vec<(&'static str, OsString)>,
}

pub fn compiler() -> Result<Compiler> {
    install(
        &COMPILER,
        &format!(
            "Rust has no {TARGET} target here: install Rust with rustup, then run `rustup target add {TARGET}`"
        ),
    )?;
    let version = command("/usr/bin/rustc --version").read()?;
    let home = cache()?.join("debian").join(version.split_whitespace().take(2).collect::<Vec<_>>().join("-"));
    let programs = home.join("bin");
    let sysroot = home.join("sysroot");
    if !sysroot.exists() {
        say("Building the wasm32 standard library with Debian's compiler (once, about a minute)");
        fs::create_dir_all(&programs)?;
        for program in PROGRAMS {
            command("ln -sf").arg(Path::new("/usr/bin").join(program)).arg(&programs).run()?;
        }
        build_standard_library(&home, &sysroot)?;
    }
    let flags = [OsString::from("--sysroot="), sysroot.into()].into_iter().collect();
    let environment = vec![
        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", flags),
        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22".into()),
    ];
    Ok(Compiler { programs, environment })
}

fn build_standard_library(home: &Path, sysroot: &Path) -> Result<()> {
    let work = home.join("work");
    fs::create_dir_all(work.join("src"))?;
    fs::write(work.join("Cargo.toml"), "[package]\nname = \"empty\"\nedition = \"2021\"\n[workspace]\n")?;
    fs::write(work.join("src/lib.rs"), "")?;
    command(&format!("/usr/bin/cargo build --release --target {TARGET} -Zbuild-std=std,panic_abort"))
        .current_dir(&work)
        .env_remove("RUSTUP_TOOLCHAIN")
        .env("CARGO_TARGET_DIR", work.join("target"))
        .envs([
            ("RUSTC", "/usr/bin/rustc"),
            ("RUSTC_BOOTSTRAP", "1"),
            ("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes"),
        ])
        .run()?;
    // The sysroot appears whole or not at all, so an interrupted build is simply done again.
    let libraries = work.join(format!("sysroot/lib/rustlib/{TARGET}/lib"));
    fs::create_dir_all(&libraries)?;
    for entry in fs::read_dir(work.join(format!("target/{TARGET}/release/deps")))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libempty") {
            fs::copy(entry.path(), libraries.join(name))?;
        }
    }
    fs::rename(work.join("sysroot"), sysroot)?;
    Ok(fs::remove_dir_all(work)?)
}
