//! Finds the digits that follow a regular pattern.

use std::collections::VecDeque;

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use super::bisect::Bisection;
use super::dialogue::{Answer, Dialogue};
use super::question::{Parsed, Question, is_none, is_yes, segment_letter, segments};
use crate::wiring::{DigitParts, Layout, Mode, glyph};

/// A character for each line of a layout. There is no 1 or 7, as half a digit may show those.
const LABELS: &str = "23456890ACEFHLPU";

/// Each segment is lit in a different choice of these, so a digit that shows all four correctly
/// has no two segments swapped.
const TEST_DIGITS: [char; 4] = ['2', '4', '5', '7'];

/// The digits from left to right. Those that follow no pattern have no LEDs yet.
pub fn find(mode: Mode, dialogue: &mut Dialogue) -> Answer<Vec<Digit>> {
    let text =
        "Everything is lit. How many digits are there? Count a half digit, as in 18:88, too.";
    let parse = |answer: &str| {
        let count = answer.parse().ok().filter(|&count| count <= LABELS.len());
        count.ok_or(format!("Type a number from 0 to {}.", LABELS.len()))
    };
    let count = dialogue.ask(Question::new(mode, mode.leds(), text), parse)?;
    if count == 0 {
        return Ok(Vec::new());
    }
    let mut search = Search { mode, count, dialogue };

    if let Some(layout) = Layout::standard(mode.map()) {
        if let Some(digits) = search.order(&layout.digits([0, 1, 2, 3, 4, 5, 6]))? {
            return Ok(digits);
        }
    }
    let mut layouts: VecDeque<_> =
        Layout::all(mode.map()).into_iter().map(|layout| (layout, true)).collect();
    while let Some((layout, is_first_try)) = layouts.pop_front() {
        match search.pins(&layout, is_first_try)? {
            Pins::Found(pins) => {
                if let Some(digits) = search.order(&layout.digits(pins))? {
                    return Ok(digits);
                }
            }
            Pins::Unlikely => layouts.push_back((layout, false)),
            Pins::NotShared => {}
        }
    }
    Ok(vec![Digit::EMPTY; count])
}

enum Pins {
    Found([usize; 7]),
    /// Half of the pins lit whole digits or nothing, so another layout is more likely.
    Unlikely,
    NotShared,
}

struct Search<'a, 'user> {
    mode: Mode,
    count: usize,
    dialogue: &'a mut Dialogue<'user>,
}

impl Search<'_, '_> {
    /// Finds A to G by lighting the same pins on every line.
    fn pins(&mut self, layout: &Layout, mut may_give_up: bool) -> Answer<Pins> {
        let text = "Which segments are lit in each digit? Type their letters, or none.\n\
                    If the digits differ, type mixed. Ignore icons, dots and half digits.";
        let parse = |answer: &str| match answer.replace([' ', ','], "").to_lowercase().as_str() {
            "m" | "mixed" => Ok(None),
            none if is_none(none) => Ok(Some(Vec::new())),
            "all" => Ok(Some((0..7).collect())),
            letters => segments(letters).map(Some).ok_or("Type letters from a to g.".to_owned()),
        };
        let mut bisection = Bisection::new(7, 0..layout.pins());
        let series_start = self.dialogue.index();
        while let Some(pins) = bisection.next_lit() {
            let lit = layout.lines().iter().flat_map(|line| pins.iter().map(|&pin| line[pin]));
            let question = Question::new(self.mode, lit.collect(), text).with_segment_names();
            let question = Question { series_start, ..question };
            let gives_up =
                |seen: &[usize]| may_give_up && matches!(seen.iter().unique().count(), 0 | 7);
            let check = |seen: &Option<Vec<usize>>| {
                contradiction(&bisection, seen.as_ref().filter(|seen| !gives_up(seen))?)
            };
            let Some(seen) = self.dialogue.ask_and_check(question, parse, check)? else {
                return Ok(Pins::NotShared);
            };
            if gives_up(&seen) {
                return Ok(Pins::Unlikely);
            }
            may_give_up = false;
            bisection.narrow(&seen);
        }
        let pins = bisection.places().flatten().unique().collect_array();
        Ok(pins.map_or(Pins::NotShared, Pins::Found))
    }

