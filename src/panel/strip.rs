//! A field's digits as the viewer sees them.

use core::ops::Range;

use super::digits::Digits;
use super::fault::Fault;
use super::font::{self, Font};
use super::painter::Painter;
use super::{Align, Kind, Segments};
use crate::{Frame, Led};

/// Maps a position, from 0 at the viewer's left, and a glyph to LEDs. All that depends only on
/// the wiring is worked out by the `const` constructors, so that drawing need not.
#[derive(Clone, Copy, Debug)]
// With the painter first, a pointer to the strip is a pointer to that too.
#[repr(C)]
pub(crate) struct Strip<'a> {
    /// It has the digits of the whole field, even in a slice, which may need a neighbour's dot.
    painter: Painter<'a>,
    /// The index of its first digit among them.
    start: usize,
    pub(super) width: usize,
    /// Whether a row or slice was asked for more digits than there are.
    pub(super) cut_short: bool,
    pub(crate) upside_down: bool,
    pub(crate) sign: Option<Led>,
    pub(super) align: Option<Align>,
    pub(crate) font: Font,
    has_custom_font: bool,

    pub(crate) kind: Kind,
    pub(super) has_colon: bool,
    /// Whether each position has the same segments, and there is no sign.
    pub(super) is_uniform: bool,
    /// Every LED that it draws on.
    pub(crate) leds: Frame,
}

/// Building.
impl<'a> Strip<'a> {
    pub(super) const EMPTY: Self = Self {
        painter: Painter::new(Digits::List(&[])),
        start: 0,
        width: 0,
        cut_short: false,
        sign: None,
        align: None,
        font: |_| None,
        has_custom_font: false,
        upside_down: false,
        kind: Kind::Seven,
        has_colon: false,
        is_uniform: false,
        leds: Frame::new(),
    };

    pub(super) const fn new(digits: Digits<'a>, wanted: usize) -> Self {
        let width = digits.len();
        let strip =
            Self { painter: Painter::new(digits), width, cut_short: wanted > width, ..Self::EMPTY };
        strip.with_own_kind().prepared()
    }

    pub(super) const fn slice(mut self, range: Range<usize>) -> Self {
        let end = if range.end < self.width { range.end } else { self.width };
        let start = if range.start < end { range.start } else { end };
        let has_left_end = if self.upside_down { end == self.width } else { start == 0 };
        if !has_left_end {
            self.sign = None;
        }
        self.cut_short |= range.end > self.width;
        (self.start, self.width) = (self.start + start, end - start);
        // Nothing is simpler than seven segments, and this keeps the other fonts out.
        if matches!(self.kind, Kind::Seven) { self } else { self.with_own_kind() }.prepared()
    }

    pub(super) const fn with_font(self, font: Font) -> Self {
        Self { font, has_custom_font: true, ..self }
    }

    pub(super) const fn with_sign(self, sign: Led) -> Self {
        Self { sign: Some(sign), ..self }.prepared()
    }

    pub(super) const fn upside_down(mut self) -> Self {
        self.upside_down = true;
        self.prepared()
    }

    /// Takes the kind, and with it the font, from the digits.
    const fn with_own_kind(mut self) -> Self {
        let (mut segments, mut index) = (Segments::empty(), self.start);
        while index < self.start + self.width {
            if let Some((digit, _)) = self.painter.digits.get(index) {
                segments = segments.union(digit.segments());
            }
            index += 1;
        }
        self.kind = Kind::of(segments);
        self.font = match self.kind {
            _ if self.has_custom_font => self.font,
            Kind::Seven => font::seven_segment,
            Kind::Fourteen => font::fourteen_segment,
            Kind::Sixteen => font::sixteen_segment,
        };
        self
    }

