//! What characters look like on seven segments.

use tm16xx_driver::panel::{Segments, font};

/// The lit segments of a digit, with A in bit 0 and G in bit 6.
pub type Glyph = u8;

/// Each segment is lit in a different choice of these, so a digit that shows all four correctly
/// has no two segments swapped.
pub const TEST_DIGITS: [char; 4] = ['2', '4', '5', '7'];

/// A character as the library draws it, or blank if it has no glyph.
pub fn glyph(character: char) -> Glyph {
    (font::seven_segment(character).unwrap_or_default() - Segments::DOT).bits() as Glyph
}

/// One of the usual ways to draw the ten numerals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Font([Glyph; 10]);

impl Font {
    /// A 6 with and without its top, a 7 with and without its hook, and a 9 with and without its
    /// bottom. The library's font is the first.
    pub fn all() -> [Self; 8] {
        const VARIANTS: [(usize, Segments); 3] =
            [(6, Segments::A), (7, Segments::F), (9, Segments::D)];
        let usual = std::array::from_fn(|numeral| glyph(char::from(b'0' + numeral as u8)));
        std::array::from_fn(|choice| {
            let mut glyphs = usual;
            for (bit, (numeral, segment)) in VARIANTS.into_iter().enumerate() {
                if choice >> bit & 1 != 0 {
                    glyphs[numeral] ^= segment.bits() as Glyph;
                }
            }
            Self(glyphs)
        })
    }

    pub fn glyph(self, numeral: u8) -> Glyph {
        self.0[usize::from(numeral)]
    }

    pub fn numeral(self, glyph: Glyph) -> Option<u8> {
        (0..10).find(|&numeral| self.glyph(numeral) == glyph)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    /// How many of the 5,040 orders of the segments draw `text` as the right order does.
    fn orders_that_look_right(text: &[char]) -> usize {
        let looks_right = |order: &Vec<u8>| {
            text.iter().map(|&character| glyph(character)).all(|glyph| {
                order.iter().zip(0..).all(|(&from, to)| glyph >> from & 1 == glyph >> to & 1)
            })
        };
        (0..7).permutations(7).filter(looks_right).count()
    }

    #[test]
    fn only_the_right_order_shows_the_test_digits() {
        assert_eq!(orders_that_look_right(&TEST_DIGITS), 1);
        assert_eq!(TEST_DIGITS.map(glyph).into_iter().fold(0, |all, glyph| all | glyph), 0x7F);
        // D and G are lit together in each of these.
        assert_eq!(orders_that_look_right(&['2', '5', '6', '7']), 2);
    }

    #[test]
    fn the_fonts_have_both_forms_of_6_7_and_9() {
        let forms = |numeral| Font::all().map(|font| font.glyph(numeral)).into_iter().unique();
        itertools::assert_equal(forms(6), [0x7D, 0x7C]);
        itertools::assert_equal(forms(7), [0x07, 0x27]);
        itertools::assert_equal(forms(9), [0x6F, 0x67]);
    }
}
