//! Searches the rows above the samples for names, units and settings.

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::cell::volts_per_unit;
use super::decimal::Decimal;
use super::table::{Row, Table};
use crate::capture::time_unit::{TimeUnit, mentions_time, words};

/// The name and the unit above one column. Either may be empty.
#[derive(Clone, Default)]
pub struct Title {
    pub name: String,
    pub unit: String,
}

impl Title {
    pub fn whole(&self) -> String {
        format!("{} ({})", self.name, self.unit).replace("()", "")
    }
}

/// A title for each column: from the nearest row of names, and from a row of units below that.
pub fn titles(table: &Table) -> Result<Vec<Title>> {
    let width = table.shape.len();
    let rows = table.above.iter().rev().filter_map(|row| cells_of(row, table.delimiter, width));
    let mut rows = rows.peekable();
    if let Some(nearest) = rows.peek().filter(|cells| cells.len() > 2 && mentions_time(&cells[0])) {
        ensure!(
            nearest.len() >= width,
            "the rows have {width} cells, but the heading has {}; if the numbers have decimal \
             commas, save the file with semicolons",
            nearest.len()
        );
    }
    let value_columns = || table.shape.iter().positions(|&is_value| is_value);
    let units = rows.next_if(|cells| {
        cells.len() >= width && value_columns().skip(1).all(|at| is_unit(&cells[at]))
    });
    let names =
        rows.find(|cells| cells.len() >= width && are_names(value_columns().map(|at| &cells[at])));

    let (names, units) = (names.unwrap_or_default(), units.unwrap_or_default());
    let cell = |cells: &[String], index| cells.get(index).cloned().unwrap_or_default();
    let title = |index| Title { name: cell(&names, index), unit: cell(&units, index) };
    Ok((0..width.max(names.len())).map(title).collect())
}

/// The cells of a row that may be a heading.
fn cells_of(row: &Row, delimiter: u8, width: usize) -> Option<Vec<String>> {
    let mut cells = row.cells.clone();
    if row.is_comment {
        // NumPy writes its heading as a comment.
        cells[0] = cells[0].strip_prefix('#')?.trim().into();
        cells.retain(|cell| !cell.is_empty());
        cells.first().filter(|first| mentions_time(first) && !first.contains(':'))?;
    }
    if delimiter != b' ' || cells.len() == width {
        return Some(cells);
    }
    // The spaces in "Time [s]" and "Channel 2" are no delimiters.
    let joined = cells.into_iter().coalesce(|name, next| {
        let belongs = next.starts_with(|c: char| "([".contains(c) || c.is_numeric());
        if belongs { Ok(format!("{name} {next}")) } else { Err((name, next)) }
    });
    let mut cells: Vec<_> = joined.collect();
    if cells.len() != width {
        // Only the first title can still be told from the others.
        cells.truncate(1);
        cells.resize(width, String::new());
    }
    Some(cells)
}

fn is_unit(cell: &str) -> bool {
    match &words(cell)[..] {
        [] => !cell.contains(char::is_numeric),
        [word] if !cell.contains(char::is_numeric) => {
            ["logic", "value"].contains(&word.as_str())
                || volts_per_unit(word).is_some()
                || TimeUnit::of_word(word).is_some()
        }
        _ => false,
    }
}

/// Whether a row holds the names of channels. Names that are whole numbers must count up, which
/// tells them from a row of settings. The first column may have any label, but not a sample's
/// value.
fn are_names<'a>(mut cells: impl Iterator<Item = &'a String>) -> bool {
    let is_number = |cell: &String| Decimal::parse(cell.as_bytes()).is_some();
    let first = cells.next().filter(|first| !is_number(first) || first.parse::<u16>().is_ok());
    let cells = cells.collect_vec();
    let numbers: Option<Vec<u16>> = cells.iter().map(|cell| cell.parse().ok()).collect();
    first.is_some()
        && match numbers {
            Some(numbers) => numbers.is_sorted_by(|a, b| a < b),
            None => cells.iter().any(|cell| !cell.is_empty() && !is_number(cell)),
        }
}

/// The first value that `parse` accepts after one of `labels`, or beneath it. `parse` is given the
/// text in lower case.
pub fn setting<T>(table: &Table, labels: &[&str], parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let delimiter = char::from(table.delimiter);
    let is_padding = |c: char| c == delimiter || " :=".contains(c);
    table.above.iter().enumerate().cartesian_product(labels).find_map(|((number, row), label)| {
        let line = row.cells.join(&delimiter.to_string()).to_lowercase();
        let (before, after) = line.split_once(label)?;
        if before.ends_with(char::is_alphanumeric) {
            return None;
        }
        // A unit may come first, as in "Sample rate (MHz): 24".
        let bracket = after.trim_start().strip_prefix(['(', '[']);
        let (unit, after) = bracket.and_then(|it| it.split_once([')', ']'])).unwrap_or(("", after));
        let rest = after.trim_matches(is_padding);
        let column = before.matches(delimiter).count();
        let beneath = table.above.get(number + 1).and_then(|below| below.cells.get(column));
        // After a colon, as in "Rate: 1,000,000 Hz, 3 channels", a comma may be part of the number.
        let is_prose = after.trim_start().starts_with([':', '=']);
        let ends_value = |&(at, mark): &(usize, &str)| {
            let is_in_number = rest[..at].ends_with(char::is_numeric)
                && rest[at + 1..].starts_with(char::is_numeric);
            !(is_prose && mark == "," && is_in_number)
        };
        let end = rest.match_indices([delimiter, ',']).find(ends_value);
        let values = [Some(rest), end.map(|(at, _)| &rest[..at]), beneath.map(String::as_str)];
        values
            .into_iter()
            .flatten()
            .find_map(|value| parse(&format!("{value}{unit}").to_lowercase()))
    })
}

/// The names that sigrok lists in a comment, since it heads each column with its unit.
pub fn listed_names(table: &Table) -> Vec<String> {
    let lines = table.above.iter().filter(|row| row.is_comment).map(|row| row.cells.join(","));
    let list = lines.filter(|line| line.contains("Channels (")).find_map(|line| {
        let names = line.split_once("):")?.1.split([',', ';', '\t']).map(str::trim);
        Some(names.filter(|name| !name.is_empty()).map(String::from).collect())
    });
    list.unwrap_or_default()
}
