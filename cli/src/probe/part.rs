//! A thing on the panel that one LED lights, and what the user calls it.

use itertools::Itertools;

use super::question::{Parsed, is_none, segments};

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

impl Part {
    /// The parts in a list such as `colon, 1. 2bc, keep warm`, on a panel with `digits` digits. A
    /// name that has spaces needs commas around it. Others do not, if they are `known`.
    pub fn parse_list(answer: &str, digits: usize, known: &[Self]) -> Parsed<Vec<Self>> {
        let mut parts = Vec::new();
        for entry in answer.split(',').map(str::trim).filter(|it| !it.is_empty() && !is_none(it)) {
            let whole = Self::Icon(entry.to_lowercase());
            let word = |word: &str| {
                let icon = Self::Icon(word.to_lowercase());
                Self::of_digits(word, digits).or(known.contains(&icon).then(|| Ok(vec![icon])))
            };
            match entry.split_whitespace().map(word).collect::<Option<Parsed<Vec<_>>>>() {
                Some(words) if !known.contains(&whole) => parts.extend(words?.concat()),
                _ => parts.push(whole),
            }
        }
        Ok(parts.into_iter().unique().collect())
    }

    /// `None` if the word is not about digits.
    fn of_digits(word: &str, digits: usize) -> Option<Parsed<Vec<Self>>> {
        let word = word.to_lowercase();
        let rest = word.trim_start_matches(|character: char| character.is_ascii_digit());
        let (number, rest) = match (&word[..word.len() - rest.len()], rest) {
            (_, "") => return None,
            ("", "dots") => {
                return Some(Ok((0..digits).map(|digit| Self::Dot { digit }).collect()));
            }
            ("", ":" | "colon" | "upper" | "lower") if digits % 2 == 1 => {
                return Some(Err("Say which digit the colon follows, as in 1:".into()));
            }
            ("", ":" | "colon" | "upper" | "lower") if digits > 0 => (digits / 2, rest),
            (number, rest) => (number.parse().ok()?, rest),
        };
        let digit = number.wrapping_sub(1);
        let colon = |is_upper| Self::Colon { digit, is_upper };
        let parts = match rest {
            "." => vec![Self::Dot { digit }],
            ":" | "colon" => vec![colon(true), colon(false)],
            ":upper" | "upper" => vec![colon(true)],
            ":lower" | "lower" => vec![colon(false)],
            _ => segments(rest)?
                .into_iter()
                .map(|segment| Self::Segment { digit, segment })
                .collect(),
        };
        Some(if digit < digits { Ok(parts) } else { Err(format!("There is no digit {number}.")) })
    }

    /// The reverse of [`parse_list`](Self::parse_list).
    pub fn list(parts: &[Self], digits: usize) -> String {
        let mut words: Vec<String> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let previous = index.checked_sub(1).map(|index| &parts[index]);
            match (part, previous, words.last_mut()) {
                (
                    Self::Segment { digit, segment },
                    Some(Self::Segment { digit: same, .. }),
                    Some(word),
                ) if digit == same => {
                    word.push(letter(*segment));
                }
                (Self::Segment { digit, segment }, ..) => {
                    words.push(format!("{}{}", digit + 1, letter(*segment)));
                }
                (Self::Dot { digit }, ..) => words.push(format!("{}.", digit + 1)),
                (Self::Colon { digit, .. }, ..) if 2 * (digit + 1) == digits => {
                    words.push("colon".into())
                }
                (Self::Colon { digit, .. }, ..) => words.push(format!("{}:", digit + 1)),
                (Self::Icon(name), ..) => words.push(name.clone()),
            }
        }
        words.into_iter().unique().join(", ")
    }
}

fn letter(segment: usize) -> char {
    char::from(b'a' + segment as u8)
}
