//! Every glyph, as a picture. After a change, run with `UPDATE_PICTURES=1` and look at the diff.

use tm16xx_driver::panel::{Digit, Field, Segments, font};
use tm16xx_driver::{Frame, Grid, Led, Seg, sim};

use crate::support::check_picture;

/// Printable ASCII and the signs that a font has.
fn characters(font: font::Font) -> Vec<char> {
    (' '..='~').chain(['°', 'µ', 'Ω']).filter(|&character| font(character).is_some()).collect()
}

fn check_sheet(name: &str, digit: Digit, font: font::Font) {
    let field = Field::row(digit.with(Segments::DOT, Led::new(Grid::G2, Seg::S1)), 1);
    let mut sheet = String::new();
    for row in characters(font).chunks(8) {
        let cells = row.iter().map(|&character| {
            let mut frame = Frame::new();
            field.text(&mut frame, &character.to_string()).unwrap();
            assert_eq!(frame == Frame::new(), font(character) == Some(Segments::empty()));
            format!("{character}\n{}", sim::picture(&field, &frame))
        });
        let cells: Vec<_> = cells.collect();
        for line in 0..cells[0].split('\n').count() {
            let text: String = cells
                .iter()
                .map(|cell| format!("{:10}", cell.split('\n').nth(line).unwrap()))
                .collect();
            sheet += &format!("{}\n", text.trim_end());
        }
        sheet += "\n";
    }
    check_picture(&format!("tests/pictures/{name}.txt"), &sheet);
}

#[test]
fn the_glyphs_look_as_they_did() {
    check_sheet("seven_segment", Digit::common_cathode(Grid::G1), font::seven_segment);
    check_sheet("fourteen_segment", Digit::fourteen_segment(Grid::G1), font::fourteen_segment);
    check_sheet("sixteen_segment", Digit::sixteen_segment(Grid::G1), font::sixteen_segment);
}

#[test]
fn the_seven_segment_numerals_are_the_usual_ones() {
    let numerals: Vec<_> =
        ('0'..='9').map(|numeral| font::seven_segment(numeral).unwrap().bits()).collect();
    assert_eq!(numerals, [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F]);
}

#[test]
fn each_font_has_printable_ascii_and_the_signs_that_it_can_show_and_no_more() {
    for (font, signs) in [
        (font::seven_segment as font::Font, "°\u{B5}\u{3BC}"),
        (font::fourteen_segment, "°\u{B5}\u{3A9}\u{3BC}\u{2126}"),
        (font::sixteen_segment, "°\u{B5}\u{3A9}\u{3BC}\u{2126}"),
    ] {
        let drawn: Vec<_> =
            ('\0'..'\u{3000}').filter(|&character| font(character).is_some()).collect();
        assert_eq!(drawn, (' '..='~').chain(signs.chars()).collect::<Vec<_>>());
        assert_eq!([font('\u{B5}'), font('\u{3A9}')], [font('\u{3BC}'), font('\u{2126}')]);
        assert!(
            drawn
                .iter()
                .all(|&character| font(character).unwrap().is_empty() == (character == ' '))
        );
    }
}

#[test]
fn characters_that_must_differ_do() {
    let capitals = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-µΩ";
    for (font, characters) in [
        (font::seven_segment as font::Font, "0123456789ABCDEF-°µumnpkGT"),
        (font::fourteen_segment, capitals),
        (font::sixteen_segment, &format!("{capitals}abcdefghijklmnopqrstuvwxyz")),
    ] {
        let glyphs: std::collections::HashSet<_> = characters.chars().map(font).collect();
        assert_eq!(glyphs.len(), characters.chars().count());
    }
}
