//! CSV files from sigrok and from Saleae Logic 1 and 2, also after a spreadsheet has saved them.

mod clock;
mod column;
mod decimal;
mod layout;
mod rows;
mod table;
mod time_unit;

use std::io::{self, Read};

use anyhow::{Result, anyhow};
use csv::ByteRecord;
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

pub use layout::Layout;

use super::source::{Levels, Sink, Source};
use crate::capture::input::Input;
use crate::capture::limited::Limited;
use crate::capture::limits;
use clock::Clock;
use rows::Rows;

/// How much of each end of the file shows how exact its times are.
const END_BYTES: usize = 1 << 16;

pub struct Csv {
    input: Input,
    channels: Channels,
    rows: Rows,
    /// The lines before the first row of samples.
    lines_before: u64,
    has_carriage_returns: bool,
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
            has_carriage_returns: body.contains(&b'\r'),
            rows: Rows { layout, clock, rate, origin_ns },
        })
    }

    fn ends_with_line_end(&mut self) -> io::Result<bool> {
        // In UTF-16, a line feed is two bytes.
        Ok(matches!(self.input.last_bytes(2)?[..], [_, b'\r' | b'\n'] | [b'\r' | b'\n', 0]))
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
        let mut reader = table::reader(text, self.rows.layout.delimiter);

        let (mut row, mut number, mut last) = (ByteRecord::new(), 0, Sample::default());
        while reader.read_byte_record(&mut row)? {
            allowance.set_mib(limits::TEXT_MIB);
            if is_not_a_sample(&row) {
                continue;
            }
            let sample = match self.rows.sample(&row, number, channels, levels, last.time_ns) {
                Ok(sample) => sample,
                Err(error) => {
                    let (lines, rows) = (reader.position().line(), reader.position().record());
                    let is_last = !reader.read_byte_record(&mut row)?;
                    drop(reader);
                    let is_cut_short = is_last && !self.ends_with_line_end()?;
                    // The reader counts line feeds, and stops at a carriage return before one.
                    let has_passed_line = !is_cut_short && !self.has_carriage_returns;
                    let line = self.lines_before + rows.max(lines - u64::from(has_passed_line));
                    let error = if is_cut_short { anyhow!("the file is cut short") } else { error };
                    return Err(error.context(format!("line {line}")));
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

/// Whether the row is empty, or is one of the marks that sigrok-cli prints between its frames.
fn is_not_a_sample(row: &ByteRecord) -> bool {
    row.iter()
        .all(|cell| matches!(cell.trim_ascii(), b"" | b"\x1A" | b"FRAME-BEGIN" | b"FRAME-END"))
}

fn cells_in(text: &[u8], layout: &Layout, column: usize) -> Vec<Vec<u8>> {
    let rows = table::reader(text, layout.delimiter).into_byte_records().flatten();
    rows.filter_map(|row| Some(row.get(column)?.trim_ascii().to_vec())).collect()
}
