//! CSV files from sigrok and from Saleae Logic 1 and 2, also after a spreadsheet has saved them.

mod clock;
mod decimal;
mod layout;
mod time_unit;

use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::ByteRecord;
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

pub use layout::Layout;

use super::source::{Levels, Sink, Source};
use crate::capture::input::Input;
use crate::capture::limited::Limited;
use crate::capture::limits;
use clock::Clock;
use layout::Column;

/// How much of each end of the file shows how exact its times are.
const END_BYTES: usize = 1 << 16;

pub struct Csv {
    input: Input,
    channels: Channels,
    rows: Rows,
    /// The lines before the first row of samples.
    lines_before: u64,
}

/// What it takes to make a sample of a row.
struct Rows {
    layout: Layout,
    clock: Clock,
    rate: Option<f64>,
    /// The time in the file that becomes zero.
    origin_ns: i64,
}

impl Csv {
    /// `text` is the start of the file, from which `layout` came.
    pub fn open(mut input: Input, layout: Layout, text: &[u8], rate: Option<f64>) -> Result<Self> {
        let rate = rate.or(layout.rate);
        let (before, body) = text.split_at(layout.start);
        let (mut clock, mut origin_ns) = (Clock::Samples { step: 1 }, 0);
        if let Some((column, unit)) = layout.time {
            let mut times = cells_in(&body[..body.len().min(END_BYTES)], &layout, column);
            if body.len() > END_BYTES {
                let mut end = input.last_bytes(END_BYTES as u64)?;
                // This is enough to read digits from UTF-16.
                end.retain(|&byte| byte != 0);
                times.pop();
                times.extend(cells_in(&end, &layout, column).into_iter().skip(1));
            }
            clock = Clock::new(unit, &times, layout.rate, rate);
            let first = times.first().and_then(|cell| clock.nanoseconds(cell, rate)).unwrap_or(0);
            origin_ns = match clock {
                Clock::Dates { .. } | Clock::Samples { step: 2.. } => first,
                _ => first.min(0),
            };
        }
        Ok(Self {
            input,
            channels: layout.names.iter().cloned().collect(),
            lines_before: before.iter().filter(|&&byte| byte == b'\n').count() as u64,
            rows: Rows { layout, clock, rate, origin_ns },
        })
    }
}

impl Source for Csv {
    fn channels(&self) -> &Channels {
        &self.channels
    }

    fn time_base(&self) -> TimeBase {
        self.rows.clock.time_base(self.rows.rate)
    }

    fn offset_ns(&self) -> u64 {
        self.rows.origin_ns.min(0).unsigned_abs()
    }

    fn read(&mut self, channels: &[usize], levels: Levels, sink: Sink) -> Result<()> {
        let mut text = self.input.text()?;
        io::copy(&mut text.by_ref().take(self.rows.layout.start as u64), &mut io::sink())?;
        // A quotation mark that is never closed makes one row of many lines.
        let (text, allowance) = Limited::new(text, "a row", limits::TEXT_MIB);
        let mut reader = Layout::reader(self.rows.layout.delimiter).from_reader(text);

        let (mut row, mut number, mut last) = (ByteRecord::new(), 0, Sample::default());
        while reader.read_byte_record(&mut row)? {
            allowance.set_mib(limits::TEXT_MIB);
            if is_not_a_sample(&row) {
                continue;
            }
            let sample = match self.rows.sample(&row, number, channels, levels, last.time_ns) {
                Ok(sample) => sample,
                Err(error) => {
                    let line = self.lines_before + reader.position().line() - 1;
                    let is_last = !reader.read_byte_record(&mut row)?;
                    drop(reader);
                    if is_last
                        && !self.input.last_bytes(2)?.iter().any(|byte| b"\r\n".contains(byte))
                    {
                        bail!("line {}: the file is cut short", line + 1);
                    }
                    return Err(error).context(format!("line {line}"));
                }
            };
            let has_changed = (sample.high, sample.low) != (last.high, last.low);
            if has_changed && sink(sample).is_break() {
                break;
            }
            (number, last) = (number + 1, sample);
        }
        Ok(())
    }
}

impl Rows {
    fn sample(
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
            let (cell, level) = level_in(row, self.layout.columns[channel]);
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

/// The cell that has a channel's level, and the level if it can be read.
fn level_in(row: &ByteRecord, column: Column) -> (&[u8], Option<Option<bool>>) {
    match column {
        Column::Level(column) => {
            let cell = row[column].trim_ascii();
            (cell, layout::level(cell))
        }
        Column::Packed { column, radix, bit } => {
            let cell = row[column].trim_ascii();
            let prefix = if radix == 2 { "0b" } else { "0x" };
            let digits = std::str::from_utf8(cell).unwrap_or_default().trim_start_matches(prefix);
            (cell, u64::from_str_radix(digits, radix).ok().map(|value| Some(value >> bit & 1 != 0)))
        }
    }
}

/// Whether the row is empty, or is one of the marks that sigrok-cli prints between its frames.
fn is_not_a_sample(row: &ByteRecord) -> bool {
    row.iter()
        .all(|cell| matches!(cell.trim_ascii(), b"" | b"\x1A" | b"FRAME-BEGIN" | b"FRAME-END"))
}

fn cells_in(text: &[u8], layout: &Layout, column: usize) -> Vec<Vec<u8>> {
    let rows = Layout::reader(layout.delimiter).from_reader(text).into_byte_records().flatten();
    rows.filter_map(|row| Some(row.get(column)?.trim_ascii().to_vec())).collect()
}

fn unreadable(cell: &[u8], what: &str) -> anyhow::Error {
    anyhow!("\"{}\" is not {what}", cell[..cell.len().min(40)].escape_ascii())
}
