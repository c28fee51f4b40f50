//! A number and how to write it.

mod auto_range;
mod fixed_point;
mod float;

pub(super) use fixed_point::{FixedPoint, Spelling};

use super::font::Font;
use super::{DrawError, Segments};
use auto_range::AutoRange;
use fixed_point::{Notation, numeral};
use float::Float;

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
/// | `Number::auto(5.0).with_max_decimals(1)` | `  5.0` |
/// | `Number::from(21.5)`, which is `auto` too | `21.50` |
/// | `Number::engineering(4700.0)` | `4.70k` |
/// | `Number::time(9, 5)` | ` 9:05` |
/// | `Number::time(9, 5).with_colon(false)` | ` 9 05` |
/// | `Number::hms(1, 2, 3)`, on six | ` 1:02:03` |
/// | `Number::hex(0xBEEF)` | `bEEF` |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Number {
    value: Value,
    is_zero_padded: bool,
    is_colon_lit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Value {
    Fixed(FixedPoint),
    /// Its numerals depend on the field.
    AutoRange(AutoRange),
    /// No field could show it.
    Invalid(DrawError),
}

impl Number {
    /// A whole number. For other types than `i32`, use `Number::from`.
    pub const fn int(value: i32) -> Self {
        Self::fixed(value, 0)
    }

    /// `value` with a point before its last `decimals` digits: `fixed(42, 1)` is 4.2.
    pub const fn fixed(value: i32, decimals: u8) -> Self {
        Self::of_fixed(FixedPoint::whole(value.unsigned_abs()).with_point(decimals, value < 0))
    }

    /// `value` rounded to `decimals` places, to the same digits as `format!("{value:.n$}")`.
    /// It is out of range with more than 17 places, or if its digits overflow a `u64`.
    pub const fn float(value: f32, decimals: u8) -> Self {
        Self::of(match Float::new(value).rounded(decimals) {
            Ok(number) => Value::Fixed(number),
            Err(error) => Value::Invalid(error),
        })
    }

    /// `value` with as many decimals as fit the field, rounded as [`float`](Self::float) does
    /// and within its limits. It shows dashes only if the whole part does not fit.
    #[doc(alias = "autorange")]
    pub const fn auto(value: f32) -> Self {
        Self::of(Value::AutoRange(AutoRange::plain(value)))
    }

    /// `value` scaled to between 1 and 1000, with as many decimals as fit and then an SI prefix:
    /// `p`, `n`, `µ`, `m`, `k`, `M`, `G` or `T`.
    ///
    /// Seven segments have one glyph for `m` and `M`, so there mega is a tall arch (the font's
    /// `N`), and milli is a low one under a bar. If the whole part is too wide, the next prefix is
    /// used: on four digits, -0.47 shows as `-0.47` and not as `-470m`.
    #[doc(alias = "si", alias = "prefix")]
    pub const fn engineering(value: f32) -> Self {
        Self::of(Value::AutoRange(AutoRange::engineering(value)))
    }

    /// Hours and minutes, or minutes and seconds. It is out of range if `minor` is over 59, or
    /// `major` has more than seven digits.
    ///
    /// The field's colon stands between them, or a dot in a field with no colon.
    /// [`with_colon`](Self::with_colon) blinks either.
    #[doc(alias = "clock", alias = "countdown")]
    pub const fn time(major: u32, minor: u32) -> Self {
        if major > 9_999_999 || minor > 59 {
            return Self::of(Value::Invalid(DrawError::OutOfRange));
        }
        Self::of_time(major * 100 + minor, 2)
    }

    /// Hours, minutes and seconds, with dots where the field has no colons. It is out of range if
    /// `minutes` or `seconds` is over 59, or `hours` has more than five digits.
    #[doc(alias = "stopwatch")]
    pub const fn hms(hours: u32, minutes: u32, seconds: u32) -> Self {
        if hours > 99_999 || minutes > 59 || seconds > 59 {
            return Self::of(Value::Invalid(DrawError::OutOfRange));
        }
        Self::of_time(hours * 10_000 + minutes * 100 + seconds, 4)
    }

    /// `value` in hexadecimal.
    pub const fn hex(value: u32) -> Self {
        Self::of_fixed(FixedPoint::hexadecimal(value))
    }

    /// Puts a point before the last `decimals` digits of a whole decimal number, as
    /// [`fixed`](Self::fixed) does for an `i32`. Any other number stays as it is.
    #[must_use]
    pub const fn with_decimals(mut self, decimals: u8) -> Self {
        match &mut self.value {
            Value::Fixed(number)
                if number.decimals == 0 && matches!(number.notation, Notation::Decimal) =>
            {
                number.decimals = decimals;
            }
            _ => {}
        }
        self
    }

