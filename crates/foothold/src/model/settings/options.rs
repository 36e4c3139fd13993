//! The settings that a method may see.

use super::fields::Settings;
use super::method::{Engine, KernelSettings, Method};

/// How to search. What to search for is in the search game itself.
#[derive(Debug, Clone)]
pub(crate) struct MethodOptions {
    pub method: Method,
    pub engine: Engine,
    pub seed: u64,
    pub time_limit: Option<f64>,
    pub threads: usize,
    /// For tests, whose small proofs would end before any thread started, or any mixed reply was sought.
    pub skips_quick_proofs: bool,
    pub max_iterations: Option<usize>,
    pub kernel: KernelSettings,
}

impl MethodOptions {
    pub fn of(settings: &Settings) -> Self {
        let Settings { method, engine, seed, time_limit, threads, max_iterations, ref kernel, .. } =
            *settings;
        let kernel = kernel.clone();
        Self { method, engine, seed, time_limit, threads, skips_quick_proofs: false, max_iterations, kernel }
    }
}
