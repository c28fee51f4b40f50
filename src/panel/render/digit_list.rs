//! The digits of a field, in the order in which they were listed.

use crate::panel::digit::{Digit, Segments};
use crate::{Frame, Led};

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::panel) enum DigitList<'a> {
    Listed(&'a [Digit]),
    /// Copies of `first`, each `stride` RAM bits after the one before.
    Row {
        first: Digit,
        stride: u8,
        len: u8,
    },
}

impl DigitList<'_> {
    /// Copies of `first` on consecutive pins: `count` of them, or as many as there are pins for.
    pub const fn row(first: Digit, count: usize) -> Self {
        let (stride, room) = first.repetition();
        Self::Row { first, stride, len: if count < room { count } else { room } as u8 }
    }

    pub const fn len(&self) -> usize {
        match self {
            Self::Listed(digits) => digits.len(),
            Self::Row { len, .. } => *len as usize,
        }
    }

    /// The segments that the digit at `index` has. Past the end, there are none.
    pub const fn segments(&self, index: usize) -> Segments {
        match self.get(index) {
            Some((digit, _)) => digit.segments(),
            None => Segments::empty(),
        }
    }

    /// The LED of one segment of the digit at `index`.
    pub const fn led(&self, index: usize, segment: Segments) -> Option<Led> {
        let Some((digit, offset)) = self.get(index) else { return None };
        let Some(led) = digit.led(segment) else { return None };
        Some(led.shifted(offset))
    }

    /// Lights those of `segments` that the digit at `index` has.
    pub const fn light(&self, frame: &mut Frame, index: usize, segments: Segments) {
        if let Some((digit, offset)) = self.get(index) {
            digit.light(frame, segments.intersection(digit.segments()), offset);
        }
    }

    /// Whether each digit is one byte of the RAM, in the order of a glyph's bits.
    pub const fn are_bytes(&self) -> bool {
        let mut index = 0;
        while let Some((digit, offset)) = self.get(index) {
            if !digit.is_one_byte() || offset % 8 != 0 {
                return false;
            }
            index += 1;
        }
        true
    }

    /// A digit, and how many bits further on in the RAM its LEDs are than it says.
    pub const fn get(&self, index: usize) -> Option<(&Digit, usize)> {
        match self {
            Self::Listed(digits) if index < digits.len() => Some((&digits[index], 0)),
            Self::Row { first, stride, len } if index < *len as usize => {
                Some((first, index * *stride as usize))
            }
            _ => None,
        }
    }
}
