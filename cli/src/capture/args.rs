//! The command-line arguments that describe a capture.

use std::path::PathBuf;

use super::{limits, rate};

/// The file, and what it may not say about itself.
#[derive(clap::Args, Debug)]
pub struct CaptureArgs {
    /// A VCD file, a PulseView session (.sr), or a CSV file from sigrok or Saleae Logic; - reads
    /// standard input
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

    /// The most that a session may expand to, or a pipe may deliver
    #[arg(long, value_name = "GIB", help_heading = "Capture", default_value_t = limits::SIZE_GIB)]
    pub max_size: u32,
}
