//! What one digit could not show.

use super::{DrawError, Segments};

/// A [`DrawError`] in one byte, ordered by how badly it misleads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    None,
    /// The one that moving to another digit does not cure.
    UnknownChar,
    NoDot,
    NoSegment,
    NoColon,
}

impl Fault {
    /// The fault of a glyph whose `missing` segments have no LED.
    #[inline]
    pub(super) fn of_missing(missing: Segments) -> Self {
        match missing {
            _ if missing.is_empty() => Self::None,
            _ if missing.intersects(Segments::COLON) => Self::NoColon,
            Segments::DOT => Self::NoDot,
            _ => Self::NoSegment,
        }
    }

    /// What to return for this fault in showing `character`.
    #[inline(never)]
    pub(super) fn result(self, character: char) -> Result<(), DrawError> {
        Err(match self {
            Self::None => return Ok(()),
            Self::UnknownChar => DrawError::UnknownChar(character),
            Self::NoDot => DrawError::NoDot,
            Self::NoSegment => DrawError::NoSegment,
            Self::NoColon => DrawError::NoColon,
        })
    }
}
