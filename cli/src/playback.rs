//! Plays a capture through one chip, for the commands that follow its display over time.

use anyhow::{Result, ensure};
use tm16xx_driver::sim::{Decoder, Model, Transfer};

use crate::capture::Capture;

/// Times are nanoseconds on the file's own clock, which may start below zero.
pub const MS: i64 = 1_000_000;
pub const SECOND: i64 = 1_000 * MS;

/// Leaves room for the sum of two times. As a Unix time, it is in the year 2116.
const LATEST: u64 = i64::MAX as u64 / 2;

pub fn seconds(time: i64) -> String {
    format!("{:.2}", time as f64 / SECOND as f64)
}

pub struct Playback {
    capture: Capture,
    model: Model,
    /// The transfers that were damaged or broke a rule.
    faults: u64,
}

/// When and why a playback ended.
pub struct End {
    pub time: i64,
    pub result: Result<()>,
}

impl Playback {
    pub fn new(capture: Capture, model: Model) -> Result<Self> {
        ensure!(capture.has_times(), "the capture has no times: give its --rate");
        Ok(Self { capture, model, faults: 0 })
    }

    /// Calls `each` with the time at which each of the chip's transfers ended, and with the chip
    /// after it.
    pub fn run(&mut self, mut each: impl FnMut(i64, &Transfer, &Decoder) -> Result<()>) -> End {
        let offset = self.capture.offset_ns();
        let file_time = |time_ns: u64| {
            ensure!(time_ns.max(offset) <= LATEST, "a time is past the limit of 146 years");
            Ok(time_ns as i64 - offset as i64)
        };
        let mut last = 0;
        self.faults = 0;
        let mut chips = vec![self.capture.decoder(self.model)];
        let result = self.capture.replay(&mut chips, |transfers, chips| {
            let transfer = &transfers[0];
            if transfer.is_ignored() {
                return Ok(());
            }
            if transfer.damage().is_some() || !transfer.violations().is_empty() {
                self.faults += 1;
            }
            last = file_time(transfer.end_ns())?;
            each(last, transfer, &chips[0])
        });
        End { time: file_time(self.capture.end_ns()).unwrap_or(last), result }
    }

    /// What the user should know about the capture, after a run.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = vec![format!("channels: {}", self.capture.bus())];
        notes.extend(self.capture.notes().into_iter().chain(self.capture.level_faults()));
        if self.faults > 0 {
            notes.push(format!(
                "`tm16xx decode` reports faults in {} of the transfers",
                self.faults
            ));
        }
        notes
    }
}
