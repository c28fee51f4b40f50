//! The command line: flags, files and printing, with one module for each command.

mod capture_args;
mod chips;
mod decode;
mod export;
mod files;
mod learn;
mod outcome;
mod probe;
mod read;
mod terminal;
mod wiring_args;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::escape::printable;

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
    Export(Box<export::Args>),
    /// List the chips that --chip accepts
    Chips,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    outcome::exit_code(match parse_arguments().command {
        Command::Decode(args) => decode::run(&args),
        Command::Learn(args) => learn::run(*args),
        Command::Probe(args) => probe::run(*args),
        Command::Read(args) => read::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Chips => chips::run(),
    })
}

/// Parses the command line, or exits with a message in which the arguments are escaped.
fn parse_arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let escaped = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()));
        Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}
