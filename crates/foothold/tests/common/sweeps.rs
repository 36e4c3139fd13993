//! How long the property tests run.

use proptest::test_runner::{Config, RngSeed};

/// A plain `cargo test` runs this part of each sweep: its first cases.
const SHORT_SWEEP: f64 = 0.2;

/// The same cases in every run. All of them run if `FOOTHOLD_FULL_SWEEPS` is set, as `cargo xtask test` does.
pub fn seeded(cases: u32) -> Config {
    let is_full = std::env::var_os("FOOTHOLD_FULL_SWEEPS").is_some();
    let cases = if is_full { cases } else { (f64::from(cases) * SHORT_SWEEP).ceil() as u32 };
    Config { cases, rng_seed: RngSeed::Fixed(2019), failure_persistence: None, ..Config::default() }
}
