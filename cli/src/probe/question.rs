//! A question, and what the panel shows while it is asked.

use tm16xx_driver::Keys;

use crate::wiring::{Leds, Mode};

pub struct Question {
    pub mode: Mode,
    /// Several frames take turns.
    pub frames: Vec<Leds>,
    pub text: String,
    /// Whether the answer needs the names of the segments.
    pub names_segments: bool,
    /// If the user is to press a key, the keys that have a name already.
    pub known_keys: Option<Keys>,
}

impl Question {
    pub fn new(mode: Mode, lit: Leds, text: impl Into<String>) -> Self {
        Self { mode, frames: vec![lit], text: text.into(), names_segments: false, known_keys: None }
    }

    pub fn with_segment_names(self) -> Self {
        Self { names_segments: true, ..self }
    }
}

/// An answer, or why the text is none.
pub type Parsed<T> = Result<T, String>;

pub fn is_none(answer: &str) -> bool {
    ["n", "no", "none", "nothing"].iter().any(|word| answer.eq_ignore_ascii_case(word))
}

pub fn is_yes(answer: &str) -> bool {
    ["y", "yes"].iter().any(|word| answer.eq_ignore_ascii_case(word))
}

pub fn yes_or_no(answer: &str) -> Parsed<bool> {
    if is_yes(answer) || is_none(answer) { Ok(is_yes(answer)) } else { Err("Type y or n.".into()) }
}

/// The segments that some of the letters a to g name, as numbers from 0.
pub fn segments(letters: &str) -> Option<Vec<usize>> {
    letters.chars().map(|letter| "abcdefg".find(letter.to_ascii_lowercase())).collect()
}
