//! The key tables of the two-wire chips, which report one key at a time.

use std::format;

use super::Framing;
use crate::Keys;

/// By K line, from SG1 on.
const TM1637: [(u8, &[u8]); 2] = [
    (1, &[0xF7, 0xF6, 0xF5, 0xF4, 0xF3, 0xF2, 0xF1, 0xF0]),
    (2, &[0xEF, 0xEE, 0xED, 0xEC, 0xEB, 0xEA, 0xE9, 0xE8]),
];

/// By DIG line, from KI1 on. DIG4 goes by the name K0. The last code is KI1 with KI2.
const TM1650: [(u8, &[u8]); 4] = [
    (1, &[0x44, 0x4C, 0x54, 0x5C, 0x64, 0x6C, 0x74, 0x7C]),
    (2, &[0x45, 0x4D, 0x55, 0x5D, 0x65, 0x6D, 0x75, 0x7D]),
    (3, &[0x46, 0x4E, 0x56, 0x5E, 0x66, 0x6E, 0x76, 0x7E]),
    (0, &[0x47, 0x4F, 0x57, 0x5F, 0x67, 0x6F, 0x77, 0x7F]),
];

/// The key between these lines. It goes by name, so as not to lean on the bit layout of `Keys`.
pub(super) fn key(k: u8, ks: usize) -> Option<Keys> {
    Keys::from_name(&format!("K{k}_KS{ks}"))
}

/// Each code of a chip with so many lines, and its keys.
pub(super) fn codes(
    framing: Framing,
    k_lines: u8,
    ks_lines: u8,
) -> impl Iterator<Item = (u8, Keys)> {
    let table: &[_] = if framing == Framing::Tm1650 { &TM1650 } else { &TM1637 };
    table.iter().take(k_lines.into()).flat_map(move |&(k, codes)| {
        (1..).zip(codes).filter_map(move |(ks, &code)| match (framing, ks) {
            (Framing::Tm1650, 8) => Some((code, key(k, 1)? | key(k, 2)?)),
            _ => Some((code, key(k, ks).filter(|_| ks <= ks_lines.into())?)),
        })
    })
}
