//! Works out from the start of a CSV file how it is laid out.

use anyhow::{Result, ensure};

use super::column::{Column, level, radix_of};
use super::table::{Table, latin_1_or_utf_8};
use super::time_unit::TimeUnit;
use crate::capture::{limits, rate};

const DELIMITERS: &[u8] = b",;\t|";
/// The channels in Logic 1's export with a single column.
const PACKED_CHANNELS: usize = 16;

pub struct Layout {
    pub delimiter: u8,
    /// The bytes before the first row of samples.
    pub start: usize,
    /// The cells that a row must have.
    pub width: usize,
    /// Without a column of times, each row is one sample.
    pub time: Option<(usize, TimeUnit)>,
    pub names: Vec<String>,
    pub columns: Vec<Column>,
    /// The rate in sigrok's comments.
    pub rate: Option<f64>,
}

impl Layout {
    /// `None` if the text has no rows of logic levels.
    pub fn of(text: &[u8]) -> Result<Option<Self>> {
        let tables = DELIMITERS.iter().filter_map(|&delimiter| Table::find(text, delimiter));
        let Some(table) = tables.min_by_key(|table| table.start) else { return Ok(None) };
        let Table { delimiter, start, heading, rows } = table;
        let filled = |cells: &[String]| cells.iter().rposition(|cell| !cell.is_empty());
        let level_like = |cell: &String| level(cell.as_bytes()).is_some();
        let width = filled(&heading).or(filled(&rows[0])).map_or(0, |last| last + 1);
        ensure!(width <= limits::CHANNELS + 1, "{}", limits::too_many_channels());

        let units = heading.iter().map(|cell| TimeUnit::of_heading(cell));
        let times: Vec<_> = units.enumerate().filter_map(|(at, unit)| Some((at, unit?))).collect();
        ensure!(
            times
                .iter()
                .filter(|&&(_, unit)| Some(unit) == times.first().map(|time| time.1))
                .count()
                <= 1,
            "each channel has its own column of times; export the capture with one for all"
        );
        let starts_with_time = !rows.iter().all(|row| row.first().is_some_and(level_like));
        let time = times.iter().copied().min_by_key(|&(_, unit)| unit == TimeUnit::Samples);
        let time = time.or(starts_with_time.then_some((0, TimeUnit::Unstated)));

        let notes = latin_1_or_utf_8(&text[..start]);
        let rate = note(&notes, "samplerate:")
            .and_then(|text| rate::parse(text.trim_end_matches(is_padding)).ok());
        let listed = note(&notes, "channels (").and_then(|text| text.split_once("):"));
        let mut listed =
            listed.into_iter().flat_map(|(_, names)| names.split(is_padding_not_space));
        let (mut names, mut columns) = (Vec::new(), Vec::new());
        for column in (0..width).filter(|&column| time.is_none_or(|time| time.0 != column)) {
            let title = heading.get(column).map_or("", String::as_str);
            if let Some(radix) = radix_of(title) {
                names.extend((0..PACKED_CHANNELS).map(|bit| format!("Channel {bit}")));
                columns.extend((0..PACKED_CHANNELS).map(|bit| Column::Packed {
                    column,
                    radix,
                    bit,
                }));
                continue;
            }
            // sigrok heads each column with its unit, and lists the names in a comment.
            let listed = listed.by_ref().map(str::trim).find(|name| !name.is_empty());
            names.push(match title.to_ascii_lowercase().as_str() {
                "" | "logic" => listed.map_or_else(|| columns.len().to_string(), String::from),
                _ => title.into(),
            });
            columns.push(Column::Level(column));
        }
        Ok(Some(Self { delimiter, start, width, time, names, columns, rate }))
    }
}

/// The rest of the line after `label`, which is in lower case.
fn note<'a>(notes: &'a str, label: &str) -> Option<&'a str> {
    let start = notes.to_ascii_lowercase().find(label)? + label.len();
    notes[start..].split(['\r', '\n']).next()
}

/// What a spreadsheet adds when it saves a comment as cells.
fn is_padding_not_space(character: char) -> bool {
    character == '"' || DELIMITERS.iter().any(|&delimiter| character == char::from(delimiter))
}

fn is_padding(character: char) -> bool {
    character == ' ' || is_padding_not_space(character)
}
