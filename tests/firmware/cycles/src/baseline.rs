//! What one would write for a single board, with no library.

const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
const MINUS: u8 = 0x40;
const DOT: u8 = 0x80;

/// Writes a fixed-point number to four common-cathode digits on GRID1–4. It checks nothing.
pub fn fixed(ram: &mut [u8; 16], value: i32, decimals: usize) {
    let (mut rest, mut needs_minus) = (value.unsigned_abs(), value < 0);
    for place in 0..4 {
        ram[6 - 2 * place] = if rest != 0 || place <= decimals {
            let dot = if place == decimals && place != 0 { DOT } else { 0 };
            let numeral = NUMERALS[(rest % 10) as usize];
            rest /= 10;
            numeral | dot
        } else if core::mem::take(&mut needs_minus) {
            MINUS
        } else {
            0
        };
    }
}
