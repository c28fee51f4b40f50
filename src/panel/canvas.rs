//! Fields and their frames, seen as one row of digits. All text and numbers are painted here.

use super::font::Font;
use super::{Align, DrawError, Field, Segments};
use crate::Frame;

/// What text and numbers are painted on. Its positions count from 0 at the left, through each field
/// in turn, so the same code draws on one chip and on several.
#[derive(Debug)]
pub(super) struct Canvas<'a, const N: usize> {
    fields: &'a [Field<'a>; N],
    frames: &'a mut [Frame; N],
}

impl<'a, const N: usize> Canvas<'a, N> {
    pub fn new(fields: &'a [Field<'a>; N], frames: &'a mut [Frame; N]) -> Self {
        Self { fields, frames }
    }

    pub fn width(&self) -> usize {
        self.fields.iter().map(Field::width).sum()
    }

    /// Whether there are LEDs for `segments` at `position`.
    pub fn has(&self, position: usize, segments: Segments) -> bool {
        let digit = self.locate(position);
        digit.is_some_and(|(_, field, position)| field.row.segments(position).contains(segments))
    }

    pub fn colons(&self) -> usize {
        self.fields.iter().map(|field| field.colons).sum()
    }

    pub fn has_sign(&self) -> bool {
        self.fields.first().is_some_and(|field| field.sign.is_some())
    }

    /// The alignment that the first field asks for, or else `default`.
    pub fn align_or(&self, default: Align) -> Align {
        self.fields.first().and_then(|field| field.align).unwrap_or(default)
    }

    /// The font at `position`, or past the end that of the last field.
    pub fn font(&self, position: usize) -> Font {
        let field = self.locate(position).map(|(_, field, _)| field);
        field.or(self.fields.last()).map_or(|_| None, |field| field.font)
    }

    pub fn clear(&mut self) {
        for (field, frame) in self.fields.iter().zip(&mut *self.frames) {
            field.clear(frame);
        }
    }

    pub fn light_sign(&mut self) {
        let sign = self.fields.first().and_then(|field| field.sign);
        if let (Some(sign), Some(frame)) = (sign, self.frames.first_mut()) {
            frame.set(sign, true);
        }
    }

    /// Lights `glyph` at `position`. If the digit lacks one of its strokes it lights none, because
    /// the rest could read as another character.
    pub fn paint(&mut self, position: usize, glyph: Segments) -> Result<(), DrawError> {
        let (index, Field { row, .. }, position) =
            self.locate(position).ok_or(DrawError::NoDigit)?;
        let frame = self.frames.get_mut(index).ok_or(DrawError::NoDigit)?;
        let missing = row.set(frame, position, glyph, true);
        if !missing.strokes().is_empty() {
            row.set(frame, position, glyph.strokes(), false);
        }
        DrawError::if_missing(missing)
    }

    /// Shows a dash in every digit that has a middle bar, and nothing else.
    pub fn fill_with_dashes(&mut self) {
        self.clear();
        self.set_in_every_digit(Segments::G1 | Segments::G2, true);
    }

    /// Turns off the colon of a time, or the dot that stands for it where there is no colon.
    pub fn hide_colon(&mut self) {
        let separator = if self.colons() > 0 { Segments::COLON } else { Segments::DOT };
        self.set_in_every_digit(separator, false);
    }

    fn set_in_every_digit(&mut self, segments: Segments, lit: bool) {
        for (field, frame) in self.fields.iter().zip(&mut *self.frames) {
            for position in 0..field.width() {
                field.row.set(frame, position, segments, lit);
            }
        }
    }

    /// The field that `position` is in, with its index, and the position within that.
    fn locate(&self, mut position: usize) -> Option<(usize, &'a Field<'a>, usize)> {
        for (index, field) in self.fields.iter().enumerate() {
            match position.checked_sub(field.width()) {
                Some(beyond) => position = beyond,
                None => return Some((index, field, position)),
            }
        }
        None
    }
}
