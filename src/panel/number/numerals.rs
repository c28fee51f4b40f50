//! The numerals of an integer, found without `core::fmt`.

/// A wide integer is kept in groups of this many numerals, so that each fits 32 bits.
const GROUP_LEN: u8 = 9;
const GROUP_SIZE: u64 = 10_u64.pow(GROUP_LEN as u32);

/// The numerals of an integer, to be taken off from the units on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Numerals {
    /// The numerals that come next, and how many those are.
    group: u32,
    left_in_group: u8,
    /// The groups after that, which only a wide integer has.
    middle: u32,
    high: u8,
    is_hexadecimal: bool,
    /// How many numerals the integer has. Zero has none.
    len: u8,
}

impl Numerals {
    pub const fn decimal(value: u32) -> Self {
        Self::in_one_group(value, decimal_len(value), false)
    }

    /// Apart from [`decimal`](Self::decimal), so that 32-bit numbers link no 64-bit division.
    pub const fn wide_decimal(value: u64) -> Self {
        if value <= u32::MAX as u64 {
            return Self::decimal(value as u32);
        }
        let middle = (value / GROUP_SIZE % GROUP_SIZE) as u32;
        let high = (value / GROUP_SIZE / GROUP_SIZE) as u8;
        let len = match high {
            0 => GROUP_LEN + decimal_len(middle),
            _ => 2 * GROUP_LEN + decimal_len(high as u32),
        };
        let group = (value % GROUP_SIZE) as u32;
        Self { group, left_in_group: GROUP_LEN, middle, high, is_hexadecimal: false, len }
    }

    pub const fn hexadecimal(value: u32) -> Self {
        Self::in_one_group(value, (u32::BITS - value.leading_zeros()).div_ceil(4) as u8, true)
    }

    const fn in_one_group(group: u32, len: u8, is_hexadecimal: bool) -> Self {
        Self { group, left_in_group: len, middle: 0, high: 0, is_hexadecimal, len }
    }

    pub const fn len(&self) -> usize {
        self.len as usize
    }

    pub const fn is_hexadecimal(&self) -> bool {
        self.is_hexadecimal
    }

    /// Takes off the next numeral. After the last come zeros.
    pub fn take(&mut self) -> char {
        if self.left_in_group == 0 {
            self.group = self.middle;
            self.middle = core::mem::take(&mut self.high).into();
            self.left_in_group = GROUP_LEN;
        }
        self.left_in_group -= 1;

        let value = self.group;
        if self.is_hexadecimal {
            self.group = value / 16;
            let numeral = (value % 16) as u8;
            char::from(if numeral < 10 { b'0' + numeral } else { b'A' + numeral - 10 })
        } else {
            self.group = divided_by_ten(value);
            char::from(b'0' + (value - 10 * self.group) as u8)
        }
    }
}

/// How many numerals `value` has. `ilog10` would link a division.
const fn decimal_len(value: u32) -> u8 {
    let mut len = 0;
    let mut power = 1_u32;
    while len < 10 && value >= power {
        len += 1;
        power = power.wrapping_mul(10);
    }
    len
}

/// `value / 10` with shifts. A Cortex-M0 has no divider, and the compiler's routine would add a
/// fifth to the time of drawing a short number, and more for a long one.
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

    fn spells(mut numerals: Numerals, text: &str) -> bool {
        numerals.len() == text.len()
            && text.chars().rev().chain(['0'; 30]).all(|numeral| numerals.take() == numeral)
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
