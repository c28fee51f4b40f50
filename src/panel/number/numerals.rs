//! The numerals of an integer, found without `core::fmt`.

/// The numerals of an integer. Zero has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Unaligned, it would be copied with `memcpy`, which is a tenth of the flash on a Cortex-M0.
#[repr(align(4))]
pub(super) struct Numerals {
    /// Packed BCD, the units first. There is room for the twenty numerals of a `u64`.
    pairs: [u8; 10],
    len: u8,
}

impl Numerals {
    const ZERO: Self = Self { pairs: [0; 10], len: 0 };

    pub const fn decimal(value: u32) -> Self {
        let mut numerals = Self::ZERO;
        numerals.push_decimal(value);
        numerals
    }

    /// Apart from [`decimal`](Self::decimal), so that 32-bit numbers link no 64-bit division.
    pub const fn wide_decimal(mut value: u64) -> Self {
        let mut numerals = Self::ZERO;
        while value > u32::MAX as u64 {
            numerals.push((value % 10) as u8);
            value /= 10;
        }
        numerals.push_decimal(value as u32);
        numerals
    }

    pub const fn hexadecimal(mut value: u32) -> Self {
        let mut numerals = Self::ZERO;
        while value > 0 {
            numerals.push((value % 16) as u8);
            value /= 16;
        }
        numerals
    }

    pub const fn len(&self) -> usize {
        self.len as usize
    }

    /// The numeral at `place`, from 0 for the units. Beyond the last come zeros.
    pub fn at(&self, place: usize) -> char {
        let pair = self.pairs.get(place / 2).copied().unwrap_or(0);
        match if place % 2 == 0 { pair & 0xF } else { pair >> 4 } {
            value @ ..10 => char::from(b'0' + value),
            value => char::from(b'A' + (value - 10)),
        }
    }

    const fn push_decimal(&mut self, mut value: u32) {
        while value > 0 {
            let tens = divided_by_ten(value);
            self.push((value - 10 * tens) as u8);
            value = tens;
        }
    }

    const fn push(&mut self, numeral: u8) {
        let place = self.len();
        if place / 2 < self.pairs.len() {
            self.pairs[place / 2] |= if place % 2 == 0 { numeral } else { numeral << 4 };
            self.len += 1;
        }
    }
}

/// `value / 10` with shifts. A Cortex-M0 has no divider, and the compiler's routine would add a
/// third to the time of drawing a number.
const fn divided_by_ten(value: u32) -> u32 {
    // 0.8 is 0.110011001100… in binary. The estimate is right, or one too small.
    let mut four_fifths = (value >> 1) + (value >> 2);
    four_fifths += four_fifths >> 4;
    four_fifths += four_fifths >> 8;
    four_fifths += four_fifths >> 16;
    let estimate = four_fifths >> 3;
    if value - 10 * estimate < 10 { estimate } else { estimate + 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spells(numerals: Numerals, text: &str) -> bool {
        (0..numerals.len()).rev().map(|place| numerals.at(place)).eq(text.chars())
    }

    #[test]
    fn the_ends_of_each_range_are_spelled_in_full() {
        assert!(spells(Numerals::decimal(0), ""));
        assert!(spells(Numerals::decimal(u32::MAX), "4294967295"));
        assert!(spells(Numerals::wide_decimal(10_000_000_000), "10000000000"));
        assert!(spells(Numerals::wide_decimal(u64::MAX), "18446744073709551615"));
        assert!(spells(Numerals::hexadecimal(0xF00D_0A19), "F00D0A19"));
    }

    #[test]
    fn shifts_divide_as_the_operator_does() {
        let values = (0..1000).chain((0..=u32::MAX).rev().step_by(65_521));
        assert!(values.into_iter().all(|value| divided_by_ten(value) == value / 10));
    }
}
