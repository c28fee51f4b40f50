//! What the user saw on the display at one time: a `--saw` flag.

use std::str::FromStr;

use anyhow::ensure;
use itertools::Itertools;
use tm16xx_driver::panel::Digit;

use super::timeline::{Span, Timeline};
use crate::playback::{LATEST, MS, SECOND, Shown, seconds};
use crate::wiring::DigitParts;
use crate::wiring::glyph::{self, ALL_SEGMENTS, DARK, Glyph, MINUS};

/// The largest error that is allowed in the user's time.
pub const SLACK: i64 = 500 * MS;
/// The display goes on showing its last frame after the capture ends.
const SLACK_AT_THE_END: i64 = 2 * SECOND;

#[derive(Clone, Debug)]
pub struct Sighting {
    pub time: i64,
    /// From right to left, since a number is aligned on the right.
    cells: Vec<Cell>,
    /// The frames that the user may have seen, once [`look_up`](Self::look_up) has found them.
    pub frames: Vec<Shown>,
    /// The one at exactly the user's time.
    pub exact_frame: Option<Shown>,
}

/// One digit, and what follows it.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// A capital, or a space for a dark digit, or `?` for anything.
    pub character: char,
    pub dot: bool,
    pub colon: bool,
}

impl Cell {
    const DARK: Self = Self { character: ' ', dot: false, colon: false };

    /// Whether the user may have read `glyph` so.
    pub fn allows(self, glyph: Glyph) -> bool {
        let readings = glyph::readings(glyph);
        match self.character {
            '?' => true,
            ' ' => glyph == DARK,
            '-' => glyph == MINUS,
            character if readings.contains(character) => true,
            // Seven segments cannot draw these, so each appliance has its own way.
            character => "GJKMQVWXYZ".contains(character) && glyph != DARK && readings.is_empty(),
        }
    }

    /// Whether a digit may have looked so, whatever its unknown LEDs were.
    fn matches(self, digit: &Digit, shown: &Shown) -> bool {
        let (lit, unknown) = (digit.read(shown.lit), digit.read(shown.unknown));
        if unknown == 0 {
            return self.allows(lit);
        }
        unknown == ALL_SEGMENTS
            || (0..=ALL_SEGMENTS).any(|glyph| glyph & !unknown == lit && self.allows(glyph))
    }
}

impl Sighting {
    pub fn look_up(&mut self, timeline: &Timeline) -> anyhow::Result<()> {
        let is_near = |frame: &Span<Shown>, before: i64, after: i64| {
            (frame.start - before..=frame.end + after).contains(&self.time)
        };
        let near = timeline.frames.iter().filter(|frame| is_near(frame, SLACK, SLACK));
        let last = timeline.frames.last().filter(|frame| is_near(frame, 0, SLACK_AT_THE_END));
        // A frame in which nothing is known would match anything.
        let is_known = |shown: &Shown| shown.unknown.is_dark() || !shown.lit.is_dark();
        self.frames = near.chain(last).map(|frame| frame.value).unique().collect();
        ensure!(
            !self.frames.is_empty(),
            "--saw: {} s is outside the capture, or before its first write",
            seconds(self.time)
        );
        if self.frames.iter().any(is_known) {
            self.frames.retain(is_known);
        }
        let exact = timeline.frames.iter().rfind(|frame| frame.start <= self.time);
        self.exact_frame = exact.map(|frame| frame.value);
        Ok(())
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The cell at a position from the right. Digits left of the text were dark.
    pub fn cell(&self, position: usize) -> Cell {
        self.cells.get(position).copied().unwrap_or(Cell::DARK)
    }

    /// The frames in which these digits, from right to left, may have looked as the user said.
    pub fn matches(&self, digits: &[Digit]) -> impl Iterator<Item = &Shown> {
        self.frames.iter().filter(|shown| {
            digits
                .iter()
                .enumerate()
                .all(|(position, digit)| self.cell(position).matches(digit, shown))
        })
    }
}

impl FromStr for Sighting {
    type Err = String;

    fn from_str(argument: &str) -> Result<Self, String> {
        let form = "write it as SECONDS=TEXT, such as 3.2=12:34";
        let (time, text) = argument.split_once('=').ok_or(form)?;
        let seconds: f64 = time.trim().trim_end_matches('s').trim().parse().map_err(|_| form)?;
        let time = (seconds * SECOND as f64) as i64;
        if seconds.is_nan() || !(-LATEST..LATEST).contains(&time) {
            return Err(form.into());
        }

        let mut cells: Vec<Cell> = Vec::new();
        for character in text.replace('℃', "°C").replace('℉', "°F").chars() {
            let no_digit = "a dot or colon must follow a digit; write a dark one as _";
            match character {
                '.' | ',' => cells.last_mut().ok_or(no_digit)?.dot = true,
                ':' => cells.last_mut().ok_or(no_digit)?.colon = true,
                _ => cells.push(Cell { character: usual_spelling(character), ..Cell::DARK }),
            }
        }
        if !(1..=16).contains(&cells.len()) {
            return Err("the text must have 1 to 16 digits".into());
        }
        cells.reverse();
        Ok(Self { time, cells, frames: Vec::new(), exact_frame: None })
    }
}

fn usual_spelling(character: char) -> char {
    match character {
        '_' | ' ' | '\u{A0}' => ' ',
        '-' | '−' | '–' | '—' => '-',
        '°' | 'º' | '˚' => '°',
        _ if character.is_ascii_alphanumeric() => character.to_ascii_uppercase(),
        _ => '?',
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_signs_and_units_rule_out_other_characters() {
        let sighting: Sighting = "1=−5o_?℃".parse().unwrap();
        let glyphs = [0x39, 0x63, 0x7F, 0x00, 0x5C, 0x6D, 0x40];
        for (position, glyph) in glyphs.into_iter().enumerate() {
            assert!(sighting.cell(position).allows(glyph), "{position}");
            assert_eq!(sighting.cell(position).allows(0x66), position == 2, "{position}");
        }
    }
}
