//! Which LED the viewer sees as each segment of a field.

use core::ops::Range;

use super::DigitList;
use crate::panel::digit::{Digit, Kind, Segments, Turn};
use crate::panel::font::{self, Font};
use crate::panel::{Align, DrawError};
use crate::{Frame, Led};

/// The index of a digit that is not there, and so has no segments.
const NO_DIGIT: usize = usize::MAX;

/// The inside of a [`Field`](crate::panel::Field).
///
/// A *position* counts digits as the viewer sees them, from 0 at the left. An *index* counts them
/// as they were listed. The two differ in a slice, and on a panel that is upside down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SegmentMap<'a> {
    /// The digits of the whole field, even in a slice, which may need a neighbour's dot.
    digits: DigitList<'a>,
    /// The index of its first digit among them.
    start: usize,
    pub width: usize,
    /// Whether a row or slice was asked for more digits than there are.
    pub is_cut_short: bool,
    pub sign: Option<Led>,
    pub align: Option<Align>,
    pub font: Font,
    pub has_custom_font: bool,
    /// There is one if the panel is upside down.
    turn: Option<Turn>,

    // The rest follows from the wiring. It is worked out at compile time, so that drawing need not.
    /// A pointer, so that firmware links only the code for its own kind of wiring.
    painter: Painter,
    pub kind: Kind,
    pub colons: u8,
    /// Every LED that it draws on.
    pub leds: Frame,
}

/// Building.
impl<'a> SegmentMap<'a> {
    pub(in crate::panel) const fn new(digits: DigitList<'a>, wanted_width: usize) -> Self {
        let map = Self {
            digits,
            start: 0,
            width: digits.len(),
            is_cut_short: wanted_width > digits.len(),
            sign: None,
            align: None,
            font: font::seven_segment,
            has_custom_font: false,
            turn: None,
            painter: if digits.are_bytes() { PAINT_BYTES } else { PAINT_LEDS },
            kind: Kind::Seven,
            colons: 0,
            leds: Frame::new(),
        };
        map.with_kind_of_its_digits().with_leds_gathered()
    }

    pub const fn slice(mut self, range: Range<usize>) -> Self {
        let end = if range.end < self.width { range.end } else { self.width };
        let start = if range.start < end { range.start } else { end };
        let has_left_end = if self.is_upside_down() { end == self.width } else { start == 0 };
        if !has_left_end {
            self.sign = None;
        }
        self.is_cut_short |= range.end > self.width;
        self.start += start;
        self.width = end - start;
        // A slice of seven-segment digits stays so. Not looking keeps the other fonts out of
        // firmware that slices at run time.
        if !matches!(self.kind, Kind::Seven) {
            self = self.with_kind_of_its_digits();
        }
        self.with_leds_gathered()
    }

    pub const fn with_font(self, font: Font) -> Self {
        Self { font, has_custom_font: true, ..self }
    }

    pub const fn with_sign(self, sign: Led) -> Self {
        Self { sign: Some(sign), ..self }.with_leds_gathered()
    }

    pub const fn upside_down(self) -> Self {
        Self { turn: Some(self.kind.turn()), painter: PAINT_UPSIDE_DOWN, ..self }
            .with_leds_gathered()
    }

    /// Sets the kind, and all that goes with it.
    const fn with_kind_of_its_digits(mut self) -> Self {
        let mut segments = Segments::empty();
        let mut index = self.start;
        while index < self.start + self.width {
            segments = segments.union(self.digits.segments(index));
            index += 1;
        }
        self.kind = Kind::of(segments);
        if !self.has_custom_font {
            self.font = font::for_kind(self.kind);
        }
        if self.is_upside_down() {
            self.turn = Some(self.kind.turn());
        }
        self
    }

    /// Sets `leds` and `colons`.
    const fn with_leds_gathered(mut self) -> Self {
        self.leds = Frame::new();
        self.colons = 0;
        if let Some(sign) = self.sign {
            self.leds.set(sign, true);
        }
        let mut position = 0;
        while position < self.width {
            self.gather(self.index_of_strokes(position), Segments::STROKES);
            self.gather(self.index_of_marks(position), Segments::MARKS);
            position += 1;
        }
        // Upside down, the last digit's marks stand before the whole field. Nothing is drawn in
        // them, but they have to be cleared.
        let has_last_digit = self.width > 0 && self.start + self.width == self.digits.len();
        if self.is_upside_down() && has_last_digit {
            self.gather(self.digits.len() - 1, Segments::MARKS);
        }
        self
    }

    const fn gather(&mut self, index: usize, segments: Segments) {
        self.digits.light(&mut self.leds, index, segments);
        if self.digits.segments(index).intersection(segments).intersects(Segments::COLON) {
            self.colons = self.colons.saturating_add(1);
        }
    }
}

