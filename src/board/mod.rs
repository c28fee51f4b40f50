//! Ready-made wiring for the boards that people own.
//!
//! Digits and LEDs count from 0 at the left, and keys have the labels printed on the board.
//!
//! ```
//! # #[cfg(feature = "sim")] {
//! # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1638);
//! # let (stb, clk, dio, delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
//! # sim.press(tm16xx_driver::Keys::K3_KS3);
//! # sim.advance_ms(10);
//! use tm16xx_driver::{Driver, Frame, Tm16xx, board::led_and_key as board};
//!
//! let mut display = Driver::new(board::CHIP, Tm16xx::new(stb, clk, dio, delay));
//! let mut frame = Frame::new();
//! let fits = board::DIGITS.text(&mut frame, "HELLO");
//! display.show(&frame)?;
//! let s2_is_down = display.read_keys()?.contains(board::S2);
//! # assert!(fits.is_ok() && s2_is_down);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod jy_lkm1638;
pub mod led_and_key;
pub mod qyf_tm1638;
pub mod tm1637_4_digits;
pub mod tm1637_6_digits;
pub mod tm1637_clock;
pub mod tm1640_16_digits;
#[cfg(feature = "embedded-graphics")]
pub mod tm1640_matrix_16x8;
#[cfg(feature = "embedded-graphics")]
pub mod tm1640_matrix_8x8;
pub mod tm1650_4_digits;
pub mod tm1651_battery;

use crate::{Grid, Led, Seg};

/// The eight LEDs on one SEG pin.
const fn leds_on(seg: Seg) -> [Led; 8] {
    let mut leds = [Led::new(Grid::G1, seg); 8];
    let mut index = 1;
    while index < leds.len() {
        leds[index] = Led::new(Grid::ALL[index], seg);
        index += 1;
    }
    leds
}

/// Declares a constant for each labelled key, and `KEYS`.
macro_rules! keys {
    ($($label:ident = $pins:ident),+ $(,)?) => {
        $(
            #[doc = concat!("The key labelled ", stringify!($label), ".")]
            pub const $label: $crate::Keys = $crate::Keys::$pins;
        )+
        /// The keys, in the order of their labels.
        pub const KEYS: [$crate::Keys; [$($label),+].len()] = [$($label),+];
    };
}
use keys;
