//! `tm16xx export`, and the flags with which `learn` and `probe` print a wiring.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::files::{Inputs, OutputFile};
use super::outcome::Outcome;
use super::wiring_args;
use crate::export::{c, rust, svg};
use crate::wiring::{self, Board, Panel};

#[derive(clap::Args)]
pub struct Args {
    /// A wiring file, as `learn` and `probe` print it with --format json
    #[arg(required_unless_present = "board")]
    file: Option<PathBuf>,

    /// A ready-made board, in place of a file
    #[arg(long, conflicts_with = "file", value_parser = wiring_args::board_parser())]
    board: Option<Board>,

    /// What to print
    #[arg(long, default_value = "rust")]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome> {
    Inputs::new(&args.file)?;
    args.format.print(&wiring_args::load(args.file.as_deref(), args.board)?)?;
    Ok(Outcome::Success)
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A module for the tm16xx-driver crate
    Rust,
    /// A wiring file, for `tm16xx read` and `tm16xx export`
    Json,
    /// A header for C and C++, with no dependencies
    C,
    /// A picture of the panel, with every LED lit
    Svg,
}

impl Format {
    fn print(self, panel: &Panel) -> io::Result<()> {
        let text = match self {
            Self::Rust => rust::module(panel),
            Self::Json => wiring::file::to_json(panel),
            Self::C => c::header(panel),
            Self::Svg => svg::picture(panel),
        };
        io::stdout().write_all(text.as_bytes())
    }
}

/// The flags with which `learn` and `probe` choose their output.
#[derive(clap::Args)]
pub struct OutputArgs {
    /// How to print the wiring
    #[arg(long, default_value = "rust")]
    format: Format,

    /// Also save a picture of the panel, with every LED lit
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl OutputArgs {
    /// Fails at once if the picture would replace one of `inputs`.
    pub fn check(&self, inputs: &Inputs) -> Result<Output> {
        let svg = self.svg.as_deref().map(|path| inputs.output(path)).transpose()?;
        Ok(Output { format: self.format, svg })
    }
}

pub struct Output {
    format: Format,
    svg: Option<OutputFile>,
}

impl Output {
    /// The wiring comes first, so that a picture that cannot be saved does not lose it.
    pub fn write(&self, panel: &Panel) -> Result<()> {
        self.format.print(panel)?;
        self.svg.as_ref().map_or(Ok(()), |file| file.write(&svg::picture(panel)))
    }
}
