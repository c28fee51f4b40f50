//! Decides what each column of a table holds.

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::cell::{Column, Kind, level, packing, volts_per_unit};
use super::decimal::Decimal;
use super::heading::{self, Title};
use super::stamp::Stamp;
use super::table::{Row, Table};
use crate::capture::limits;
use crate::capture::time_unit::{TimeUnit, mentions_time};

pub struct Layout {
    pub table: Table,
    /// The most cells that a row may fill.
    pub widest: usize,
    /// Without a column of times, each row is one sample.
    pub time_column: Option<usize>,
    pub time_title: String,
    pub names: Vec<String>,
    pub columns: Vec<Column>,
}

impl Layout {
    /// `start` and `end` are those of the file. `None` if it has no table with a channel.
    pub fn of(start: &[u8], end: &[u8]) -> Result<Option<Self>> {
        let Some(table) = Table::find(start) else { return Ok(None) };
        ensure!(table.shape.len() <= limits::CHANNELS + 1, "{}", limits::too_many_channels());
        let titles = heading::titles(&table)?;
        // A capture from power-on has only zeros in its first rows, or a millivolt of noise.
        let last_rows = table.rows_in(end);
        let starts_low = |index| table.column(index).all(|cell| level(cell) == Some(Some(false)));
        let holds_numbers = |index: usize| {
            let may_rise = starts_low(index) || volts_per_unit(&titles[index].whole()).is_some();
            holds_numbers(&table, &table.rows, index)
                || may_rise && holds_numbers(&table, &last_rows, index)
        };
        let first_filled = table.shape.iter().position(|&is_value| is_value);
        let (times, mut channels): (Vec<_>, Vec<_>) = (0..table.shape.len()).partition(|&index| {
            holds_times(&table, index, &titles[index], Some(index) == first_filled)
        });
        channels.retain(|&index| table.shape[index]);
        ensure!(
            times.iter().map(|&index: &usize| &titles[index].name).all_unique(),
            "each channel has its own column of times; export the capture with one for all"
        );
        // A column of times beats one that numbers the rows.
        let unit_of = |index: usize| TimeUnit::of_heading(&titles[index].whole());
        let time_column = times.into_iter().min_by_key(|&index| match unit_of(index) {
            Some(TimeUnit::Power(_)) => 0,
            _ if mentions_time(&titles[index].name) => 1,
            _ => 2,
        });

        // A file with one channel is taken to have volts, since only oscilloscopes save each
        // channel in a file of its own.
        let has_volts = channels.len() == 1 || channels.iter().any(|&it| holds_numbers(it));
        let mut listed = heading::listed_names(&table).into_iter();
        let (mut names, mut columns) = (Vec::new(), Vec::new());
        for index in channels {
            let title = &titles[index];
            if let Some((radix, packed)) = packing(&title.name) {
                for (bit, name) in packed.into_iter().enumerate() {
                    names.push(name);
                    columns.push(Column { index, kind: Kind::Packed { radix, bit } });
                }
                continue;
            }
            let name =
                Some(title.name.clone()).filter(|name| !["", "logic"].contains(&name.as_str()));
            names.push(name.or(listed.next()).unwrap_or_else(|| columns.len().to_string()));
            // In a file with volts, a column of 0.00 is an analogue line that has not risen yet,
            // and not a column of logic levels.
            let rests_low =
                has_volts && starts_low(index) && table.column(index).all(|cell| cell.len() > 1);
            let factor = volts_per_unit(&title.whole()).filter(|_| has_volts);
            let is_volts = factor.is_some() || rests_low || holds_numbers(index);
            let kind = if is_volts { Kind::Volts(factor.unwrap_or(1.0)) } else { Kind::Level };
            columns.push(Column { index, kind });
        }
        let time_title = time_column.map(|index| titles[index].whole()).unwrap_or_default();
        let layout = Self { table, widest: titles.len(), time_column, time_title, names, columns };
        Ok(Some(layout).filter(|layout| !layout.columns.is_empty()))
    }

    /// A logic analyser's export may have volts too, but it has columns of levels beside them.
    pub fn is_from_oscilloscope(&self) -> bool {
        let kinds = || self.columns.iter().map(|column| column.kind);
        kinds().any(|kind| matches!(kind, Kind::Volts(_))) && !kinds().contains(&Kind::Level)
    }
}

/// Whether a column holds times. Either its title or the form of its cells says so, or it counts up
/// and is the first column or has a unit of time.
fn holds_times(table: &Table, index: usize, title: &Title, is_first: bool) -> bool {
    let cells: Vec<_> = table.column(index).collect();
    let has_unit = TimeUnit::of_heading(&title.whole()).is_some();
    if cells.iter().all(|cell| level(cell).is_some()) {
        return has_unit && mentions_time(&title.name);
    }
    if !table.shape[index] {
        // The cells are unreadable. If these are the times, reading the first row reports that.
        return mentions_time(&title.name) || has_unit && index == 0;
    }
    let numbers = cells.iter().filter_map(|cell| Decimal::parse(cell)).map(Decimal::to_f64);
    let steps: Vec<_> = numbers.tuple_windows().map(|(earlier, later)| later - earlier).collect();
    let ups = steps.iter().filter(|&&step| step > 0.0).count();
    // A damaged row may step down.
    let downs = steps.iter().filter(|&&step| step < 0.0).count();
    // A channel may be called T2 or Timer.
    mentions_time(&title.name) && (is_first || ups > 4 * downs || downs > 4 * ups)
        || cells
            .iter()
            .filter_map(|cell| Stamp::parse(cell))
            .any(|it| !matches!(it, Stamp::Number(_)))
        || (is_first || has_unit) && ups > 4 * downs
}

/// Whether a column has too many cells other than logic levels for damage to explain them.
fn holds_numbers(table: &Table, rows: &[Row], index: usize) -> bool {
    let others = table.column_in(rows, index).filter(|cell| level(cell).is_none()).count();
    others >= 3 || 10 * others > rows.len().max(table.rows.len())
}
