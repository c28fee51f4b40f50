//! CSV files from logic analysers and oscilloscopes, also after a spreadsheet has saved them.
//!
//! The [`table`] is the long run of rows that look alike. What stands above it is the [`heading`],
//! and the two give the [`layout`] of the columns and the [`clock`].

mod clock;
mod column;
mod decimal;
mod heading;
mod layout;
mod table;
mod time_unit;

use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, ensure};
use csv::ByteRecord;
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

pub use layout::Layout;
pub use time_unit::TimeUnit;

use super::source::{BadValue, Sink, Source};
use crate::capture::input::Input;
use crate::capture::limited::Limited;
use crate::capture::{Options, limits};
use clock::Clock;
use column::{Column, Kind};
use decimal::Decimal;

/// How much of the end of the file shows how exact its times are.
const END_BYTES: u64 = 1 << 16;

pub struct Csv {
    input: Input,
    channels: Channels,
    layout: Layout,
    clock: Clock,
    /// The time in the file that becomes zero.
    origin_ns: i64,
    /// The lines before the first row of samples.
    lines_before: u64,
    has_carriage_returns: bool,
}

impl Csv {
    /// `text` is the start of the file, from which `layout` came.
    pub fn open(input: Input, layout: Layout, text: &[u8], options: &Options) -> Result<Self> {
        let (before, body) = text.split_at(layout.table.rows[0].start);
        let clock = Clock::new(&layout, &last_times(&input, &layout, body.len())?, options);
        let first_ns = match layout.time_column {
            Some(index) => layout.table.rows[0]
                .cells
                .get(index)
                .and_then(|cell| clock.cell_ns(cell.as_bytes())),
            None => Some(clock.sample_ns(0)),
        };
        Ok(Self {
            input,
            channels: layout.names.iter().cloned().collect(),
            layout,
            clock,
            origin_ns: first_ns.unwrap_or(0).min(0),
            lines_before: before.iter().filter(|&&byte| byte == b'\n').count() as u64,
            has_carriage_returns: body.contains(&b'\r'),
        })
    }

    /// `number` counts the rows, and `earliest_ns` is the time of the row above.
    fn time_of(&self, row: &ByteRecord, number: i64, earliest_ns: u64) -> Result<u64> {
        let width = self.layout.table.shape.len();
        let fits = row.len() == width
            || row.len() > width
                && row.iter().skip(self.layout.widest).all(|cell| cell.trim_ascii().is_empty());
        ensure!(fits, "the row has {} cells, but the file has {width} columns", row.len());

        let ns = match self.layout.time_column.map(|index| row[index].trim_ascii()) {
            Some(cell) => self.clock.cell_ns(cell).ok_or_else(|| unreadable(cell, "a time"))?,
            None => self.clock.sample_ns(number),
        };
        let ns = ns.checked_sub(self.origin_ns).and_then(|ns| u64::try_from(ns).ok());
        ns.filter(|&ns| ns >= earliest_ns).context("the time is before the one above it")
    }

    /// Adds the line to an error about the row that `reader` has just read.
    fn locate(&self, error: anyhow::Error, mut reader: csv::Reader<impl Read>) -> Result<()> {
        let (lines, rows) = (reader.position().line(), reader.position().record());
        let is_last = !reader.read_byte_record(&mut ByteRecord::new())?;
        // In UTF-16, a line feed is two bytes.
        let end = self.input.last_bytes(2)?;
        let is_cut_short = is_last && !matches!(end[..], [_, b'\r' | b'\n'] | [b'\r' | b'\n', 0]);
        // The reader counts line feeds, and stops at a carriage return before one.
        let has_passed_line = !is_cut_short && !self.has_carriage_returns;
        let line = self.lines_before + rows.max(lines - u64::from(has_passed_line));
        let error = if is_cut_short { anyhow!("the file is cut short") } else { error };
        Err(error.context(format!("line {line}")))
    }
}

impl Source for Csv {
    fn channels(&self) -> &Channels {
        &self.channels
    }

    fn is_analogue(&self, channel: usize) -> bool {
        matches!(self.layout.columns[channel].kind, Kind::Volts(_))
    }

