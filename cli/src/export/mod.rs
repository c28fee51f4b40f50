//! `tm16xx export`, and the formats in which `learn` and `probe` print a wiring.

mod c;
mod identifiers;
mod rust;
mod svg;

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::commands::outcome::Outcome;
use crate::wiring::{self, Board, Panel};

#[derive(clap::Args)]
pub struct Args {
    /// A wiring file, as `learn` and `probe` print it with --format json
    #[arg(required_unless_present = "board")]
    file: Option<PathBuf>,

    /// A ready-made board, in place of a file
    #[arg(long, conflicts_with = "file")]
    board: Option<Board>,

    /// What to print
    #[arg(long, default_value = "rust")]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome> {
    args.format.print(&wiring::load(args.file.as_deref(), args.board)?)?;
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
pub struct Output {
    /// How to print the wiring
    #[arg(long, default_value = "rust")]
    format: Format,

    /// Also save a picture of the panel, with every LED lit
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Output {
    /// The wiring comes first, so that a picture that cannot be saved does not lose it.
    pub fn write(&self, panel: &Panel) -> Result<()> {
        self.format.print(panel)?;
        let Some(path) = &self.svg else { return Ok(()) };
        fs::write(path, svg::picture(panel))
            .with_context(|| format!("cannot write {}", path.display()))
    }
}
