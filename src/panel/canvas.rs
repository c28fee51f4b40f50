//! Fields and their frames, seen as one row of cells.

use super::{Align, DrawError, Field, Segments};
use crate::Frame;

/// Cells count from 0 at the left, through each field in turn. A field alone is a canvas too,
/// so text and numbers are laid out by the same code on one chip and on several.
#[derive(Debug)]
pub(super) struct Canvas<'a, const N: usize> {
    fields: &'a [Field<'a>; N],
    frames: &'a mut [Frame; N],
}

impl<'a, const N: usize> Canvas<'a, N> {
    pub(super) fn new(fields: &'a [Field<'a>; N], frames: &'a mut [Frame; N]) -> Self {
        Self { fields, frames }
    }

    pub(super) fn width(&self) -> usize {
        self.fields.iter().map(Field::width).sum()
    }

    /// The alignment that the first field asks for, or else `default`.
    pub(super) fn align_or(&self, default: Align) -> Align {
        self.fields.first().and_then(|field| field.align).unwrap_or(default)
    }

    pub(super) fn has_colon(&self) -> bool {
        self.fields.iter().any(|field| field.has_colon)
    }

    /// The marks that are part of a character's glyph, in the first field's font.
    pub(super) fn marks_of(&self, character: char) -> Segments {
        let glyph = self.fields.first().and_then(|field| (field.font)(character));
        glyph.unwrap_or_default().intersection(Segments::MARKS)
    }

    /// Lights `glyph` in every cell, as far as it has the segments, and puts out all the rest.
    pub(super) fn fill(&mut self, glyph: Segments) {
        for (field, frame) in self.fields.iter().zip(&mut *self.frames) {
            // Upside down, there is a dot before the first digit.
            for position in 0..field.width() + 1 {
                field.paint(frame, position.wrapping_sub(1), glyph);
            }
        }
    }

    /// Shows `character` and `marks` in a cell, in the font of that cell's field. A cell off the
    /// canvas is not drawn and is no error, which is how text scrolls past the edges.
    pub(super) fn put(
        &mut self,
        mut cell: usize,
        character: char,
        marks: Segments,
    ) -> Result<(), DrawError> {
        for (field, frame) in self.fields.iter().zip(&mut *self.frames) {
            if cell < field.width() {
                let glyph = (field.font)(character);
                let missing = field.paint(frame, cell, glyph.unwrap_or_default().union(marks));
                DrawError::unless_none_missing(missing)?;
                return glyph.map(drop).ok_or(DrawError::UnknownChar(character));
            }
            cell -= field.width();
        }
        Ok(())
    }
}
