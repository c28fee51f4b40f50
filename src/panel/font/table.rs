//! Turns drawings into look-up tables. `Table` runs only at compile time.

use crate::panel::Segments;

/// Printable ASCII, then `°`, `µ` and `Ω`.
pub(super) const LEN: usize = 98;

#[inline]
pub(super) const fn index(character: char) -> Option<usize> {
    match character {
        ' '..='~' => Some(character as usize - ' ' as usize),
        '°' => Some(LEN - 3),
        // Unicode has each of these twice: as a unit's sign and as a Greek letter.
        '\u{B5}' | '\u{3BC}' => Some(LEN - 2),
        '\u{2126}' | '\u{3A9}' => Some(LEN - 1),
        _ => None,
    }
}

pub(super) struct Table {
    glyphs: [u32; LEN],
    /// The right halves of the bars that this kind of digit splits.
    right_halves: Segments,
}

/// The table in a narrower integer, for a font that does not need the high bits.
macro_rules! narrowed {
    ($table:ident, $int:ty) => {{
        let mut narrow = [0; LEN];
        let mut index = 0;
        while index < LEN {
            narrow[index] = $table.glyphs[index] as $int;
            index += 1;
        }
        narrow
    }};
}

impl Table {
    pub(super) const fn new(right_halves: Segments) -> Self {
        Self { glyphs: [0; LEN], right_halves }
    }

    /// Adds or replaces glyphs.
    pub(super) const fn draw(mut self, mut drawings: &[(char, &str)]) -> Self {
        while let [(character, strokes), rest @ ..] = drawings {
            self.glyphs[index(*character).unwrap()] = self.parse(strokes.as_bytes()).bits();
            drawings = rest;
        }
        self
    }

    const fn parse(&self, strokes: &[u8]) -> Segments {
        let (stroke, rest) = match strokes {
            [] => return Segments::empty(),
            [letter, b'1', rest @ ..] => (halves(*letter).0, rest),
            [letter, b'2', rest @ ..] => (halves(*letter).1, rest),
            [letter, rest @ ..] => {
                let (left, right) = halves(*letter);
                (left.union(right.intersection(self.right_halves)), rest)
            }
        };
        stroke.union(self.parse(rest))
    }

    pub(super) const fn bytes(self) -> [u8; LEN] {
        narrowed!(self, u8)
    }

    pub(super) const fn half_words(self) -> [u16; LEN] {
        narrowed!(self, u16)
    }

    pub(super) const fn words(self) -> [u32; LEN] {
        self.glyphs
    }
}

/// The segment with this letter, and its right half on digits that split it.
const fn halves(letter: u8) -> (Segments, Segments) {
    let whole = match letter {
        b'a' => return (Segments::A1, Segments::A2),
        b'd' => return (Segments::D1, Segments::D2),
        b'g' => return (Segments::G1, Segments::G2),
        b'b' => Segments::B,
        b'c' => Segments::C,
        b'e' => Segments::E,
        b'f' => Segments::F,
        b'h' => Segments::H,
        b'j' => Segments::J,
        b'k' => Segments::K,
        b'l' => Segments::L,
        b'm' => Segments::M,
        b'n' => Segments::N,
        b'.' => Segments::DOT,
        _ => panic!("no segment has this letter"),
    };
    (whole, Segments::empty())
}
