//! Reads a field as a person would, and compares it with a text.

use std::format;
use std::string::String;

use super::picture;
use crate::Frame;
use crate::panel::{Field, Segments};

/// Reads a field as a person would when `frame` is lit: its sign if that is lit, and then a
/// character for each digit, with the dots and colons between them.
///
/// Where characters look alike, numerals come first, then `-`, `°`, capitals and the rest. So
/// on seven segments, "SOS" reads as `505` and "Err" as `ERR`. A glyph that is none of these
/// reads as `�`. For words, [`assert_shows`] is handier.
pub fn text(field: &Field<'_>, frame: &Frame) -> String {
    let strip = &field.strip;
    let characters = " 0123456789-°".chars().chain('A'..='Z').chain('a'..='z').chain('!'..='~');
    let mut text = String::new();
    text.extend(strip.sign.filter(|&sign| frame.get(sign)).map(|_| '-'));
    for position in 0..field.width() {
        let lit = field.get_digit(frame, position).unwrap_or_default();
        let lit_leds = strip.leds_at(position, lit.strokes());
        // LEDs are compared, since segments that share one cannot be told apart.
        let looks_right = |glyph: Segments| {
            lit.strokes().contains(glyph) && strip.leds_at(position, glyph) == lit_leds
        };
        let mut candidates = characters.clone().chain(['µ', 'Ω']);
        let character =
            candidates.find(|&character| (strip.font)(character).is_some_and(looks_right));
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));

        let dot_is_colon =
            strip.led_at(position, Segments::DOT) == strip.led_at(position, Segments::COLON_UPPER);
        text.extend((lit.contains(Segments::DOT) && !dot_is_colon).then_some('.'));
        text.extend(lit.contains(Segments::COLON).then_some(':'));
    }
    text
}

/// Whether a field looks, when `frame` is lit, as if [`Field::text`] had drawn `text` in it.
pub fn shows(field: &Field<'_>, frame: &Frame, text: &str) -> bool {
    let mut redrawn = *frame;
    field.text(&mut redrawn, text).is_ok() && redrawn == *frame
}

/// Asserts that a field [`shows`] `wanted`.
///
/// # Panics
///
/// If it does not, with a picture of what was wanted beside what is shown:
///
/// ```text
/// the field does not show "4.2"
/// wanted "4.2"   shown "4.7"
///      _              _
/// |_|  _|        |_|   |
///   |.|_           |.  |
/// ```
#[track_caller]
pub fn assert_shows(field: &Field<'_>, frame: &Frame, wanted: &str) {
    if shows(field, frame, wanted) {
        return;
    }
    let mut redrawn = Frame::new();
    let mut message = match field.text(&mut redrawn, wanted) {
        Ok(()) => format!("the field does not show {wanted:?}"),
        Err(error) => format!("the field cannot show {wanted:?}: {error}"),
    };
    let left = format!("wanted {wanted:?}\n{}", picture(field, &redrawn));
    let right = format!("shown {:?}\n{}", text(field, frame), picture(field, frame));
    let width = left.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    for (left, right) in left.split('\n').zip(right.split('\n')) {
        message += format!("\n{left:width$}   {right}").trim_end();
    }
    panic!("{message}");
}
