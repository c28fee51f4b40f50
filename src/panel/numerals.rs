//! The numerals of an integer, found without `core::fmt` or division.

/// An integer, kept so that its numerals can be read off with 32-bit arithmetic, the units first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Numerals {
    /// The integer, or its last nine numerals if it is wide.
    low: u32,
    /// The nine numerals before those, and the two before them.
    middle: u32,
    high: u8,
    form: Form,
    /// How many there are. Zero has none.
    pub(super) len: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Form {
    Decimal,
    /// Decimal, and of more than 32 bits.
    Wide,
    Hexadecimal,
}

impl Numerals {
    #[inline]
    pub(super) const fn decimal(value: u32) -> Self {
        Self { low: value, middle: 0, high: 0, form: Form::Decimal, len: count(value) }
    }

    /// Apart from [`decimal`](Self::decimal), so that 32-bit numbers link no 64-bit arithmetic.
    pub(super) const fn wide_decimal(value: u64) -> Self {
        if value <= u32::MAX as u64 {
            return Self::decimal(value as u32);
        }
        let (rest, low) = div_rem_billion(value);
        let (high, middle) = div_rem_billion(rest);
        let len = if high == 0 { 9 + count(middle) } else { 18 + count(high as u32) };
        Self { low, middle, high: high as u8, form: Form::Wide, len }
    }

    pub(super) const fn hexadecimal(value: u32) -> Self {
        let len = (u32::BITS - value.leading_zeros()).div_ceil(4) as u8;
        Self { low: value, middle: 0, high: 0, form: Form::Hexadecimal, len }
    }

    pub(super) const fn is_hexadecimal(&self) -> bool {
        matches!(self.form, Form::Hexadecimal)
    }

    /// Takes off the numeral at `place`. Start with the units, at 0; after the last come zeros.
    #[inline]
    pub(super) fn take(&mut self, place: usize) -> char {
        let numeral;
        match self.form {
            Form::Hexadecimal => {
                (self.low, numeral) = (self.low >> 4, self.low as u8 & 0xF);
                return char::from(if numeral < 10 { b'0' + numeral } else { b'A' - 10 + numeral });
            }
            Form::Wide if place == 9 => self.low = self.middle,
            Form::Wide if place == 18 => self.low = self.high.into(),
            _ => {}
        }
        (self.low, numeral) = div_rem_10(self.low);
        char::from(b'0' + numeral)
    }
}

/// How many decimal numerals `value` has.
#[inline]
const fn count(value: u32) -> u8 {
    let (mut len, mut power) = (0, 1_u32);
    while value >= power && len < 10 {
        (len, power) = (len + 1, power.wrapping_mul(10));
    }
    len
}

/// Divides by ten with shifts, since a Cortex-M0 or an AVR has no divider.
#[inline]
fn div_rem_10(value: u32) -> (u32, u8) {
    // 52,429 is 2¹⁹ ÷ 10 rounded up, which is exact enough for the usual, small values. An
    // 8-bit processor gains nothing by it.
    if cfg!(not(target_pointer_width = "16")) && value >> 16 == 0 {
        let quotient = (value * 52_429) >> 19;
        return (quotient, (value - quotient * 10) as u8);
    }
    // 0.8 is 0.110011001100… in binary. The estimate is right, or one too small.
    let mut estimate = (value >> 1) + (value >> 2);
    estimate += estimate >> 4;
    estimate += estimate >> 8;
    estimate += estimate >> 16;
    let quotient = estimate >> 3;
    let remainder = (value as u8).wrapping_sub((quotient as u8).wrapping_mul(10));
    if remainder < 10 { (quotient, remainder) } else { (quotient + 1, remainder - 10) }
}

/// Long division, which is a fraction of the size of the compiler's 64-bit routine.
const fn div_rem_billion(mut bits: u64) -> (u64, u32) {
    let (mut remainder, mut round) = (0, 0);
    while round < u64::BITS {
        // The dividend's bits leave at the top as the quotient's enter at the bottom.
        (remainder, bits) = (remainder * 2 + (bits >> 63) as u32, bits << 1);
        if remainder >= 1_000_000_000 {
            (remainder, bits) = (remainder - 1_000_000_000, bits + 1);
        }
        round += 1;
    }
    (bits, remainder)
}
