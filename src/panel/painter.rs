//! Lights a glyph in a digit, by the quickest way that the wiring allows.

use super::digits::Digits;
use super::fault::Fault;
use super::{Kind, Segments};
use crate::Frame;

#[derive(Clone, Copy, Debug)]
// In this order, the fields are within reach of short instructions.
#[repr(C)]
pub(super) struct Painter<'a> {
    /// For `paint_bytes`: the address of the first digit, and the segments of each.
    address: u8,
    segments: u8,
    /// For `paint_upside_down`: how to turn a glyph, and the sum of an index and its opposite.
    kind: Kind,
    mirror: usize,
    /// A pointer, so that firmware links only the function for its own kind of wiring.
    paint: fn(&Painter<'_>, &mut Frame, usize, Segments) -> Fault,
    pub(super) digits: Digits<'a>,
}

impl<'a> Painter<'a> {
    pub(super) const fn new(digits: Digits<'a>) -> Self {
        let any_wiring = Self {
            address: 0,
            segments: 0,
            kind: Kind::Seven,
            mirror: 0,
            paint: paint_leds,
            digits,
        };
        let Digits::Row { first, stride: 16, .. } = digits else { return any_wiring };
        let Some(address) = first.address() else { return any_wiring };
        Self { address, segments: first.segments().bits() as u8, paint: paint_bytes, ..any_wiring }
    }

    /// Turns the digits from `first` to `last` by 180°, so that those two change places.
    pub(super) const fn upside_down(self, kind: Kind, first: usize, last: usize) -> Self {
        Self { kind, mirror: first + last, paint: paint_upside_down, ..self }
    }

    /// Lights `glyph` in the digit at `index`. If the digit lacks one of its strokes, it lights
    /// none of them, because the rest could read as another character.
    #[inline]
    pub(super) fn paint(&self, frame: &mut Frame, index: usize, glyph: Segments) -> Fault {
        (self.paint)(self, frame, index, glyph)
    }
}

/// For a row of common-cathode digits in the usual pin order, where a glyph is one byte.
fn paint_bytes(painter: &Painter<'_>, frame: &mut Frame, index: usize, glyph: Segments) -> Fault {
    let address = usize::from(painter.address) + 2 * index;
    let missing = glyph - Segments::from_bits_retain(painter.segments.into());
    if missing.is_empty() {
        frame.light_byte(address, glyph.bits() as u8);
        return Fault::None;
    }
    frame.light_byte(address, what_is_left(glyph, missing).bits() as u8);
    Fault::of_missing(missing)
}

/// For any wiring, the right way up.
#[inline(never)]
fn paint_leds(painter: &Painter<'_>, frame: &mut Frame, index: usize, glyph: Segments) -> Fault {
    paint_digit(painter, frame, index, glyph)
}

/// For any wiring, upside down. The marks after a digit are then its neighbour's.
fn paint_upside_down(
    painter: &Painter<'_>,
    frame: &mut Frame,
    index: usize,
    glyph: Segments,
) -> Fault {
    let (turned, index) = (painter.kind.turned(glyph), painter.mirror - index);
    if !turned.marks().is_empty() {
        // The first digit has no neighbour, and nor is there a digit at the index that wraps.
        let marks_fault = paint_leds(painter, frame, index.wrapping_sub(1), turned.marks());
        if marks_fault != Fault::None {
            return paint_leds(painter, frame, index, turned.strokes()).max(marks_fault);
        }
    }
    paint_digit(painter, frame, index, turned.strokes())
}

#[inline(always)]
fn paint_digit(painter: &Painter<'_>, frame: &mut Frame, index: usize, glyph: Segments) -> Fault {
    let Some((digit, offset)) = painter.digits.get(index) else { return Fault::of_missing(glyph) };
    let missing = glyph - digit.segments();
    if missing.is_empty() {
        digit.light(frame, glyph, offset);
        return Fault::None;
    }
    // Nothing is missing from what is left, so this goes no deeper.
    paint_leds(painter, frame, index, what_is_left(glyph, missing));
    Fault::of_missing(missing)
}

/// What a digit shows of a glyph whose `missing` segments it lacks.
fn what_is_left(glyph: Segments, missing: Segments) -> Segments {
    (if missing.strokes().is_empty() { glyph } else { glyph.marks() }) - missing
}
