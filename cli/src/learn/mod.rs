//! `tm16xx learn`: works out a panel's wiring from a capture of its display.
//!
//! 1. [`timeline`] plays the capture, and keeps the frames that the appliance meant to show.
//! 2. [`segment_order`] finds the orders of the pins that turn the most patterns into numerals.
//! 3. [`candidate`] lists the digits that each order allows, upright, upside down or halved.
//!    [`roles`] spots the sign, the unit and icons among them.
//! 4. [`digit_order`] arranges them so that they match the user's [`sighting`]s and [`count`]
//!    smoothly. It keeps every arrangement that the evidence does not clearly rule out.
//! 5. If several are left, [`ambiguity`] says what would tell them apart. If one is, [`check`]
//!    reads the whole capture with it, and [`marks`] adds the dots and the colon.
//!
//! If blinking icons keep a clock undecided, [`blinkers`] sets them aside for a second try.
//! [`reading`] joins steps 2 to 4, and [`infer`] runs them all. A wiring is printed
//! only if none of them has a doubt.

mod ambiguity;
mod blinkers;
mod candidate;
mod check;
mod clues;
mod count;
mod digit_order;
mod infer;
mod listing;
mod marks;
mod notation;
mod reading;
mod report;
mod roles;
mod segment_order;
mod sighting;
mod timeline;

use std::io::{self, Write};

use anyhow::{Context, Result};
use tm16xx_driver::sim::Model;

use crate::chip_name;
use crate::commands::capture_args::CaptureArgs;
use crate::commands::outcome::Outcome;
use crate::commands::terminal;
use crate::export::Output;
use crate::playback::Playback;
use crate::wiring::ChipType;
use clues::Clues;
use timeline::Timeline;

#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 if the wiring was printed; 1 if the capture leaves it \
                        undecided; 2 if a file or a flag cannot be used.")]
pub struct Args {
    /// The chip, such as tm1628
    #[arg(long, value_parser = chip_name::parse)]
    chip: Model,

    #[command(flatten)]
    clues: Clues,

    /// List everything that the display showed, however long the capture is
    #[arg(long, short)]
    all: bool,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    capture: CaptureArgs,
}

pub fn run(mut args: Args) -> Result<Outcome> {
    let chip = ChipType::of(args.chip)?;
    let timeline =
        Timeline::record(Playback::new(args.capture.open(Some(args.chip))?, args.chip)?)?;
    for sighting in &mut args.clues.sightings {
        sighting.look_up(&timeline)?;
    }
    let (panel, report) = infer::infer(&chip, &timeline, &args.clues)?;

    let print_findings = || -> io::Result<()> {
        let mut output = io::BufWriter::new(io::stderr().lock());
        if let Some(panel) = &panel {
            let wiring = if report.is_decided() { "The" } else { "With one possible wiring, the" };
            writeln!(output, "{wiring} display showed:")?;
            listing::print(&mut output, panel, &timeline, args.all)?;
        }
        for doubt in &report.doubts {
            writeln!(output, "undecided: {}\n  to settle it, {}", doubt.what, doubt.remedy)?;
        }
        output.flush()
    };
    print_findings().context("cannot write to the terminal")?;

    let Some(panel) = panel.filter(|_| report.is_decided()) else {
        return Ok(Outcome::NeedsAttention);
    };
    report.notes.iter().for_each(terminal::note);
    args.output.write(&panel)?;
    Ok(Outcome::Success)
}
