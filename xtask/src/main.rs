//! `cargo xtask`: builds, serves, tests and benchmarks Foothold, installing whatever is missing.

mod bench;
mod browsers;
mod checks;
mod debian;
mod imports;
mod python;
mod serve;
mod shell;
mod site;
mod wasm;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the page and serve it on loopback
    Serve {
        #[arg(long, default_value_t = 8080)]
        port: u16,
    },
    /// Build the page into pkg/, ready for any folder of any static host
    Build,
    /// Run every check: format, lints, Rust tests, packaging and browser tests
    Test,
    /// Run a short set of browser tests in WebKit and Firefox (Linux)
    Browsers,
    /// Measure speed and memory, natively, in Chromium and against HiGHS
    Bench(bench::Options),
}

fn main() -> Result<()> {
    std::env::set_current_dir(shell::root())?;
    match Task::parse() {
        Task::Serve { port } => {
            site::build(&wasm::Wasm::ensure()?)?;
            serve::serve(port)
        }
        Task::Build => site::build(&wasm::Wasm::ensure()?),
        Task::Test => checks::run(),
        Task::Browsers => checks::in_other_browsers(),
        Task::Bench(options) => bench::run(&options),
    }
}
