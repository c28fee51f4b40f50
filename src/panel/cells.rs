//! Reads a text as the cells that it takes.

use super::Segments;
use super::font::Font;
use super::spelling::respelled;

/// The cells of a text, from left to right: each a character and the marks that join it.
#[derive(Clone)]
pub(super) struct Cells<'a> {
    /// UTF-8. As bytes, ASCII is read without decoding.
    rest: &'a [u8],
    font: Font,
    /// The `C` of a `℃` whose `°` has been read, or else 0.
    unit: u8,
    /// Whether a `:` is a mark, or a character like any other.
    lights_colons: bool,
}

impl<'a> Cells<'a> {
    pub(super) fn new(text: &'a str, font: Font, lights_colons: bool) -> Self {
        Self { rest: text.as_bytes(), font, unit: 0, lights_colons }
    }

    /// Passes over up to `limit` cells, and returns how many there were.
    #[inline(never)]
    pub(super) fn advance(&mut self, limit: usize) -> usize {
        let mut count = 0;
        while count < limit {
            let mut run = 0;
            while run < limit - count && self.rest.get(run).is_some_and(|&byte| is_plain(byte)) {
                run += 1;
            }
            // Each plain byte is a cell, but a mark may join the last.
            let sure = if run < self.rest.len() { run.wrapping_sub(1) } else { run };
            if let (0, Some(rest)) = (self.unit, self.rest.get(sure..)) {
                (self.rest, count) = (rest, count + sure);
            }
            if self.next_with_marks().is_none() {
                break;
            }
            count += 1;
        }
        count
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<(char, Segments)> {
        match (self.unit, self.rest) {
            (0, []) => None,
            // The usual case: a plain character, and no mark after it.
            (0, [byte, rest @ ..])
                if is_plain(*byte) && rest.first().is_none_or(|&next| is_plain(next)) =>
            {
                self.rest = rest;
                Some((char::from(*byte), Segments::empty()))
            }
            _ => self.next_with_marks(),
        }
    }

    #[inline(never)]
    fn next_with_marks(&mut self) -> Option<(char, Segments)> {
        let (mut cell, mut marks) = (None, Segments::empty());
        loop {
            let before = (self.rest, self.unit);
            let Some(next) = self.next_character() else { break };
            let mark = self.mark(next);
            match cell {
                // A mark that has nothing to join stands after a blank.
                None => cell = Some(if mark.is_empty() { next } else { ' ' }),
                // A custom glyph may have a dot of its own.
                Some(character)
                    if !marks.contains(mark)
                        && !(self.font)(character)
                            .unwrap_or_default()
                            .union(marks)
                            .contains(mark) => {}
                Some(_) => {
                    (self.rest, self.unit) = before;
                    break;
                }
            }
            marks |= mark;
        }
        Some((cell?, marks))
    }

    /// The next character of the clean form of the text, be it a mark or not.
    #[inline(never)]
    pub(super) fn next_character(&mut self) -> Option<char> {
        if self.unit != 0 {
            return Some(core::mem::take(&mut self.unit).into());
        }
        loop {
            if let [ascii @ b' '..=b'~', rest @ ..] = self.rest {
                self.rest = rest;
                return Some(char::from(*ascii));
            }
            let typed = self.decode()?;
            if let '℃' | '℉' = typed {
                self.unit = if typed == '℃' { b'C' } else { b'F' };
                return Some('°');
            }
            if let Some(clean) = respelled(typed) {
                return Some(clean);
            }
        }
    }

    /// Reads one character of UTF-8.
    #[inline]
    fn decode(&mut self) -> Option<char> {
        let (&first, mut rest) = self.rest.split_first()?;
        // Each further byte adds six bits, and the first byte then has one more that is no data.
        let (mut code, mut limit) = (u32::from(first), 0x80);
        while let [next @ 0x80..=0xBF, after @ ..] = rest {
            (code, limit, rest) = (code << 6 | u32::from(next & 0x3F), limit << 5, after);
        }
        self.rest = rest;
        char::from_u32(code & (limit - 1))
    }

    fn mark(&self, character: char) -> Segments {
        match character {
            '.' | ',' => Segments::DOT,
            ':' if self.lights_colons => Segments::COLON,
            _ => Segments::empty(),
        }
    }
}

/// Whether a byte is a character that takes a cell as it is.
#[inline]
fn is_plain(byte: u8) -> bool {
    // As signed bytes, all that are not ASCII are less than the space.
    let is_above = |limit: u8| byte as i8 > limit as i8;
    is_above(b':') || is_above(b' ' - 1) && byte != b':' && byte | 2 != b',' | 2
}
