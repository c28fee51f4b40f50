//! The questions in order. They depend only on the answers, so saved answers can be replayed.

use itertools::Itertools;
use tm16xx_driver::Keys;

use super::dialogue::{Answer, Dialogue};
use super::question::{Question, is_none, yes_or_no};
use super::{digits, parts};
use crate::wiring::{ChipType, Leds, Mode, Panel};

pub fn run(chip: &ChipType, dialogue: &mut Dialogue) -> Answer<Panel> {
    let mut panel = Panel::new(chip.name, find_mode(chip, dialogue)?);
    panel.digits = digits::find(panel.mode, dialogue)?;
    loop {
        let strokes = |panel: &Panel| panel.digits.iter().map(|it| it.strokes).collect_vec();
        let confirmed = strokes(&panel);
        parts::find(&mut panel, dialogue)?;
        if strokes(&panel) == confirmed || digits::confirm(panel.mode, &mut panel.digits, dialogue)?
        {
            break;
        }
    }
    find_keys(chip.keys, &mut panel, dialogue)?;
    Ok(panel)
}

/// The mode with the fewest grids that lights everything. A pin that the panel uses as a SEG
/// lights nothing while it is driven as a GRID.
fn find_mode(chip: &ChipType, dialogue: &mut Dialogue) -> Answer<Mode> {
    for (&mode, smaller) in chip.modes.iter().rev().tuple_windows() {
        let last_grid = mode.leds() - smaller.leds();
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
        let question = Question::new(panel.mode, Leds::default(), text);
        // The dialogue puts the pins of the key that was pressed before the name.
        let parse = |answer: &str| {
            let (pins, name) = answer.split_once(' ').unwrap_or((answer, ""));
            match Keys::from_name(pins).filter(|&key| (possible - known).contains(key)) {
                Some(key) => Ok(Some((name.to_owned(), key))),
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
