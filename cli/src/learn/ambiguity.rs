//! Says how several readings differ, and what would tell them apart.

use std::cmp::Reverse;

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use super::check::changes_like_a_digit;
use super::clues::Clues;
use super::reading::Reading;
use super::report::{Report, common_pin, list, list_leds};
use super::timeline::{Span, ever_lit};
use crate::playback::{Shown, seconds};
use crate::wiring::glyph::{self, Glyph};
use crate::wiring::{DigitParts, led_name};

/// Bounds the search for the best moment to ask about.
const MOST_MOMENTS: usize = 200;
const MOST_QUOTED: usize = 4;

pub fn report(readings: &[Reading], frames: &[Span<Shown>], clues: &Clues, report: &mut Report) {
    let first = &readings[0];
    let busiest = first.row.iter().max_by_key(|candidate| candidate.numerals());
    let pin = busiest.map(|candidate| common_pin(&candidate.digit)).unwrap_or_default();
    let on_that_pin = |reading: &Reading| {
        let mut digits = reading.digits().into_iter().chain(reading.lines.iter().copied());
        digits.find(|digit| common_pin(digit) == pin)
    };
    let versions = readings.iter().map(on_that_pin).unique().collect_vec();
    let alike = readings.iter().filter(|reading| on_that_pin(reading) == versions[0]).collect_vec();

    if versions.contains(&None) {
        let all = readings.iter().collect_vec();
        let capture = "capture while the last digit counts through all ten numerals";
        let remedy = with_saw(Moment::find(&all, frames, clues).as_ref(), capture);
        report.doubt("whether the digits are on GRID pins or on SEG pins", remedy);
    } else if versions.len() > 1 {
        let versions = versions.into_iter().flatten().collect_vec();
        segment_order(&pin, &versions, frames, clues, report);
    }
    let candidates = alike.iter().flat_map(|reading| &reading.row);
    let illegible = candidates.filter(|candidate| candidate.illegible() > 0);
    let mut odd_lines = illegible.map(|candidate| candidate.digit).unique();
    if let Some(digit) = odd_lines.find(|digit| changes_like_a_digit(digit.leds(), frames)) {
        let what = format!(
            "{} changes like a digit, but not all that it shows is a character",
            common_pin(&digit)
        );
        report
            .doubt(what, "use `tm16xx probe`, since its segments may be in an order of their own");
    }
    if alike.len() > 1 {
        digit_order(&alike, frames, clues, report);
    }
}

fn segment_order(
    pin: &str,
    versions: &[Digit],
    frames: &[Span<Shown>],
    clues: &Clues,
    report: &mut Report,
) {
    let choices = ('A'..='G').enumerate().filter_map(|(segment, letter)| {
        let leds: Frame = versions.iter().filter_map(|digit| digit.strokes()[segment]).collect();
        (leds.leds().count() > 1).then(|| format!("{letter} may be {}", list_leds(leds, "or")))
    });
    let choices = choices.collect_vec();
    if choices.is_empty() {
        let remedy = "capture while it shows another numeral, or use `tm16xx probe`";
        return report.doubt(format!("whether {pin} is a whole digit or half of one"), remedy);
    }
    let what = format!("the order of the segments: on {pin}, {}", choices.join("; "));

    let in_all = versions.iter().fold(!Frame::new(), |leds, digit| leds & digit.leds());
    let in_some = versions.iter().fold(Frame::new(), |leds, digit| leds | digit.leds()) & !in_all;
    let lit = ever_lit(frames);
    let differs =
        |&numeral: &char| !versions.iter().map(|digit| digit.draw(glyph::of(numeral))).all_equal();
    let capture =
        format!("capture while a digit shows {}", list(('0'..='9').filter(differs), "and"));
    let remedy = if (in_some & lit).leds().count() > 1 {
        let example = (in_some & lit).leds().map(led_name).last().unwrap_or_default();
        format!("capture for longer, or name the LED that is an icon, as in --name {example}=fan")
    } else {
        let one_digit = |digit: &Digit, shown: &Shown| text(&[*digit], shown);
        let texts =
            |shown: &Shown| versions.iter().map(|digit| one_digit(digit, shown)).unique().collect();
        with_saw(Moment::best(texts, frames, clues).as_ref(), &capture)
    };
    report.doubt(what, remedy);
}

