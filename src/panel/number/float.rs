//! Rounds an `f32` to decimal places exactly, without float arithmetic.

use super::FixedPoint;
use crate::panel::DrawError;

/// An `f32` as its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Float(u32);

impl Float {
    /// 24 bits of mantissa times 5¹⁷ is the most that fits in 64.
    pub const MAX_DECIMALS: u8 = 17;

    pub const fn new(value: f32) -> Self {
        Self(value.to_bits())
    }

    pub const fn is_finite(self) -> bool {
        self.magnitude() < f32::INFINITY.to_bits()
    }

    /// The bits without the sign, which compare as the magnitudes do.
    pub const fn magnitude(self) -> u32 {
        self.0 & 0x7FFF_FFFF
    }

    /// The value with `decimals` places.
    pub const fn rounded(self, decimals: u8) -> Result<FixedPoint, DrawError> {
        if !self.is_finite() {
            return Err(DrawError::NotFinite);
        }
        match self.scaled(decimals) {
            Some(magnitude) => Ok(self.with_magnitude(magnitude, decimals)),
            None => Err(DrawError::OutOfRange),
        }
    }

    /// The value ÷ 10^`power` with `decimals` places. `None` if that overflows.
    pub fn rounded_in_units_of(self, power: i8, decimals: u8) -> Option<FixedPoint> {
        let magnitude = self.scaled_widely(i32::from(decimals) - i32::from(power))?;
        Some(self.with_magnitude(magnitude, decimals))
    }

    /// A number with this one's sign, unless it is zero.
    const fn with_magnitude(self, magnitude: u64, decimals: u8) -> FixedPoint {
        let is_negative = self.0 >> 31 != 0 && magnitude != 0;
        FixedPoint::wide(magnitude).with_point(decimals, is_negative)
    }

    /// The magnitude as a mantissa and a power of two. Zero and subnormals get the leading one
    /// too: they round to zero either way.
    const fn parts(self) -> (u32, i32) {
        ((self.0 & 0x7F_FFFF) + 0x80_0000, (self.magnitude() >> 23) as i32 - 150)
    }

    /// The magnitude × 10^`decimals`, rounded with ties to even. `None` if that overflows.
    const fn scaled(self, decimals: u8) -> Option<u64> {
        if decimals > Self::MAX_DECIMALS {
            return None;
        }
        // The result is `product` × 2^`shift`, since 10ⁿ is 5ⁿ × 2ⁿ.
        let (mantissa, exponent) = self.parts();
        let product = mantissa as u64 * 5_u64.pow(decimals as u32);
        let shift = exponent + decimals as i32;
        let places = shift.unsigned_abs();
        match shift {
            0.. if places > product.leading_zeros() => None,
            0.. => Some(product << places),
            ..-64 => Some(0),
            _ => {
                let halves = product >> (places - 1);
                let rounded = halves / 2 + halves % 2;
                let is_tie = halves % 2 == 1 && halves << (places - 1) == product;
                Some(if is_tie { rounded & !1 } else { rounded })
            }
        }
    }

    /// As [`scaled`](Self::scaled), but slower, for any power of ten from -12 to 29.
    fn scaled_widely(self, power: i32) -> Option<u64> {
        let (mantissa, exponent) = self.parts();
        let fives = 5_u128.pow(power.unsigned_abs());
        let shift = exponent + power;
        let (mut numerator, mut denominator) = match power {
            0.. => (u128::from(mantissa) * fives, 1),
            _ => (u128::from(mantissa), fives),
        };
        let places = shift.unsigned_abs();
        match shift {
            0.. if places > numerator.leading_zeros() => return None,
            0.. => numerator <<= places,
            _ if places >= denominator.leading_zeros() => return Some(0),
            _ => denominator <<= places,
        }
        let quotient = numerator.checked_div(denominator)?;
        let twice_remainder = 2 * (numerator - quotient * denominator);
        let rounds_up = twice_remainder + quotient % 2 > denominator;
        u64::try_from(quotient + u128::from(rounds_up)).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_go_to_even_and_the_rest_to_the_nearest() {
        for (value, decimals, scaled) in
            [(0.5, 0, 0), (1.5, 0, 2), (0.125, 2, 12), (9.996, 2, 1000)]
        {
            assert_eq!(Float::new(value).scaled(decimals), Some(scaled));
            assert_eq!(Float::new(value).scaled_widely(decimals.into()), Some(scaled));
        }
        assert_eq!(Float::new(f32::MAX).scaled(0), None);
    }
}
