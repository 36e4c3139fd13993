//! Settings in one expression.

use super::fields::Settings;
use super::method::{Engine, KernelSettings, Method};
use crate::model::choice::{Outside, Rule};

impl Settings {
    /// The same, with another rule of choice.
    pub fn with_rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// The same, with another seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same, with a number of threads.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The same, with a limit in seconds.
    pub fn with_time_limit(self, time_limit: f64) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// The same, with a gap, in points of demand, that is good enough.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// The same, with a number of best plans to list.
    pub fn with_plans(self, plans: usize) -> Self {
        Self { plans: Some(plans), ..self }
    }

    /// The same, with the choice of staying at home.
    pub fn with_outside(self, outside: Outside) -> Self {
        Self { outside: Some(outside), ..self }
    }

    /// The same, with the power to which sizes count.
    pub fn with_size_power(self, size_power: f64) -> Self {
        Self { size_power, ..self }
    }

    /// The same, with room for only one store on a site, or not.
    pub fn with_exclusive(self, exclusive: bool) -> Self {
        Self { exclusive, ..self }
    }

    /// The same, with the firms changing turns, or not.
    pub fn with_swap(self, swap: bool) -> Self {
        Self { swap, ..self }
    }

    /// The same, with another method, and whatever that implies for the other settings.
    pub fn with_method(mut self, method: Method) -> Self {
        self.set_method(method);
        self
    }

    /// The same, with another engine, and with a method that can run on it.
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self.reconcile(&["engine"]);
        self
    }

    /// The same, with a limit on the iterations of the methods that have any.
    pub fn with_max_iterations(self, iterations: usize) -> Self {
        Self { max_iterations: Some(iterations), ..self }
    }

    /// The same, with other parameters for kernel search.
    pub fn with_kernel(self, kernel: KernelSettings) -> Self {
        Self { kernel, ..self }
    }

    /// The same, with the ids of the sites where the leader must open.
    pub fn with_required(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { require: ids.into_iter().map(Into::into).collect(), ..self }
    }

    /// The same, with the ids of the sites where the leader may not open.
    pub fn with_forbidden(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { forbid: ids.into_iter().map(Into::into).collect(), ..self }
    }
}
