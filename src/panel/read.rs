//! From lit LEDs back to characters and numbers.

use core::fmt::{self, Write};
use core::mem;

use super::spelling::is_shown_as_typed;
use super::{Field, Segments};
use crate::Frame;

/// A custom font is a function, so finding its characters means asking it for each. This is the
/// end of the emoji.
const LAST_CUSTOM_CHARACTER: char = '\u{1FAFF}';

/// The text that a field shows, from [`Field::read`]. Print it with `{}`, or
/// compare it with a `&str`, spaces and all. To look for a word, use [`Field::shows`].
///
/// With a custom font, each glyph that is not ASCII is looked for among all characters up to
/// U+1FAFF. That can take 130,000 calls of the font.
#[derive(Clone, Copy)]
pub struct FieldText<'a> {
    field: Field<'a>,
    frame: Frame,
    is_trimmed: bool,
}

impl<'a> FieldText<'a> {
    pub(super) const fn new(field: Field<'a>, frame: Frame) -> Self {
        Self { field, frame, is_trimmed: false }
    }

    /// Without the dark digits at either end.
    pub(crate) const fn trimmed(self) -> Self {
        Self { is_trimmed: true, ..self }
    }

    /// Its characters, without `core::fmt`.
    pub fn chars(&self) -> impl Iterator<Item = char> {
        let sign = is_negative(&self.field, &self.frame).then_some('-');
        let counts =
            |&at: &usize| !self.is_trimmed || !self.field.row.lit(&self.frame, at).is_empty();
        let first = (0..self.field.width()).find(counts).unwrap_or(0);
        let end = (0..self.field.width()).rfind(counts).map_or(0, |last| last + 1);
        let digits = (first..end).flat_map(|position| self.digit_at(position));
        sign.into_iter().chain(digits.flatten())
    }

    /// The character at `position`, and the dot and the colon after it.
    fn digit_at(&self, position: usize) -> [Option<char>; 3] {
        let field = &self.field;
        let lit = field.row.lit(&self.frame, position);
        let (character, glyph) = recognise(field, position, lit, characters(field))
            .unwrap_or((char::REPLACEMENT_CHARACTER, Segments::empty()));
        // A custom glyph may have a dot of its own.
        let marks = lit.marks() - glyph;
        let dot_is_colon = field.row.leds_at(position, Segments::DOT)
            == field.row.leds_at(position, Segments::COLON_UPPER);
        [
            Some(character),
            (marks.contains(Segments::DOT) && !dot_is_colon).then_some('.'),
            marks.contains(Segments::COLON).then_some(':'),
        ]
    }
}

/// The characters that a field may show. Of those that look alike, the likeliest is first.
fn characters(field: &Field<'_>) -> impl Iterator<Item = char> {
    let likeliest = " 0123456789-°".chars().chain('A'..='Z').chain('a'..='z');
    let built_in = likeliest.chain('!'..='~').chain(['µ', 'Ω']);
    let custom = ('\0'..=LAST_CUSTOM_CHARACTER).take_while(|_| field.has_custom_font);
    built_in.chain(custom)
}

/// The first of `candidates` that looks like the segments `lit` at `position`, and its glyph.
fn recognise(
    field: &Field<'_>,
    position: usize,
    lit: Segments,
    mut candidates: impl Iterator<Item = char>,
) -> Option<(char, Segments)> {
    // LEDs are compared, since segments that share one cannot be told apart.
    let lit_leds = field.row.leds_at(position, lit.strokes());
    candidates.find_map(|character| {
        let glyph = (field.font)(character)?;
        let looks_right =
            lit.contains(glyph) && field.row.leds_at(position, glyph.strokes()) == lit_leds;
        (looks_right && is_shown_as_typed(character)).then_some((character, glyph))
    })
}

/// The numeral, minus or blank that the segments `lit` at `position` are.
pub(super) fn numeral(field: &Field<'_>, position: usize, lit: Segments) -> Option<char> {
    recognise(field, position, lit, " 0123456789-".chars()).map(|(character, _)| character)
}

