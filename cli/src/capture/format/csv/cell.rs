//! Where a channel is in a row, and how its cells are read.

use super::decimal::Decimal;
use super::time_unit::words;

/// The channels in Logic 1's export with a single column.
pub const PACKED_CHANNELS: usize = 16;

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

/// The level in a cell. Logic 2 writes an X where it has none.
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

pub fn packed(cell: &[u8], radix: u32) -> Option<u64> {
    let prefix = if radix == 2 { "0b" } else { "0x" };
    u64::from_str_radix(std::str::from_utf8(cell).ok()?.trim_start_matches(prefix), radix).ok()
}

/// The number in a cell. It is NaN where an oscilloscope has no reading, or one out of its range.
pub fn reading(cell: &[u8]) -> Option<f32> {
    Decimal::parse(cell).map(|number| number.to_f64() as f32).or_else(|| {
        let text = std::str::from_utf8(cell).ok()?.trim_start_matches(['+', '-']).to_lowercase();
        ["", "nan", "inf", "infinity", "∞"].contains(&text.as_str()).then_some(f32::NAN)
    })
}

/// The radix of the one column in which Logic 1 can put all the channels.
pub fn radix_of(title: &str) -> Option<u32> {
    match title.to_ascii_lowercase().replace(' ', "").as_str() {
        "data[hex]" => Some(16),
        "data[dec]" => Some(10),
        "data[bin]" => Some(2),
        _ => None,
    }
}

/// The volts in the unit that ends a title such as `CH1 (mV)`.
pub fn volts_per_unit(title: &str) -> Option<f32> {
    match words(title).last()?.as_str() {
        "v" | "volt" | "volts" => Some(1.0),
        "mv" | "millivolt" | "millivolts" => Some(0.001),
        _ => None,
    }
}
