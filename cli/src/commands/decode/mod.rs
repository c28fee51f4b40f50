//! `tm16xx decode`: lists the transfers in a capture, and checks them against the datasheets.

mod json;
mod text;

use anyhow::Result;
use tm16xx_driver::sim::Model;

use super::capture_args::CaptureArgs;
use super::files::Inputs;
use super::outcome::Outcome;
use crate::chip_name;
use crate::decode::Fit;

#[derive(clap::Args)]
#[command(
    after_help = "Exit codes: 0 for a clean capture; 1 for a violation, a damaged transfer, \
                        bad voltage levels, no transfer at all, or if no chip fits or answers; 2 \
                        if the file cannot be read to its end."
)]
pub struct Args {
    /// The chip, such as tm1628 [default: all that fit the traffic]
    #[arg(long, value_parser = chip_name::parse)]
    chip: Option<Model>,

    /// List every transfer, instead of folding repeats
    #[arg(long, short)]
    all: bool,

    /// Print JSON lines: the capture, every transfer, and the summary
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    capture: CaptureArgs,
}

pub fn run(args: &Args) -> Result<Outcome> {
    Inputs::new(&args.capture.files)?;
    let mut capture = args.capture.open(args.chip)?;
    let fit = args.chip.map_or_else(|| Fit::find(&mut capture), Fit::given);
    let summary = if args.json {
        json::print(&mut capture, &fit)?
    } else {
        text::print(&mut capture, &fit, !args.all)?
    };
    match summary.error {
        Some(error) => Err(error),
        None if summary.is_clean() => Ok(Outcome::Success),
        None => Ok(Outcome::NeedsAttention),
    }
}
