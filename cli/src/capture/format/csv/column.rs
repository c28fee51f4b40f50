//! The logic levels in a row.

use csv::ByteRecord;

use super::decimal::Decimal;

/// Where a channel's level is in a row.
#[derive(Clone, Copy)]
pub enum Column {
    Level(usize),
    /// One bit of a number in this radix.
    Packed {
        column: usize,
        radix: u32,
        bit: usize,
    },
}

impl Column {
    /// The cell that has the channel's level, and the level if it can be read.
    pub fn read(self, row: &ByteRecord) -> (&[u8], Option<Option<bool>>) {
        match self {
            Self::Level(column) => {
                let cell = row[column].trim_ascii();
                (cell, level(cell))
            }
            Self::Packed { column, radix, bit } => {
                let cell = row[column].trim_ascii();
                let prefix = if radix == 2 { "0b" } else { "0x" };
                let digits =
                    std::str::from_utf8(cell).unwrap_or_default().trim_start_matches(prefix);
                (
                    cell,
                    u64::from_str_radix(digits, radix)
                        .ok()
                        .map(|value| Some(value >> bit & 1 != 0)),
                )
            }
        }
    }
}

/// The level in a cell. Logic 2 writes an X where it has none.
pub fn level(cell: &[u8]) -> Option<Option<bool>> {
    match cell {
        b"0" => Some(Some(false)),
        b"1" => Some(Some(true)),
        b"X" | b"x" => Some(None),
        _ => match Decimal::parse(cell)?.whole()? {
            value @ (0 | 1) => Some(Some(value == 1)),
            _ => None,
        },
    }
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
