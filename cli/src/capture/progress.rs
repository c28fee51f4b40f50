//! A progress bar that appears only on a terminal, and only once reading has taken a while.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);

/// Clones share one bar, which is erased when the last is dropped.
#[derive(Clone)]
pub struct Progress {
    bar: ProgressBar,
    /// When the bar is to appear, unless it has.
    appears: Rc<Cell<Option<Instant>>>,
}

impl Progress {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("reading {wide_bar} {percent:>3}%")
            .expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, appears: Rc::new(Cell::new(Some(Instant::now() + PATIENCE))) }
    }

    pub(super) fn set_length(&self, bytes: u64) {
        self.bar.set_length(bytes);
    }

    pub(super) fn set_position(&self, bytes: u64) {
        if self.appears.get().is_some_and(|time| Instant::now() >= time) {
            self.appears.set(None);
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(bytes);
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}