    /// Shows another character on each of `places`, and picks those that the user reads. `None`
    /// if the pattern does not fit most of the digits.
    fn order(&mut self, places: &[Digit]) -> Answer<Option<Vec<Digit>>> {
        let labels = &LABELS[..places.len()];
        let text = format!(
            "What do the digits read, from left to right? Each should be one of {labels}.\n\
             Type ? for a digit that shows anything else, or just n if most of them do."
        );
        let question = Question::new(self.mode, draw(places, labels.chars()), text);
        let lines = self.dialogue.ask(question, |answer| lines_read(answer, labels, self.count))?;
        let digit = |line: Option<usize>| line.map_or(Digit::EMPTY, |line| places[line]);
        let mut digits = lines.into_iter().map(digit).collect_vec();

        let is_likely = |digits: &[Digit]| {
            2 * digits.iter().filter(|digit| digit.has_strokes()).count() >= digits.len()
        };
        if is_likely(&digits) {
            confirm(self.mode, &mut digits, self.dialogue)?;
        }
        Ok(is_likely(&digits).then_some(digits))
    }
}

/// Why the segments cannot each have a pin of their own, if the user has now seen these lit.
fn contradiction(bisection: &Bisection<usize>, seen: &[usize]) -> Option<String> {
    let mut narrowed = bisection.clone();
    narrowed.narrow(seen);
    let crowded = narrowed.crowded().into_iter().map(segment_letter).join(", ");
    // The user has already insisted on an earlier contradiction.
    let is_new = bisection.crowded().is_empty();
    (is_new && !crowded.is_empty()).then(|| format!("they leave too few pins for {crowded}"))
}

fn lines_read(answer: &str, labels: &str, count: usize) -> Parsed<Vec<Option<usize>>> {
    if is_none(answer) {
        return Ok(vec![None; count]);
    }
    let characters = answer.chars().filter(|character| !" .:".contains(*character));
    let line = |character: char| match labels.find(character.to_ascii_uppercase()) {
        None if !"?1".contains(character) => Err(format!("Type ? in place of {character}.")),
        line => Ok(line),
    };
    let lines: Vec<_> = characters.map(line).try_collect()?;
    if lines.len() != count {
        return Err(format!("Type {count} characters, with ? for a digit that is dark."));
    }
    if !lines.iter().flatten().all_unique() {
        return Err("No character is shown twice. Type ? for those that look alike.".into());
    }
    Ok(lines)
}

/// Has each digit show all the test digits in turn, and takes the segments from those that look
/// wrong. Returns whether all were right.
pub fn confirm(mode: Mode, digits: &mut [Digit], dialogue: &mut Dialogue) -> Answer<bool> {
    let texts = (0..TEST_DIGITS.len()).map(|turn| {
        let characters = TEST_DIGITS.iter().cycle().skip(turn);
        let shown = |(digit, &test): (&Digit, _)| if digit.has_strokes() { test } else { '_' };
        digits.iter().zip(characters).map(shown).collect::<String>()
    });
    let texts = texts.collect_vec();
    let text = format!(
        "Do the digits show {} in turn?\n\
         Type y, or the positions of those that are wrong, from 1 at the left, or n if all are.{}",
        texts.join(", "),
        if digits.iter().all(|digit| !digit.strokes().contains(&None)) {
            ""
        } else {
            "\nA _ is a dark digit, and a half digit shows what it can."
        }
    );
    let frames = texts.iter().map(|text| draw(digits, text.chars())).collect();
    let question = Question { frames, ..Question::new(mode, Frame::new(), text) };

    let count = digits.len();
    let wrong: Vec<usize> = dialogue.ask(question, |answer| match answer {
        _ if is_yes(answer) => Ok(Vec::new()),
        _ if is_none(answer) => Ok((1..=count).collect()),
        _ => answer
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .map(|word| word.parse().ok().filter(|position| (1..=count).contains(position)))
            .collect::<Option<_>>()
            .ok_or(format!("Type y, n, or numbers from 1 to {count} with spaces between them.")),
    })?;
    for position in &wrong {
        digits[position - 1] = digits[position - 1].without(glyph::segments(glyph::ALL_SEGMENTS));
    }
    Ok(wrong.is_empty())
}

fn draw(digits: &[Digit], text: impl Iterator<Item = char>) -> Frame {
    digits
        .iter()
        .zip(text)
        .flat_map(|(digit, character)| digit.draw(glyph::of(character)).leds())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of the 5,040 orders of the segments draw `text` as the right order does.
    fn orders_that_look_right(text: &[char]) -> usize {
        let looks_right = |order: &Vec<u8>| {
            text.iter().map(|&character| glyph::of(character)).all(|glyph| {
                order.iter().zip(0..).all(|(&from, to)| glyph >> from & 1 == glyph >> to & 1)
            })
        };
        (0..7).permutations(7).filter(looks_right).count()
    }

    #[test]
    fn only_the_right_order_shows_the_test_digits() {
        assert_eq!(orders_that_look_right(&TEST_DIGITS), 1);
        assert_eq!(TEST_DIGITS.map(glyph::of).into_iter().fold(0, |all, glyph| all | glyph), 0x7F);
        // D and G are lit together in each of these.
        assert_eq!(orders_that_look_right(&['2', '5', '6', '7']), 2);
    }
}
