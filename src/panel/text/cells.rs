//! Reads a text as the cells that it takes.

use core::str::Chars;

use super::spelling::{next_shown, unit_letter};
use crate::panel::digit::Segments;
use crate::panel::font::Font;

/// What one digit is to show: a character, and the dot or colon that joins it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::panel) struct Cell {
    pub character: char,
    pub marks: Segments,
}

/// The cells of a text, from left to right.
#[derive(Clone)]
pub(in crate::panel) struct Cells<'a> {
    /// The character that the next cell starts with.
    next: Option<char>,
    /// The text after that.
    rest: Chars<'a>,
    font: Font,
    /// Whether a `:` is a mark, or a character like any other.
    has_colons: bool,
}

impl<'a> Cells<'a> {
    pub fn new(text: &'a str, font: Font, has_colons: bool) -> Self {
        let mut rest = text.chars();
        Self { next: next_shown(&mut rest), rest, font, has_colons }
    }

    /// The character that the next cell starts with.
    pub fn peek(&self) -> Option<char> {
        self.next
    }

    pub fn starts_with_numeral(&self) -> bool {
        matches!(self.next, Some('0'..='9'))
    }

    /// Passes over spaces, and returns how many there were.
    pub fn skip_spaces(&mut self) -> usize {
        let mut count = 0;
        while self.next == Some(' ') {
            self.next_character();
            count += 1;
        }
        count
    }

    /// Takes one character, be it a mark or not.
    pub fn next_character(&mut self) -> Option<char> {
        let character = self.next?;
        if let Some(letter) = unit_letter(character) {
            self.next = Some(letter);
            return Some('°');
        }
        self.next = next_shown(&mut self.rest);
        Some(character)
    }

    /// Passes over up to `limit` cells, and returns how many there were.
    ///
    /// It does what `take(limit).count()` does, but within a word it needs only count bytes. That
    /// makes scrolling a long text three times as quick.
    pub fn skip_cells(&mut self, limit: usize) -> usize {
        let mut count = 0;
        while count < limit {
            count += self.skip_within_words(limit - count);
            if self.next().is_none() {
                break;
            }
            count += 1;
        }
        count
    }

    /// Passes over fewer than `limit` ASCII letters, numerals and spaces. It stops short of the
    /// last of a run, which a mark may join.
    fn skip_within_words(&mut self, limit: usize) -> usize {
        let is_plain = |byte: &u8| matches!(byte, b'A'..=b'z' | b'0'..=b'9' | b' ');
        if !self.next.and_then(|next| u8::try_from(next).ok()).is_some_and(|next| is_plain(&next)) {
            return 0;
        }
        let text = self.rest.as_str();
        let count = text.bytes().take(limit).take_while(is_plain).count().saturating_sub(1);
        self.rest = text.get(count..).unwrap_or_default().chars();
        count
    }

    fn as_mark(&self, character: char) -> Option<Segments> {
        match character {
            '.' | ',' => Some(Segments::DOT),
            ':' if self.has_colons => Some(Segments::COLON),
            _ => None,
        }
    }
}

impl Iterator for Cells<'_> {
    type Item = Cell;

    fn next(&mut self) -> Option<Cell> {
        let first = self.next_character()?;
        let mut cell = match self.as_mark(first) {
            // A mark that has nothing to join stands after a blank.
            Some(mark) => Cell { character: ' ', marks: mark },
            None => Cell { character: first, marks: Segments::empty() },
        };
        while let Some(mark) = self.next.and_then(|next| self.as_mark(next)) {
            // A custom glyph may have a dot of its own.
            let lit = (self.font)(cell.character).unwrap_or_default() | cell.marks;
            if lit.contains(mark) {
                break;
            }
            cell.marks |= mark;
            self.next_character();
        }
        Some(cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::panel::font::seven_segment;

    #[test]
    fn a_mark_joins_the_cell_before_it_once() {
        let cells = Cells::new(".1.:.2", seven_segment, true);
        let expected = [
            (' ', Segments::DOT),
            ('1', Segments::DOT | Segments::COLON),
            (' ', Segments::DOT),
            ('2', Segments::empty()),
        ];
        assert!(cells.map(|cell| (cell.character, cell.marks)).eq(expected));
    }

    #[test]
    fn skipping_agrees_with_iterating() {
        for text in ["Door open. 21.5℃ now..., at 12:30", "ab\u{200B}.c", "a", ""] {
            for limit in 0..40 {
                let mut skipped = Cells::new(text, seven_segment, false);
                let mut iterated = skipped.clone();
                assert_eq!(skipped.skip_cells(limit), iterated.by_ref().take(limit).count());
                assert!(skipped.eq(iterated), "{text} {limit}");
            }
        }
    }
}