/// Whether a field shows a letter that is no unit of temperature, as in an error code.
pub(super) fn is_code(field: &Field<'_>, frame: &Frame) -> bool {
    let mut before = ' ';
    (0..field.width()).any(|position| {
        let known = " 0123456789-°CF".chars();
        let found = recognise(field, position, field.row.lit(frame, position), known);
        let character = found.map_or('?', |(character, _)| character);
        match (mem::replace(&mut before, character), character) {
            ('°', _) | ('0'..='9', 'C' | 'F') => false,
            _ => matches!(character, 'C' | 'F' | '?'),
        }
    })
}

pub(super) fn is_negative(field: &Field<'_>, frame: &Frame) -> bool {
    field.sign.is_some_and(|sign| frame.get(sign))
}

/// The one decimal number that a field shows, as its digits and its number of decimals.
pub(super) fn number(field: &Field<'_>, frame: &Frame) -> Option<(i64, u8)> {
    let mut parser = NumberParser { is_negative: is_negative(field, frame), ..Default::default() };
    for position in 0..field.width() {
        let lit = field.row.lit(frame, position);
        if lit.intersects(Segments::COLON) {
            return None;
        }
        parser.push(numeral(field, position, lit)?)?;
        if lit.contains(Segments::DOT) {
            parser.push('.')?;
        }
    }
    Some((parser.value?, parser.decimals.unwrap_or(0)))
}

/// Takes an optional minus, and then numerals with at most one point. There may be blanks before
/// and after the minus, and after the numerals.
#[derive(Default)]
struct NumberParser {
    is_negative: bool,
    /// The numerals so far, with their sign.
    value: Option<i64>,
    /// How many of them follow the point, if there has been one.
    decimals: Option<u8>,
    has_ended: bool,
}

impl NumberParser {
    /// `None` if no number goes on like this, or it overflows.
    fn push(&mut self, character: char) -> Option<()> {
        let has_begun = self.value.is_some() || self.decimals.is_some();
        match character {
            ' ' => self.has_ended = has_begun,
            _ if self.has_ended => return None,
            '-' if !has_begun && !self.is_negative => self.is_negative = true,
            '.' if self.decimals.is_none() => self.decimals = Some(0),
            _ => {
                let numeral = i64::from(character.to_digit(10)?);
                let numeral = if self.is_negative { -numeral } else { numeral };
                self.value = Some(self.value.unwrap_or(0).checked_mul(10)?.checked_add(numeral)?);
                self.decimals = self.decimals.map(|decimals| decimals.saturating_add(1));
            }
        }
        Some(())
    }
}

impl PartialEq<&str> for FieldText<'_> {
    fn eq(&self, text: &&str) -> bool {
        self.chars().eq(text.chars())
    }
}

/// Two texts are equal if the same LEDs show them.
impl PartialEq for FieldText<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.frame & self.field.leds() == other.frame & other.field.leds()
    }
}

impl fmt::Display for FieldText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|character| f.write_char(character))
    }
}

impl fmt::Debug for FieldText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for FieldText<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        for character in self.chars() {
            defmt::write!(f, "{=char}", character);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Option<(i64, u8)> {
        let mut parser = NumberParser::default();
        text.chars().try_for_each(|character| parser.push(character))?;
        Some((parser.value?, parser.decimals.unwrap_or(0)))
    }

    #[test]
    fn one_number_among_blanks_is_parsed() {
        assert_eq!(parse(" 74.5 "), Some((745, 1)));
        assert_eq!(parse("- 080."), Some((-80, 0)));
        assert_eq!(parse(" .123"), Some((123, 3)));
        assert_eq!(parse("-9223372036854775808"), Some((i64::MIN, 0)));
    }

    #[test]
    fn anything_else_is_no_number() {
        for text in
            ["", "  ", "-", "--5", "1-2", "1 2", ". 5", "1.2.3", "5 .", "9223372036854775808"]
        {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
