//! The `tm16xx` command.

mod capture;
mod chip_name;
mod decode;
mod export;
mod learn;
mod outcome;
mod playback;
mod probe;
mod read;
mod terminal;
mod text_file;
mod wiring;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use outcome::Outcome;

/// Tools for TM16xx LED-display and key-scan chips.
#[derive(Parser)]
#[command(name = "tm16xx", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the transfers in a logic capture, and check them against the datasheets
    Decode(Box<decode::Args>),
    /// Work out a panel's wiring from a capture of its display counting
    Learn(Box<learn::Args>),
    /// Work out a panel's wiring by lighting its LEDs and asking what is lit
    Probe(Box<probe::Args>),
    /// List what the display showed in a capture, given its wiring
    Read(Box<read::Args>),
    /// Turn a wiring file into a Rust module, a C header or a picture
    Export(export::Args),
    /// List the chips that --chip accepts
    Chips,
}

fn main() -> ExitCode {
    outcome::exit_code(run(terminal::parse_arguments::<Cli>().command))
}

fn run(command: Command) -> anyhow::Result<Outcome> {
    match command {
        Command::Decode(args) => decode::run(&args),
        Command::Learn(args) => learn::run(*args),
        Command::Probe(args) => probe::run(*args),
        Command::Read(args) => read::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Chips => chip_name::list(),
    }
}
