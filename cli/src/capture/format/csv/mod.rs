//! CSV files from logic analysers and oscilloscopes, also after a spreadsheet has saved them.
//!
//! Each module uses only those before it. `decimal`, `stamp` and `cell` read one cell.
//! The `table` is the long run of rows that look alike, and what stands above it is the `heading`.
//! Those two give the `layout` of the columns, and that gives the `clock`.

mod cell;
mod clock;
mod decimal;
mod heading;
mod layout;
mod stamp;
mod table;

use std::io::{self, Read};
use std::ops::ControlFlow;

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::ByteRecord;
use itertools::Itertools;
use tm16xx_driver::sim::Sample;

pub use layout::Layout;

use super::source::{BadValue, Sink, Source};
use crate::capture::input::Input;
use crate::capture::limited::Limited;
use crate::capture::{Options, limits};
use cell::{Column, Kind, unreadable};
use clock::Clock;
use stamp::Stamp;

/// How much of the end of the file shows what its columns hold, and how exact its times are.
pub const END_BYTES: u64 = 1 << 16;

/// `text` is the start of the file, from which `layout` came.
pub fn open(input: Input, layout: Layout, text: &[u8], options: &Options) -> Result<Source> {
    let (before, body) = text.split_at(layout.table.rows[0].start);
    let csv = Csv {
        end: input.last_lines(END_BYTES.min(body.len() as u64))?,
        input,
        layout,
        lines_before: before.iter().filter(|&&byte| byte == b'\n').count() as u64,
        has_carriage_returns: body.contains(&b'\r'),
    };
    let Layout { table, time_column, names, columns, .. } = &csv.layout;
    let clock = Clock::new(&csv.layout, &csv.last_times(), || csv.count_rows(), options)?;
    let first_cell = time_column.and_then(|index| table.rows[0].cells.get(index));
    // If the first time is unreadable, `read` reports it later.
    let origin_ns = clock.row_ns(0, first_cell.map(String::as_bytes)).unwrap_or(0).min(0);
    Ok(Source {
        channels: names.iter().cloned().collect(),
        analogue: columns.iter().positions(|it| matches!(it.kind, Kind::Volts(_))).collect(),
        time_base: clock.time_base(),
        offset_ns: origin_ns.unsigned_abs(),
        epoch_ns: clock.epoch_ns,
        assumption: clock.assumption,
        read: Box::new(move |channels, bad_value, sink| {
            csv.read(&clock, origin_ns, channels, bad_value, sink)
        }),
    })
}

struct Csv {
    input: Input,
    layout: Layout,
    /// The last rows.
    end: String,
    /// The lines before the first row of samples.
    lines_before: u64,
    has_carriage_returns: bool,
}

impl Csv {
    /// `origin_ns` is the time in the file that becomes zero.
    fn read(
        &self,
        clock: &Clock,
        origin_ns: i64,
        channels: &[usize],
        bad_value: BadValue,
        sink: Sink,
    ) -> Result<()> {
        let Layout { table, widest, time_column, columns, .. } = &self.layout;
        let columns: Vec<_> = channels.iter().map(|&channel| columns[channel]).collect();
        let width = table.shape.len();
        let mut volts = Vec::new();
        let (mut number, mut last_ns) = (0, 0);
        self.for_each_row(|row| {
            let has_no_more = || row.iter().skip(*widest).all(|cell| cell.trim_ascii().is_empty());
            let fits = row.len() == width || row.len() > width && has_no_more();
            ensure!(fits || !has_line_end(row), "a quotation mark on a line above is never closed");
            ensure!(fits, "the row has {} cells, but the file has {width} columns", row.len());
            let ns = clock.row_ns(number, time_column.map(|index| row[index].trim_ascii()))?;
            let ns = ns.checked_sub(origin_ns).and_then(|ns| u64::try_from(ns).ok());
            last_ns =
                ns.filter(|&ns| ns >= last_ns).context("the time is before the one above it")?;
            number += 1;
            Ok(sink(sample_of(row, last_ns, &columns, bad_value, &mut volts)?, &volts))
        })
    }

