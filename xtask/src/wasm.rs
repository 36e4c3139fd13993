//! The tools that build the page. Those that are missing are installed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::debian;
use crate::shell::{Run, TARGET, cache, command, executable, say, target};

const TRUNK: &str = "0.21.14";
/// The version of `xtask/wasm-bindgen`.
const WASM_BINDGEN: &str = "0.2.130";

/// A compiler for wasm32, with Trunk and wasm-bindgen.
pub struct Wasm {
    first_on_path: Vec<PathBuf>,
    fallback: Option<Vec<(&'static str, OsString)>>,
}

impl Wasm {
    pub fn ensure() -> Result<Self> {
        let mut wasm = Self { first_on_path: Vec::new(), fallback: None };
        if !has_target() && (debian::was_used() || !add_target()) {
            let compiler = debian::compiler()?;
            wasm = Self { first_on_path: vec![compiler.programs], fallback: Some(compiler.environment) };
        }
        let tools = cache()?.join("tools");
        // Trunk's default features are TLS and a check for updates, and it downloads nothing here.
        install_crate(&tools, "trunk", &format!("trunk@{TRUNK} --no-default-features"), TRUNK)?;
        install_crate(&tools, "wasm-bindgen", "--path xtask/wasm-bindgen", WASM_BINDGEN)?;
        wasm.first_on_path.push(tools.join("bin"));
        Ok(wasm)
    }

    /// A command that finds these tools first.
    pub fn command(&self, program: &str, arguments: &str) -> Result<Command> {
        let found =
            self.first_on_path.iter().map(|folder| executable(folder, program)).find(|path| path.exists());
        let mut command = Command::new(found.unwrap_or(program.into()));
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path =
            std::env::join_paths(self.first_on_path.iter().cloned().chain(std::env::split_paths(&path)))?;
        // The two compilers would keep rebuilding each other's build scripts in one folder.
        command
            .args(arguments.split_whitespace())
            .env("PATH", path)
            .env("CARGO_TARGET_DIR", target().join("wasm"));
        if let Some(environment) = &self.fallback {
            command
                .envs(environment.clone())
                .env_remove("CARGO")
                .env_remove("RUSTC")
                .env_remove("RUSTUP_TOOLCHAIN");
        }
        // It would replace the flags in .cargo/config.toml, and with them SIMD.
        command.env_remove("RUSTFLAGS");
        Ok(command)
    }
}

fn has_target() -> bool {
    command(&format!("rustc --print target-libdir --target {TARGET}"))
        .read()
        .is_ok_and(|folder| Path::new(&folder).exists())
}

fn add_target() -> bool {
    say(&format!("Adding the {TARGET} target with rustup"));
    let added = command(&format!("rustup target add {TARGET}")).env("RUSTUP_MAX_RETRIES", "1").succeeds();
    if !added {
        say("rustup could not add it; falling back to Debian's compiler");
    }
    added
}

fn install_crate(tools: &Path, program: &str, package: &str, version: &str) -> Result<()> {
    let has_version =
        |path: &Path| Command::new(path).arg("--version").read().is_ok_and(|text| text.ends_with(version));
    let cached = executable(&tools.join("bin"), program);
    if has_version(&cached) || (!cached.exists() && has_version(program.as_ref())) {
        return Ok(());
    }
    say(&format!("Installing {program} {version} into {} (once, a few minutes)", tools.display()));
    // A debug build compiles much sooner and runs quickly enough.
    let mut install =
        command(&format!("cargo install --debug --force --locked {package} --bin {program} --root"));
    install.arg(tools).env_remove("CARGO_TARGET_DIR");
    install
        .envs(
            ["DEBUG", "DEBUG_ASSERTIONS", "OVERFLOW_CHECKS", "INCREMENTAL"]
                .map(|setting| (format!("CARGO_PROFILE_DEV_{setting}"), "false")),
        )
        .run()
}
