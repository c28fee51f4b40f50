//! Turns the rows of a CSV file into samples.

use anyhow::{Context, Result, anyhow, ensure};
use csv::ByteRecord;
use tm16xx_driver::sim::Sample;

use super::clock::{self, Clock};
use super::layout::Layout;
use crate::capture::format::Levels;

/// What it takes to make a sample of a row.
pub struct Rows {
    pub layout: Layout,
    pub clock: Clock,
    pub rate: Option<f64>,
    /// The time in the file that becomes zero.
    pub origin_ns: i64,
}

impl Rows {
    /// `number` counts the rows, and `earliest_ns` is the time of the row above.
    pub fn sample(
        &self,
        row: &ByteRecord,
        number: i64,
        channels: &[usize],
        levels: Levels,
        earliest_ns: u64,
    ) -> Result<Sample> {
        let width = self.layout.width;
        let fits = row.len() == width
            || row.len() > width && row.iter().skip(width).all(|cell| cell.trim_ascii().is_empty());
        ensure!(fits, "the row has {} cells, but the file has {width} columns", row.len());

        let time_ns = match self.layout.time {
            Some((column, _)) => {
                let cell = row[column].trim_ascii();
                let ns = self
                    .clock
                    .nanoseconds(cell, self.rate)
                    .ok_or_else(|| unreadable(cell, "a time"))?;
                ns.checked_sub(self.origin_ns).and_then(|ns| u64::try_from(ns).ok())
            }
            None => u64::try_from(clock::sample_ns(number, self.rate)).ok(),
        };
        let time_ns = time_ns.filter(|&ns| ns >= earliest_ns);
        let mut sample = Sample {
            time_ns: time_ns.context("the time is before the one above it")?,
            high: 0,
            low: 0,
        };

        for (place, &channel) in channels.iter().enumerate() {
            let (cell, level) = self.layout.columns[channel].read(row);
            match level {
                Some(Some(true)) => sample.high |= 1 << place,
                Some(Some(false)) => sample.low |= 1 << place,
                None if levels == Levels::Strict => return Err(unreadable(cell, "a logic level")),
                _ => {}
            }
        }
        Ok(sample)
    }
}

fn unreadable(cell: &[u8], what: &str) -> anyhow::Error {
    anyhow!("\"{}\" is not {what}", cell[..cell.len().min(40)].escape_ascii())
}
