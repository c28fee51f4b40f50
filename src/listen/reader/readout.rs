//! What a field of an appliance's display means, and when.

use core::fmt;
use core::ops::Deref;

use crate::panel::{Field, FieldText, Segments, Time};
use crate::{Frame, Led};

/// One thing that an appliance shows, such as its water's temperature: the digits, and how to tell
/// it from whatever else they show. It dereferences to the [`Field`] of those digits, so you can
/// draw on it too.
///
/// ```
/// use tm16xx_driver::board::led_and_key::{DIGITS, LEDS};
/// use tm16xx_driver::listen::Readout;
///
/// const TARGET: Readout = Readout::number("target", DIGITS.slice(0..3)).when(LEDS[0]).blinking(true);
/// ```
#[doc(alias = "sensor")]
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Readout<'a> {
    name: &'a str,
    digits: Field<'a>,
    pub(super) kind: Kind,
    pub(super) icons: Frame,
    pub(super) blinking: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Kind {
    Number,
    Time,
    Text,
}

impl<'a> Readout<'a> {
    /// A decimal number. A time is never read as a number, even while its colon is dark.
    pub const fn number(name: &'a str, digits: Field<'a>) -> Self {
        Self { name, digits, kind: Kind::Number, icons: Frame::new(), blinking: None }
    }

    /// A time. Its colon has to be lit now and then, unless the digits have no colon or dot, or an
    /// icon says [`when`](Self::when) the digits are a time. If digits without a colon or a dot show
    /// numbers too, one of the two needs an icon.
    pub const fn time(name: &'a str, digits: Field<'a>) -> Self {
        Self { kind: Kind::Time, ..Self::number(name, digits) }
    }

    /// Whatever the digits show, apart from numbers and times that another readout on them takes.
    ///
    /// Where that readout has only some of the digits, the letters decide. "21°C" is its value, and
    /// "E02" is this text and no 2.
    pub const fn text(name: &'a str, digits: Field<'a>) -> Self {
        Self { kind: Kind::Text, ..Self::number(name, digits) }
    }

    /// It has a value only while this icon is lit. Call it again for each further icon.
    #[must_use]
    pub const fn when(mut self, icon: Led) -> Self {
        self.icons.set(icon, true);
        self
    }

    /// It has a value only while its digits blink, or only while they do not.
    #[must_use]
    pub const fn blinking(self, blinking: bool) -> Self {
        Self { blinking: Some(blinking), ..self }
    }

    /// Its name, by which a [`Reader`](super::Reader) knows it.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// The LEDs that it depends on.
    pub(super) const fn watched(&self) -> Frame {
        Frame::from_bits(self.digits.leds().bits() | self.icons.bits())
    }

    /// Whether this is a text on more digits than the number or the time `part`, which it overlaps.
    pub(super) const fn encloses(&self, part: &Self) -> bool {
        let (own, its) = (self.digits.leds().bits(), part.digits.leds().bits());
        let are_text_and_value =
            matches!((self.kind, part.kind), (Kind::Text, Kind::Number | Kind::Time));
        are_text_and_value && own & its != 0 && own & !its != 0
    }

    pub(super) const fn overlaps(&self, other: &Self) -> bool {
        self.digits.leds().bits() & other.digits.leds().bits() != 0
    }

    pub(super) fn has_icons(&self, lit: &Frame) -> bool {
        (self.icons & !*lit).is_dark()
    }

    /// Whether it depends on an icon that `other` does not.
    pub(super) const fn has_icon_beyond(&self, other: &Self) -> bool {
        self.icons.bits() & !other.icons.bits() != 0
    }

    /// The LEDs of its dots and colons.
    pub(super) const fn marks(&self) -> Frame {
        let (mut marks, mut position) = (Frame::new(), 0);
        while position < self.digits.width() {
            self.digits.row.set(&mut marks, position, Segments::MARKS, true);
            position += 1;
        }
        marks
    }

    /// What else is shown on its digits.
    pub(super) const fn neighbours(&self, mut all: &[Self]) -> Neighbours {
        let mut found = Neighbours::NONE;
        let mut has_own_icon = !self.icons.is_dark();
        while let [other, rest @ ..] = all {
            if self.overlaps(other) {
                let is_number = matches!(other.kind, Kind::Number);
                found.has_number |= is_number;
                found.has_time |= matches!(other.kind, Kind::Time);
                found.has_blinking |= matches!(other.blinking, Some(true));
                found.has_enclosed_value |= self.encloses(other);
                has_own_icon &= !is_number || self.has_icon_beyond(other);
            }
            all = rest;
        }
        found.needs_marks = !self.marks().is_dark() && !has_own_icon;
        found
    }
}

/// What follows from the readouts that are on some of one readout's digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbours {
    pub has_number: bool,
    pub has_time: bool,
    /// Whether one of them has a value only while it blinks.
    pub has_blinking: bool,
    /// Whether the readout is a text, with a number or a time on only some of its digits.
    pub has_enclosed_value: bool,
    /// Whether only a lit colon or dot shows that the digits are a time, since no icon does.
    pub needs_marks: bool,
}

impl Neighbours {
    pub const NONE: Self = Self {
        has_number: false,
        has_time: false,
        has_blinking: false,
        has_enclosed_value: false,
        needs_marks: false,
    };
}

impl<'a> Deref for Readout<'a> {
    type Target = Field<'a>;

    fn deref(&self) -> &Field<'a> {
        &self.digits
    }
}

/// What a [`Readout`] shows. `{}` prints it as the display has it, without the blanks around it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Value<'a> {
    /// The numerals of a number, and how many of them are decimals: 74.5 is `Number(745, 1)`.
    Number(i64, u8),
    /// A time.
    Time(Time),
    /// A text.
    Text(FieldText<'a>),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(value, 0) => value.fmt(f),
            Self::Number(value, decimals) => {
                let (sign, size) = (if value < 0 { "-" } else { "" }, value.unsigned_abs());
                let scale = 10_u64.saturating_pow(decimals.into());
                let (whole, fraction) = (size.checked_div(scale), size.checked_rem(scale));
                let (whole, fraction) = (whole.unwrap_or(0), fraction.unwrap_or(0));
                write!(f, "{sign}{whole}.{fraction:0width$}", width = decimals.into())
            }
            Self::Time(time) => time.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}