    /// Gives an [`auto`](Self::auto) or [`engineering`](Self::engineering) number at most so many
    /// decimals: with 1, three digits show 5.0, 92.1 and then 100. Any other number stays as it is.
    #[must_use]
    #[doc(alias = "precision")]
    pub const fn with_max_decimals(mut self, decimals: u8) -> Self {
        match &mut self.value {
            Value::AutoRange(value) if decimals <= Float::MAX_DECIMALS => {
                value.max_decimals = decimals
            }
            _ => {}
        }
        self
    }

    /// Shows a time with its colon lit or dark, so that a blinking clock is one call. The digits
    /// stay where they are. Any other number stays as it is.
    ///
    /// ```
    /// use tm16xx_driver::{Frame, board::tm1637_clock::DIGITS, panel::Number};
    ///
    /// let (mut frame, now_ms) = (Frame::new(), 1700);
    /// DIGITS.number(&mut frame, Number::time(9, 5).with_colon(now_ms % 1000 < 500))?;
    /// assert_eq!(DIGITS.read(&frame), " 905");
    /// # Ok::<(), tm16xx_driver::panel::DrawError>(())
    /// ```
    #[must_use]
    pub const fn with_colon(mut self, lit: bool) -> Self {
        if let Value::Fixed(FixedPoint { notation: Notation::Time, .. }) = self.value {
            self.is_colon_lit = lit;
        }
        self
    }

    /// Fills the field with leading zeros, after the sign. A half digit stays blank.
    #[must_use]
    pub const fn zero_padded(mut self) -> Self {
        self.is_zero_padded = true;
        self
    }

    const fn of(value: Value) -> Self {
        Self { value, is_zero_padded: false, is_colon_lit: true }
    }

    const fn of_fixed(number: FixedPoint) -> Self {
        Self::of(Value::Fixed(number))
    }

    const fn of_time(value: u32, decimals: u8) -> Self {
        let mut number = FixedPoint::whole(value).with_point(decimals, false);
        number.notation = Notation::Time;
        Self::of_fixed(number)
    }
}

/// Drawing.
impl Number {
    pub(super) fn hides_colon(&self) -> bool {
        !self.is_colon_lit
    }

    /// Gives `show` the forms that the number may take on `width` digits, the longest first, until
    /// it accepts one. Each comes with the SI prefix or the gap that goes before the unit. `font`
    /// is that of the unit, and `unit_start` its first character.
    pub(super) fn try_forms(
        &self,
        width: usize,
        font: Font,
        unit_start: Option<char>,
        show: &mut impl FnMut(&FixedPoint, Option<char>) -> Result<(), DrawError>,
    ) -> Result<(), DrawError> {
        let mut show_padded = |mut number: FixedPoint, prefix: Option<char>| {
            let needs_gap = |&first: &char| looks_like_numeral(first, font, number.notation);
            let before_unit = prefix.or(unit_start.filter(needs_gap).map(|_| ' '));
            let shortest = number.width();
            if self.is_zero_padded {
                number.len = number.len.max(width.min(u8::MAX.into()) as u8);
            }
            loop {
                let shown = show(&number, before_unit);
                if shown.is_ok() || number.width() == shortest {
                    return shown;
                }
                number.len -= 1;
            }
        };
        match self.value {
            Value::Fixed(number) => show_padded(number, None),
            Value::AutoRange(value) => value.fit(width, font, &mut show_padded),
            Value::Invalid(error) => Err(error),
        }
    }
}

/// Whether a unit that starts with `character` would read as part of its number, as the `s` of
/// "21s" does on seven segments.
fn looks_like_numeral(character: char, font: Font, notation: Notation) -> bool {
    let radix = if notation == Notation::Hexadecimal { 16 } else { 10 };
    let glyph = font(character);
    // An `l` or an `I` is a 1 at the left of its digit.
    glyph == Some(Segments::E | Segments::F)
        || (0..radix).any(|value| font(numeral(value)) == glyph)
}

/// As [`Number::auto`]. For a fixed number of decimals, use [`Number::float`].
impl From<f32> for Number {
    fn from(value: f32) -> Self {
        Self::auto(value)
    }
}

macro_rules! from_integers {
    ($($unsigned:ty, $signed:ty);+) => {$(
        impl From<$unsigned> for Number {
            fn from(value: $unsigned) -> Self {
                Self::of_fixed(match <$unsigned>::BITS {
                    ..=32 => FixedPoint::whole(value as u32),
                    _ => FixedPoint::wide(value as u64),
                })
            }
        }

        impl From<$signed> for Number {
            fn from(value: $signed) -> Self {
                let mut number = Self::from(value.unsigned_abs());
                if let Value::Fixed(number) = &mut number.value {
                    number.is_negative = value < 0;
                }
                number
            }
        }
    )+};
}

from_integers!(u8, i8; u16, i16; u32, i32; u64, i64; usize, isize);
