//! Says how readings differ, and what a single one still cannot know.

use itertools::Itertools;

use super::clues::Clues;
use super::digit_order::Kind;
use super::history::text;
use super::reading::Reading;
use super::report::{Report, common_pin, list, list_leds, seconds};
use super::timeline::{MS, Timeline};
use crate::wiring::{DigitLeds, Leds};

/// Reports what is open between several readings.
pub fn compare(readings: &[Reading], timeline: &Timeline, report: &mut Report) {
    let first = &readings[0];
    let line = common_pin(&first.digits[first.counting.as_ref().map_or(0, |it| it.units)]);
    let on_that_line = |reading: &Reading| {
        let places = reading.digits.iter().chain(reading.other_places.iter().map(|it| &it.0));
        places.copied().find(|place| common_pin(place) == line)
    };
    let versions: Vec<_> = readings.iter().map(on_that_line).unique().collect();
    if versions.contains(&None) {
        report.leave_open(
            "the digits may be on GRID pins or on SEG pins",
            "capture while the last digit counts through all ten numerals",
        );
    } else if versions.len() > 1 {
        segment_order(&line, &versions.iter().flatten().copied().collect_vec(), first, report);
    }
    let alike = readings.iter().filter(|it| on_that_line(it) == versions[0]).collect_vec();
    if alike.len() > 1 {
        digit_order(&alike, timeline, report);
    }
}

fn segment_order(line: &str, versions: &[DigitLeds], reading: &Reading, report: &mut Report) {
    let choices = ('A'..='G').enumerate().filter_map(|(segment, letter)| {
        let leds: Leds = versions.iter().filter_map(|digit| digit.strokes[segment]).collect();
        (leds.len() > 1).then(|| format!("{letter} may be {}", list_leds(leds, "or")))
    });
    let what = format!("the order of the segments: on {line}, {}", choices.format("; "));
    let differs = |&numeral: &u8| {
        !versions.iter().map(|digit| digit.draw(reading.font.glyph(numeral))).all_equal()
    };
    let remedy = if versions.iter().map(DigitLeds::leds).all_equal() {
        let numerals = list((0..10).filter(differs), "and");
        format!("capture while a digit counts through {numerals}, or add --saw where one shows")
    } else {
        "capture for longer, or name the LED that is an icon, as in --name G1_S8=fan".to_owned()
    };
    report.leave_open(what, remedy);
}

fn digit_order(readings: &[&Reading], timeline: &Timeline, report: &mut Report) {
    let has_one_position = |digit: &DigitLeds| {
        readings.iter().map(|it| it.digits.iter().position(|it| it == digit)).all_equal()
    };
    let digits = readings.iter().flat_map(|reading| &reading.digits).unique();
    let pins = digits.filter(|digit| !has_one_position(digit)).map(common_pin).sorted();
    let what = format!("the place in the number, if any, of {}", list(pins, "and"));

    // The moment at which the readings differ most is the best one to ask about.
    let frames = timeline.settled(20 * MS, |shown| shown);
    let texts = |shown| readings.iter().map(|it| text(it, shown)).unique().collect_vec();
    let sample = frames.iter().step_by(frames.len() / 100 + 1).rev();
    let merit = |texts: &[String]| (texts.len() > 1, !texts[0].contains('?'), texts.len());
    let telling = sample.map(|frame| (texts(frame.value), frame)).max_by_key(|it| merit(&it.0));
    let capture = "capture while every digit changes";
    match telling {
        Some((texts, frame)) if texts.len() > 1 => {
            let time = seconds(frame.start + frame.duration() / 2);
            let more = (texts.len() > 4).then(|| "something else".to_owned());
            let shown = texts.iter().take(4).map(|text| format!("\"{text}\"")).chain(more);
            report.leave_open(
                format!("{what}: at {time} s it showed {}", list(shown, "or")),
                format!("say what it showed with --saw {time}=TEXT, or {capture}"),
            );
        }
        _ => report.leave_open(format!("{what}: they never differ"), capture),
    }
}

/// Reports the digits that a reading may be missing.
pub fn check_width(reading: &Reading, timeline: &Timeline, clues: &Clues, report: &mut Report) {
    let width = reading.digits.len();
    let outside = reading.other_places.iter().filter(|(_, kind)| *kind == Kind::Digit);
    let outside = list(outside.map(|(digit, _)| common_pin(digit)), "and");
    if !outside.is_empty() {
        report
            .note(format!("numerals on {outside} are not in DIGITS; their LEDs are listed singly"));
    }
    if clues.digits.is_some() {
        return;
    }
    let counting = reading.counting.as_ref();
    if let Some(neighbour) = counting.and_then(|counting| counting.odd_neighbour) {
        report.leave_open(
            format!("{} changes like a digit, but shows no numerals", common_pin(&neighbour)),
            format!("use `tm16xx probe`, or add --digits {width} if those are icons"),
        );
    } else if timeline.has_unwritten_digits() && clues.sightings.is_empty() {
        report.leave_open(
            format!("the number of digits: {width} were written, but others may not have changed"),
            format!("add --digits {width} if that is all, or capture from power-on"),
        );
    } else if width < 4 || width % 2 == 1 {
        report.leave_open(
            format!("the number of digits: {width} showed numerals, but one may be dark or icons"),
            format!("add --digits {width} if that is right, or capture while all digits change"),
        );
    } else if !reading.other_places.is_empty() {
        report.note(format!("{width} digits showed numerals; any that never did is not in DIGITS"));
    }
    if counting.is_some_and(|it| it.leads_with_a_constant) && clues.sightings.is_empty() {
        let pin = common_pin(&reading.digits[width - 1]);
        report.note(format!(
            "{pin} never changes; it shows a numeral, and is taken as the first digit"
        ));
    }
}
