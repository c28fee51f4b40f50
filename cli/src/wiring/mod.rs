//! The wiring of a panel, as `learn` and `probe` find it and as `read` and `export` take it.

mod boards;
mod chip_type;
mod digit;
mod field;
pub mod file;
pub mod glyph;
mod json;
mod layout;
mod panel;
mod pins;
mod reply;

pub use boards::Board;
pub use chip_type::{ChipType, Mode};
pub use digit::{DigitKind, DigitParts, stroke_leds};
pub use field::{FieldKind, NamedField};
pub use layout::Layout;
pub use panel::Panel;
pub use pins::{key_name, led_name, parse_key, parse_led};
pub use reply::Reply;
