//! Finds the samples in a CSV file: they are the long run of rows that look alike.

use std::cmp::Reverse;
use std::io::Read;

use csv::{ByteRecord, Reader, ReaderBuilder};
use itertools::Itertools;

use super::cell::{level, packed, packing};
use super::stamp::Stamp;

/// If two delimiters fit equally well, the earlier in this list wins.
const DELIMITERS: &[u8] = b",;\t| ";
/// How many rows at the start of a file are used to work out its layout.
const ROWS: usize = 2000;
/// If a heading follows fewer rows than this, those rows were settings and not samples.
const SHORTEST_RUN: usize = 8;

pub struct Row {
    /// Its offset in the text, in bytes.
    pub start: usize,
    pub cells: Vec<String>,
    pub is_comment: bool,
    /// Whether each cell is a number, a level or a time, up to the last that is not empty.
    pub shape: Vec<bool>,
}

/// The start of a file, split at one delimiter.
pub struct Table {
    pub delimiter: u8,
    /// The title, the settings and the heading.
    pub above: Vec<Row>,
    /// The first rows of samples. Some may be damaged.
    pub rows: Vec<Row>,
    /// The commonest shape of a row. `alike` is the number of rows that have it.
    pub shape: Vec<bool>,
    alike: usize,
}

impl Table {
    pub fn find(text: &[u8]) -> Option<Self> {
        let tables = DELIMITERS.iter().filter_map(|&delimiter| Self::split_at(text, delimiter));
        // Splitting at decimal commas also gives rows that look alike, but they have fewer values
        // and more cells that are not values.
        tables.rev().max_by_key(|table| {
            let values = table.shape.iter().filter(|&&is_value| is_value).count();
            (table.alike * values, Reverse(table.shape.len()))
        })
    }

    fn split_at(text: &[u8], delimiter: u8) -> Option<Self> {
        let mut above = first_rows(text, delimiter);
        let shapes = above.iter().filter(|row| row.values() >= 2).map(|row| &row.shape);
        let (shape, alike) =
            shapes.counts().into_iter().max_by_key(|&(shape, count)| (count, shape))?;
        let shape = shape.clone();
        let rows = above.split_off(first_sample(&above, &shape)?);
        (2 * alike >= rows.len()).then_some(Self { delimiter, above, rows, shape, alike })
    }

    /// The cells of one column, in the rows that look alike.
    pub fn column(&self, index: usize) -> impl Iterator<Item = &[u8]> {
        self.column_in(&self.rows, index)
    }

    pub fn column_in<'a>(&self, rows: &'a [Row], index: usize) -> impl Iterator<Item = &'a [u8]> {
        let alike = rows.iter().filter(|row| row.shape == self.shape);
        alike.map(move |row| row.cells[index].as_bytes())
    }

    /// The first rows in a later part of the file.
    pub fn rows_in(&self, text: &[u8]) -> Vec<Row> {
        first_rows(text, self.delimiter)
    }
}

impl Row {
    pub fn values(&self) -> usize {
        self.shape.iter().filter(|&&is_value| is_value).count()
    }

    /// Whether it starts with a label, and not with a spreadsheet's word for a missing number.
    fn starts_with_label(&self) -> bool {
        let first = self.cells[0].to_lowercase();
        let is_missing = ["nan", "inf", "infinity", "n/a", "na", "null"].contains(&first.as_str());
        let is_damaged = is_missing || self.values() > 0 && first.ends_with(char::is_numeric);
        !self.shape[0] && first.starts_with(char::is_alphabetic) && !is_damaged
    }

    /// Channels may be named 0, 1, 2 and so on, which looks much like a row of samples.
    fn counts_from_zero(&self) -> bool {
        self.cells.len() > 2
            && self.cells.iter().enumerate().all(|(at, cell)| *cell == at.to_string())
    }
}

fn first_sample(rows: &[Row], shape: &[bool]) -> Option<usize> {
    let alike_from = |start| (start..rows.len()).find(|&at| rows[at].shape == shape);
    let is_heading = |row: &Row| {
        row.counts_from_zero()
            || row.starts_with_label() && row.values() == 0 && row.shape.len() >= shape.len()
    };
    let mut first = alike_from(0)?;
    if let Some(heading) = rows[first..].iter().take(SHORTEST_RUN).positions(is_heading).next_back()
    {
        first = alike_from(first + heading + 1)?;
    }
    // A damaged row between the heading and the run must be reported, and not taken for a heading.
    let is_as_wide = |row: &Row| row.shape.len() == shape.len();
    let is_sample = |row: &Row| row.values() > 0 && !row.starts_with_label() && !is_heading(row);
    while matches!(&rows[..first], [.., higher, row] if is_as_wide(higher) && is_as_wide(row) && is_sample(row))
    {
        first -= 1;
    }
    Some(first)
}

/// The rows that are not empty.
fn first_rows(text: &[u8], delimiter: u8) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut radix = None;
    for mut record in reader(text, delimiter).into_byte_records().flatten().take(ROWS) {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        tidy(&mut record, delimiter);
        let cells: Vec<_> =
            record.iter().map(|cell| String::from_utf8_lossy(cell).trim().to_string()).collect();
        let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else { continue };
        // A spreadsheet may have put the comment in quotation marks.
        let line = text[start..].trim_ascii_start();
        let is_comment = is_comment(line.strip_prefix(b"\"").unwrap_or(line));
        let shape =
            cells[..=last].iter().map(|cell| !is_comment && is_value(cell, radix)).collect();
        radix = radix.or(cells.iter().find_map(|cell| Some(packing(cell)?.0)));
        rows.push(Row { start, cells, is_comment, shape });
    }
    rows
}

/// The space tells a comment from a spreadsheet's `#N/A`.
pub fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b';' | b'#', b' ', ..])
}

fn is_value(cell: &str, radix: Option<u32>) -> bool {
    let cell = cell.as_bytes();
    Stamp::parse(cell).is_some() && !cell.ends_with(b",")
        || level(cell).is_some()
        || radix.is_some_and(|radix| packed(cell, radix).is_some())
}

pub fn reader<R: Read>(text: R, delimiter: u8) -> Reader<R> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// Makes a run of spaces count as one delimiter.
pub fn tidy(record: &mut ByteRecord, delimiter: u8) {
    if delimiter == b' ' && record.iter().any(<[u8]>::is_empty) {
        *record = record.iter().filter(|cell| !cell.is_empty()).collect();
    }
}
