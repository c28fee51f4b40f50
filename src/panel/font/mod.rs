//! Printable ASCII, `°` and `µ` for digits of 7, 14 and 16 segments, and `Ω` for 14 and 16.
//!
//! A font is a function. One of your own adds or changes some glyphs and leaves the rest to a
//! font from here:
//!
//! ```
//! use tm16xx_driver::panel::{Digit, Field, Segments, font};
//! use tm16xx_driver::{Frame, Grid};
//!
//! fn with_menu_sign(character: char) -> Option<Segments> {
//!     match character {
//!         '≡' => Some(Segments::A | Segments::G | Segments::D),
//!         _ => font::seven_segment(character),
//!     }
//! }
//! const MENU: Field = Field::row(Digit::common_cathode(Grid::G1), 4).with_font(with_menu_sign);
//!
//! let mut frame = Frame::new();
//! MENU.text(&mut frame, "≡ 1")?;
//! assert_eq!(frame.as_bytes()[0], 0x49);
//! # Ok::<(), tm16xx_driver::panel::DrawError>(())
//! ```

mod drawings;
mod table;

use super::digit::{Kind, Segments};
use table::{Table, index};

/// Gives the glyph of a character, or `None` if it has none.
pub type Font = fn(char) -> Option<Segments>;

/// The built-in font for a kind of digit.
pub(super) const fn for_kind(kind: Kind) -> Font {
    match kind {
        Kind::Seven => seven_segment,
        Kind::Fourteen => fourteen_segment,
        Kind::Sixteen => sixteen_segment,
    }
}

/// Seven segments cannot tell every character apart: `S` looks like `5`, and `B`, `D`, `R` and
/// `T` are in lower case.
pub fn seven_segment(character: char) -> Option<Segments> {
    // The table ends before `Ω`.
    static GLYPHS: [u8; table::LEN - 1] =
        *Table::new(Segments::empty()).draw(drawings::SEVEN).bytes().first_chunk().unwrap();
    Some(Segments::from_bits_retain(u32::from(*GLYPHS.get(index(character)?)?)))
}

/// The font for fourteen segments.
pub fn fourteen_segment(character: char) -> Option<Segments> {
    static GLYPHS: [u16; table::LEN] =
        Table::new(Segments::G2).draw(drawings::FOURTEEN).half_words();
    Some(Segments::from_bits_retain(u32::from(*GLYPHS.get(index(character)?)?)))
}

/// The font for sixteen segments, with a true lower case.
pub fn sixteen_segment(character: char) -> Option<Segments> {
    const RIGHT_HALVES: Segments = Segments::A2.union(Segments::D2).union(Segments::G2);
    static GLYPHS: [u32; table::LEN] =
        Table::new(RIGHT_HALVES).draw(drawings::FOURTEEN).draw(drawings::SIXTEEN).words();
    Some(Segments::from_bits_retain(*GLYPHS.get(index(character)?)?))
}
