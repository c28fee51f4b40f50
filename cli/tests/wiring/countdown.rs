//! A TM1628 panel that counts down, and assertions on what `learn` makes of it.

use tm16xx_driver::Grid::{self, *};
use tm16xx_driver::Led;
use tm16xx_driver::Seg::{self, *};

use crate::appliance::{Capture, Recording, State, Style};
use crate::compiled::assert_right;
use crate::truth::{DOT, LOWER, NUMERALS, Truth, UPPER};
use crate::{Run, chips};

pub const A_TO_G: [Seg; 7] = [S4, S5, S6, S1, S2, S3, S7];
pub const COLON: Led = Led::new(G5, S5);
pub const WIFI: Led = Led::new(G5, S1);

pub fn panel(grids: &[Grid]) -> Truth {
    Truth::on_grids(chips::tm1628(), grids, A_TO_G)
}

pub fn clock() -> Truth {
    let mut truth = panel(&[G4, G3, G2, G1]);
    truth.set_colon(1, Some(COLON));
    truth
}

/// The lit slots of each digit that shows `text`. Both `:` and `;` are colons.
pub fn masks(text: &str) -> Vec<u16> {
    let mut masks: Vec<u16> = Vec::new();
    for character in text.chars() {
        match character {
            ':' | ';' => *masks.last_mut().unwrap() |= 1 << UPPER | 1 << LOWER,
            '.' => *masks.last_mut().unwrap() |= 1 << DOT,
            '0'..='9' => masks.push(NUMERALS[character as usize - '0' as usize].into()),
            'E' => masks.push(0x79),
            'n' => masks.push(0x54),
            'd' => masks.push(0x5E),
            'r' => masks.push(0x50),
            'C' => masks.push(0x39),
            'F' => masks.push(0x71),
            '°' => masks.push(0x63),
            '-' => masks.push(0x40),
            _ => masks.push(0),
        }
    }
    masks
}

/// `text` with all icons lit. A `:` blinks, and a `;` is a colon that does not.
pub fn showing(truth: &Truth, text: &str, now: u32) -> State {
    let text = if now % 1000 < 500 { text } else { &text.replace(':', "") };
    let mut frame = truth.draw(&masks(text));
    truth.icons.iter().for_each(|&led| frame.set(led, true));
    State { frame, ..State::default() }
}

pub fn record(truth: &Truth, seconds: u32, state_at: impl Fn(u32) -> State) -> Capture {
    let how = Recording { style: Style::Refresh, duration_ms: 1000 * seconds, starts_late: false };
    Capture::record(truth, how, state_at)
}

/// Shows each of `texts` for a second.
pub fn slides(truth: &Truth, texts: &[&str]) -> Capture {
    record(truth, texts.len() as u32, |now| showing(truth, texts[now as usize / 1000], now))
}

/// What a countdown from `first` seconds shows at `now`.
pub fn left(first: u32, now: u32) -> String {
    let seconds = first - now / 1000;
    format!("{:2}:{:02}", seconds / 60, seconds % 60)
}

pub fn countdown(truth: &Truth, first: u32, seconds: u32) -> Capture {
    record(truth, seconds, |now| showing(truth, &left(first, now), now))
}

#[track_caller]
pub fn assert_learned(name: &str, truth: &Truth, run: &Run) {
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert_right(name, truth, &run.stdout);
}

#[track_caller]
pub fn assert_in_manual(printed: &[&str]) {
    let manual = include_str!("../../../docs/wiring.md").replace('\r', "");
    let missing: Vec<_> = printed.iter().copied().filter(|text| !manual.contains(text)).collect();
    assert!(missing.is_empty(), "the manual lacks:\n{}", missing.join("\n"));
}

#[track_caller]
pub fn assert_open(run: &Run, phrases: &[&str]) {
    assert_eq!((run.code, &*run.stdout), (1, ""), "{}", run.stderr);
    for phrase in phrases {
        assert!(run.stderr.contains(phrase), "no {phrase:?} in:\n{}", run.stderr);
    }
}
