//! The file formats, which are told apart by their content.

mod csv;
mod session;
mod source;
mod vcd;

use anyhow::{Result, bail, ensure};

pub use source::{Levels, Source};

use super::input::{Input, is_zip, read_up_to};
use super::{CaptureArgs, limits};

const HOW_TO_EXPORT_FROM_LOGIC: &str =
    "in Logic, choose File > Export Data, select the digital channels, and export them as CSV";

pub fn open(mut input: Input, args: &CaptureArgs) -> Result<Box<dyn Source>> {
    let start = input.first_bytes(32)?;
    let contains = |text: &[u8]| start.windows(text.len()).any(|window| window == text);
    ensure!(!start.is_empty(), "the file is empty");
    ensure!(!start.starts_with(b"\x1F\x8B"), "the file is compressed with gzip; unpack it first");
    if start.starts_with(b"<SALEAE>") || contains(b"Data save") {
        bail!("this is one of Saleae's binary formats; {HOW_TO_EXPORT_FROM_LOGIC}");
    }

    let source: Box<dyn Source> = if is_zip(&start) {
        Box::new(session::Session::open(input, args)?)
    } else {
        // Twice the limit, so that a first line that is too long is reported as such.
        let text = read_up_to(input.text()?, (2 * limits::TEXT_MIB) << 20)?;
        if vcd::is_vcd(&text) {
            Box::new(vcd::VcdFile::open(input, args.rate)?)
        } else if let Some(layout) = csv::Layout::of(&text)? {
            Box::new(csv::Csv::open(input, layout, &text, args.rate)?)
        } else {
            bail!(
                "this is not a capture in a known format: VCD, a PulseView session (.sr), or CSV \
                 with a column of 0 and 1 for each channel"
            );
        }
    };
    let count = source.channels().names().len();
    ensure!(count > 0, "the capture has no digital channels");
    ensure!(count <= limits::CHANNELS, "{}", too_many_channels());
    Ok(source)
}

fn too_many_channels() -> String {
    format!(
        "the capture has more than the limit of {} channels; export only the bus",
        limits::CHANNELS
    )
}
