//! Turns a capture file into a timeline.

use anyhow::{Result, ensure};
use tm16xx_driver::Frame;
use tm16xx_driver::sim::{Decoder, Framing, Model};

use super::timeline::{Shown, Timeline};
use crate::capture::{Capture, CaptureArgs};
use crate::terminal;
use crate::wiring::Leds;

/// Bounds the time and memory. A clock with a blinking colon takes a day to change this often.
const MOST_FRAMES: usize = 200_000;

pub fn record(args: &CaptureArgs, model: Model) -> Result<Timeline> {
    let mut capture = Capture::open(args, Some(model))?;
    let mut chips = vec![capture.decoder(model)];
    ensure!(chips[0].resolution_ns().is_some(), "the capture has no times: give its --rate");
    let offset = capture.offset_ns() as i64;
    let (mut timeline, mut faulty) = (Timeline::default(), 0);
    timeline.ram = unknown_leds(&chips[0], model.framing());
    capture.replay(&mut chips, |transfers, chips| {
        let (transfer, chip) = (&transfers[0], &chips[0]);
        let now = (transfer.end_ns().min(i64::MAX as u64 / 8) as i64).saturating_sub(offset);
        let unknown = unknown_leds(chip, model.framing());
        timeline.show(now, Shown { lit: Leds::from(chip.lit()) - unknown, unknown });
        timeline.mode = chip.mode();
        if transfer.damage().is_none() {
            timeline.press(now, transfer.keys().unwrap_or_default());
        }
        faulty += usize::from(transfer.damage().is_some() || !transfer.violations().is_empty());
        let is_short = timeline.frames.len() <= MOST_FRAMES;
        ensure!(is_short, "the display changes over {MOST_FRAMES} times: use a shorter capture");
        Ok(())
    })?;

    let bus = capture.bus().to_string();
    // Dropping it erases the progress bar.
    drop(capture);
    terminal::note(format!("channels: {bus}"));
    if faulty > 0 {
        terminal::note(format!("`tm16xx decode` reports faults in {faulty} of the transfers"));
    }
    Ok(timeline)
}

fn unknown_leds(chip: &Decoder, framing: Framing) -> Leds {
    let mut bytes = [0; 16];
    for (address, _) in chip.ram().iter().enumerate().filter(|(_, byte)| byte.is_none()) {
        // A two-wire chip has one byte for each grid, and a frame has two.
        let index =
            if framing == Framing::ThreeWire { address } else { address % 8 * 2 + address / 8 };
        bytes[index] = 0xFF;
    }
    Frame::from_bytes(bytes).into()
}
