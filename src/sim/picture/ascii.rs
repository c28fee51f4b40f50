//! What a person sees on a field.

use std::string::String;
use std::vec::Vec;

use crate::Frame;
use crate::panel::{Field, Kind, Segments};

/// The rows of a digit: its strokes, and under them the slot of the segment behind each.
/// Slots from 10 on are written `a` to `g`.
#[rustfmt::skip]
fn stencil(kind: Kind) -> &'static [(&'static str, &'static str)] {
    match kind {
        Kind::Seven => &[
            (" _  ", " 0  "),
            ("|_| ", "561 "),
            ("|_|.", "4327"),
        ],
        Kind::Fourteen => &[
            (r" -----  ", " 00000  "),
            (r"|\ | /| ", "59 a b1 "),
            (r" -- --  ", " 66 88  "),
            (r"|/ | \| ", "4c d e2 "),
            (r" ----- .", " 33333 7"),
        ],
        Kind::Sixteen => &[
            (r" -- --  ", " 00 ff  "),
            (r"|\ | /| ", "59 a b1 "),
            (r" -- --  ", " 66 88  "),
            (r"|/ | \| ", "4c d e2 "),
            (r" -- -- .", " 33 gg 7"),
        ],
    }
}

/// Draws a field as it looks when `frame` is lit, in ASCII with no spaces at the ends of lines.
///
/// ```
/// use tm16xx_driver::{Frame, board::led_and_key::DIGITS, sim};
///
/// let mut frame = Frame::new();
/// DIGITS.text(&mut frame, "4.2")?;
/// let rows = [
///     "     _",
///     "|_|  _|",
///     "  |.|_",
/// ];
/// assert_eq!(sim::picture(&DIGITS, &frame), rows.join("\n"));
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
pub fn picture(field: &Field<'_>, frame: &Frame) -> String {
    let stencil = stencil(field.kind);
    let rows = stencil.iter().enumerate().map(|(row, (strokes, slots))| {
        let mut line = String::new();
        for position in 0..field.width() {
            let glyph = glyph_at(field, frame, position);
            line.extend(strokes.chars().zip(slots.chars()).map(|(stroke, slot)| {
                let lit = slot.to_digit(17).is_some_and(|slot| glyph.has_slot(slot as usize));
                if lit { stroke } else { ' ' }
            }));
            if field.seen(position, Segments::COLON_UPPER.slot()).is_some() {
                let dot = match (row, stencil.len() - row) {
                    (1, _) => Segments::COLON_UPPER,
                    (2, 1) | (3, 2) => Segments::COLON_LOWER,
                    _ => Segments::empty(),
                };
                line += if glyph.intersects(dot) { "o " } else { "  " };
            }
        }
        String::from(line.trim_end())
    });
    rows.collect::<Vec<_>>().join("\n")
}

/// Reads a field as a person would when `frame` is lit: a character for each digit, with its
/// dots and colons between them.
///
/// Where characters look alike, numerals come first, then `-`, `°`, capitals and the rest. So
/// on seven segments, "SOS" reads as `505` and "Err" as `ERR`. A glyph that is none of these
/// reads as `�`. For words, [`shows`] is handier.
pub fn text(field: &Field<'_>, frame: &Frame) -> String {
    let characters = " 0123456789-°".chars().chain('A'..='Z').chain('a'..='z').chain('!'..='~');
    let mut text = String::new();
    for glyph in (0..field.width()).map(|position| glyph_at(field, frame, position)) {
        let looks_right =
            |&character: &char| (field.font)(character) == Some(glyph - Segments::MARKS);
        text.push(characters.clone().find(looks_right).unwrap_or(char::REPLACEMENT_CHARACTER));
        text.extend(glyph.contains(Segments::DOT).then_some('.'));
        text.extend(glyph.contains(Segments::COLON).then_some(':'));
    }
    text
}

/// Whether a field looks, when `frame` is lit, as if [`Field::text`] had drawn `text` in it.
pub fn shows(field: &Field<'_>, frame: &Frame, text: &str) -> bool {
    let mut redrawn = *frame;
    field.text(&mut redrawn, text).is_ok() && redrawn == *frame
}

fn glyph_at(field: &Field<'_>, frame: &Frame, position: usize) -> Segments {
    let is_lit = |&slot: &usize| field.seen(position, slot).is_some_and(|led| frame.get(led));
    (0..Segments::SLOTS).filter(is_lit).map(|slot| Segments::from_bits_retain(1 << slot)).collect()
}