/// Looking up.
impl SegmentMap<'_> {
    pub const fn is_upside_down(&self) -> bool {
        self.turn.is_some()
    }

    /// Whether each position has the same segments, and there is no sign.
    pub const fn is_uniform(&self) -> bool {
        let mut position = 1;
        while position < self.width {
            if self.wired_segments(position).bits() != self.wired_segments(0).bits() {
                return false;
            }
            position += 1;
        }
        self.sign.is_none()
    }

    /// The LED that the viewer sees as one segment of the digit at `position`.
    pub fn led_at(&self, position: usize, segment: Segments) -> Option<Led> {
        let is_mark = segment.intersects(Segments::MARKS);
        let index =
            if is_mark { self.index_of_marks(position) } else { self.index_of_strokes(position) };
        self.digits.led(index, self.turned(segment))
    }

    /// The LEDs of those of `segments` that the digit at `position` has.
    pub fn leds_at(&self, position: usize, segments: Segments) -> Frame {
        let wanted = Segments::each().filter(|&segment| segments.contains(segment));
        wanted.filter_map(|segment| self.led_at(position, segment)).collect()
    }

    /// The segments that the digit at `position` has.
    pub fn segments_at(&self, position: usize) -> Segments {
        self.turned(self.wired_segments(position))
    }

    /// The segments of the digit at `position` that are lit in `frame`.
    pub fn lit_at(&self, frame: &Frame, position: usize) -> Segments {
        let is_lit = |segment| self.led_at(position, segment).is_some_and(|led| frame.get(led));
        Segments::each().filter(|&segment| is_lit(segment)).collect()
    }

    /// The dot and the colon after `position`, if it has them.
    pub const fn marks_at(&self, position: usize) -> Segments {
        self.digits.segments(self.index_of_marks(position)).marks()
    }

    /// The LED of one segment of the field's `nth` listed digit, the right way up.
    pub const fn listed_led(&self, nth: usize, segment: Segments) -> Option<Led> {
        self.digits.led(self.start + nth, segment)
    }

    /// The segments at `position`, by their names the right way up.
    const fn wired_segments(&self, position: usize) -> Segments {
        let strokes = self.digits.segments(self.index_of_strokes(position)).strokes();
        strokes.union(self.marks_at(position))
    }

    /// The index of the digit that the viewer sees at `position`.
    const fn index_of_strokes(&self, position: usize) -> usize {
        if position >= self.width {
            NO_DIGIT
        } else if self.is_upside_down() {
            self.start + self.width - 1 - position
        } else {
            self.start + position
        }
    }

    /// The index of the digit whose dot and colon the viewer sees after `position`. Upside down,
    /// that is the neighbour on the right.
    const fn index_of_marks(&self, position: usize) -> usize {
        match self.index_of_strokes(position) {
            index if !self.is_upside_down() => index,
            0 | NO_DIGIT => NO_DIGIT,
            index => index - 1,
        }
    }

    /// From the viewer's names for segments to the wiring's, or back.
    fn turned(&self, glyph: Segments) -> Segments {
        self.turn.map_or(glyph, |turn| turn(glyph))
    }
}

/// Lights a glyph at a position, and returns the segments that are missing there.
type Painter = fn(&SegmentMap<'_>, &mut Frame, usize, Segments) -> Segments;

/// Painting.
impl SegmentMap<'_> {
    /// Lights `glyph` at `position`, which is in the field.
    pub fn paint_glyph(
        &self,
        frame: &mut Frame,
        position: usize,
        glyph: Segments,
    ) -> Result<(), DrawError> {
        DrawError::if_missing((self.painter)(self, frame, position, glyph))
    }

    /// Lights what the digit at `index` can show of `glyph`, and returns the segments that it lacks.
    /// If it lacks a stroke, it shows none, because the rest could read as another character.
    #[inline(always)] // A call here would take an upside-down number over its limit of cycles.
    fn paint_digit(
        &self,
        frame: &mut Frame,
        index: usize,
        glyph: Segments,
        light: impl Fn(&Digit, &mut Frame, Segments, usize),
    ) -> Segments {
        let Some((digit, offset)) = self.digits.get(index) else { return glyph };
        let missing = glyph - digit.segments();
        let shown = if missing.strokes().is_empty() { glyph } else { glyph.marks() };
        light(digit, frame, shown - missing, offset);
        missing
    }
}

const PAINT_LEDS: Painter =
    |map, frame, position, glyph| map.paint_digit(frame, map.start + position, glyph, Digit::light);

/// For the usual wiring. It saves a third of the time of drawing, and a kilobyte on an AVR.
const PAINT_BYTES: Painter = |map, frame, position, glyph| {
    map.paint_digit(frame, map.start + position, glyph, Digit::light_byte)
};

const PAINT_UPSIDE_DOWN: Painter = |map, frame, position, glyph| {
    let glyph = map.turned(glyph);
    let index = map.start + map.width - 1 - position;
    let mut missing = Segments::empty();
    if !glyph.marks().is_empty() {
        missing = map.paint_digit(frame, map.index_of_marks(position), glyph.marks(), Digit::light);
    }
    missing | map.paint_digit(frame, index, glyph.strokes(), Digit::light)
};

#[cfg(feature = "defmt")]
impl defmt::Format for SegmentMap<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let Self { digits, start, width, .. } = self;
        defmt::write!(f, "{{ digits: {}, start: {}, width: {}, .. }}", digits, start, width);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Grid, Seg};

    const THREE: SegmentMap =
        SegmentMap::new(DigitList::row(Digit::common_cathode(Grid::G1), 3), 3);

    #[test]
    fn upside_down_the_first_position_is_the_last_digit_with_its_neighbours_dot() {
        let turned = THREE.upside_down();
        assert_eq!(turned.led_at(0, Segments::A), Some(Led::new(Grid::G3, Seg::S4)));
        assert_eq!(turned.led_at(0, Segments::DOT), Some(Led::new(Grid::G2, Seg::S8)));
        assert_eq!(turned.led_at(2, Segments::DOT), None);
        assert_eq!(turned.led_at(3, Segments::DOT), None);
    }

    #[test]
    fn a_glyph_with_a_missing_stroke_leaves_only_its_marks() {
        let mut frame = Frame::new();
        let painted = THREE.paint_glyph(&mut frame, 1, Segments::A | Segments::K | Segments::DOT);
        assert_eq!(painted, Err(DrawError::NoSegment));
        assert!(frame.leds().eq([Led::new(Grid::G2, Seg::S8)]));
    }
}
