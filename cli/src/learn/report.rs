//! What `learn` has to say besides the wiring.

use std::fmt::Display;

use itertools::Itertools;
use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Frame, Seg};

use crate::wiring::{DigitParts, led_name};

#[derive(Debug, Default)]
pub struct Report {
    /// The wiring is undecided if there are any.
    pub doubts: Vec<Doubt>,
    /// The assumptions and hints that are printed with the wiring.
    pub notes: Vec<String>,
}

/// Something that the capture leaves undecided, and what would settle it.
#[derive(Debug)]
pub struct Doubt {
    pub what: String,
    pub remedy: String,
}

impl Report {
    pub fn doubt(&mut self, what: impl Display, remedy: impl Display) {
        self.doubts.push(Doubt { what: what.to_string(), remedy: remedy.to_string() });
    }

    pub fn note(&mut self, note: impl Display) {
        self.notes.push(note.to_string());
    }

    pub fn is_decided(&self) -> bool {
        self.doubts.is_empty()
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

pub fn list_leds(leds: Frame, conjunction: &str) -> String {
    list(leds.leds().map(led_name), conjunction)
}

/// Names a digit after the pin that its strokes share.
pub fn common_pin(digit: &Digit) -> String {
    name_of_line(digit.stroke_leds())
}

/// The pin that some LEDs share, or else the LEDs themselves.
pub fn name_of_line(line: Frame) -> String {
    let grid = line.leds().map(|led| led.grid() as u8 + 1).all_equal_value();
    let seg = line.leds().map(|led| led.seg() as u8 + 1).all_equal_value();
    let is_upper_half = line.leds().all(|led| led.seg() >= Seg::S9);
    match (grid, seg) {
        (Ok(grid), Err(_)) if is_upper_half => format!("the upper half of GRID{grid}"),
        (Ok(grid), Err(_)) => format!("GRID{grid}"),
        (Err(_), Ok(seg)) => format!("SEG{seg}"),
        _ => list_leds(line, "with"),
    }
}
