//! The time limit, as the loops that set a game up see it.

use std::time::Duration;

use web_time::Instant;

/// The clock is first read after this number of pairs, so a small game is always set up whole.
const SURE_PAIRS: usize = 500_000;
/// Reading the clock is dear in a browser. This number of pairs takes a millisecond or so.
const PAIRS_BETWEEN_READINGS: usize = 20_000;
/// Looking up what is near a customer takes about as long as visiting this number of pairs.
pub(crate) const PAIRS_PER_LOOK_UP: usize = 10;

pub(crate) struct Deadline {
    started: Instant,
    seconds: Option<f64>,
    pairs: usize,
    next_reading: usize,
    has_passed: bool,
}

impl Deadline {
    /// The time starts now.
    pub fn after(seconds: Option<f64>) -> Self {
        Self { started: Instant::now(), seconds, pairs: 0, next_reading: SURE_PAIRS, has_passed: false }
    }

    /// Counts the work of visiting some pairs. Returns whether the loop must stop.
    pub fn passes_with(&mut self, pairs: usize) -> bool {
        self.pairs = self.pairs.saturating_add(pairs);
        if self.pairs > self.next_reading && !self.has_passed {
            self.next_reading = self.pairs.saturating_add(PAIRS_BETWEEN_READINGS);
            self.has_passed = self.seconds.is_some_and(|limit| self.elapsed().as_secs_f64() >= limit);
        }
        self.has_passed
    }

    /// Whether any loop has been told to stop.
    pub fn has_passed(&self) -> bool {
        self.has_passed
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }
}
