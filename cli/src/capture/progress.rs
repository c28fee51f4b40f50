//! A progress bar that appears only on a terminal, and only once reading has taken a while.

use std::sync::{Arc, Once};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);

/// Clones share one bar, which is erased when the last is dropped.
#[derive(Clone)]
pub struct Progress {
    bar: ProgressBar,
    appears: Arc<Once>,
}

impl Progress {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("reading {wide_bar} {percent:>3}%")
            .expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, appears: Arc::new(Once::new()) }
    }

    pub(super) fn set_length(&self, bytes: u64) {
        self.bar.set_length(bytes);
    }

    pub(super) fn set_position(&self, bytes: u64) {
        if !self.appears.is_completed() && self.bar.elapsed() >= PATIENCE {
            self.appears.call_once(|| self.bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        self.bar.set_position(bytes);
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}
