//! What characters look like on seven segments, in the library's font and on appliances.

use tm16xx_driver::panel::{Segments, font};

/// The lit segments of a digit, with A in bit 0 and G in bit 6.
pub type Glyph = u8;

pub const DARK: Glyph = 0;
pub const MINUS: Glyph = spelled("g");
pub const ONE: Glyph = spelled("bc");
pub const ALL_SEGMENTS: Glyph = spelled("abcdefg");

/// Most numerals light this many LEDs. A few icons seldom do.
pub const NUMERAL_LEDS: usize = 5;

/// The numerals that appliances draw otherwise than the library: a 6 without its top, a 7 with a
/// hook, and a 9 without its bottom.
pub const OTHER_NUMERALS: [(char, Glyph); 3] =
    [('6', spelled("cdefg")), ('7', spelled("abcf")), ('9', spelled("abcfg"))];

/// The glyphs that appliances show, each with the characters that people read it as. This is
/// stricter than the library's font, in which almost any pattern is some character.
#[rustfmt::skip]
const READINGS: [(Glyph, &str); 42] = [
    (spelled("abcdef"), "0OD"),  (spelled("bc"), "1IL"),      (spelled("abdeg"), "2Z"),
    (spelled("abcdg"), "3"),     (spelled("bcfg"), "4Y"),     (spelled("acdfg"), "5S"),
    (spelled("acdefg"), "6G"),   (spelled("cdefg"), "6B"),    (spelled("abc"), "7T"),
    (spelled("abcf"), "7"),      (spelled("abcdefg"), "8B"),  (spelled("abcdfg"), "9G"),
    (spelled("abcfg"), "9Q"),    (spelled("abcefg"), "AR"),   (spelled("abcdeg"), "A"),
    (spelled("adef"), "C["),     (spelled("deg"), "C"),       (spelled("bcdeg"), "D"),
    (spelled("adefg"), "E"),     (spelled("abdefg"), "E"),    (spelled("aefg"), "F"),
    (spelled("acdef"), "G"),     (spelled("bcefg"), "HXK"),   (spelled("cefg"), "HK"),
    (spelled("ef"), "IL"),       (spelled("bcde"), "J"),      (spelled("def"), "L"),
    (spelled("abcef"), "NM"),    (spelled("ceg"), "NM"),      (spelled("cdeg"), "O"),
    (spelled("abefg"), "P"),     (spelled("eg"), "R"),        (spelled("defg"), "T"),
    (spelled("bcdef"), "UVW"),   (spelled("cde"), "UVW"),     (spelled("bcdfg"), "Y"),
    (spelled("abfg"), "°O"),     (spelled("g"), "-"),         (spelled("dg"), "="),
    (spelled("adg"), "≡"),       (spelled("aef"), "RT"),      (spelled("abcd"), "]"),
];

/// The glyph that lights these of the segments a to g.
pub const fn spelled(letters: &str) -> Glyph {
    let mut glyph = 0;
    let mut rest = letters.as_bytes();
    while let [letter, later @ ..] = rest {
        glyph |= 1 << (*letter - b'a');
        rest = later;
    }
    glyph
}

/// The reverse of [`spelled`].
pub fn letters(glyph: Glyph) -> String {
    ('a'..='g')
        .zip(0..)
        .filter(|(_, bit)| glyph >> bit & 1 != 0)
        .map(|(letter, _)| letter)
        .collect()
}

pub fn segments(glyph: Glyph) -> Segments {
    Segments::from_bits_retain(glyph.into())
}

/// A character as the library draws it, or dark if it has no glyph.
pub fn of(character: char) -> Glyph {
    (font::seven_segment(character).unwrap_or_default() - Segments::DOT).bits() as Glyph
}

/// The characters that a glyph may stand for, in capitals. There are none for a dark digit.
pub fn readings(glyph: Glyph) -> &'static str {
    static BY_GLYPH: [&str; 128] = {
        let mut table = [""; 128];
        let mut index = 0;
        while index < READINGS.len() {
            table[READINGS[index].0 as usize] = READINGS[index].1;
            index += 1;
        }
        table
    };
    BY_GLYPH[usize::from(glyph)]
}

/// Whether a digit may show this: a character, nothing, or one stroke as a spinner does.
pub fn is_legible(glyph: Glyph) -> bool {
    glyph.count_ones() <= 1 || !readings(glyph).is_empty()
}

/// The different glyphs of one digit, without those of a spinner that lights two strokes at a time.
/// Of the numerals only 1 has two strokes, so several such glyphs are no numerals in a wrong order.
pub fn without_spinner(glyphs: &[Glyph]) -> Vec<Glyph> {
    let spins = glyphs.iter().filter(|glyph| glyph.count_ones() == 2).count() >= 3;
    glyphs.iter().copied().filter(|glyph| !spins || glyph.count_ones() > 2).collect()
}

pub fn numeral(glyph: Glyph) -> Option<u8> {
    readings(glyph).bytes().next().filter(u8::is_ascii_digit).map(|digit| digit - b'0')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_of_each_numeral_are_read() {
        let usual = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
        itertools::assert_equal(usual.map(numeral), (0..10).map(Some));
        assert_eq!([0x7C, 0x27, 0x67, 0x79].map(numeral), [Some(6), Some(7), Some(9), None]);
    }
}
