//! The command-line arguments that describe a capture.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tm16xx_driver::sim::Model;

use super::terminal;
use crate::capture::{self, Capture, Input, Options, Threshold, TimeUnit};
use crate::escape::printable;

/// The files, and what they may not say about themselves.
#[derive(clap::Args, Debug)]
pub struct CaptureArgs {
    /// A VCD file, a PulseView session (.sr), or a CSV file from a logic analyser or an
    /// oscilloscope; - reads standard input. Give several if each channel has its own
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// The channel that is STB [default: from the names or the waveform]
    #[arg(long, value_name = "NAME", help_heading = "Capture", visible_alias = "cs")]
    stb: Option<String>,

    /// The channel that is CLK
    #[arg(long, value_name = "NAME", help_heading = "Capture")]
    clk: Option<String>,

    /// The channel that is DIO, or MOSI on a four-wire bus
    #[arg(long, value_name = "NAME", help_heading = "Capture", visible_alias = "mosi")]
    dio: Option<String>,

    /// The channel that has the chip's replies on a four-wire bus
    #[arg(long, value_name = "NAME", help_heading = "Capture")]
    miso: Option<String>,

    /// The sample rate, such as 24MHz [default: from the file, or else from its edges]
    #[arg(long, value_name = "RATE", help_heading = "Capture", value_parser = capture::parse_rate)]
    rate: Option<f64>,

    /// The unit of a CSV file's times: s, ms, us, ns, ps or samples [default: from its heading]
    #[arg(long, value_name = "UNIT", help_heading = "Capture", value_parser = TimeUnit::parse)]
    time_unit: Option<TimeUnit>,

    /// The volts between low and high, for all analogue channels or, as CH1=1.5, for one; it can
    /// be repeated [default: halfway between each channel's levels]
    #[arg(
        long,
        value_name = "[NAME=]VOLTS",
        help_heading = "Capture",
        allow_negative_numbers = true
    )]
    #[arg(value_parser = capture::parse_threshold)]
    threshold: Vec<Threshold>,

    /// The chip's supply, against which analogue levels are checked [default: the highest level
    /// on the bus, and at least 3 V]
    #[arg(long, value_name = "VOLTS", help_heading = "Capture", value_parser = capture::parse_supply)]
    supply: Option<f32>,

    /// The most that a session may expand to, or a pipe may deliver
    #[arg(long, value_name = "GIB", help_heading = "Capture", default_value_t = capture::SIZE_GIB)]
    max_size: u32,
}

impl CaptureArgs {
    /// Without a `model`, the protocol is worked out too.
    pub fn open(&self, model: Option<Model>) -> Result<Capture> {
        let input = |path: &PathBuf| {
            let name = printable(&path.to_string_lossy());
            let file = self.file(path).context(name.clone())?;
            Ok(Input::new(&name, terminal::with_progress(file)?))
        };
        let options = Options {
            stb: self.stb.clone(),
            clk: self.clk.clone(),
            dio: self.dio.clone(),
            miso: self.miso.clone(),
            rate: self.rate,
            time_unit: self.time_unit,
            thresholds: self.threshold.clone(),
            supply: self.supply,
            max_gib: self.max_size,
        };
        Capture::open(self.files.iter().map(input).collect::<Result<_>>()?, &options, model)
    }

    fn file(&self, path: &Path) -> Result<File> {
        if path == Path::new("-") {
            return capture::spool(io::stdin().lock(), self.max_size);
        }
        let file = File::open(path)?;
        if file.metadata()?.is_file() { Ok(file) } else { capture::spool(file, self.max_size) }
    }
}
