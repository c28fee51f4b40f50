//! `tm16xx learn`: works out a panel's wiring from a capture of its display.

use std::io::{self, Write};

use anyhow::{Context, Result};
use tm16xx_driver::sim::Model;

use super::capture_args::CaptureArgs;
use super::export::OutputArgs;
use super::files::Inputs;
use super::outcome::Outcome;
use super::terminal;
use crate::chip_name;
use crate::learn::{self, Clues, Part, Sighting, Timeline};
use crate::playback::Playback;
use crate::wiring::{ChipType, parse_key, parse_led};

#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 if the wiring was printed; 1 if the capture leaves it \
                        undecided; 2 if a file or a flag cannot be used.")]
pub struct Args {
    /// The chip, such as tm1628
    #[arg(long, value_parser = chip_name::parse)]
    chip: Model,

    #[command(flatten)]
    clues: ClueArgs,

    /// List everything that the display showed, however long the capture is
    #[arg(long, short)]
    all: bool,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    capture: CaptureArgs,
}

#[derive(clap::Args)]
struct ClueArgs {
    /// What the display showed at a time in the capture, such as 3.2=12:34 or 8=-5°C. Write a dark
    /// digit as a space or _, and one that is no character as ?. May be given more than once
    #[arg(long = "saw", value_name = "SECONDS=TEXT", allow_hyphen_values = true)]
    sightings: Vec<Sighting>,

    /// How many digits the display has, with dark ones, a half digit, a sign and a unit
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u8).range(1..=16))]
    digits: Option<u8>,

    /// Name an LED or a key, such as G5_S1=wifi or K1_KS3=power. An LED that is named colon or dot
    /// joins the digits. May be given more than once
    #[arg(long = "name", value_name = "PINS=NAME", value_parser = parse_name)]
    names: Vec<(Part, String)>,

    /// The display mode as its number of grids, if the capture does not show it being set
    #[arg(long, value_name = "COUNT")]
    grids: Option<usize>,
}

pub fn run(args: Args) -> Result<Outcome> {
    let output = args.output.check(&Inputs::new(&args.capture.files)?)?;
    let chip = ChipType::of(args.chip)?;
    let mut playback = Playback::new(args.capture.open(Some(args.chip))?, args.chip)?;
    let timeline = Timeline::record(&mut playback);
    playback.notes().iter().for_each(terminal::note);
    let timeline = timeline?;

    let ClueArgs { sightings, digits, names, grids } = args.clues;
    let clues = Clues { sightings, digits, names, grids, ..Clues::default() };
    let (panel, report) = learn::infer(&chip, &timeline, clues)?;

    let print_findings = || -> io::Result<()> {
        let mut output = io::BufWriter::new(io::stderr().lock());
        if let Some(panel) = &panel {
            let wiring = if report.is_decided() { "The" } else { "With one possible wiring, the" };
            writeln!(output, "{wiring} display showed:")?;
            for line in learn::listing(panel, &timeline, args.all) {
                writeln!(output, "{line}")?;
            }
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
    output.write(&panel)?;
    Ok(Outcome::Success)
}

fn parse_name(argument: &str) -> Result<(Part, String), String> {
    let (pins, name) = argument.split_once('=').ok_or("write it as PINS=NAME")?;
    let part = parse_led(pins).map(Part::Led).or(parse_key(pins).map(Part::Key));
    Ok((part.ok_or("write an LED's pins as G5_S1, and a key's as K1_KS3")?, name.trim().into()))
}
