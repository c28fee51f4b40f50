//! The file formats, which are told apart by their content.

mod csv;
mod session;
mod source;
mod vcd_file;

use anyhow::{Context, Result, bail, ensure};

pub use source::{BadValue, Source};

use super::input::{Input, read_up_to};
use super::{Options, limits};
use session::HOW_TO_EXPORT_FROM_LOGIC;

pub enum Format {
    Session,
    Vcd,
    /// The layout of a CSV file, and the start of its text.
    Csv(Box<csv::Layout>, Vec<u8>),
}

impl Format {
    pub fn of(input: &Input) -> Result<Self> {
        let start = input.first_bytes(32)?;
        ensure!(!start.is_empty(), "the file is empty");
        ensure!(
            !start.starts_with(b"\x1F\x8B"),
            "the file is compressed with gzip; unpack it first"
        );
        // A title may have the same words as Logic 1's files, but it has no control characters.
        let is_logic_1 = start.windows(9).any(|window| window == b"Data save")
            && start.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
        if start.starts_with(b"<SALEAE>") || is_logic_1 {
            bail!("this is one of Saleae's binary formats; {HOW_TO_EXPORT_FROM_LOGIC}");
        }
        if start.starts_with(b"PK\x03\x04") {
            return Ok(Self::Session);
        }
        let text = read_up_to(input.text(), limits::START_BYTES)?;
        if vcd_file::is_vcd(&text) {
            return Ok(Self::Vcd);
        }
        let layout = csv::Layout::of(&text, input.last_lines(csv::END_BYTES)?.as_bytes())?.context(
            "this is not a capture in a known format: VCD, a PulseView session (.sr), or CSV with \
             rows of samples and a column of 0 and 1, or of volts, for each channel",
        )?;
        Ok(Self::Csv(Box::new(layout), text))
    }

    pub fn open(self, input: Input, options: &Options) -> Result<Vec<Source>> {
        ensure!(
            options.time_unit.is_none() || matches!(self, Self::Csv(..)),
            "--time-unit is only for CSV files"
        );
        match self {
            Self::Session => session::open(input, options),
            Self::Vcd => Ok(vec![vcd_file::open(input, options.rate)?]),
            Self::Csv(layout, text) => Ok(vec![csv::open(input, *layout, &text, options)?]),
        }
    }
}