fn digit_order(readings: &[&Reading], frames: &[Span<Shown>], clues: &Clues, report: &mut Report) {
    let rows = readings.iter().map(|reading| reading.digits()).collect_vec();
    let has_one_place = |digit: &Digit| {
        rows.iter().map(|row| row.iter().position(|other| other == digit)).all_equal()
    };
    let unplaced =
        rows.iter().flatten().unique().filter(|digit| !has_one_place(digit)).collect_vec();
    let pins = list(unplaced.iter().map(|digit| common_pin(digit)).sorted().dedup(), "and");
    let what = format!("the place in the number, if any, of {pins}");

    let capture = "capture while every digit changes";
    let moment = Moment::find(readings, frames, clues);
    if let Some(Moment { time, texts, .. }) = &moment {
        let more = (texts.len() > MOST_QUOTED).then(|| "something else".to_owned());
        let quoted = texts.iter().take(MOST_QUOTED).map(|text| format!("\"{text}\"")).chain(more);
        let what = format!("{what}: at {} s it showed {}", seconds(*time), list(quoted, "or"));
        report.doubt(what, with_saw(moment.as_ref(), capture));
    } else if clues.digits.is_none() && !rows.iter().map(Vec::len).all_equal() {
        report.doubt(what, format!("give the number of digits with --digits, or {capture}"));
    } else if unplaced
        .iter()
        .all(|digit| frames.iter().all(|frame| digit.read(frame.value.lit) == 0))
    {
        report.doubt(
            format!("{what}: they never light"),
            format!("count only the digits that light, or {capture}"),
        );
    } else if unplaced.iter().any(|digit| digit.leds().leds().count() < 7) {
        report.doubt(
            what,
            "give a --name to each of those LEDs that is an icon, or use `tm16xx probe`",
        );
    } else {
        report.doubt(
            format!("{what}: they never differ"),
            format!("{capture}, or use `tm16xx probe`"),
        );
    }
}

fn with_saw(moment: Option<&Moment>, otherwise: &str) -> String {
    match moment {
        Some(moment) => format!("say what it showed with {}, or {otherwise}", moment.flag),
        None => otherwise.into(),
    }
}

/// A time at which the readings differ, and about which the user has not said anything yet.
struct Moment {
    time: i64,
    texts: Vec<String>,
    flag: String,
}

impl Moment {
    fn find(readings: &[&Reading], frames: &[Span<Shown>], clues: &Clues) -> Option<Self> {
        let rows = readings.iter().map(|reading| reading.digits()).collect_vec();
        Self::best(
            |shown| rows.iter().map(|row| text(row, shown)).unique().collect(),
            frames,
            clues,
        )
    }

    /// The earliest moment at which `texts` gives the most different texts.
    fn best(
        texts: impl Fn(&Shown) -> Vec<String>,
        frames: &[Span<Shown>],
        clues: &Clues,
    ) -> Option<Self> {
        let unasked =
            frames.iter().filter_map(|frame| Some((frame, clues.saw_flag(frame.middle())?)));
        let distinct = unasked.unique_by(|(frame, _)| frame.value).collect_vec();
        let step = distinct.len() / MOST_MOMENTS + 1;
        let moments = distinct.into_iter().step_by(step).map(|(frame, flag)| Self {
            time: frame.middle(),
            texts: texts(&frame.value),
            flag,
        });
        // What the user saw cannot rule out a digit that is unknown at the time.
        let known_texts =
            |moment: &Self| moment.texts.iter().filter(|text| !text.contains(UNKNOWN)).count();
        moments
            .filter(|moment| known_texts(moment) > 1)
            .min_by_key(|moment| Reverse(known_texts(moment)))
    }
}

const UNKNOWN: char = '#';

/// What digits from right to left show, as the user would write it in a `--saw`.
fn text(digits: &[Digit], shown: &Shown) -> String {
    let character = |glyph: Glyph| match glyph {
        glyph::DARK => '_',
        _ => glyph::readings(glyph).chars().next().unwrap_or('?'),
    };
    let text: String =
        digits.iter().rev().map(|digit| shown.glyph(digit).map_or(UNKNOWN, character)).collect();
    text.trim_start_matches('_').into()
}
