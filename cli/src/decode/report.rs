//! What the text and the JSON output have in common.

use std::io;

use tm16xx_driver::sim::Decoder;

use super::entry::Entry;
use super::fit::Fit;
use super::summary::Summary;
use crate::capture::Bus;

pub trait Report {
    fn begin(&mut self, bus: &Bus, fit: &Fit) -> io::Result<()>;

    fn transfer(&mut self, entry: Entry) -> io::Result<()>;

    /// `error` is why the capture could not be read to its end.
    fn end(
        &mut self,
        summary: &Summary,
        chips: &[Decoder],
        error: Option<&anyhow::Error>,
    ) -> io::Result<()>;
}

/// The chip with the least RAM, which is the part that they all have.
pub fn smallest(chips: &[Decoder]) -> &Decoder {
    chips.iter().min_by_key(|chip| chip.ram().len()).expect("a capture has at least one chip")
}
