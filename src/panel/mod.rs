//! Drawing: wiring, fonts, text, numbers and effects.
//!
//! All of it is pure code over a [`Frame`](crate::Frame), with no I/O and no clock. The wiring
//! is `const` data, which [`assert_wiring!`](crate::assert_wiring) checks at compile time.
//!
//! | On the panel | Type |
//! |---|---|
//! | digits that show one text or number | [`Field`], made of [`Digit`]s |
//! | one text across several chips | [`Span`] |
//! | an icon | [`Led`](crate::Led) |
//! | a bar graph | [`Bar`] |
//! | a dot matrix | `Matrix`, with the feature `embedded-graphics` |
//!
//! A drawing call sets all of its own LEDs and touches no other. Even when it returns an error,
//! the frame is worth showing: go on to `show`, so that no stale reading stays lit.
//!
//! ```
//! use tm16xx_driver::panel::{Digit, DrawError, Field, Number};
//! use tm16xx_driver::{Frame, Grid, assert_wiring, chip::Tt1629a};
//!
//! const READING: Field = Field::row(Digit::common_cathode(Grid::G1), 2);
//! assert_wiring!(Tt1629a, field(READING));
//!
//! let mut frame = Frame::new();
//! assert_eq!(READING.number(&mut frame, Number::fixed(42, 1)), Ok(()));
//! assert_eq!(frame.as_bytes()[..4], [0xE6, 0, 0x5B, 0]); // 4.2
//!
//! assert_eq!(READING.number(&mut frame, Number::int(100)), Err(DrawError::OutOfRange));
//! assert_eq!(frame.as_bytes()[..4], [0x40, 0, 0x40, 0]); // --
//! ```

mod bar;
mod canvas;
mod digit;
mod draw;
mod effects;
mod error;
mod field;
pub mod font;
#[cfg(feature = "embedded-graphics")]
mod matrix;
mod number;
mod segments;
mod spelling;
mod text;
mod wiring;
mod wiring_error;
mod writer;

pub use bar::Bar;
pub use digit::Digit;
pub use draw::Span;
pub use effects::{Blink, lamp_test};
pub use error::DrawError;
pub use field::{Align, Field};
#[cfg(feature = "embedded-graphics")]
pub use matrix::{Matrix, MatrixTarget};
pub use number::Number;
#[cfg(feature = "sim")]
pub(crate) use segments::Kind;
pub use segments::Segments;
pub use wiring::Wiring;
pub use wiring_error::WiringError;
pub use writer::Writer;
