//! A number and how to write it.

mod auto_range;
mod float;
mod layout;
mod numerals;

pub(super) use layout::{Layout, aligned, anywhere};

use super::DrawError;
use super::digit::Segments;
use super::font::Font;
use super::render::Canvas;
use super::text::Cells;
use auto_range::AutoRange;
use float::Float;
use layout::{FixedPoint, Room};
use numerals::Numerals;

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
/// | `Number::from(21.5)`, which is `auto` too | `21.50` |
/// | `Number::engineering(4700.0)` | `4.70k` |
/// | `Number::time(9, 5)` | ` 9:05` |
/// | `Number::hms(1, 2, 3)`, on six | ` 1:02:03` |
/// | `Number::hex(0xBEEF)` | `bEEF` |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Number {
    value: Value,
    is_zero_padded: bool,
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
        Self::of_numerals(Numerals::decimal(value.unsigned_abs()), decimals, value < 0)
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
    /// [`Blink::colon`](super::Blink::colon) blinks either.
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
        Self::of_numerals(Numerals::hexadecimal(value), 0, false)
    }

    /// Puts a point before the last `decimals` digits of a whole decimal number, as
    /// [`fixed`](Self::fixed) does for an `i32`. Any other number stays as it is.
    #[must_use]
    pub const fn with_decimals(mut self, decimals: u8) -> Self {
        match &mut self.value {
            Value::Fixed(number) if number.decimals == 0 && !number.numerals.is_hexadecimal() => {
                number.decimals = decimals;
            }
            _ => {}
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
        Self { value, is_zero_padded: false }
    }

    const fn of_numerals(numerals: Numerals, decimals: u8, is_negative: bool) -> Self {
        Self::of(Value::Fixed(FixedPoint::new(numerals, decimals, is_negative)))
    }

    const fn of_time(value: u32, decimals: u8) -> Self {
        let number = FixedPoint::new(Numerals::decimal(value), decimals, false);
        Self::of(Value::Fixed(FixedPoint { is_time: true, ..number }))
    }
}

/// Drawing.
impl Number {
    /// Shows the number, or else dashes.
    pub(super) fn draw<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        layout: Layout<N>,
    ) -> Result<(), DrawError> {
        let drawn = self.draw_within(canvas, layout, canvas.width());
        drawn.map(drop).inspect_err(|_| canvas.fill_with_dashes())
    }

    /// Shows the number with `unit` straight after it, or else dashes.
    pub(super) fn draw_with_unit<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        layout: Layout<N>,
        unit: &str,
    ) -> Result<(), DrawError> {
        let unit = Cells::new(unit, canvas.font(canvas.width()), false);
        let width = canvas.width().saturating_sub(unit.clone().count());
        let drawn = self.draw_within(canvas, layout, width).and_then(|end| {
            let mut cells = (end..canvas.width()).zip(unit);
            cells.try_for_each(|(index, cell)| canvas.paint(index, cell.character, cell.marks))
        });
        drawn.inspect_err(|_| canvas.fill_with_dashes())
    }

    /// Shows the number in the first `width` cells, and returns the cell after it.
    fn draw_within<const N: usize>(
        &self,
        canvas: &mut Canvas<'_, N>,
        layout: Layout<N>,
        width: usize,
    ) -> Result<usize, DrawError> {
        let room = Room { width, is_zero_padded: self.is_zero_padded };
        match &self.value {
            Value::Fixed(number) => layout(canvas, number, room),
            Value::AutoRange(value) => value.fit(width, &mut |number, prefix| match prefix {
                Some(prefix) => draw_with_prefix(canvas, layout, number, room, prefix),
                None => layout(canvas, number, room),
            }),
            Value::Invalid(error) => Err(*error),
        }
    }
}

/// Shows `number` with an SI prefix in the last cell of its room, and returns the cell after that.
fn draw_with_prefix<const N: usize>(
    canvas: &mut Canvas<'_, N>,
    layout: Layout<N>,
    number: &FixedPoint,
    room: Room,
    prefix: char,
) -> Result<usize, DrawError> {
    let last = room.width.saturating_sub(1);
    layout(canvas, number, Room { width: last, ..room })?;
    canvas.paint(last, distinct(prefix, canvas.font(last)), Segments::empty())?;
    Ok(room.width)
}

/// Where a font has one glyph for `m` and `M`, mega is the tall arch of its `N`.
fn distinct(prefix: char, font: Font) -> char {
    if prefix == 'M' && font('M') == font('m') { 'N' } else { prefix }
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
                Self::of_numerals(numerals_of!(value, $unsigned), 0, false)
            }
        }

        impl From<$signed> for Number {
            fn from(value: $signed) -> Self {
                Self::of_numerals(numerals_of!(value.unsigned_abs(), $unsigned), 0, value < 0)
            }
        }
    )+};
}

macro_rules! numerals_of {
    ($value:expr, $unsigned:ty) => {
        match <$unsigned>::BITS {
            ..=32 => Numerals::decimal($value as u32),
            _ => Numerals::wide_decimal($value as u64),
        }
    };
}

from_integers!(u8, i8; u16, i16; u32, i32; u64, i64; usize, isize);
