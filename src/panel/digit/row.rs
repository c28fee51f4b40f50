//! Digits side by side: which LED the viewer sees as each of their segments.

use core::ops::Range;

use super::{Digit, Kind, Segments};
use crate::{Frame, Led};

/// The digits of a field. A position counts them as the viewer sees them, from 0 at the left, and
/// must be less than the width.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Row<'a> {
    /// Every digit of the whole field. A slice keeps them all, because upside down it uses the dot
    /// of a neighbour.
    all: Digits<'a>,
    /// How many digits in `all` come before this row's first.
    skipped: usize,
    pub width: usize,
    pub is_upside_down: bool,
    /// Whether it was asked for more digits than there are.
    pub is_cut_short: bool,
}

impl<'a> Row<'a> {
    pub const fn listed(digits: &'a [Digit]) -> Self {
        Self::of(Digits::Listed(digits), digits.len(), false)
    }

    /// Copies of `first` on consecutive pins: `count` of them, or as many as there are pins for.
    pub const fn repeated(first: Digit, count: usize) -> Self {
        let (stride, room) = first.repetition();
        let width = if count < room { count } else { room };
        Self::of(Digits::Repeated { first, stride, count: width as u8 }, width, count > room)
    }

    const fn of(all: Digits<'a>, width: usize, is_cut_short: bool) -> Self {
        Self { all, skipped: 0, width, is_upside_down: false, is_cut_short }
    }

    /// The digits in `range`, counted as they were listed.
    pub const fn slice(self, range: Range<usize>) -> Self {
        let end = if range.end < self.width { range.end } else { self.width };
        let start = if range.start < end { range.start } else { end };
        let is_cut_short = self.is_cut_short || range.end > self.width;
        Self { skipped: self.skipped + start, width: end - start, is_cut_short, ..self }
    }

    pub const fn turned(self, is_upside_down: bool) -> Self {
        Self { is_upside_down, ..self }
    }

    /// Turns `segments` on or off at `position`, and returns those of them that have no LED.
    pub const fn set(
        &self,
        frame: &mut Frame,
        position: usize,
        segments: Segments,
        lit: bool,
    ) -> Segments {
        if !self.is_upside_down {
            return self.all.set(frame, self.skipped + position, segments, lit);
        }
        let index = self.skipped + self.width - 1 - position;
        let kind = Kind::of(self.all.segments(index));
        let turned = kind.turned(segments);
        // The dot and the colon after a digit are now those of the one that is listed before it.
        let marks = self.all.set(frame, index.wrapping_sub(1), turned.marks(), lit);
        kind.turned(self.all.set(frame, index, turned.strokes(), lit).union(marks))
    }

    /// The segments that there are LEDs for at `position`.
    pub const fn segments(&self, position: usize) -> Segments {
        Segments::all().difference(self.set(&mut Frame::new(), position, Segments::all(), true))
    }

    /// The LEDs of `segments` at `position`.
    pub const fn leds_at(&self, position: usize, segments: Segments) -> Frame {
        let mut leds = Frame::new();
        self.set(&mut leds, position, segments, true);
        leds
    }

    /// The segments at `position` that are lit in `frame`.
    pub fn lit(&self, frame: &Frame, position: usize) -> Segments {
        Segments::each().filter(|&it| !(self.leds_at(position, it) & *frame).is_dark()).collect()
    }

    /// Every LED that it draws on or clears.
    pub const fn leds(&self) -> Frame {
        let mut leds = Frame::new();
        let mut position = 0;
        while position < self.width {
            self.set(&mut leds, position, Segments::all(), true);
            position += 1;
        }
        // Upside down, the last digit's marks stand before the whole field, and stay dark.
        let end = self.skipped + self.width;
        if self.is_upside_down && self.width > 0 && self.all.get(end).is_none() {
            self.all.set(&mut leds, end - 1, Segments::MARKS, true);
        }
        leds
    }

    pub const fn colons(&self) -> usize {
        let (mut colons, mut position) = (0, 0);
        while position < self.width {
            colons += self.segments(position).contains(Segments::COLON) as usize;
            position += 1;
        }
        colons
    }

    /// The simplest kind of digit that has all of its segments.
    pub const fn kind(&self) -> Kind {
        let mut segments = Segments::empty();
        let mut position = 0;
        while position < self.width {
            segments = segments.union(self.segments(position));
            position += 1;
        }
        Kind::of(segments)
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Digits<'a> {
    Listed(&'a [Digit]),
    /// Copies of `first`, each `stride` RAM bits after the one before.
    Repeated {
        first: Digit,
        stride: u8,
        count: u8,
    },
}

impl Digits<'_> {
    /// The digit at `index`, and the offset to add to each of its RAM bit numbers.
    const fn get(&self, index: usize) -> Option<(&Digit, usize)> {
        match self {
            Self::Listed(digits) if index < digits.len() => Some((&digits[index], 0)),
            Self::Repeated { first, stride, count } if index < *count as usize => {
                Some((first, index * *stride as usize))
            }
            _ => None,
        }
    }

    const fn segments(&self, index: usize) -> Segments {
        if let Some((digit, _)) = self.get(index) { digit.segments } else { Segments::empty() }
    }

    const fn set(
        &self,
        frame: &mut Frame,
        index: usize,
        segments: Segments,
        lit: bool,
    ) -> Segments {
        let Some((digit, offset)) = self.get(index) else { return segments };
        let (mut left, mut bits) =
            (segments.intersection(digit.segments).bits(), digit.bits.as_slice());
        while let ([bit, later @ ..], 1..) = (bits, left) {
            if left % 2 == 1 {
                frame.set(Led::at_bit(*bit as usize + offset), lit);
            }
            (left, bits) = (left / 2, later);
        }
        segments.difference(digit.segments)
    }
}
