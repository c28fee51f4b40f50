//! `tm16xx read`: lists what a display showed in a capture, given its wiring.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::capture_args::CaptureArgs;
use super::files::Inputs;
use super::outcome::Outcome;
use super::{terminal, wiring_args};
use crate::playback::Playback;
use crate::read::{Event, Watcher};
use crate::wiring::Board;

#[derive(clap::Args)]
#[command(
    after_help = "Exit codes: 0 if the display was read; 1 if the capture never writes to it, \
                        or sets another display mode; 2 if a file cannot be read to its end."
)]
pub struct Args {
    /// The wiring file, as `learn` and `probe` print it with --format json
    #[arg(long, value_name = "FILE", required_unless_present = "board")]
    wiring: Option<PathBuf>,

    /// A ready-made board, in place of --wiring
    #[arg(long, conflicts_with = "wiring")]
    board: Option<Board>,

    /// Print one JSON object on each line
    #[arg(long)]
    json: bool,

    /// How long a frame must stay to be listed, in milliseconds. Make it longer than the appliance
    /// takes over one update, and shorter than a blink
    #[arg(long, value_name = "MS", default_value_t = 50)]
    settle: u16,

    #[command(flatten)]
    capture: CaptureArgs,
}

pub fn run(args: &Args) -> Result<Outcome> {
    Inputs::new(args.capture.files.iter().chain(&args.wiring))?;
    let panel = wiring_args::load(args.wiring.as_deref(), args.board)?;
    let mut playback = Playback::new(args.capture.open(Some(panel.mode.model))?, panel.mode.model)?;
    let print = |events: Vec<Event>| -> io::Result<()> {
        for event in events {
            let line = if args.json { event.to_json() } else { event.to_text() };
            terminal::suspend(|| writeln!(io::stdout(), "{line}"))?;
        }
        Ok(())
    };

    let mut watcher = Watcher::new(&panel, args.settle);
    let end = playback.run(|now, transfer, _| Ok(print(watcher.hear(now, transfer))?));
    playback.notes().iter().for_each(terminal::note);
    print(watcher.finish(end.time))?;
    end.result?;

    if let Some(grids) = watcher.other_mode() {
        let wanted = panel.mode.grids();
        terminal::note(format!("the capture sets {grids} grids, but the wiring has {wanted}"));
        Ok(Outcome::NeedsAttention)
    } else if watcher.has_shown_anything() {
        Ok(Outcome::Success)
    } else {
        terminal::note("the capture never writes to this panel: check the chip and the channels");
        Ok(Outcome::NeedsAttention)
    }
}
