//! The terminal's observer: a progress bar on long runs, Ctrl-C, and the log of steps.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use foothold::{Event, Observer, Outcome, Step};
use indicatif::{ProgressBar, ProgressStyle};

/// A run that ends sooner shows no bar.
pub const QUIET_SECONDS: f64 = 0.5;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C asks the run to stop, and a second one ends the program.
pub fn catch_interrupts() {
    // Without a handler Ctrl-C still ends the program, only without a result.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

pub fn until_interrupted() -> ControlFlow<()> {
    if INTERRUPTED.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// Draws only if standard error is a terminal.
pub fn bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length)
        .with_style(ProgressStyle::with_template(template).expect("a fixed template").progress_chars("━╸─"))
}

pub struct Progress {
    pub steps: Vec<Step>,
    keeps_steps: bool,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(keeps_steps: bool) -> Self {
        catch_interrupts();
        Self { steps: Vec::new(), keeps_steps, bar: None }
    }

    pub fn clear(&mut self) {
        self.bar.take().inspect(ProgressBar::finish_and_clear);
    }
}

impl Observer for Progress {
    fn observe(&mut self, event: &Event, so_far: &Outcome) -> ControlFlow<()> {
        if matches!(event, Event::Tick { .. }) && so_far.seconds > QUIET_SECONDS {
            let bar = self.bar.get_or_insert_with(|| bar(1000, "{elapsed:>4} {bar:24} {wide_msg}"));
            // The bar shows how near the lower bound is to the upper.
            bar.set_position((1000.0 * so_far.lower_bound / so_far.upper_bound) as u64);
            bar.set_message(format!(
                "follower {:.2} to {:.2}, gap {:.2}%, iteration {}",
                so_far.lower_bound, so_far.upper_bound, so_far.gap_percent, so_far.iterations
            ));
        }
        if self.keeps_steps {
            self.steps.extend(Step::new(event, so_far));
        }
        until_interrupted()
    }
}