    fn time_base(&self) -> TimeBase {
        self.clock.time_base()
    }

    fn offset_ns(&self) -> u64 {
        self.origin_ns.unsigned_abs()
    }

    fn assumption(&self) -> Option<&'static str> {
        self.clock.assumption
    }

    fn read(&mut self, channels: &[usize], bad_value: BadValue, sink: Sink) -> Result<()> {
        let columns: Vec<_> =
            channels.iter().map(|&channel| self.layout.columns[channel]).collect();
        let table = &self.layout.table;
        let mut text = self.input.text();
        io::copy(&mut text.by_ref().take(table.rows[0].start as u64), &mut io::sink())?;
        // A quotation mark that is never closed makes one row of many lines.
        let (text, allowance) = Limited::new(text, "a row", limits::TEXT_MIB);
        let mut reader = table::reader(text, table.delimiter);

        let mut row = ByteRecord::new();
        let mut volts = Vec::new();
        let (mut number, mut last_ns) = (0, 0);
        while reader.read_byte_record(&mut row)? {
            allowance.set_mib(limits::TEXT_MIB);
            if is_not_a_sample(&row) {
                continue;
            }
            table::tidy(&mut row, table.delimiter);
            let time_ns = self.time_of(&row, number, last_ns);
            match time_ns.and_then(|ns| sample_of(&row, ns, &columns, bad_value, &mut volts)) {
                Ok(sample) if sink(sample, &volts).is_break() => break,
                Ok(sample) => last_ns = sample.time_ns,
                Err(error) => return self.locate(error, reader),
            }
            number += 1;
        }
        Ok(())
    }
}

/// The levels in a row. Its analogue readings go to `volts`.
fn sample_of(
    row: &ByteRecord,
    time_ns: u64,
    columns: &[Column],
    bad_value: BadValue,
    volts: &mut Vec<f32>,
) -> Result<Sample> {
    let mut sample = Sample { time_ns, high: 0, low: 0 };
    volts.clear();
    for (place, column) in columns.iter().enumerate() {
        let cell = row[column.index].trim_ascii();
        let level = match column.kind {
            Kind::Level => column::level(cell),
            Kind::Packed { radix, bit } => {
                column::packed(cell, radix).map(|levels| Some(levels & (1 << bit) != 0))
            }
            Kind::Volts(factor) => {
                match column::reading(cell) {
                    None if bad_value == BadValue::Fail => {
                        return Err(unreadable(cell, "a voltage"));
                    }
                    reading => volts.push(factor * reading.unwrap_or(f32::NAN)),
                }
                continue;
            }
        };
        match level {
            Some(Some(true)) => sample.high |= 1 << place,
            Some(Some(false)) => sample.low |= 1 << place,
            None if bad_value == BadValue::Fail => return Err(unreadable(cell, "a logic level")),
            _ => {}
        }
    }
    Ok(sample)
}

fn unreadable(cell: &[u8], what: &str) -> anyhow::Error {
    anyhow!("\"{}\" is not {what}", cell[..cell.len().min(40)].escape_ascii())
}

/// Whether the row is empty, or is one of the marks that sigrok-cli prints between its frames.
fn is_not_a_sample(row: &ByteRecord) -> bool {
    row.iter()
        .all(|cell| matches!(cell.trim_ascii(), b"" | b"\x1A" | b"FRAME-BEGIN" | b"FRAME-END"))
}

/// The times at the end of the file, whose samples take at least `length` bytes.
fn last_times(input: &Input, layout: &Layout, length: usize) -> Result<Vec<Decimal>> {
    let Some(index) = layout.time_column else { return Ok(Vec::new()) };
    let mut end = input.last_bytes(END_BYTES.min(length as u64))?;
    // This is enough to read digits from UTF-16.
    end.retain(|&byte| byte != 0);
    let delimiter = layout.table.delimiter;
    // The first row may be a part of one.
    let rows = table::reader(&end[..], delimiter).into_byte_records().flatten().skip(1);
    let time_in = |mut row| {
        table::tidy(&mut row, delimiter);
        Decimal::parse(row.get(index)?.trim_ascii())
    };
    Ok(rows.filter_map(time_in).collect())
}
