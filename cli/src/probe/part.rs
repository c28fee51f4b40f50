//! A thing on the panel that one LED lights, and what the user calls it.

use itertools::Itertools;
use tm16xx_driver::panel::Digit;

use super::question::{Parsed, is_none, is_yes, segment_letter, segments, unquoted};
use crate::wiring::DigitParts;

/// Digits are numbered from 0 here, and from 1 by the user.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Segment {
        digit: usize,
        segment: usize,
    },
    Dot {
        digit: usize,
    },
    /// One dot of the colon after a digit. The two are often on one LED.
    Colon {
        digit: usize,
        is_upper: bool,
    },
    Icon(String),
}

/// What the words in a list such as `colon, 1. 2bc, keep warm, "3D"` can stand for.
pub struct Vocabulary<'a> {
    /// The digits, with the strokes that the user has seen to be right. Those are dark now, so a
    /// word such as `3D` can only be an icon.
    pub digits: &'a [Digit],
    /// The parts that the question lists. Their names need no commas between them.
    pub listed: &'a [Part],
}

impl Vocabulary<'_> {
    pub fn parse(&self, answer: &str) -> Parsed<Vec<Part>> {
        if is_none(answer) {
            return Ok(Vec::new());
        }
        let mut parts = Vec::new();
        for entry in entries(answer) {
            let words = entry.split_whitespace().map(|word| self.word(word));
            let words: Option<Parsed<Vec<_>>> = words.collect();
            match (unquoted(entry), words) {
                (Some(name), _) => parts.push(self.icon(name)),
                (None, Some(words)) if !self.is_listed_phrase(entry) => {
                    parts.extend(words?.concat())
                }
                (None, _) => parts.push(self.icon(entry)),
            }
        }
        Ok(parts.into_iter().unique().collect())
    }

    /// The reverse of [`parse`](Self::parse), for the listed parts.
    pub fn list(&self) -> String {
        let of_one_word = |left: &Part, right: &Part| match (left, right) {
            (Part::Segment { digit, .. }, Part::Segment { digit: next, .. }) => digit == next,
            _ => false,
        };
        let word = |parts: &[Part]| match &parts[0] {
            Part::Segment { digit, .. } => {
                let letters = parts.iter().filter_map(|part| match part {
                    Part::Segment { segment, .. } => Some(segment_letter(*segment)),
                    _ => None,
                });
                format!("{}{}", digit + 1, letters.format(""))
            }
            Part::Dot { digit } => format!("{}.", digit + 1),
            Part::Colon { digit, .. } if self.is_middle(*digit) => "colon".into(),
            Part::Colon { digit, .. } => format!("{}:", digit + 1),
            Part::Icon(name) if self.needs_quotes(name) => format!("\"{name}\""),
            Part::Icon(name) => name.clone(),
        };
        self.listed.chunk_by(of_one_word).map(word).unique().join(", ")
    }

    /// Whether a colon after this digit is in the middle of the display.
    pub fn is_middle(&self, digit: usize) -> bool {
        2 * (digit + 1) == self.digits.len()
    }

    fn needs_quotes(&self, name: &str) -> bool {
        let is_an_answer =
            is_yes(name) || name.eq_ignore_ascii_case("all") || name.starts_with('/');
        is_an_answer || self.parse(name) != Ok(vec![Part::Icon(name.into())])
    }

    /// The listed icon of this name in any letter case, or else a new one.
    fn icon(&self, name: &str) -> Part {
        let has_name = |part: &&Part| matches!(part, Part::Icon(own) if own.to_lowercase() == name.to_lowercase());
        self.listed.iter().find(has_name).cloned().unwrap_or_else(|| Part::Icon(name.into()))
    }

    fn is_listed_phrase(&self, entry: &str) -> bool {
        entry.contains(' ') && self.listed.contains(&self.icon(entry))
    }

    /// `None` if the word is neither about the digits nor a listed icon.
    fn word(&self, word: &str) -> Option<Parsed<Vec<Part>>> {
        let icon = self.icon(word);
        match self.parts_of_digits(&word.to_lowercase()) {
            Some(Ok(parts)) if parts.iter().all(|part| self.listed.contains(part)) => {
                Some(Ok(parts))
            }
            _ if self.listed.contains(&icon) => Some(Ok(vec![icon])),
            other => other,
        }
    }

    fn parts_of_digits(&self, word: &str) -> Option<Parsed<Vec<Part>>> {
        let count = self.digits.len();
        let rest = word.trim_start_matches(|character: char| character.is_ascii_digit());
        let number = match (&word[..word.len() - rest.len()], rest) {
            (_, "") => return None,
            ("", "dots") => return Some(Ok((0..count).map(|digit| Part::Dot { digit }).collect())),
            ("", ":" | "colon" | "upper" | "lower") if count % 2 == 1 => {
                return Some(Err("Say which digit the colon follows, as in 1:".into()));
            }
            ("", ":" | "colon" | "upper" | "lower") if count > 0 => count / 2,
            (number, _) => number.parse().ok()?,
        };
        let digit = number.wrapping_sub(1);
        let colon = |is_upper| Part::Colon { digit, is_upper };
        let parts = match rest {
            "." => vec![Part::Dot { digit }],
            ":" | "colon" => vec![colon(true), colon(false)],
            ":upper" | "upper" => vec![colon(true)],
            ":lower" | "lower" => vec![colon(false)],
            letters => {
                let strokes = self.digits.get(digit)?.strokes();
                let unplaced = |segment: usize| {
                    strokes[segment].is_none().then_some(Part::Segment { digit, segment })
                };
                segments(letters)?.into_iter().map(unplaced).collect::<Option<_>>()?
            }
        };
        Some(if digit < count { Ok(parts) } else { Err(format!("There is no digit {number}.")) })
    }
}

