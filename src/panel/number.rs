//! Numbers, turned into digits without `core::fmt`, division or float arithmetic.

use super::canvas::Canvas;
use super::{Align, DrawError, Segments};

/// A number and how to write it, for [`Field::number`](super::Field::number).
///
/// Zero never has a minus sign.
///
/// | Number | Shows, on four digits |
/// |---|---|
/// | `Number::int(-7)` | `  -7` |
/// | `Number::int(-7).zero_padded()` | `-007` |
/// | `Number::fixed(-5, 1)` | ` -0.5` |
/// | `Number::float(9.996, 2)` | `10.00` |
/// | `Number::hex(0xBEEF)` | `bEEF` |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Number {
    /// All of its digits, without the sign or the point.
    magnitude: u64,
    radix: u8,
    decimals: u8,
    negative: bool,
    zero_padded: bool,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Fault {
    NotFinite,
    TooManyDigits,
}

impl Number {
    /// A whole number.
    pub const fn int(value: i32) -> Self {
        Self::fixed(value, 0)
    }

    /// `value` with a point before its last `decimals` digits: `fixed(42, 1)` is 4.2.
    pub const fn fixed(value: i32, decimals: u8) -> Self {
        Self::of(value.unsigned_abs() as u64, decimals, value < 0)
    }

    /// `value` rounded to `decimals` places, to the same digits as `format!("{value:.n$}")`.
    /// It is out of range with more than 17 places, or if its digits overflow a `u64`.
    pub const fn float(value: f32, decimals: u8) -> Self {
        match scaled(value, decimals) {
            Some(magnitude) => {
                Self::of(magnitude, decimals, value.is_sign_negative() && magnitude != 0)
            }
            None if exponent_field(value) == 0xFF => {
                Self { fault: Some(Fault::NotFinite), ..Self::int(0) }
            }
            None => Self { fault: Some(Fault::TooManyDigits), ..Self::int(0) },
        }
    }

    /// `value` in hexadecimal.
    pub const fn hex(value: u32) -> Self {
        Self { radix: 16, ..Self::of(value as u64, 0, false) }
    }

    /// Fills the field with leading zeros, after the sign.
    #[must_use]
    pub const fn zero_padded(mut self) -> Self {
        self.zero_padded = true;
        self
    }

    const fn of(magnitude: u64, decimals: u8, negative: bool) -> Self {
        Self { magnitude, radix: 10, decimals, negative, zero_padded: false, fault: None }
    }

    /// The cells that it needs, with its sign and a digit before the point.
    fn width(&self) -> usize {
        let (mut rest, mut digits) = (self.magnitude, 0);
        while rest != 0 || digits <= usize::from(self.decimals) {
            pop_digit(&mut rest, self.radix);
            digits += 1;
        }
        digits + usize::from(self.negative)
    }
}

/// Divides `value` by `radix` and returns the remainder. It is long division, bit by bit,
/// because a Cortex-M0 has no divider and the library routine is several times the size.
fn pop_digit(value: &mut u64, radix: u8) -> u8 {
    let (mut bits, mut remainder) = (*value, 0);
    for _ in 0..u64::BITS {
        remainder = remainder * 2 + (bits >> 63) as u32;
        bits <<= 1;
        if let Some(less) = remainder.checked_sub(radix.into()) {
            (remainder, bits) = (less, bits + 1);
        }
    }
    *value = bits;
    remainder as u8
}

const fn exponent_field(value: f32) -> u8 {
    (value.to_bits() >> 23) as u8
}

/// |`value`| × 10^`decimals`, rounded exactly, with ties to even. `None` if that overflows.
const fn scaled(value: f32, decimals: u8) -> Option<u64> {
    // 24 bits of mantissa times 5¹⁷ is the most that fits in 64.
    if decimals > 17 {
        return None;
    }
    // Subnormals get the leading one too: they round to zero either way.
    let mantissa = (value.to_bits() & 0x7F_FFFF) + 0x80_0000;
    // The result is `product` × 2^`shift`, since 10ⁿ is 5ⁿ × 2ⁿ.
    let product = mantissa as u64 * 5u64.pow(decimals as u32);
    let shift = exponent_field(value) as i32 - 150 + decimals as i32;
    let places = shift.unsigned_abs();
    match shift {
        0.. if places > product.leading_zeros() => None,
        0.. => Some(product << places),
        ..-64 => Some(0),
        _ => {
            let halves = product >> (places - 1);
            let is_tie = product.trailing_zeros() == places - 1;
            let rounded = halves.div_ceil(2);
            Some(if is_tie { rounded & !1 } else { rounded })
        }
    }
}

impl<const N: usize> Canvas<'_, N> {
    pub(super) fn number(&mut self, number: &Number) -> Result<(), DrawError> {
        self.fill(Segments::empty());
        self.digits(number).inspect_err(|_| self.fill(Segments::G1 | Segments::G2))
    }

    fn digits(&mut self, number: &Number) -> Result<(), DrawError> {
        match number.fault {
            Some(Fault::NotFinite) => return Err(DrawError::NotFinite),
            Some(Fault::TooManyDigits) => return Err(DrawError::OutOfRange),
            None => {}
        }
        let width = number.width().max(if number.zero_padded { self.width() } else { 0 });
        let spare = self.width().checked_sub(width).ok_or(DrawError::OutOfRange)?;
        let mut cell = self.align_or(Align::Right).indent(spare) + width;

        let mut rest = number.magnitude;
        for place in 0..width {
            cell -= 1;
            let character = match pop_digit(&mut rest, number.radix) {
                _ if number.negative && place + 1 == width => b'-',
                digit @ 0..10 => b'0' + digit,
                digit => b'A' + digit - 10,
            };
            let has_point = place != 0 && place == usize::from(number.decimals);
            self.put(
                cell,
                char::from(character),
                if has_point { Segments::DOT } else { Segments::empty() },
            )?;
        }
        Ok(())
    }
}
