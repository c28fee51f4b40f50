//! `tm16xx learn`: works out a panel's wiring from a capture of its display counting.
//!
//! A [`timeline`] of frames gives the [`pin_order`]s in which one digit [`count`]s. The carries of
//! each give the [`digit_order`]s. Every [`reading`] that fits is kept, and a wiring is printed
//! only if there is just one.

mod clues;
mod count;
mod digit_order;
mod history;
mod infer;
mod marks;
mod notation;
mod open_questions;
mod pin_order;
mod reading;
mod record;
mod report;
mod sighting;
mod symbol;
mod timeline;

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use tm16xx_driver::sim::Model;

use crate::capture::CaptureArgs;
use crate::outcome::Outcome;
use crate::wiring::{ChipType, Output};
use crate::{chip_name, terminal};
use clues::Clues;
use infer::Finding;
use report::seconds;

#[derive(clap::Args)]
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
    let timeline = record::record(&args.capture, args.chip)?;
    for sighting in &mut args.clues.sightings {
        sighting.look_up(&timeline);
        let time = seconds(sighting.time);
        ensure!(!sighting.frames.is_empty(), "--saw: {time} s is outside the capture");
    }

    let Finding { reading, panel, report } = infer::infer(&chip, &timeline, &args.clues)?;
    let print_history = || {
        let Some(reading) = &reading else { return Ok(()) };
        let mut output = io::stderr().lock();
        let heading = if panel.is_some() { "The display" } else { "On one reading, the display" };
        writeln!(output, "{heading} showed:")?;
        history::print(&mut output, reading, &timeline, args.all)
    };
    print_history().context("cannot write to the terminal")?;

    let Some(panel) = panel else {
        for (what, remedy) in &report.open {
            let _ = writeln!(io::stderr(), "open: {what}\n  to settle it, {remedy}");
        }
        return Ok(Outcome::NeedsAttention);
    };
    report.notes.iter().for_each(terminal::note);
    args.output.write(&panel)?;
    Ok(Outcome::Success)
}
