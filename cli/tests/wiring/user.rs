//! Someone who answers the probe's questions from nothing but what the panel looks like.

use itertools::Itertools;

use crate::truth::{DOT, NUMERALS, UPPER};

/// The letters that the probe shows, and how they are usually drawn.
#[rustfmt::skip]
const LETTERS: [(char, u8); 8] = [
    ('A', 0x77), ('C', 0x39), ('E', 0x79), ('F', 0x71),
    ('H', 0x76), ('L', 0x38), ('P', 0x73), ('U', 0x3E),
];

/// What a panel looks like.
#[derive(Clone, Debug, Default)]
pub struct Look {
    /// The lit slots of each digit.
    pub digits: Vec<u16>,
    pub icons: Vec<String>,
}

impl Look {
    /// The looks in the demo's drawings.
    pub fn parse_all(screen: &str) -> Vec<Self> {
        /// The row and column of each slot.
        const SPOTS: [(usize, usize); 10] =
            [(0, 1), (1, 2), (2, 2), (2, 1), (2, 0), (1, 0), (1, 1), (2, 3), (1, 4), (2, 4)];
        let rows = screen.lines().filter_map(|line| line.strip_prefix("  │ ")?.strip_suffix('│'));
        let look = |rows: &[&str]| {
            let mask = |digit: usize| {
                let is_lit = |&(row, column): &(usize, usize)| {
                    rows[row].as_bytes()[6 * digit + column] != b' '
                };
                SPOTS.iter().positions(is_lit).map(|slot| 1 << slot).sum()
            };
            let icons = rows[3].split_whitespace().map(String::from).collect();
            Self { digits: (0..rows[0].len() / 6).map(mask).collect(), icons }
        };
        rows.collect_vec().chunks(4).map(look).collect()
    }

    fn parts(&self) -> Vec<String> {
        let mut parts = self.icons.clone();
        for (&mask, number) in self.digits.iter().zip(1..) {
            let colon =
                [None, Some(":upper"), Some(":lower"), Some(":")][usize::from(mask >> UPPER & 3)];
            let dot = (mask >> DOT & 1 != 0).then_some(".");
            let letters = letters(mask);
            let words = [Some(&*letters).filter(|it| !it.is_empty()), dot, colon];
            parts.extend(words.into_iter().flatten().map(|word| format!("{number}{word}")));
        }
        parts
    }
}

fn letters(mask: u16) -> String {
    ('a'..='g').enumerate().filter(|(slot, _)| mask >> slot & 1 != 0).map(|it| it.1).collect()
}

/// Answers any question but those for keys. `shapes` has the segments that each digit has.
pub fn answer(question: &str, looks: &[Look], shapes: &[u16]) -> String {
    let look = &looks[0];
    let strokes = || look.digits.iter().map(|mask| mask & 0x7F);
    let or_no = |text: String| if text.is_empty() { "n".into() } else { text };
    if question.contains("(y or n)") {
        if look.parts().is_empty() { "n" } else { "y" }.into()
    } else if question.contains("How many digits") {
        look.digits.len().to_string()
    } else if question.contains("Which segments") {
        let whole = strokes().zip(shapes).filter(|(_, shape)| **shape == 0x7F);
        whole.map(|it| it.0).all_equal_value().map_or("mixed".into(), |mask| or_no(letters(mask)))
    } else if let Some((_, rest)) = question.split_once("Each should be one of ") {
        let labels = rest.split('.').next().unwrap();
        let known = ('0'..='9').zip(NUMERALS).chain(LETTERS).filter(|it| labels.contains(it.0));
        let read = |mask: u16| {
            let is_unique = strokes().filter(|&other| other == mask).count() == 1;
            known.clone().find(|it| is_unique && u16::from(it.1) == mask).map_or('?', |it| it.0)
        };
        strokes().map(read).collect()
    } else if let Some((_, rest)) = question.split_once("Do the digits show ") {
        let texts = rest.split(" in turn").next().unwrap().split(", ").collect_vec();
        let is_wrong = |&digit: &usize| {
            let numeral = |text: &&str| text.chars().nth(digit).unwrap().to_digit(10);
            let glyph = |text| numeral(text).map_or(0, |it| NUMERALS[it as usize].into());
            let wanted = texts.iter().map(|text| glyph(text) & shapes[digit]).sorted();
            !wanted.eq(looks.iter().map(|look| look.digits[digit] & 0x7F).sorted())
        };
        let wrong = (0..shapes.len()).filter(is_wrong).map(|digit| digit + 1).join(" ");
        if wrong.is_empty() { "y".into() } else { wrong }
    } else {
        assert!(question.contains(" lit"), "an unknown question:\n{question}");
        or_no(look.parts().join(", "))
    }
}