    /// Works out all else that follows from the wiring.
    const fn prepared(mut self) -> Self {
        if self.upside_down && self.width > 0 {
            self.painter =
                self.painter.upside_down(self.kind, self.start, self.start + self.width - 1);
        }
        (self.leds, self.has_colon) = (Frame::new(), false);
        if let Some(sign) = self.sign {
            self.leds.set(sign, true);
        }
        self.is_uniform = self.sign.is_none();
        let (mut position, mut before) = (0, Segments::empty());
        while position < self.width {
            let strokes = self.add(self.index_of_strokes(position), Segments::all().strokes());
            let segments = strokes.union(self.add(self.index_of_marks(position), Segments::MARKS));
            self.is_uniform &= position == 0 || segments.bits() == before.bits();
            (position, before) = (position + 1, segments);
        }
        // Upside down, the last digit's marks stand before the whole field. Nothing is drawn in
        // them, but they have to be cleared.
        if self.width > 0 && self.start + self.width == self.painter.digits.len() {
            self.add(Some(self.painter.digits.len() - 1), Segments::MARKS);
        }
        self
    }

    /// Takes on those of `segments` that a digit has, and returns them.
    const fn add(&mut self, index: Option<usize>, segments: Segments) -> Segments {
        let Some(index) = index else { return Segments::empty() };
        let Some((digit, offset)) = self.painter.digits.get(index) else {
            return Segments::empty();
        };
        let segments = digit.segments().intersection(segments);
        self.has_colon |= segments.intersects(Segments::COLON);
        self.leds = self.leds.union(digit.leds(segments, offset));
        segments
    }
}

/// Looking up and painting.
impl Strip<'_> {
    /// The index of the digit that the viewer sees at `position`.
    const fn index_of_strokes(&self, position: usize) -> Option<usize> {
        match self.upside_down {
            _ if position >= self.width => None,
            false => Some(self.start + position),
            true => Some(self.start + self.width - 1 - position),
        }
    }

    /// The index of the digit whose dot and colon the viewer sees after `position`. Upside down,
    /// that is the neighbour on the right.
    const fn index_of_marks(&self, position: usize) -> Option<usize> {
        match self.index_of_strokes(position) {
            Some(index) if self.upside_down => index.checked_sub(1),
            index => index,
        }
    }

    /// The LED of one segment of the digit that was listed at `index`, the right way up.
    pub(super) const fn listed_led(&self, index: usize, segment: Segments) -> Option<Led> {
        let Some((digit, offset)) = self.painter.digits.get(self.start + index) else {
            return None;
        };
        let Some(led) = digit.led(segment) else { return None };
        Some(Led::at_bit(led.bit() + offset))
    }

    /// The LED that the viewer sees as one segment of the digit at `position`.
    pub(crate) fn led_at(&self, position: usize, segment: Segments) -> Option<Led> {
        let is_mark = segment.intersects(Segments::MARKS);
        let index =
            if is_mark { self.index_of_marks(position) } else { self.index_of_strokes(position) };
        let (digit, offset) = self.painter.digits.get(index?)?;
        let wired = if self.upside_down { self.kind.turned(segment) } else { segment };
        Some(Led::at_bit(digit.led(wired)?.bit() + offset))
    }

    /// The LEDs of those of `segments` that the digit at `position` has.
    pub(crate) fn leds_at(&self, position: usize, segments: Segments) -> Frame {
        let mut leds = Frame::new();
        let wanted = Segments::each().filter(|&segment| segments.contains(segment));
        wanted
            .filter_map(|segment| self.led_at(position, segment))
            .for_each(|led| leds.set(led, true));
        leds
    }

    /// The segments that the digit at `position` has.
    pub(crate) fn segments_at(&self, position: usize) -> Segments {
        Segments::each().filter(|&segment| self.led_at(position, segment).is_some()).collect()
    }

    /// Lights `glyph`, whole or not at all, at `position`, which is in the strip.
    #[inline]
    pub(super) fn paint(&self, frame: &mut Frame, position: usize, glyph: Segments) -> Fault {
        self.painter.paint(frame, self.start + position, glyph)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Strip<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let Self { painter: Painter { digits, .. }, start, width, .. } = self;
        defmt::write!(f, "{{ digits: {}, start: {}, width: {}, .. }}", digits, start, width);
    }
}
