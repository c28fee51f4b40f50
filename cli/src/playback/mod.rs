//! Plays a capture through one chip, for the commands that follow its display over time.

mod settling;
mod shown;

use anyhow::{Result, ensure};
use tm16xx_driver::Keys;
use tm16xx_driver::sim::{Damage, Model};

use crate::capture::Capture;
use crate::wiring::Reply;
pub use settling::{PassedOver, Settling};
pub use shown::Shown;

/// Times are nanoseconds on the file's own clock, which may start below zero.
pub const MS: i64 = 1_000_000;
pub const SECOND: i64 = 1_000 * MS;

/// The latest time that is allowed: the year 2116 as a Unix time. Two can be added safely.
pub const LATEST: i64 = i64::MAX / 2;

pub fn seconds(time: i64) -> String {
    format!("{:.2}", time as f64 / SECOND as f64)
}

/// The chip's state after a transfer.
#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub time: i64,
    pub shown: Shown,
    pub is_off: bool,
    /// The last reply that was whole, and its keys.
    pub reply: Reply,
    pub keys: Keys,
    /// The number of the last display mode that was set.
    pub mode: Option<u8>,
}

pub struct Playback {
    capture: Capture,
    model: Model,
    faults: usize,
}

impl Playback {
    pub fn new(capture: Capture, model: Model) -> Result<Self> {
        ensure!(capture.has_times(), "the capture has no times: give its --rate");
        Ok(Self { capture, model, faults: 0 })
    }

    /// Calls `each` after each of the chip's transfers.
    pub fn run(&mut self, mut each: impl FnMut(State) -> Result<()>) -> Result<()> {
        let offset_ns = self.capture.offset_ns();
        let mut state = State::default();
        self.capture.replay(&mut vec![self.capture.decoder(self.model)], |transfers, chips| {
            let (transfer, chip) = (&transfers[0], &mut chips[0]);
            // Skip a transfer that the chip ignores, unless it has made some RAM unknown. That
            // happens when it may be the rest of a write.
            if transfer.is_ignored() && chip.unknown_leds() == state.shown.unknown {
                return Ok(());
            }
            ensure!(
                transfer.end_ns().max(offset_ns) <= LATEST as u64,
                "a time is past the limit of 146 years"
            );
            let is_whole = transfer.damage().is_none();
            self.faults += usize::from(!is_whole || !transfer.violations().is_empty());
            // A gap in the capture may have shifted the bytes, or joined two transfers.
            if transfer.damage() == Some(Damage::DroppedBits) && transfer.keys().is_none() {
                chip.forget(state.mode);
            }
            let unknown = chip.unknown_leds();
            // A read that stops early says nothing new if it agrees with the last one so far.
            let reply = Reply::new(transfer.bytes().get(1..).unwrap_or_default());
            let is_new = is_whole && !state.reply.bytes().starts_with(reply.bytes());
            let keys = transfer.keys().filter(|_| is_new);
            state = State {
                time: file_time(transfer.end_ns(), offset_ns),
                shown: Shown { lit: chip.lit() & !unknown, unknown },
                is_off: chip.brightness().is_none(),
                reply: keys.map_or(state.reply, |_| reply),
                keys: keys.unwrap_or(state.keys),
                mode: chip.mode().or(state.mode),
            };
            each(state)
        })
    }

    /// When the capture ends, once it has been run.
    pub fn end(&self) -> i64 {
        file_time(self.capture.end_ns(), self.capture.offset_ns())
    }

    /// Notes for the user on how the capture was read, once it has been run.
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

fn file_time(time_ns: u64, offset_ns: u64) -> i64 {
    time_ns.min(LATEST as u64) as i64 - offset_ns.min(LATEST as u64) as i64
}
