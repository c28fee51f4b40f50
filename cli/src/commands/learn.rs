//! `tm16xx learn`: works out a panel's wiring from a capture of its display.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use tm16xx_driver::sim::Model;

use super::capture_args::CaptureArgs;
use super::export::OutputArgs;
use super::files::Inputs;
use super::outcome::Outcome;
use super::{terminal, wiring_args};
use crate::chip_name;
use crate::learn::{self, Clues, Part, Sighting, Timeline};
use crate::playback::Playback;
use crate::wiring::ChipType;

#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 if the wiring was decided; 1 if the capture leaves it \
                        undecided; 2 if a file or a flag cannot be used.")]
pub struct Args {
    /// The chip, such as tm1628
    #[arg(long, value_parser = chip_name::parse, required_unless_present = "wiring")]
    chip: Option<Model>,

    /// Start from this wiring file, and add the icons, keys or another number that the capture
    /// shows. --saw and --digits then describe only that number
    #[arg(long, value_name = "FILE", conflicts_with = "grids")]
    wiring: Option<PathBuf>,

    /// Print the likeliest wiring even if it is undecided. The exit code is still 1
    #[arg(long)]
    best_guess: bool,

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

    /// Name an LED or a key, such as G5_S1=wifi, K1_KS3=power or, for a key that is a code,
    /// "08 09=up". An LED that is named colon or dot joins the digits. May be given more than once
    #[arg(long = "name", value_name = "PINS=NAME", value_parser = parse_name)]
    names: Vec<(Part, String)>,

    /// The display mode as its number of grids, if the capture does not show it being set
    #[arg(long, value_name = "COUNT")]
    grids: Option<usize>,
}

pub fn run(args: Args) -> Result<Outcome> {
    let output = args.output.check(&Inputs::new(args.capture.files.iter().chain(&args.wiring))?)?;
    let known = args.wiring.as_deref().map(wiring_args::load_file).transpose()?;
    let model =
        args.chip.or(known.as_ref().map(|panel| panel.mode.model)).context("give a --chip")?;
    let chip = ChipType::of(model)?;
    let mut playback = Playback::new(args.capture.open(Some(model))?, model)?;
    let timeline = Timeline::record(&mut playback);
    playback.notes().iter().for_each(terminal::note);
    let timeline = timeline?;

    let ClueArgs { sightings, digits, names, grids } = args.clues;
    let clues = Clues { sightings, digits, names, grids, known, ..Clues::default() };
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

    match panel {
        Some(panel) if report.is_decided() || args.best_guess => {
            report.notes.iter().for_each(terminal::note);
            output.write(&panel)?;
        }
        Some(_) => terminal::note("--best-guess would print the wiring that the listing uses"),
        None if args.best_guess => terminal::note("there is no likeliest wiring to print yet"),
        None => {}
    }
    Ok(if report.is_decided() { Outcome::Success } else { Outcome::NeedsAttention })
}

fn parse_name(argument: &str) -> Result<(Part, String), String> {
    let (pins, name) = argument.split_once('=').ok_or("write it as PINS=NAME")?;
    Ok((pins.parse()?, name.trim().into()))
}
