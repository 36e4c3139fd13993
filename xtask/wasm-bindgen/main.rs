//! The published command line can't be installed with its own lock file, and most of it is a test runner
//! with a web server. This calls the same library.

use anyhow::{Context, Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let mut bindgen = Bindgen::new();
    let mut folder = None;
    bindgen.omit_default_module_path(false).remove_name_section(true).remove_producers_section(true);
    for argument in std::env::args().skip(1) {
        let flag_and_value = if argument.starts_with("--") { argument.split_once('=') } else { None };
        match flag_and_value.unwrap_or((&argument, "")) {
            ("--version", _) => {
                println!("wasm-bindgen {}", env!("CARGO_PKG_VERSION"));
                return Ok(());
            }
            ("--target", "web") => _ = bindgen.web(true)?,
            ("--out-dir", path) => folder = Some(path.to_owned()),
            ("--out-name", name) => _ = bindgen.out_name(name),
            ("--no-typescript", _) => _ = bindgen.typescript(false),
            (path, _) if !path.starts_with("--") => _ = bindgen.input_path(path),
            _ => bail!("{argument} is not among the flags that index.html has Trunk pass"),
        }
    }
    bindgen.generate(folder.context("--out-dir is missing")?)
}
