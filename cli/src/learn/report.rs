//! What `learn` has to say besides the wiring.

use std::fmt::Display;

use itertools::Itertools;
use tm16xx_driver::Seg;

use super::timeline::SECOND;
use crate::wiring::{DigitLeds, Leds, led_name};

#[derive(Debug, Default)]
pub struct Report {
    /// What the capture leaves open, each with what would settle it.
    pub open: Vec<(String, String)>,
    /// What was taken for granted.
    pub notes: Vec<String>,
}

impl Report {
    pub fn leave_open(&mut self, what: impl Display, remedy: impl Display) {
        self.open.push((what.to_string(), remedy.to_string()));
    }

    pub fn note(&mut self, note: impl Display) {
        self.notes.push(note.to_string());
    }
}

/// `a, b or c`, with `conjunction` before the last.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    match &items.into_iter().map(|item| item.to_string()).collect_vec()[..] {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        few => few.concat(),
    }
}

pub fn list_leds(leds: Leds, conjunction: &str) -> String {
    list(leds.iter().map(led_name), conjunction)
}

/// The pin that a digit's segments share.
pub fn common_pin(digit: &DigitLeds) -> String {
    let strokes = || digit.strokes.iter().flatten();
    let Some(first) = strokes().next() else { return String::new() };
    if strokes().all(|led| led.seg() == first.seg()) {
        format!("SEG{}", first.seg() as u8 + 1)
    } else if strokes().all(|led| led.seg() >= Seg::S9) {
        format!("the upper half of GRID{}", first.grid() as u8 + 1)
    } else {
        format!("GRID{}", first.grid() as u8 + 1)
    }
}

pub fn seconds(time: i64) -> String {
    format!("{:.2}", time as f64 / SECOND as f64)
}
