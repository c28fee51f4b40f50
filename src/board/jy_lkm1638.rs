//! JY-LKM1638: the digits and keys of the LED&KEY, with eight two-colour LEDs.
//!
//! Batches differ on which colour is on which pin. If red shows as green, take the other of
//! [`LEDS`] and [`LEDS_SWAPPED`].

#[cfg(feature = "async")]
#[doc(inline)]
pub use super::led_and_key::{AsyncDisplay, async_display};
#[doc(inline)]
pub use super::led_and_key::{
    CHIP, DIGITS, Display, KEYS, S1, S2, S3, S4, S5, S6, S7, S8, display,
};
use crate::{Led, Seg};

/// The two halves of the eight LEDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct TwoColorLeds {
    /// The red halves.
    pub red: [Led; 8],
    /// The green halves.
    pub green: [Led; 8],
}

/// The LEDs of boards with red on SEG9.
pub const LEDS: TwoColorLeds =
    TwoColorLeds { red: super::leds_on(Seg::S9), green: super::leds_on(Seg::S10) };

/// The LEDs of boards with red on SEG10.
pub const LEDS_SWAPPED: TwoColorLeds = TwoColorLeds { red: LEDS.green, green: LEDS.red };

crate::assert_wiring!(CHIP, field(DIGITS), leds(&LEDS.red), leds(&LEDS.green));
