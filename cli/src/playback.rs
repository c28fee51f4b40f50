//! Plays a capture through one chip, for the commands that follow its display over time.

use anyhow::{Result, ensure};
use tm16xx_driver::sim::{Decoder, Model, Transfer};

use crate::capture::Capture;
use crate::commands::terminal;

/// Times are nanoseconds on the file's own clock, which may start below zero.
pub const MS: i64 = 1_000_000;
pub const SECOND: i64 = 1_000 * MS;

/// Leaves room for sums of times.
const LATEST: u64 = i64::MAX as u64 / 8;

pub fn seconds(time: i64) -> String {
    format!("{:.2}", time as f64 / SECOND as f64)
}

pub struct Playback {
    capture: Capture,
    decoder: Decoder,
}

/// When and why a playback ended.
pub struct End {
    pub time: i64,
    pub result: Result<()>,
}

impl Playback {
    pub fn new(capture: Capture, model: Model) -> Result<Self> {
        let decoder = capture.decoder(model);
        ensure!(decoder.resolution_ns().is_some(), "the capture has no times: give its --rate");
        Ok(Self { capture, decoder })
    }

    /// Calls `each` with the time at which each of the chip's transfers ended, and with the chip
    /// after it. Then it prints its notes on the capture.
    pub fn run(mut self, mut each: impl FnMut(i64, &Transfer, &Decoder) -> Result<()>) -> End {
        let offset = self.capture.offset_ns().min(LATEST) as i64;
        let file_time = |time_ns: u64| time_ns.min(LATEST) as i64 - offset;
        let mut faults = 0;
        let result = self.capture.replay(&mut vec![self.decoder], |transfers, chips| {
            let transfer = &transfers[0];
            if transfer.is_ignored() {
                return Ok(());
            }
            if transfer.damage().is_some() || !transfer.violations().is_empty() {
                faults += 1;
            }
            each(file_time(transfer.end_ns()), transfer, &chips[0])
        });

        terminal::note(format!("channels: {}", self.capture.bus()));
        self.capture.notes().iter().chain(&self.capture.level_faults()).for_each(terminal::note);
        if faults > 0 {
            terminal::note(format!("`tm16xx decode` reports faults in {faults} of the transfers"));
        }
        End { time: file_time(self.capture.end_ns()), result }
    }
}
