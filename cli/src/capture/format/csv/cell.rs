//! Where a channel is in a row, and how its cells are read.

use super::decimal::Decimal;
use crate::capture::time_unit::words;
use crate::escape::printable;

#[derive(Clone, Copy)]
pub struct Column {
    pub index: usize,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Level,
    /// One bit of a number in this radix.
    Packed {
        radix: u32,
        bit: usize,
    },
    /// A number that this factor turns into volts.
    Volts(f32),
}

/// The logic level in a cell, or `None` if it is unreadable. `Some(None)` is an unknown level,
/// which Saleae's Logic 2 writes as an X.
pub fn level(cell: &[u8]) -> Option<Option<bool>> {
    match cell {
        b"0" | b"False" | b"FALSE" | b"false" | b"L" => Some(Some(false)),
        b"1" | b"True" | b"TRUE" | b"true" | b"H" => Some(Some(true)),
        b"X" | b"x" => Some(None),
        _ => match Decimal::parse(cell)?.whole()? {
            0 => Some(Some(false)),
            1 => Some(Some(true)),
            _ => None,
        },
    }
}

/// The number in a column that holds several channels. A prefix overrides the column's radix.
pub fn packed(cell: &[u8], radix: u32) -> Option<u64> {
    let (digits, radix) = match cell {
        [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        [b'0', b'b', digits @ ..] if radix == 2 => (digits, 2),
        _ if radix == 10 => return Decimal::parse(cell)?.whole()?.try_into().ok(),
        _ => (cell, radix),
    };
    u64::from_str_radix(std::str::from_utf8(digits).ok()?, radix).ok()
}

/// The number in a cell. It is NaN where an oscilloscope has no reading, or one out of its range.
pub fn reading(cell: &[u8]) -> Option<f32> {
    Decimal::parse(cell).map(|number| number.to_f64() as f32).or_else(|| {
        let text = std::str::from_utf8(cell).ok()?.trim_start_matches(['+', '-']).to_lowercase();
        ["", "nan", "inf", "infinity", "∞"].contains(&text.as_str()).then_some(f32::NAN)
    })
}

/// If the title is that of a column with several channels: its radix, and their names from bit 0.
pub fn packing(title: &str) -> Option<(u32, Vec<String>)> {
    let (radix, prefix, numbers) = match title.to_ascii_lowercase().replace(' ', "").as_str() {
        // Saleae Logic 1.
        "data[hex]" => (16, "Channel ", 0..16),
        "data[dec]" => (10, "Channel ", 0..16),
        "data[bin]" => (2, "Channel ", 0..16),
        // The logic pods of an oscilloscope.
        "d7-d0" => (10, "D", 0..8),
        "d15-d8" => (10, "D", 8..16),
        "d15-d0" => (10, "D", 0..16),
        _ => return None,
    };
    Some((radix, numbers.map(|number| format!("{prefix}{number}")).collect()))
}

/// The factor that converts to volts from the unit at the end of a title, such as `CH1 (mV)`.
pub fn volts_per_unit(title: &str) -> Option<f32> {
    match words(title).last()?.as_str() {
        "v" | "volt" | "volts" => Some(1.0),
        "mv" | "millivolt" | "millivolts" => Some(0.001),
        _ => None,
    }
}

/// The message for a cell that is not `what` it should be.
pub fn unreadable(cell: &[u8], what: &str) -> String {
    let start = String::from_utf8_lossy(&cell[..cell.len().min(40)]);
    format!("\"{}\" is not {what}", printable(&start))
}
