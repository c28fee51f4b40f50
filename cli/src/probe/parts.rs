//! Finds the LEDs that follow no pattern: icons, dots, colons and the segments of odd digits.

use itertools::Itertools;
use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Frame, Led};

use super::bisect::Bisection;
use super::dialogue::{Answer, Dialogue};
use super::part::{Part, Vocabulary};
use super::question::{Question, is_yes, yes_or_no};
use crate::wiring::{DigitParts, Panel, glyph};

/// Lights all the LEDs that have no use yet and locates what the user sees, until that is nothing.
/// A part that a wrong answer misplaced is still lit then, and gets located again.
pub fn find(panel: &mut Panel, dialogue: &mut Dialogue) -> Answer<()> {
    let mut text = "What is lit? Type names with commas between them, or n for nothing.\n\
                    Name icons as you like, such as: wifi, keep warm, colon\n\
                    A name in double quotes is always an icon's, such as \"No\" or \"1A\".\n\
                    Type \"2.\" for the dot after digit 2, or \"dots\" for every digit's dot.\n\
                    Type \"4:\" for a colon after digit 4, or \"1bc\" for segments b and c of digit 1.";
    let confirmed = panel.digits.clone();
    loop {
        let spare = panel.mode.leds() & !panel.leds();
        if spare.is_dark() {
            return Ok(());
        }
        let mut question = Question::new(panel.mode, spare, text);
        question.names_segments = panel.digits.iter().any(|digit| digit.strokes().contains(&None));
        let vocabulary = Vocabulary { digits: &confirmed, listed: &[] };
        let parts = dialogue.ask(question, |answer| vocabulary.parse(answer))?;
        if parts.is_empty() {
            return Ok(());
        }
        for part in &parts {
            // The two dots may turn out to share an LED, and then only the upper is set again.
            if let &Part::Colon { digit, is_upper } = part {
                panel.digits[digit] = with_colon_dot(panel.digits[digit], is_upper, None);
            }
        }
        let vocabulary = Vocabulary { listed: &parts, ..vocabulary };
        for (part, led) in locate(&vocabulary, spare, panel, dialogue)? {
            add(part, led, panel, dialogue)?;
        }
        text = "Is anything still lit? Type its name, or n for nothing.\n\
                For one dot of the colon, type upper or lower.";
    }
}

fn locate(
    vocabulary: &Vocabulary<'_>,
    spare: Frame,
    panel: &Panel,
    dialogue: &mut Dialogue,
) -> Answer<Vec<(Part, Led)>> {
    let parts = vocabulary.listed;
    let names = vocabulary.list();
    let mut text =
        format!("Which of these are lit: {names}\nType their names, all, or n for none.");
    for part in parts {
        match part {
            Part::Colon { digit, is_upper: true } if vocabulary.is_middle(*digit) => {
                text += "\nFor one dot of the colon, type upper or lower.";
            }
            Part::Colon { digit, is_upper: true } => {
                text += &format!("\nFor one dot, type {0}:upper or {0}:lower.", digit + 1);
            }
            _ => {}
        }
    }
    let parse = |answer: &str| {
        if answer.eq_ignore_ascii_case("all") || is_yes(answer) && !names.contains(',') {
            return Ok((0..parts.len()).collect());
        }
        let seen = vocabulary.parse(answer)?;
        let indices = seen.iter().map(|part| parts.iter().position(|known| known == part));
        indices.collect::<Option<Vec<_>>>().ok_or(format!("Choose from: {names}."))
    };

    let mut bisection = Bisection::new(parts.len(), spare.leds());
    while let Some(lit) = bisection.next_lit() {
        let mut question = Question::new(panel.mode, lit.into_iter().collect(), &text);
        question.names_segments = parts.iter().any(|part| matches!(part, Part::Segment { .. }));
        bisection.narrow(&dialogue.ask(question, parse)?);
    }
    let found = parts.iter().zip(bisection.places()).collect_vec();
    let lost = found.iter().filter(|(_, led)| led.is_none()).map(|&(part, _)| part.clone());
    let lost = Vocabulary { listed: &lost.collect_vec(), ..*vocabulary }.list();
    if !lost.is_empty() {
        dialogue
            .user
            .note(&format!("the answers about {lost} contradict each other: name it again"));
    }
    // Of two parts on one LED, the first stands for both.
    let found = found.into_iter().filter_map(|(part, led)| Some((part.clone(), led?)));
    Ok(found.unique_by(|&(_, led)| led).collect())
}

fn add(part: Part, led: Led, panel: &mut Panel, dialogue: &mut Dialogue) -> Answer<()> {
    match part {
        Part::Segment { digit, segment } => {
            panel.digits[digit] = panel.digits[digit].with(glyph::segments(1 << segment), led);
        }
        Part::Dot { digit } => panel.digits[digit] = panel.digits[digit].with(Segments::DOT, led),
        Part::Colon { digit, is_upper } => {
            panel.digits[digit] = with_colon_dot(panel.digits[digit], is_upper, Some(led));
        }
        Part::Icon(name) => {
            // Either the icon has several LEDs, or it was misplaced.
            let has_name = |(known, _): &(String, Led)| known.to_lowercase() == name.to_lowercase();
            if let Some(earlier) = panel.icons.iter().rposition(has_name) {
                let lit = Frame::from_iter([panel.icons[earlier].1]);
                let text = format!("Is any of {name} lit? (y or n)");
                if !dialogue.ask(Question::new(panel.mode, lit, text), yes_or_no)? {
                    panel.icons.remove(earlier);
                }
            }
            panel.icons.push((name, led));
        }
    }
    Ok(())
}

/// Rewires one dot of a colon. The upper's LED lights the lower too, unless that has its own.
fn with_colon_dot(digit: Digit, is_upper: bool, led: Option<Led>) -> Digit {
    let upper = digit.led(Segments::COLON_UPPER);
    let lower = digit.led(Segments::COLON_LOWER).filter(|&lower| Some(lower) != upper);
    let (upper, lower) = if is_upper { (led, lower) } else { (upper, led) };
    let digit = digit.without(Segments::COLON);
    let digit = upper.map_or(digit, |led| digit.with_colon(led));
    lower.map_or(digit, |led| digit.with(Segments::COLON_LOWER, led))
}
