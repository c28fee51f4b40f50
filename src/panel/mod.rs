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
//! | a dot matrix, or several side by side | `Matrix` and `MatrixSpan`, with the feature `embedded-graphics` |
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
//!
//! # Half digits, colons and signs
//!
//! A glyph is drawn whole or not at all. Text or a number that does not suit the digits where it
//! is aligned moves to digits that it does suit. On an "18:88" panel, whose first digit has only
//! the segments B and C:
//!
//! | Drawn | Shows | Result |
//! |---|---|---|
//! | `"OFF"` | ` OFF` | `Ok`: it moves off the half digit |
//! | `"9:30"` | ` 9:30` | `Ok`: it moves to meet the colon |
//! | `"09:30"` | ` 9:30` | `Ok`: a leading zero on a half digit is blank |
//! | `"45:00"`, `Number::time(45, 0)` | ` ---` | [`DrawError::NoSegment`]: a numeral is never lost |
//!
//! If the half digit has a dot, as on a 3½-digit meter, 0.123 shows as ` .123`.
//! A minus sign that is an LED of its own is described with [`Field::with_sign`].
//!
//! # Editing and animation
//!
//! Effects take the time as an argument and keep no state, so draw them anew for each frame.
//!
//! | To | Use |
//! |---|---|
//! | scroll long text | [`Field::scroll`], at the pace of a [`Scroll`] |
//! | blink the digit that is being edited, an icon or a colon | [`Blink`] |
//! | run a light along some LEDs, or around a field | [`Spinner`] |
//! | read one digit, or change it or only its dot | [`Field::get_digit`], [`Field::set_digit`], [`Field::set_dot`] |
//! | lay one frame over another | the bit operators of [`Frame`](crate::Frame) |
//! | light everything at start-up | [`lamp_test()`] |

// Every text and number goes one way:
//
//   field, span   the public types, which pass the call on
//   layout        finds the place, and has the one rule against a misleading result
//   text          a number becomes characters, and characters become cells
//   canvas        paints a cell's glyph, whole or not at all
//   digit/row     finds the LED of each segment, and sets its bit

mod align;
mod bar;
mod canvas;
mod check;
mod digit;
mod effect;
mod error;
mod field;
pub mod font;
mod layout;
#[cfg(feature = "embedded-graphics")]
mod matrix;
mod number;
mod read;
mod span;
mod spelling;
mod text;
mod time;
mod writer;

pub use align::Align;
pub use bar::Bar;
pub use check::{Wiring, WiringError};
#[cfg(feature = "sim")]
pub(crate) use digit::Kind;
pub use digit::{Digit, Segments};
pub use effect::{Blink, Scroll, Spinner, lamp_test};
pub use error::DrawError;
pub use field::Field;
#[cfg(feature = "embedded-graphics")]
pub use matrix::{Matrix, MatrixSpan, MatrixTarget};
pub use number::Number;
pub use read::FieldText;
pub use span::Span;
pub use time::Time;
pub use writer::Writer;
