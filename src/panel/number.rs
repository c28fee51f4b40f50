//! A number and how to write it.

use super::canvas::Canvas;
use super::figure::{Figure, Notation};
use super::float::Float;
use super::numerals::Numerals;
use super::reading::{Reading, Room};
use super::{DrawError, Segments};

/// A number and how to write it, for [`Field::number`](super::Field::number).
///
/// None of these links `core::fmt` or float arithmetic. Zero never has a minus sign.
///
/// | Number | Shows, on four digits |
/// |---|---|
/// | `Number::int(-7)` | `  -7` |
/// | `Number::int(-7).zero_padded()` | `-007` |
/// | `Number::from(123_u64)`, from any integer up to 64 bits | ` 123` |
/// | `Number::from(123_u64).with_decimals(2)` | ` 1.23` |
/// | `Number::fixed(-5, 1)` | ` -0.5` |
/// | `Number::float(9.996, 2)` | `10.00` |
/// | `Number::auto(1.23456)` | `1.235` |
/// | `Number::engineering(4700.0)` | `4.70k` |
/// | `Number::time(9, 5)` | ` 9:05` |
/// | `Number::hex(0xBEEF)` | `bEEF` |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Number {
    figure: Figure,
    /// If the figure depends on the field, what to make it from.
    reading: Option<Reading>,
}

impl Number {
    /// A whole number. For other types than `i32`, use `Number::from`.
    #[inline]
    pub const fn int(value: i32) -> Self {
        Self::fixed(value, 0)
    }

    /// `value` with a point before its last `decimals` digits: `fixed(42, 1)` is 4.2.
    #[inline]
    pub const fn fixed(value: i32, decimals: u8) -> Self {
        Self::of(Figure::new(Numerals::decimal(value.unsigned_abs()), decimals, value < 0))
    }

    /// `value` rounded to `decimals` places, to the same digits as `format!("{value:.n$}")`.
    /// It is out of range with more than 17 places, or if its digits overflow a `u64`.
    pub const fn float(value: f32, decimals: u8) -> Self {
        let value = Float::new(value);
        Self::of(Figure::rounded(value, value.scaled(decimals), decimals))
    }

    /// `value` with as many decimals as fit the field, rounded as [`float`](Self::float) does
    /// and within its limits. It shows dashes only if the whole part does not fit.
    #[doc(alias = "autorange")]
    pub const fn auto(value: f32) -> Self {
        Self { reading: Some(Reading::plain(value)), ..Self::int(0) }
    }

    /// `value` scaled to between 1 and 1000, with as many decimals as fit and then an SI prefix:
    /// `p`, `n`, `µ`, `m`, `k`, `M`, `G` or `T`.
    ///
    /// Seven segments have one glyph for `m` and `M`, so there mega is a tall arch (the font's
    /// `N`), and milli is a low one under a bar. If the whole part is too wide, the next prefix is
    /// used: on four digits, -0.47 shows as `-0.47` and not as `-470m`.
    #[doc(alias = "si", alias = "prefix")]
    pub const fn engineering(value: f32) -> Self {
        Self { reading: Some(Reading::engineering(value)), ..Self::int(0) }
    }

    /// Hours and minutes, or minutes and seconds. It is out of range if `minor` is over 59, or
    /// `major` has more than seven digits.
    ///
    /// The field's colon stands between them, or a dot in a field with no colon.
    /// [`Blink::colon`](super::Blink::colon) blinks either.
    #[doc(alias = "clock", alias = "countdown")]
    pub const fn time(major: u32, minor: u32) -> Self {
        if major > 9_999_999 || minor > 59 {
            return Self::of(Figure::invalid(Notation::OutOfRange));
        }
        let figure = Figure::new(Numerals::decimal(major * 100 + minor), 2, false);
        Self::of(Figure { notation: Notation::Time, ..figure })
    }

    /// `value` in hexadecimal.
    pub const fn hex(value: u32) -> Self {
        Self::of(Figure::new(Numerals::hexadecimal(value), 0, false))
    }

    /// Puts a point before the last `decimals` digits of a whole decimal number, as
    /// [`fixed`](Self::fixed) does for an `i32`. Any other number stays as it is.
    #[must_use]
    pub const fn with_decimals(mut self, decimals: u8) -> Self {
        if self.figure.decimals == 0 && !self.figure.numerals.is_hexadecimal() {
            self.figure.decimals = decimals;
        }
        self
    }

    /// Fills the field with leading zeros, after the sign. A half digit stays blank.
    #[must_use]
    #[inline]
    pub const fn zero_padded(mut self) -> Self {
        self.figure.zero_padded = true;
        self
    }

    #[inline]
    const fn of(figure: Figure) -> Self {
        Self { figure, reading: None }
    }

    /// Shows the number, or else dashes.
    #[inline(always)]
    pub(super) fn draw<const N: usize>(&self, canvas: &mut Canvas<'_, N>) -> Result<(), DrawError> {
        let result = match &self.reading {
            None => self.figure.draw(canvas, canvas.width()),
            Some(reading) => self.draw_reading(canvas, reading),
        };
        if result.is_err() {
            canvas.fill_with_dashes();
        }
        result
    }

    #[inline(never)]
    fn draw_reading<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        reading: &Reading,
    ) -> Result<(), DrawError> {
        let (width, font) = (canvas.width(), canvas.last_font());
        let draw = &mut |figure: &mut Figure, prefix: Option<char>| {
            figure.zero_padded = self.figure.zero_padded;
            let room = width.saturating_sub(prefix.is_some().into());
            figure.draw(canvas, room)?;
            prefix.map_or(Ok(()), |prefix| {
                canvas.paint(room, prefix, Segments::empty()).result(prefix)
            })
        };
        reading.draw(Room { width, font, draw })
    }
}

macro_rules! from_integers {
    ($($unsigned:ty, $signed:ty);+) => {$(
        impl From<$unsigned> for Number {
            #[inline]
            fn from(value: $unsigned) -> Self {
                let numerals = match <$unsigned>::BITS {
                    ..=32 => Numerals::decimal(value as u32),
                    _ => Numerals::wide_decimal(value as u64),
                };
                Self::of(Figure::new(numerals, 0, false))
            }
        }

        impl From<$signed> for Number {
            #[inline]
            fn from(value: $signed) -> Self {
                Self::of(Figure { negative: value < 0, ..Self::from(value.unsigned_abs()).figure })
            }
        }
    )+};
}

from_integers!(u8, i8; u16, i16; u32, i32; u64, i64; usize, isize);
