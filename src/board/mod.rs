//! Ready-made wiring for the boards that people own.
//!
//! Digits and LEDs count from 0 at the left, and keys have the labels printed on the board. Each
//! board with digits has a `display` function, which returns a [`Display`](crate::Display). A
//! matrix has a `driver`.
//!
//! ```
//! # #[cfg(feature = "sim")] {
//! # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1638);
//! # let (stb, clk, dio, delay) = (sim.stb(), sim.clk(), sim.dio(), sim.delay());
//! # sim.press(tm16xx_driver::Keys::K3_KS3);
//! # sim.advance_ms(10);
//! use tm16xx_driver::board::led_and_key::{self, LEDS, S2};
//!
//! let mut display = led_and_key::display(stb, clk, dio, delay);
//! display.text("HELLO")?;
//! let s2_is_down = display.read_keys()?.contains(S2);
//! display.set_led(LEDS[1], s2_is_down)?;
//! # assert!(sim.lit().get(LEDS[1]));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod declare;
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

use crate::{Grid, Led, Seg, Timing};

/// For a TM1640 on push-pull pins: 167 kHz, and right on a delay with a tick of any length. Its
/// boards have no capacitors on their lines, which is all that the default timing is slow for.
pub const TM1640_TIMING: Timing = Timing::PUSH_PULL;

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
