//! Takes the library's digits apart.

use std::array;

use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Frame, Led};

use super::glyph::{self, Glyph};

const MARKS: Segments = Segments::DOT.union(Segments::COLON);

/// What the tool asks of a [`Digit`].
pub trait DigitParts: Copy {
    /// The digit with these LEDs for A to G. Half a digit lacks some.
    fn from_strokes(strokes: [Option<Led>; 7]) -> Self;

    fn strokes(&self) -> [Option<Led>; 7];

    fn leds_of(&self, segments: Segments) -> Frame;

    fn kind(&self) -> DigitKind;

    /// Its LEDs, each with the segment that it lights and the name of that. A colon is one segment
    /// unless its lower dot has an LED of its own.
    fn segments(&self) -> Vec<(Segments, &'static str, Led)>;

    fn leds(&self) -> Frame {
        self.leds_of(Segments::all())
    }

    /// Its LEDs without the dot and the colon.
    fn stroke_leds(&self) -> Frame {
        self.leds_of(!MARKS)
    }

    /// Whether it has any of A to G.
    fn has_strokes(&self) -> bool {
        self.strokes() != [None; 7]
    }

    /// The LEDs that draw `glyph`.
    fn draw(&self, glyph: Glyph) -> Frame {
        self.leds_of(glyph::segments(glyph))
    }

    /// What A to G show while `lit` are lit.
    fn read(&self, lit: Frame) -> Glyph {
        let bit = |led: &Option<Led>| Glyph::from(led.is_some_and(|led| lit.get(led)));
        self.strokes().iter().rev().fold(0, |glyph, led| glyph << 1 | bit(led))
    }
}

/// The LEDs of all these digits, without their dots and colons.
pub fn stroke_leds(digits: &[Digit]) -> Frame {
    digits.iter().fold(Frame::new(), |all, digit| all | digit.stroke_leds())
}

impl DigitParts for Digit {
    fn from_strokes(strokes: [Option<Led>; 7]) -> Self {
        let wired = (0..7).filter_map(|bit| Some((glyph::segments(1 << bit), strokes[bit]?)));
        wired.fold(Self::EMPTY, |digit, (segment, led)| digit.with(segment, led))
    }

    fn strokes(&self) -> [Option<Led>; 7] {
        array::from_fn(|bit| self.led(glyph::segments(1 << bit)))
    }

    fn leds_of(&self, segments: Segments) -> Frame {
        let each = (0..=segments.bits().checked_ilog2().unwrap_or(0)).map(|bit| 1 << bit);
        each.filter_map(|bit| self.led(segments & Segments::from_bits_retain(bit))).collect()
    }

    fn kind(&self) -> DigitKind {
        if self.led(Segments::A2 | Segments::D2).is_some() {
            DigitKind::Sixteen
        } else if self.led(!MARKS - glyph::segments(glyph::ALL_SEGMENTS)).is_some() {
            DigitKind::Fourteen
        } else {
            DigitKind::Seven
        }
    }

    fn segments(&self) -> Vec<(Segments, &'static str, Led)> {
        let upper = self.led(Segments::COLON_UPPER);
        let wired = |(segment, name)| {
            let led = match segment {
                Segments::COLON => upper,
                Segments::COLON_LOWER => self.led(segment).filter(|&lower| Some(lower) != upper),
                _ => self.led(segment),
            };
            Some((segment, name, led?))
        };
        self.kind().segment_names().filter_map(wired).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DigitKind {
    Seven,
    Fourteen,
    Sixteen,
}

impl DigitKind {
    /// The strokes with their names, in the order in which `Digit`'s constructors take them.
    pub fn stroke_names(self) -> impl Iterator<Item = (Segments, &'static str)> {
        let names = match self {
            Self::Seven => "A B C D E F G",
            Self::Fourteen => "A B C D E F G1 G2 H J K L M N",
            Self::Sixteen => "A1 A2 B C D1 D2 E F G1 G2 H J K L M N",
        };
        names.split(' ').filter_map(|name| Some((Segments::from_name(name)?, name)))
    }

    /// The strokes, and then the dot and the colon.
    pub fn segment_names(self) -> impl Iterator<Item = (Segments, &'static str)> {
        self.stroke_names().chain([
            (Segments::DOT, "DOT"),
            (Segments::COLON, "COLON"),
            (Segments::COLON_LOWER, "COLON_LOWER"),
        ])
    }
}
