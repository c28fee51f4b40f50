//! The wiring of a panel, as `learn` and `probe` find it, and the Rust module for it.

mod chip_type;
mod digit_leds;
mod layout;
mod leds;
mod names;
mod numerals;
mod output;
mod panel;
mod rust_module;
mod rust_syntax;

pub use chip_type::{ChipType, Mode};
pub use digit_leds::DigitLeds;
pub use layout::Layout;
pub use leds::{Leds, led_name, parse_led};
pub use names::key_name;
pub use numerals::{Font, Glyph, TEST_DIGITS, glyph};
pub use output::Output;
pub use panel::Panel;