/// Splits a list at the commas that are not in a quoted name.
fn entries(answer: &str) -> Vec<&str> {
    let mut entries = Vec::new();
    let mut start = 0;
    for (end, _) in answer.match_indices(',').chain([(answer.len(), "")]) {
        let entry = answer[start..end].trim();
        let is_in_quotes = entry.starts_with('"') && unquoted(entry).is_none();
        if !is_in_quotes || end == answer.len() {
            entries.push(entry);
            start = end + 1;
        }
    }
    entries.retain(|entry| !entry.is_empty());
    entries
}

#[cfg(test)]
mod tests {
    use tm16xx_driver::{Grid, Led, Seg};

    use super::*;

    /// The first is unknown, and the others are known.
    fn digits() -> [Digit; 4] {
        let mut digits = [Digit::from_leds([Led::new(Grid::G1, Seg::S1); 7]); 4];
        digits[0] = Digit::EMPTY;
        digits
    }

    #[test]
    fn a_word_is_a_segment_only_if_that_can_be_lit() {
        let parts = Vocabulary { digits: &digits(), listed: &[] }.parse("1D, 3D, 5G");
        let segment = Part::Segment { digit: 0, segment: 3 };
        assert_eq!(parts, Ok(vec![segment, Part::Icon("3D".into()), Part::Icon("5G".into())]));
    }

    #[test]
    fn any_name_can_be_typed_in_quotes_and_is_listed_so_that_it_can_be_typed_again() {
        let names = ["1D", "No", "all", "colon", "2.", "hot, cold", "12\"", "/stop", "Keep Warm"];
        let mut listed = names.map(|name| Part::Icon(name.into())).to_vec();
        let typed = names.map(|name| format!("\"{name}\"")).join(", ");
        assert_eq!(Vocabulary { digits: &digits(), listed: &[] }.parse(&typed), Ok(listed.clone()));

        listed.extend([1, 3].map(|segment| Part::Segment { digit: 0, segment }));
        let vocabulary = Vocabulary { digits: &digits(), listed: &listed };
        assert_eq!(vocabulary.parse(&vocabulary.list()), Ok(listed.clone()));
    }
}
