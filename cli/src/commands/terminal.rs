//! Messages, listings and the progress bar, which share one terminal.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::sync::OnceLock;
use std::thread;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{
    ProgressBar, ProgressBarIter, ProgressDrawTarget, ProgressFinish, ProgressStyle,
    WeakProgressBar,
};

use crate::escape::printable_lines;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const NOTABLE: Style = AnsiColor::Yellow.on_default();

/// How long reading may take before the progress bar appears.
const PATIENCE: Duration = Duration::from_millis(500);
const BUFFER_BYTES: usize = 1 << 13;

static PROGRESS: OnceLock<WeakProgressBar> = OnceLock::new();

/// Shows how far the first file that is given here has been read, until that file is dropped.
pub fn with_progress(file: File) -> io::Result<ProgressBarIter<File>> {
    let style = ProgressStyle::with_template("reading {wide_bar} {percent:>3}%")
        .expect("the template is valid");
    let bar = ProgressBar::hidden().with_style(style).with_finish(ProgressFinish::AndClear);
    bar.set_length(file.metadata()?.len());
    if PROGRESS.set(bar.downgrade()).is_ok() {
        thread::spawn(|| {
            thread::sleep(PATIENCE);
            progress_bar().inspect(|bar| bar.set_draw_target(ProgressDrawTarget::stderr()));
        });
    }
    Ok(bar.wrap_read(file))
}

fn progress_bar() -> Option<ProgressBar> {
    PROGRESS.get()?.upgrade()
}

/// Takes the progress bar off the screen while `print` runs.
pub fn suspend<T>(print: impl FnOnce() -> T) -> T {
    match progress_bar() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Tells the user something on standard error.
pub fn note(message: impl Display) {
    print_labelled(NOTABLE, "note", message);
}

pub fn error(message: impl Display) {
    print_labelled(BAD, "error", message);
}

fn print_labelled(style: Style, label: &str, message: impl Display) {
    let message = printable_lines(&message.to_string());
    // There is nowhere to report a failure of standard error.
    let _ = suspend(|| writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}"));
}

/// Standard output for a long listing. It writes whole lines, so that the progress bar never
/// splits one, and it has colours only on a terminal. It must be flushed.
#[derive(Default)]
pub struct Listing(Vec<u8>);

impl Write for Listing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.extend_from_slice(bytes);
        if self.0.len() >= BUFFER_BYTES && bytes.ends_with(b"\n") {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = suspend(|| anstream::stdout().write_all(&self.0));
        self.0.clear();
        written
    }
}
