//! A number whose numerals are settled, and its characters. Nothing here links `core::fmt`.

/// What the numerals stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Notation {
    Decimal,
    Hexadecimal,
    /// The decimals are in pairs, each after a colon.
    Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::panel) struct FixedPoint {
    /// Four bits for each numeral, the units lowest.
    numerals: [u32; 3],
    /// The least number of numerals to write. It is 0 for the number zero.
    pub(super) len: u8,
    /// How many of them follow the point or the first colon.
    pub(super) decimals: u8,
    pub(super) is_negative: bool,
    pub(super) notation: Notation,
}

impl FixedPoint {
    const ZERO: Self = Self {
        numerals: [0; 3],
        len: 0,
        decimals: 0,
        is_negative: false,
        notation: Notation::Decimal,
    };

    pub(super) const fn whole(magnitude: u32) -> Self {
        Self::ZERO.with_numerals(magnitude, 10, 0)
    }

    /// This is separate from [`whole`](Self::whole), so that 32-bit numbers link no 64-bit
    /// division.
    pub(super) const fn wide(magnitude: u64) -> Self {
        const BILLION: u64 = 1_000_000_000;
        if magnitude <= u32::MAX as u64 {
            return Self::whole(magnitude as u32);
        }
        Self::whole((magnitude % BILLION) as u32)
            .with_numerals((magnitude / BILLION % BILLION) as u32, 10, 9)
            .with_numerals((magnitude / BILLION / BILLION) as u32, 10, 18)
    }

    pub(super) const fn hexadecimal(value: u32) -> Self {
        Self { notation: Notation::Hexadecimal, ..Self::ZERO }.with_numerals(value, 16, 0)
    }

    pub(super) const fn with_point(self, decimals: u8, is_negative: bool) -> Self {
        Self { decimals, is_negative, ..self }
    }

    /// Puts the numerals of `value` in the places from `place` up.
    const fn with_numerals(mut self, mut value: u32, radix: u32, mut place: usize) -> Self {
        while value != 0 && place / 8 < self.numerals.len() {
            self.numerals[place / 8] |= (value % radix) << (place % 8 * 4);
            value /= radix;
            place += 1;
            self.len = place as u8;
        }
        self
    }

    /// How many numerals are written. There is always one before the point.
    pub(super) fn width(&self) -> usize {
        usize::from(self.len).max(usize::from(self.decimals) + 1)
    }

    pub(in crate::panel) fn colons(&self) -> usize {
        if self.notation == Notation::Time { usize::from(self.decimals / 2) } else { 0 }
    }

    fn numeral(&self, place: usize) -> char {
        let word = self.numerals.get(place / 8).unwrap_or(&0);
        numeral((word >> (place % 8 * 4)) as u8 % 16)
    }

    /// What follows the numeral at `place`.
    fn after(&self, place: usize) -> Option<char> {
        match self.notation {
            _ if place == 0 => None,
            Notation::Time => (place % 2 == 0 && place <= self.decimals.into()).then_some(':'),
            _ => (place == self.decimals.into()).then_some('.'),
        }
    }
}

/// The character for a value under 16.
pub(super) fn numeral(value: u8) -> char {
    char::from(if value < 10 { b'0' + value } else { b'A' + value - 10 })
}

/// The characters of a number, from the left.
pub(in crate::panel) struct Spelling<'a> {
    number: &'a FixedPoint,
    numerals_left: usize,
    before_numeral: Option<char>,
}

impl<'a> Spelling<'a> {
    pub(in crate::panel) fn new(number: &'a FixedPoint) -> Self {
        Self {
            number,
            numerals_left: number.width(),
            before_numeral: number.is_negative.then_some('-'),
        }
    }
}

impl Iterator for Spelling<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        self.before_numeral.take().or_else(|| {
            self.numerals_left = self.numerals_left.checked_sub(1)?;
            self.before_numeral = self.number.after(self.numerals_left);
            Some(self.number.numeral(self.numerals_left))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_of_each_range_are_spelled_in_full() {
        for (number, text) in [
            (FixedPoint::whole(0), "0"),
            (FixedPoint::whole(u32::MAX).with_point(12, true), "-0.004294967295"),
            (FixedPoint::wide(10_000_000_000), "10000000000"),
            (FixedPoint::wide(u64::MAX), "18446744073709551615"),
            (FixedPoint::hexadecimal(0xF00D_0A19), "F00D0A19"),
        ] {
            assert!(Spelling::new(&number).eq(text.chars()), "{text}");
        }
    }
}
