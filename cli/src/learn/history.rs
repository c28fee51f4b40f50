//! Lists what the display showed, so that the user can check a reading by eye.

use std::io::{self, Write};

use itertools::Itertools;
use tm16xx_driver::panel::Field;
use tm16xx_driver::sim;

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

    let keys = timeline
        .keys
        .iter()
        .map(|&(key, time)| (time, format!("key {} is pressed", key_name(key))));
    let changes = texts.iter().map(|text| {
        let middle = |span: &Span<Leds>| span.start + span.duration().min(text.duration()) / 2;
        let first = icons.partition_point(|span| span.end <= text.start + text.duration() / 10);
        let meanwhile = icons[first..].iter().take_while(|span| middle(span) < text.end);
        let lit = meanwhile.fold(Leds::default(), |all, span| all | span.value);
        (text.start, format!("[{}]  {}", text.value, lit.iter().map(led_name).join(" ")))
    });
    let lines: Vec<_> = changes.merge(keys).collect();

    let hidden = if all || lines.len() <= 3 * ENDS { 0..0 } else { ENDS..lines.len() - ENDS };
    for (index, (time, line)) in lines.iter().enumerate() {
        if !hidden.contains(&index) {
            writeln!(output, "{:>9} s  {}", seconds(*time), line.trim_end())?;
        } else if index == hidden.start {
            writeln!(output, "{:>11}  {} more lines, which --all lists", "...", hidden.len())?;
        }
    }
    Ok(())
}
