//! `tm16xx decode`: lists the transfers in a capture, and checks them against the datasheets.

mod entry;
mod fit;
mod fold;
mod json_report;
mod output;
mod report;
mod summary;
mod text_report;

use anyhow::Result;
use tm16xx_driver::sim::Model;

use crate::capture::{Capture, CaptureArgs};
use crate::chip_name;
use crate::outcome::Outcome;
use entry::Entry;
use fit::Fit;
use json_report::JsonReport;
use output::Output;
use report::Report;
use summary::Summary;
use text_report::TextReport;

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
    let mut capture = Capture::open(&args.capture, args.chip)?;
    let fit = args.chip.map_or_else(|| Fit::find(&mut capture), Fit::given);
    let mut chips: Vec<_> = fit.likeliest.iter().map(|&model| capture.decoder(model)).collect();

    let output = Output::new(capture.progress().clone());
    let mut report: Box<dyn Report> = if args.json {
        Box::new(JsonReport::new(output))
    } else {
        let has_times = chips[0].resolution_ns().is_some();
        Box::new(TextReport::new(output, has_times, !args.all))
    };
    report.begin(capture.bus(), &fit)?;

    let mut summary = Summary::new(&fit);
    let offset_ns = capture.offset_ns();
    let replayed = capture.replay(&mut chips, |transfers, _| {
        let entry = Entry::shared_by(transfers, offset_ns);
        summary.add(&entry, transfers);
        Ok(report.transfer(entry)?)
    });
    // What a damaged file holds up to the damage is still worth a summary.
    summary.finish(&capture, &fit);
    report.end(&summary, &chips, replayed.as_ref().err())?;
    replayed?;
    Ok(if summary.is_clean() { Outcome::Success } else { Outcome::NeedsAttention })
}
