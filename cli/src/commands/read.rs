//! `tm16xx read`: lists what a display showed in a capture, given its wiring.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::capture_args::CaptureArgs;
use super::files::Inputs;
use super::outcome::Outcome;
use super::{terminal, wiring_args};
use crate::escape::printable;
use crate::playback::{Playback, seconds};
use crate::read::{Blinks, Event, Findings, Sources, Watcher};
use crate::wiring::{Board, Panel};

#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 if the display was read; 1 if the wiring does not suit the \
                        capture, or most values were too brief to be listed; 2 if a file cannot be \
                        read to its end.")]
pub struct Args {
    /// The wiring file, as `learn` and `probe` print it with --format json
    #[arg(long, value_name = "FILE", required_unless_present = "board")]
    wiring: Option<PathBuf>,

    /// A ready-made board, in place of --wiring
    #[arg(long, conflicts_with = "wiring", value_parser = wiring_args::board_parser())]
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
    let print = |events: Vec<Event>| -> Result<()> {
        for event in events {
            let line =
                if args.json { Some(serde_json::to_string(&event)?) } else { text(&event, &panel) };
            if let Some(line) = line {
                terminal::suspend(|| writeln!(io::stdout(), "{}", printable(&line)))?;
            }
        }
        Ok(())
    };

    let sources = Sources::new(&panel);
    let blinks = if args.json { Blinks::EachPhase } else { Blinks::Once };
    let mut watcher = Watcher::new(&sources, args.settle, blinks);
    let played = playback.run(|state| print(watcher.hear(state)));
    print(watcher.finish(playback.end()))?;
    playback.notes().iter().for_each(terminal::note);
    played?;

    let Findings { notes, faults } = watcher.findings();
    notes.iter().chain(&faults).for_each(terminal::note);
    Ok(if faults.is_empty() { Outcome::Success } else { Outcome::NeedsAttention })
}

/// The line of a display has its icons, and shows why a field has no value.
fn text(event: &Event, panel: &Panel) -> Option<String> {
    let what = match event {
        Event::Display { text, icons, settled, is_blinking, .. } => {
            let blinking = if *is_blinking { " (blinking)" } else { "" };
            let warning = if *settled { "" } else { "  (the capture ends before it settles)" };
            format!("[{text}]{blinking}  {}", icons.join(", ")).trim_end().to_owned() + warning
        }
        Event::Field { name, value, .. } if !value.is_null() => {
            let value = value.as_str().map_or_else(|| value.to_string(), String::from);
            let field = panel.fields.iter().find(|field| field.name == *name);
            format!("{name} is {value} {}", field.map_or("", |it| &it.unit)).trim_end().to_owned()
        }
        Event::Field { .. } | Event::Icon { .. } => return None,
        Event::Key { name, pressed: true, .. } => format!("key {name} is pressed"),
        Event::Key { name, pressed: false, .. } => format!("key {name} is released"),
    };
    Some(format!("{:>9} s  {what}", seconds(event.start_ns())))
}
