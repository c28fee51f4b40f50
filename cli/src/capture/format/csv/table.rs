//! Finds the heading and the first samples below whatever a CSV file starts with.

use std::io::Read;

use csv::{ByteRecord, Reader, ReaderBuilder};

use super::column::{level, radix_of};
use super::decimal::Decimal;
use super::time_unit::TimeUnit;

/// The first rows of samples when the text is split at one delimiter, and the heading above them.
pub struct Table {
    pub delimiter: u8,
    /// The bytes before the first row of samples.
    pub start: usize,
    pub heading: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn find(text: &[u8], delimiter: u8) -> Option<Self> {
        let mut records = reader(text, delimiter).into_byte_records().flatten();
        let mut heading: Vec<String> = Vec::new();
        while let Some(record) = records.next() {
            let (start, row) = (record.position()?.byte() as usize, cells(&record));
            if is_comment(&text[start..]) || row.iter().filter(|cell| !cell.is_empty()).count() < 2
            {
                continue;
            }
            let time_column = time_column(&heading).filter(|_| row.len() == heading.len());
            let has_digits = row.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
            let is_packed = heading.iter().any(|cell| radix_of(cell).is_some());
            match time_column {
                _ if is_heading(&row) => heading = row,
                // A row of units.
                Some(column) if !has_digits => {
                    let with_unit = format!("{} {}", heading[column], row[column]);
                    if TimeUnit::of_heading(&with_unit).is_some() {
                        heading[column] = with_unit;
                    }
                }
                None if !is_packed && !has_samples(&row) => heading = row,
                _ => {
                    let later = records.map(|record| cells(&record));
                    let later = later.filter(|row| row.len() > 1 && !row[0].is_empty());
                    let rows: Vec<_> = [row].into_iter().chain(later.take(2)).collect();
                    let is_capture = is_packed || rows.iter().any(|row| has_samples(row));
                    return is_capture.then_some(Self { delimiter, start, heading, rows });
                }
            }
        }
        None
    }
}

pub fn reader<R: Read>(text: R, delimiter: u8) -> Reader<R> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// Older Windows programs write Latin-1.
pub fn latin_1_or_utf_8(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec())
        .unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect())
}

fn cells(record: &ByteRecord) -> Vec<String> {
    record.iter().map(|cell| latin_1_or_utf_8(cell).trim().to_string()).collect()
}

fn time_column(row: &[String]) -> Option<usize> {
    row.iter().position(|cell| TimeUnit::of_heading(cell).is_some())
}

/// A spreadsheet may have put the comment in quotation marks.
fn is_comment(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b';' | b'#', b' ', ..] | [b'"', b';' | b'#', b' ', ..])
}

/// Channels may be named 0, 1, 2 and so on, which looks much like a row of samples.
fn is_heading(row: &[String]) -> bool {
    time_column(row).is_some()
        || row.len() > 2 && row.iter().enumerate().all(|(at, cell)| *cell == at.to_string())
}

fn has_samples(row: &[String]) -> bool {
    let levels = row.iter().filter(|cell| level(cell.as_bytes()).is_some()).count();
    let is_text = |cell: &&String| cell.len() > 1 && Decimal::parse(cell.as_bytes()).is_none();
    levels >= 2 && row.iter().filter(is_text).count() < levels
}
