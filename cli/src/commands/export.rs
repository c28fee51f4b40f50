//! `tm16xx export`, and the flags with which `learn` and `probe` print a wiring.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::files::{self, Inputs, OutputFile};
use super::outcome::Outcome;
use super::{terminal, wiring_args};
use crate::export::prefix::Prefix;
use crate::export::{c, esphome, rust, svg};
use crate::wiring::{self, Board, Panel};

#[derive(clap::Args)]
pub struct Args {
    /// A wiring file, as `learn` and `probe` print it with --format json
    #[arg(required_unless_present = "board")]
    file: Option<PathBuf>,

    /// A ready-made board, in place of a file
    #[arg(long, conflicts_with = "file", value_parser = wiring_args::board_parser())]
    board: Option<Board>,

    /// What to make
    #[arg(long, default_value = "rust")]
    format: Format,

    /// The folder for --format esphome: the one that has the device's YAML file
    #[arg(long, value_name = "DIR", required_if_eq("format", "esphome"))]
    out: Option<PathBuf>,

    /// The word that names begin with in C and ESPHome, in place of `panel`
    #[arg(long, value_name = "WORD")]
    prefix: Option<Prefix>,
}

pub fn run(args: &Args) -> Result<Outcome> {
    Inputs::new(&args.file)?;
    let panel = wiring_args::load(args.file.as_deref(), args.board)?;
    let prefix = args.prefix.clone().unwrap_or_default();
    match (args.format, &args.out) {
        (Format::Esphome, Some(folder)) => {
            files::write_signed(folder, &esphome::files(&panel, &prefix))?;
            terminal::note(format!(
                "the device's file in {} needs substitutions for its pins, and \
                 packages: {{{prefix}: !include {prefix}.yaml}}",
                folder.display()
            ));
        }
        (_, Some(_)) => bail!("--out is for --format esphome; the others go to standard output"),
        (Format::Rust | Format::Json | Format::Svg, _) if args.prefix.is_some() => {
            bail!("--prefix is for --format c and --format esphome")
        }
        (format, None) => format.print(&panel, &prefix)?,
    }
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
    /// A package and a component for ESPHome (only `export`, with --out)
    Esphome,
}

const ESPHOME_NEEDS_EXPORT: &str = "use --format json, name the fields in that file, and then run `tm16xx export --format esphome`";

impl Format {
    fn print(self, panel: &Panel, prefix: &Prefix) -> Result<()> {
        let text = match self {
            Self::Rust => rust::module(panel),
            Self::Json => wiring::file::to_json(panel),
            Self::C => c::header(panel, prefix),
            Self::Svg => svg::picture(panel),
            Self::Esphome => bail!(ESPHOME_NEEDS_EXPORT),
        };
        Ok(io::stdout().write_all(text.as_bytes())?)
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
        ensure!(!matches!(self.format, Format::Esphome), ESPHOME_NEEDS_EXPORT);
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
        self.format.print(panel, &Prefix::default())?;
        self.svg.as_ref().map_or(Ok(()), |file| file.write(&svg::picture(panel)))
    }
}
