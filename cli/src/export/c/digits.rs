//! The tables of the digits' LEDs and of the font.

use itertools::Itertools;
use tm16xx_driver::panel::{Digit, Segments, font};

use super::syntax::{self, table};
use crate::wiring::{DigitKind, DigitParts, Panel, glyph};

pub fn tables(panel: &Panel) -> String {
    let kind = panel.digits.iter().map(Digit::kind).max().unwrap_or(DigitKind::Seven);
    let row = |digit: &Digit| {
        // In C, each dot of a colon has an entry even if they share an LED.
        let upper = |it| if it == Segments::COLON { Segments::COLON_UPPER } else { it };
        let leds =
            kind.segment_names().map(|(it, _)| syntax::led(panel.mode, digit.led(upper(it))));
        format!("{{{}}}", leds.format(", "))
    };
    let names = kind.segment_names().map(|(_, name)| format!("PANEL_SEGMENT_{name}"));
    format!(
        "#define PANEL_DIGIT_COUNT {}\n#define PANEL_HAS_COLON {}\n\
         enum {{\n{}    PANEL_SEGMENT_COUNT\n}};\n\
         /* The LED of each segment, for the digits from left to right. */\n\
         typedef panel_led panel_digit[PANEL_SEGMENT_COUNT];\n{}\n{}",
        panel.digits.len(),
        panel.digits.iter().any(|digit| digit.led(Segments::COLON).is_some()),
        syntax::rows(names, 4),
        table(
            "panel_digit",
            "PANEL_SEGMENTS",
            1,
            &row(&Digit::EMPTY),
            panel.digits.iter().map(row)
        ),
        fonts(panel, kind),
    )
}

/// The library's font as two tables: one for drawing, and one for reading back.
fn fonts(panel: &Panel, kind: DigitKind) -> String {
    let glyph_in = |kind, character| match kind {
        DigitKind::Seven => font::seven_segment(character),
        DigitKind::Fourteen => font::fourteen_segment(character),
        DigitKind::Sixteen => font::sixteen_segment(character),
    };
    let bits = |glyph: Segments| {
        let lit = kind.segment_names().positions(|(segment, _)| glyph.contains(segment));
        format!("{:#04X}", lit.map(|bit| 1 << bit).sum::<u32>())
    };
    let own = panel.glyphs.iter().map(|&(character, bits)| (character, glyph::segments(bits)));
    let to_draw = (' '..='~').chain(['°']).map(|character| {
        let own = own.clone().find(|&(it, _)| it == character && kind == DigitKind::Seven);
        bits(own.map(|(_, glyph)| glyph).or(glyph_in(kind, character)).unwrap_or_default())
    });

    // Of characters that look alike, this picks the one that `Field::read` does.
    let likeliest = " 0123456789-°".chars().chain('A'..='Z').chain('a'..='z').chain('!'..='~');
    let likeliest = likeliest.chain(['µ', 'Ω']);
    let kinds = panel.digits.iter().map(Digit::kind).sorted().rev().dedup().collect_vec();
    let usual = likeliest.cartesian_product(kinds);
    let to_read = (own.clone())
        .chain(usual.filter_map(|(character, kind)| Some((character, glyph_in(kind, character)?))))
        .filter(|(_, glyph)| !glyph.contains(Segments::DOT))
        .unique_by(|&(_, glyph)| glyph)
        .map(|(character, glyph)| format!("{{{}, {}}}", syntax::character(character), bits(glyph)))
        .collect_vec();

    let glyph_type = match kind {
        DigitKind::Seven => "uint8_t",
        DigitKind::Fourteen => "uint16_t",
        DigitKind::Sixteen => "uint32_t",
    };
    format!(
        "/* The glyphs of printable ASCII, from the space on, and of the degree sign. */\n\
         {}#define PANEL_DEGREE 95\n\n\
         /* The character that each glyph is read as. */\n\
         typedef struct {{ char character; {glyph_type} glyph; }} panel_reading;\n\
         #define PANEL_READING_COUNT {}\n{}",
        table(glyph_type, "PANEL_FONT", 12, "0", to_draw),
        to_read.len(),
        table("panel_reading", "PANEL_READINGS", 7, "{' ', 0}", to_read.into_iter()),
    )
}
