//! Rounds an `f32` to decimal places exactly, without float arithmetic.

/// An `f32` as its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Float(u32);

impl Float {
    /// 24 bits of mantissa times 5¹⁷ is the most that fits in 64.
    pub(super) const MAX_DECIMALS: u8 = 17;

    pub(super) const fn new(value: f32) -> Self {
        Self(value.to_bits())
    }

    pub(super) const fn is_negative(self) -> bool {
        self.0 >> 31 != 0
    }

    pub(super) const fn is_finite(self) -> bool {
        self.magnitude() < f32::INFINITY.to_bits()
    }

    /// The bits without the sign, which compare as the magnitudes do.
    pub(super) const fn magnitude(self) -> u32 {
        self.0 & 0x7FFF_FFFF
    }

    /// The magnitude as a mantissa and a power of two. Zero and subnormals get the leading one
    /// too: they round to zero either way.
    const fn parts(self) -> (u32, i32) {
        ((self.0 & 0x7F_FFFF) + 0x80_0000, (self.magnitude() >> 23) as i32 - 150)
    }

    /// The magnitude × 10^`decimals`, rounded with ties to even. `None` if that overflows.
    pub(super) const fn scaled(self, decimals: u8) -> Option<u64> {
        if decimals > Self::MAX_DECIMALS {
            return None;
        }
        // The result is `product` × 2^`shift`, since 10ⁿ is 5ⁿ × 2ⁿ.
        let (mantissa, exponent) = self.parts();
        let (mut product, mut fives) = (mantissa as u64, 0);
        while fives < decimals {
            (product, fives) = (product * 5, fives + 1);
        }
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
    pub(super) fn scaled_widely(self, power: i32) -> Option<u64> {
        let (mantissa, exponent) = self.parts();
        let (fives, shift) = (5_u128.pow(power.unsigned_abs()), exponent + power);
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
