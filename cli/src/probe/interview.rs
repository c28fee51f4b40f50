//! The questions in order. They depend only on the answers, so saved answers can be replayed.

use itertools::Itertools;
use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Frame, Keys};

use super::dialogue::{Answer, Dialogue};
use super::question::{Question, is_none, unquoted, yes_or_no};
use super::{digits, parts};
use crate::wiring::{ChipType, DigitParts, Mode, Panel};

pub fn run(chip: &ChipType, dialogue: &mut Dialogue) -> Answer<Panel> {
    let mut panel = Panel::new(find_mode(chip, dialogue)?);
    let first_about_digits = dialogue.index();
    panel.digits = digits::find(panel.mode, dialogue)?;
    loop {
        let strokes = |panel: &Panel| panel.digits.iter().map(Digit::strokes).collect_vec();
        let confirmed = strokes(&panel);
        parts::find(&mut panel, dialogue)?;
        let has_new_strokes = strokes(&panel) != confirmed;
        if !has_new_strokes || digits::confirm(panel.mode, &mut panel.digits, dialogue)? {
            break;
        }
    }
    settle_empty_digits(&mut panel, first_about_digits, dialogue)?;
    find_keys(chip.keys, &mut panel, dialogue)?;
    Ok(panel)
}

/// The user has counted digits for which no LED was found. They are looked for again, or dropped.
fn settle_empty_digits(panel: &mut Panel, first: usize, dialogue: &mut Dialogue) -> Answer<()> {
    let empty = panel.digits.iter().positions(|digit| !digit.has_strokes()).collect_vec();
    if empty.is_empty() {
        return Ok(());
    }
    let text = format!(
        "Your answers contradict each other: you counted {} digits, but these have no segments: {}.\n\
         Type again to start again at question {}, or drop to leave them out.",
        panel.digits.len(),
        empty.iter().map(|digit| digit + 1).join(", "),
        first + 1,
    );
    let question = Question::new(panel.mode, panel.mode.leds(), text);
    let parse = |answer: &str| match answer.to_lowercase().as_str() {
        "again" => Ok(true),
        "drop" => Ok(false),
        _ => Err("Type again or drop.".to_owned()),
    };
    if dialogue.ask(Question { is_follow_up: true, ..question }, parse)? {
        return dialogue.go_back_to(first);
    }
    for digit in empty.into_iter().rev() {
        let marks = panel.digits.remove(digit).leds();
        panel.icons.extend(marks.leds().map(|led| (String::new(), led)));
    }
    Ok(())
}

/// The mode with the fewest grids that lights everything. A pin that the panel uses as a SEG
/// lights nothing while it is driven as a GRID.
fn find_mode(chip: &ChipType, dialogue: &mut Dialogue) -> Answer<Mode> {
    for (&mode, smaller) in chip.modes.iter().rev().tuple_windows() {
        let last_grid = mode.leds() & !smaller.leds();
        if dialogue.ask(Question::new(mode, last_grid, "Is anything lit? (y or n)"), yes_or_no)? {
            return Ok(mode);
        }
    }
    Ok(chip.modes[0])
}

fn find_keys(possible: Keys, panel: &mut Panel, dialogue: &mut Dialogue) -> Answer<()> {
    let mut known = Keys::empty();
    while known != possible {
        let text = "Press a key that has no name yet, and type its name. If there is none, type n.";
        let question = Question::new(panel.mode, Frame::new(), text);
        // The dialogue puts the pins of the key that was pressed before the name.
        let parse = |answer: &str| {
            let (pins, name) = answer.split_once(' ').unwrap_or((answer, ""));
            match Keys::from_name(pins).filter(|&key| (possible - known).contains(key)) {
                Some(key) => Ok(Some((unquoted(name).unwrap_or(name).to_owned(), key))),
                None if is_none(answer) => Ok(None),
                None => Err("No new key has been pressed.".to_owned()),
            }
        };
        let question = Question { known_keys: Some(known), ..question };
        let Some((name, key)) = dialogue.ask(question, parse)? else { break };
        known |= key;
        panel.keys.push((name, key));
    }
    Ok(())
}
