//! Keeps a run that has released the interpreter in touch with it.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

/// Taking the interpreter back more often would slow the run, and the program's other threads.
const PAUSE: Duration = Duration::from_millis(100);

pub struct Watch {
    progress: Option<Py<PyAny>>,
    last_look: Instant,
    raised: Option<PyErr>,
}

impl Watch {
    pub fn new(progress: Option<Py<PyAny>>) -> Self {
        Self { progress, last_look: Instant::now(), raised: None }
    }

    /// Shows the progress now and then, and stops the run on Ctrl-C or on any other exception.
    pub fn look(&mut self, describe: impl Fn() -> String) -> ControlFlow<()> {
        if self.raised.is_none() && self.last_look.elapsed() >= PAUSE {
            let tell = |py: Python| {
                self.progress.iter().try_for_each(|progress| progress.call1(py, (describe(),)).map(drop))
            };
            self.raised = Python::attach(|py| py.check_signals().and_then(|()| tell(py))).err();
            self.last_look = Instant::now();
        }
        if self.raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// After Ctrl-C the best so far is returned. Any other exception is raised again.
    pub fn finish(self, py: Python) -> PyResult<()> {
        self.raised.filter(|raised| !raised.is_instance_of::<PyKeyboardInterrupt>(py)).map_or(Ok(()), Err)
    }
}
