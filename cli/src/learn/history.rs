//! Lists what the display showed, so that the user can check a reading by eye.

use std::io::{self, Write};

use itertools::Itertools;
use tm16xx_driver::panel::Field;
use tm16xx_driver::{Keys, sim};

use super::reading::Reading;
use super::report::seconds;
use super::symbol::Symbol;
use super::timeline::{MS, Shown, Span, Timeline, merged};
use crate::wiring::{DigitLeds, Leds, key_name, led_name};

/// How many lines are printed from each end of a long capture.
const ENDS: usize = 12;

/// What the digits read as, with `?` for one that is unknown or no character.
pub fn text(reading: &Reading, shown: Shown) -> String {
    let mut text = String::new();
    for digit in reading.digits.iter().rev() {
        text.push(match Symbol::read(digit, reading.font, shown) {
            Symbol::Dark => ' ',
            Symbol::Numeral(numeral) => char::from(b'0' + numeral),
            Symbol::Other(_) => letter(digit, shown.lit).unwrap_or('?'),
            Symbol::Flickers | Symbol::Unknown(_) => '?',
        });
        text.extend(digit.dot.filter(|&dot| shown.lit.contains(dot)).map(|_| '.'));
        text.extend(digit.colon.map(|_| ':'));
    }
    text
}

fn letter(digit: &DigitLeds, lit: Leds) -> Option<char> {
    let first = sim::text(&Field::new(&[digit.to_digit()]), &lit.into()).chars().next();
    first.filter(|&letter| letter != char::REPLACEMENT_CHARACTER)
}

/// Prints a line for each change of the digits, with the icons that were lit meanwhile. A colon
/// is printed whether it is lit or not.
pub fn print(
    output: &mut impl Write,
    reading: &Reading,
    timeline: &Timeline,
    all: bool,
) -> io::Result<()> {
    let digits = reading.digits.iter().fold(Leds::default(), |all, digit| all | digit.leds());
    let period = reading.counting.as_ref().map_or(i64::MAX, |counting| counting.period);
    let texts = timeline.settled((period / 3).min(150 * MS), |shown| text(reading, shown));
    let is_lit = |span: &Span<String>| span.value.contains(|it| !matches!(it, ' ' | ':'));
    let texts = merged(texts.into_iter().filter(is_lit));
    let icons = timeline.settled(20 * MS, |shown| shown.lit - digits);

    // The user needs the first sight of each key and icon to name it, so those lines always show.
    let (mut seen_keys, mut seen_icons) = (Keys::empty(), Leds::default());
    let keys = timeline.keys.iter().map(|&(key, time)| {
        let is_first = !seen_keys.contains(key);
        seen_keys |= key;
        (time, format!("key {} is pressed", key_name(key)), is_first)
    });
    let changes = texts.iter().map(|text| {
        let middle = |span: &Span<Leds>| span.start + span.duration().min(text.duration()) / 2;
        let first = icons.partition_point(|span| span.end <= text.start + text.duration() / 10);
        let meanwhile = icons[first..].iter().take_while(|span| middle(span) < text.end);
        let lit = meanwhile.fold(Leds::default(), |all, span| all | span.value);
        let is_first = !(lit - seen_icons).is_empty();
        seen_icons = seen_icons | lit;
        (text.start, format!("[{}]  {}", text.value, lit.iter().map(led_name).join(" ")), is_first)
    });
    let lines: Vec<_> = changes.merge(keys).collect();

    let middle = if all || lines.len() <= 3 * ENDS { 0..0 } else { ENDS..lines.len() - ENDS };
    let runs = lines
        .iter()
        .enumerate()
        .chunk_by(|(index, (.., is_first))| *is_first || !middle.contains(index));
    for (is_shown, run) in &runs {
        if !is_shown {
            writeln!(output, "{:>11}  {} more, which --all lists", "...", run.count())?;
            continue;
        }
        for (_, (time, line, _)) in run {
            writeln!(output, "{:>9} s  {}", seconds(*time), line.trim_end())?;
        }
    }
    Ok(())
}
