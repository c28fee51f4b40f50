//! Fields and their frames, seen as one row of cells.

use super::SegmentMap;
use crate::Frame;
use crate::panel::digit::Segments;
use crate::panel::font::Font;
use crate::panel::{Align, DrawError};

/// What text and numbers are laid out on. Its cells count from 0 at the left, through each field
/// in turn, so the same code draws on one chip and on several.
///
/// Painting only turns LEDs on, so a drawing starts with [`clear`](Self::clear).
#[derive(Debug)]
pub(in crate::panel) struct Canvas<'a, const N: usize> {
    maps: &'a [SegmentMap<'a>; N],
    frames: &'a mut [Frame; N],
}

impl<'a, const N: usize> Canvas<'a, N> {
    pub fn new(maps: &'a [SegmentMap<'a>; N], frames: &'a mut [Frame; N]) -> Self {
        Self { maps, frames }
    }

    pub fn width(&self) -> usize {
        self.maps.iter().map(|map| map.width).sum()
    }

    pub fn colons(&self) -> usize {
        self.maps.iter().map(|map| usize::from(map.colons)).sum()
    }

    pub fn has_sign(&self) -> bool {
        self.maps.first().is_some_and(|map| map.sign.is_some())
    }

    pub fn has_colon_after(&self, cell: usize) -> bool {
        let (field, position) = self.locate(cell);
        self.maps.get(field).is_some_and(|map| map.marks_at(position).contains(Segments::COLON))
    }

    /// The alignment that the first field asks for, or else `default`.
    pub fn align_or(&self, default: Align) -> Align {
        self.maps.first().and_then(|map| map.align).unwrap_or(default)
    }

    /// The font of a cell's field.
    pub fn font(&self, cell: usize) -> Font {
        self.maps.get(self.locate(cell).0).map_or(|_| None, |map| map.font)
    }

    // Copies of this would take the AVR over its limit of flash.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn clear(&mut self) {
        for (map, frame) in self.maps.iter().zip(&mut *self.frames) {
            *frame &= !map.leds;
        }
    }

    pub fn light_sign(&mut self) {
        let sign = self.maps.first().and_then(|map| map.sign);
        if let (Some(sign), Some(frame)) = (sign, self.frames.first_mut()) {
            frame.set(sign, true);
        }
    }

    /// Shows a dash in every cell that has a middle bar, and nothing else.
    pub fn fill_with_dashes(&mut self) {
        self.clear();
        for (map, frame) in self.maps.iter().zip(&mut *self.frames) {
            for position in 0..map.width {
                // One half at a time, since a digit may have only one, or neither.
                let _ = map.paint_glyph(frame, position, Segments::G1);
                let _ = map.paint_glyph(frame, position, Segments::G2);
            }
        }
    }

    /// Lights `character` and `marks` in a cell. A character that the font lacks is left blank.
    pub fn paint(
        &mut self,
        cell: usize,
        character: char,
        marks: Segments,
    ) -> Result<(), DrawError> {
        let (field, position) = self.locate(cell);
        let (Some(map), Some(frame)) = (self.maps.get(field), self.frames.get_mut(field)) else {
            return Err(DrawError::NoSegment);
        };
        match (map.font)(character) {
            Some(glyph) => map.paint_glyph(frame, position, glyph | marks),
            None => match map.paint_glyph(frame, position, marks) {
                Err(DrawError::NoColon) => Err(DrawError::NoColon),
                _ => Err(DrawError::UnknownChar(character)),
            },
        }
    }

    /// The field that a cell is in, and its position there.
    fn locate(&self, cell: usize) -> (usize, usize) {
        let mut field = 0;
        let mut position = cell;
        while field + 1 < N && position >= self.maps[field].width {
            position -= self.maps[field].width;
            field += 1;
        }
        (field, position)
    }
}