    /// Calls `each` with every row of samples, and adds the line to its error.
    fn for_each_row(
        &self,
        mut each: impl FnMut(&ByteRecord) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let table = &self.layout.table;
        let mut text = self.input.text();
        io::copy(&mut text.by_ref().take(table.rows[0].start as u64), &mut io::sink())?;
        // A quotation mark that is never closed makes one row of many lines.
        let (text, allowance) = Limited::new(text, "a row", limits::TEXT_MIB);
        let mut reader = table::reader(text, table.delimiter);
        let mut row = ByteRecord::new();
        while reader.read_byte_record(&mut row)? {
            allowance.set_mib(limits::TEXT_MIB);
            if is_blank(&row) || is_comment(&row, table.delimiter) {
                continue;
            }
            table::tidy(&mut row, table.delimiter);
            match each(&row) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) => break,
                Err(error) => return self.locate(error, reader),
            }
        }
        Ok(())
    }

    /// Adds the line to an error about the row that `reader` has just read.
    fn locate(&self, error: anyhow::Error, mut reader: csv::Reader<impl Read>) -> Result<()> {
        let (lines, rows) = (reader.position().line(), reader.position().record());
        let is_last = !reader.read_byte_record(&mut ByteRecord::new())?;
        let is_cut_short = is_last && !self.end.ends_with(['\r', '\n']);
        // The reader counts lines by their line feeds. After a row that ends in CR LF, it has not
        // read the line feed yet.
        let has_passed_line = !is_cut_short && !self.has_carriage_returns;
        let line = self.lines_before + rows.max(lines - u64::from(has_passed_line));
        let error = if is_cut_short { anyhow!("the file is cut short") } else { error };
        Err(error.context(format!("line {line}")))
    }

    fn count_rows(&self) -> u64 {
        let mut count = 0;
        // If the file is damaged, the next pass meets the damage again and reports it.
        let _ = self.for_each_row(|_| {
            count += 1;
            Ok(ControlFlow::Continue(()))
        });
        count
    }

    fn last_times(&self) -> Vec<Stamp> {
        let Layout { table, time_column, .. } = &self.layout;
        let rows = table::reader(self.end.as_bytes(), table.delimiter).into_byte_records();
        let time_in = |mut row| {
            table::tidy(&mut row, table.delimiter);
            let cell = row.get((*time_column)?).filter(|_| row.len() >= table.shape.len())?;
            Stamp::parse(cell.trim_ascii())
        };
        rows.flatten().filter_map(time_in).collect()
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
            Kind::Level => cell::level(cell),
            Kind::Packed { radix, bit } => {
                cell::packed(cell, radix).map(|levels| Some(levels & (1 << bit) != 0))
            }
            Kind::Volts(factor) => {
                match cell::reading(cell) {
                    None if bad_value == BadValue::Fail => bail!(unreadable(cell, "a voltage")),
                    reading => volts.push(factor * reading.unwrap_or(f32::NAN)),
                }
                continue;
            }
        };
        match level {
            Some(Some(true)) => sample.high |= 1 << place,
            Some(Some(false)) => sample.low |= 1 << place,
            None if bad_value == BadValue::Fail => bail!(unreadable(cell, "a logic level")),
            _ => {}
        }
    }
    Ok(sample)
}

/// Whether the row is empty, or is one of the marks that sigrok-cli prints between its frames.
fn is_blank(row: &ByteRecord) -> bool {
    row.iter()
        .all(|cell| matches!(cell.trim_ascii(), b"" | b"\x1A" | b"FRAME-BEGIN" | b"FRAME-END"))
}

/// Whether the row is one line of words. A quotation mark in a comment may have swallowed samples,
/// and the row is then reported as damaged.
fn is_comment(row: &ByteRecord, delimiter: u8) -> bool {
    matches!(row[0], [] | [b'#' | b';', ..])
        && table::is_comment(&row.iter().collect_vec().join(&delimiter))
        && !has_line_end(row)
        // Between semicolons, a row that lacks its time starts like a comment.
        && (!row[0].is_empty() || cell::reading(row[1].trim_ascii()).is_none())
}

fn has_line_end(row: &ByteRecord) -> bool {
    row.as_slice().iter().any(|byte| b"\r\n".contains(byte))
}
