//! A question, and what the panel shows while it is asked.

use tm16xx_driver::{Frame, Keys};

use crate::wiring::Mode;

pub struct Question {
    pub mode: Mode,
    /// Several frames take turns.
    pub frames: Vec<Frame>,
    pub text: String,
    /// Whether the answer needs the names of the segments.
    pub names_segments: bool,
    /// If the user is to press a key, the keys that have a name already.
    pub known_keys: Option<Keys>,
    /// The index of the first question that its answer can contradict.
    pub series_start: usize,
    /// Whether a saved file may lack its answer, so that the next line is the next question's.
    pub is_follow_up: bool,
}

impl Question {
    pub fn new(mode: Mode, lit: Frame, text: impl Into<String>) -> Self {
        Self {
            mode,
            frames: vec![lit],
            text: text.into(),
            names_segments: false,
            known_keys: None,
            series_start: 0,
            is_follow_up: false,
        }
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

/// What is between the double quotes around a name.
pub fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"').filter(|name| !name.is_empty())
}

pub fn segment_letter(segment: usize) -> char {
    char::from(b'a' + segment as u8)
}

/// The segments that some of the letters a to g name, as numbers from 0.
pub fn segments(letters: &str) -> Option<Vec<usize>> {
    letters.chars().map(|letter| "abcdefg".find(letter.to_ascii_lowercase())).collect()
}
