//! Turns a text or a number into characters, and groups those into one cell for each digit.

use core::mem;

use super::Segments;
use super::font::Font;
use super::number::{FixedPoint, Spelling};
use super::spelling::{next_shown, unit_letter};

/// What is to be shown: a number and its unit, or a text alone.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub number: Option<&'a FixedPoint>,
    /// An SI prefix, or the gap before a unit.
    pub before_unit: Option<char>,
    pub typed: &'a str,
}

impl<'a> Text<'a> {
    pub fn new(typed: &'a str) -> Self {
        Self { number: None, before_unit: None, typed }
    }

    pub fn characters(&self) -> Characters<'a> {
        Characters {
            number: self.number.map(Spelling::new),
            letter: self.before_unit,
            rest: self.typed.chars(),
        }
    }

    pub fn has_numeral(&self) -> bool {
        self.characters().any(|character| character.is_ascii_digit())
    }

    /// Whether it starts with a negative number. A field with a sign reads back as "- 5".
    pub fn is_negative(&self) -> bool {
        let mut visible = self.characters().filter(|&character| character != ' ');
        visible.next() == Some('-') && matches!(visible.next(), Some('0'..='9' | '.' | ','))
    }
}

/// The characters of a text, as they are shown.
pub(super) struct Characters<'a> {
    number: Option<Spelling<'a>>,
    /// What comes before the rest: an SI prefix, a gap, or the second half of `℃` or `℉`.
    letter: Option<char>,
    rest: core::str::Chars<'a>,
}

impl Iterator for Characters<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        if let Some(character) = self.number.as_mut().and_then(Spelling::next) {
            return Some(character);
        }
        self.letter.take().or_else(|| {
            let character = next_shown(&mut self.rest)?;
            self.letter = unit_letter(character);
            Some(if self.letter.is_some() { '°' } else { character })
        })
    }
}

/// What one digit is to show: a character, and the dot or colon that joins it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    pub character: char,
    pub marks: Segments,
}

impl Cell {
    /// A custom glyph may have a dot of its own.
    fn has(&self, mark: Segments, font: Font) -> bool {
        (font(self.character).unwrap_or_default() | self.marks).contains(mark)
    }
}

/// Which characters take no digit of their own, or are left out.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub font: Font,
    /// The marks that join the digit before them. Otherwise a colon is a character, and a point is
    /// a `_`.
    pub marks: Segments,
    /// Whether the minus goes to an LED of its own.
    pub lights_sign: bool,
    /// Whether a zero before another numeral is blank in the first cell.
    pub blanks_zero: bool,
    /// Whether it is a time with more colons than the digits have, so that dots stand in for them.
    pub lacks_colons: bool,
}

/// The cells of a text, from left to right.
pub(super) struct Cells<'a> {
    /// A character that was read ahead and did not join the last cell, so it starts the next.
    ahead: Option<char>,
    rest: Characters<'a>,
    pub style: Style,
}

impl<'a> Cells<'a> {
    pub fn new(text: &Text<'a>, style: Style) -> Self {
        Self { ahead: None, rest: text.characters(), style }
    }
}

impl Iterator for Cells<'_> {
    type Item = Cell;

    fn next(&mut self) -> Option<Cell> {
        let mut cell = None::<Cell>;
        while let Some(character) = self.ahead.take().or_else(|| self.rest.next()) {
            let (mark, alone) = match character {
                '-' if mem::take(&mut self.style.lights_sign) => continue,
                '.' | ',' => (Segments::DOT & self.style.marks, '_'),
                ':' => (Segments::COLON & self.style.marks, ':'),
                _ => (Segments::empty(), character),
            };
            match &mut cell {
                None if mark.is_empty() => cell = Some(Cell { character: alone, marks: mark }),
                // A mark that has nothing to join stands after a blank.
                None => cell = Some(Cell { character: ' ', marks: mark }),
                Some(cell) if !mark.is_empty() && !cell.has(mark, self.style.font) => {
                    cell.marks |= mark
                }
                Some(cell) => {
                    self.ahead = Some(character);
                    if mem::take(&mut self.style.blanks_zero)
                        && cell.character == '0'
                        && character.is_ascii_digit()
                    {
                        cell.character = ' ';
                    }
                    break;
                }
            }
        }
        cell
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::panel::font::seven_segment;

    #[test]
    fn a_mark_joins_the_cell_before_it_once() {
        let style = Style {
            font: seven_segment,
            marks: Segments::MARKS,
            lights_sign: false,
            blanks_zero: false,
            lacks_colons: false,
        };
        let expected = [
            (' ', Segments::DOT),
            ('1', Segments::DOT | Segments::COLON),
            (' ', Segments::DOT),
            ('2', Segments::empty()),
        ];
        let cells = Cells::new(&Text::new(".1.:.2"), style);
        assert!(cells.map(|cell| (cell.character, cell.marks)).eq(expected));
    }
}
