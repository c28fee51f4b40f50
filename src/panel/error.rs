//! What a field could not show.

use core::fmt;

use super::digit::Segments;

/// What a field could not show. The field has been drawn all the same, and is worth showing.
///
/// A number, or a standing text that has a numeral, is never shown in part: whatever the error,
/// every digit has a dash. Any other text shows what fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DrawError {
    /// The text needs more digits than the field has.
    TooLong,
    /// The font lacks this character.
    UnknownChar(char),
    /// The number needs more digits than the field has, or is not a valid time.
    OutOfRange,
    /// The number is NaN or infinite.
    NotFinite,
    /// A dot falls on a digit that has none.
    NoDot,
    /// A colon falls where the field has none.
    NoColon,
    /// A glyph needs a segment that its digit lacks.
    NoSegment,
    /// The field has no digit at that position.
    NoDigit,
}

impl DrawError {
    /// The error for a glyph whose `missing` segments have no LED, if there are any.
    pub(super) fn if_missing(missing: Segments) -> Result<(), Self> {
        match missing {
            _ if missing.is_empty() => Ok(()),
            _ if missing.intersects(Segments::COLON) => Err(Self::NoColon),
            Segments::DOT => Err(Self::NoDot),
            _ => Err(Self::NoSegment),
        }
    }
}

impl fmt::Display for DrawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLong => "the text is longer than the field",
            Self::UnknownChar(character) => {
                return write!(
                    f,
                    "the font has no '{character}' (U+{:04X})",
                    u32::from(*character)
                );
            }
            Self::OutOfRange => "the number does not fit the field",
            Self::NotFinite => "the number is NaN or infinite",
            Self::NoDot => "a dot falls on a digit that has none",
            Self::NoColon => "a colon falls where the field has none",
            Self::NoSegment => "a glyph needs a segment that its digit lacks",
            Self::NoDigit => "the field has no digit at that position",
        })
    }
}

impl core::error::Error for DrawError {}
