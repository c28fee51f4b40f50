//! What the user saw on the display at one time.

use std::str::FromStr;

use itertools::Itertools;

use super::timeline::{MS, SECOND, Shown, Span, Timeline};
use crate::wiring::{DigitLeds, Font};

/// How far out the user's time may be.
const SLACK: i64 = 500 * MS;

#[derive(Clone, Debug)]
pub struct Sighting {
    pub time: i64,
    /// From right to left, since a number is aligned on the right.
    pub cells: Vec<Cell>,
    /// What may have been lit, once [`look_up`](Self::look_up) has found it.
    pub frames: Vec<Shown>,
}

/// One digit, and what follows it.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub shape: Shape,
    pub dot: bool,
    pub colon: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Numeral(u8),
    Dark,
    /// Appliances do not agree on how to draw letters, so those tell nothing.
    Any,
}

impl Sighting {
    pub fn look_up(&mut self, timeline: &Timeline) {
        let within = |slack: i64, span: &Span<Shown>| {
            span.start - slack <= self.time && self.time <= span.end + slack
        };
        let steady = timeline.settled(20 * MS, |shown| shown);
        let near = steady.iter().filter(|span| within(SLACK, span));
        let exact = timeline.frames.iter().filter(|span| within(0, span));
        // The display goes on showing the last frame after the last transfer.
        let last = timeline.frames.last();
        let last = last.filter(|last| self.time >= last.start && within(2 * SECOND, last));
        self.frames = near.chain(exact).chain(last).map(|span| span.value).unique().collect();
    }

    /// The frames in which these digits, from right to left, may have looked as the user said.
    pub fn matches(&self, digits: &[DigitLeds], font: Font) -> impl Iterator<Item = Shown> {
        self.frames.iter().copied().filter(move |shown| {
            digits.iter().enumerate().all(|(position, digit)| {
                let glyph = match self.cells.get(position).map_or(Shape::Dark, |cell| cell.shape) {
                    Shape::Numeral(numeral) => font.glyph(numeral),
                    Shape::Dark => 0,
                    Shape::Any => return true,
                };
                digit.read(shown.lit) == glyph & !digit.read(shown.unknown)
            })
        })
    }
}

impl FromStr for Sighting {
    type Err = String;

    fn from_str(argument: &str) -> Result<Self, String> {
        let form = "write it as SECONDS=TEXT, such as 3.2=12:34";
        let (time, text) = argument.split_once('=').ok_or(form)?;
        let seconds: f64 = time.trim_end_matches('s').trim().parse().map_err(|_| form)?;
        let mut cells: Vec<Cell> = Vec::new();
        for character in text.chars() {
            let shape = match (character, cells.last_mut()) {
                ('.' | ',' | ':', None) => return Err("a dot or colon must follow a digit".into()),
                ('.' | ',' | ':', Some(cell)) => {
                    *(if character == ':' { &mut cell.colon } else { &mut cell.dot }) = true;
                    continue;
                }
                (' ' | '_', _) => Shape::Dark,
                ('0'..='9', _) => Shape::Numeral(character as u8 - b'0'),
                _ => Shape::Any,
            };
            cells.push(Cell { shape, dot: false, colon: false });
        }
        if !(1..=16).contains(&cells.len()) {
            return Err("the text must have 1 to 16 digits".into());
        }
        if !(-1e9..1e9).contains(&seconds) {
            return Err(form.into());
        }
        cells.reverse();
        Ok(Self { time: (seconds * SECOND as f64) as i64, cells, frames: Vec::new() })
    }
}
