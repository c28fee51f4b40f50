//! Fields and their frames, seen as one row of cells.

use super::fault::Fault;
use super::font::Font;
use super::strip::Strip;
use super::{Align, Segments};
use crate::Frame;

/// Cells count from 0 at the left, through each field in turn. A field alone is a canvas too,
/// so text and numbers are laid out by the same code on one chip and on several.
///
/// Painting only turns LEDs on, so a drawing starts with [`clear`](Self::clear).
#[derive(Debug)]
pub(super) struct Canvas<'a, const N: usize> {
    strips: &'a [Strip<'a>; N],
    frames: &'a mut [Frame; N],
}

impl<'a, const N: usize> Canvas<'a, N> {
    pub(super) fn new(strips: &'a [Strip<'a>; N], frames: &'a mut [Frame; N]) -> Self {
        Self { strips, frames }
    }

    #[inline(always)]
    pub(super) fn width(&self) -> usize {
        (0..N).fold(0, |sum, index| sum + self.strips[index].width)
    }

    /// Whether every cell can show the same glyphs and marks, and there is no sign.
    #[inline(always)]
    pub(super) fn is_uniform(&self) -> bool {
        matches!(self.strips.as_slice(), [Strip { is_uniform: true, .. }])
    }

    /// The alignment that the first field asks for, or else `default`.
    pub(super) fn align_or(&self, default: Align) -> Align {
        self.strips.first().and_then(|strip| strip.align).unwrap_or(default)
    }

    #[inline(always)]
    pub(super) fn has_colon(&self) -> bool {
        (0..N).fold(false, |any, index| any | self.strips[index].has_colon)
    }

    #[inline(always)]
    pub(super) fn has_sign(&self) -> bool {
        matches!(self.strips.as_slice(), [Strip { sign: Some(_), .. }, ..])
    }

    pub(super) fn first_font(&self) -> Font {
        self.strips.first().map_or(|_| None, |strip| strip.font)
    }

    pub(super) fn last_font(&self) -> Font {
        self.strips.last().map_or(|_| None, |strip| strip.font)
    }

    // On an 8-bit processor this is 160 bytes, too many to repeat.
    #[cfg_attr(not(target_pointer_width = "16"), inline)]
    pub(super) fn clear(&mut self) {
        for index in 0..N {
            self.frames[index] &= !self.strips[index].leds;
        }
    }

    pub(super) fn light_sign(&mut self) {
        if let (Some(Strip { sign: Some(sign), .. }), Some(frame)) =
            (self.strips.first(), self.frames.first_mut())
        {
            frame.set(*sign, true);
        }
    }

    /// Shows a dash in every cell that has a middle bar, and nothing else.
    #[inline(never)]
    pub(super) fn fill_with_dashes(&mut self) {
        self.clear();
        for index in 0..N {
            let (strip, frame) = (&self.strips[index], &mut self.frames[index]);
            for position in 0..strip.width {
                // One half at a time, since a digit may have only one.
                strip.paint(frame, position, Segments::G1);
                strip.paint(frame, position, Segments::G2);
            }
        }
    }

    /// Lights `character` and `marks` in a cell, in the font of that cell's field.
    #[inline]
    pub(super) fn paint(&mut self, cell: usize, character: char, marks: Segments) -> Fault {
        let (mut index, mut position) = (0, cell);
        while index + 1 < N && position >= self.strips[index].width {
            position -= self.strips[index].width;
            index += 1;
        }
        let (Some(strip), Some(frame)) = (self.strips.get(index), self.frames.get_mut(index))
        else {
            return Fault::NoSegment;
        };
        match (strip.font)(character) {
            Some(glyph) => strip.paint(frame, position, glyph | marks),
            None => paint_unknown(strip, frame, position, marks),
        }
    }
}

/// Leaves a cell blank but for its marks.
#[cold]
fn paint_unknown(strip: &Strip<'_>, frame: &mut Frame, position: usize, marks: Segments) -> Fault {
    match strip.paint(frame, position, marks) {
        Fault::NoColon => Fault::NoColon,
        _ => Fault::UnknownChar,
    }
}
