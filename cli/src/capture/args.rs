//! The command-line arguments that describe a capture.

use std::path::PathBuf;

use super::analogue::{self, Threshold};
use super::format::TimeUnit;
use super::{limits, rate};

/// The file, and what it may not say about itself.
#[derive(clap::Args, Debug)]
pub struct CaptureArgs {
    /// A VCD file, a PulseView session (.sr), or a CSV file from a logic analyser or an
    /// oscilloscope; - reads standard input
    pub file: PathBuf,

    /// The channel that is STB [default: from the names or the waveform]
    #[arg(long, value_name = "NAME", help_heading = "Capture", visible_alias = "cs")]
    pub stb: Option<String>,

    /// The channel that is CLK
    #[arg(long, value_name = "NAME", help_heading = "Capture")]
    pub clk: Option<String>,

    /// The channel that is DIO, or MOSI on a four-wire bus
    #[arg(long, value_name = "NAME", help_heading = "Capture", visible_alias = "mosi")]
    pub dio: Option<String>,

    /// The channel that has the chip's replies on a four-wire bus
    #[arg(long, value_name = "NAME", help_heading = "Capture")]
    pub miso: Option<String>,

    /// The sample rate, such as 24MHz [default: from the file, or else from its edges]
    #[arg(long, value_name = "RATE", help_heading = "Capture", value_parser = rate::parse)]
    pub rate: Option<f64>,

    /// The unit of a CSV file's times: s, ms, us, ns, ps or samples [default: from its heading]
    #[arg(long, value_name = "UNIT", help_heading = "Capture", value_parser = TimeUnit::parse)]
    pub time_unit: Option<TimeUnit>,

    /// The volts between low and high, for all analogue channels or, as CH1=1.5, for one; it can
    /// be repeated [default: halfway between each channel's levels]
    #[arg(
        long,
        value_name = "[NAME=]VOLTS",
        help_heading = "Capture",
        allow_negative_numbers = true
    )]
    #[arg(value_parser = analogue::parse_threshold)]
    pub threshold: Vec<Threshold>,

    /// The chip's supply, against which analogue levels are checked [default: the highest level
    /// on the bus, and at least 3 V]
    #[arg(long, value_name = "VOLTS", help_heading = "Capture", value_parser = analogue::parse_supply)]
    pub supply: Option<f32>,

    /// The most that a session may expand to, or a pipe may deliver
    #[arg(long, value_name = "GIB", help_heading = "Capture", default_value_t = limits::SIZE_GIB)]
    pub max_size: u32,
}
