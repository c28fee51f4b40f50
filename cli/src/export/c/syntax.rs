//! C's notation for tables, LEDs and text.

use itertools::Itertools;
use tm16xx_driver::{Frame, Led};

use crate::wiring::Mode;

/// Defines a table. C has no empty arrays, so an empty table gets `unused` as its one element.
pub fn table(
    c_type: &str,
    name: &str,
    per_row: usize,
    unused: &str,
    elements: impl Iterator<Item = String>,
) -> String {
    let elements = elements.pad_using(1, |_| unused.into());
    format!("PANEL_TABLE({c_type}, {name}, {{\n{}}});\n", rows(elements, per_row))
}

/// The indented lines of a list.
pub fn rows(elements: impl Iterator<Item = String>, per_row: usize) -> String {
    elements.collect_vec().chunks(per_row).map(|row| format!("    {},\n", row.join(", "))).join("")
}

pub fn bytes(bytes: &[u8]) -> String {
    format!("{{{}}}", bytes.iter().map(|byte| format!("{byte:#04X}")).format(", "))
}

/// The chip's RAM while these LEDs are lit.
pub fn ram(mode: Mode, leds: Frame) -> Vec<u8> {
    let byte_at = |address: u8| leds.as_bytes()[mode.entry.frame_index(address.into())];
    (0..mode.map().ram_len()).map(byte_at).collect()
}

/// An initialiser of a `panel_led`.
pub fn led(mode: Mode, led: Option<Led>) -> String {
    match ram(mode, Frame::from_iter(led)).into_iter().find_position(|&byte| byte != 0) {
        Some((address, byte)) => format!("{{{address}, {}}}", byte.trailing_zeros()),
        None => "{PANEL_NO_LED, 0}".into(),
    }
}

/// A character outside ASCII becomes its last byte in UTF-8, before which the header puts the first.
pub fn character(character: char) -> String {
    match character {
        '\'' | '\\' => format!("'\\{character}'"),
        ' '..='~' => format!("'{character}'"),
        '°' | 'µ' | 'Ω' => format!(r"'\x{:02X}'", character as u32 & 0x3F | 0x80),
        _ => "'?'".into(),
    }
}

/// The text as UTF-8, whatever the compiler takes the file's encoding to be. `?` is escaped because
/// two of them can start a trigraph.
pub fn string(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.format(""))
}
