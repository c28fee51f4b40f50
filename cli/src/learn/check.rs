//! Reads the whole capture with the one reading that is left, and reports what does not fit.

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use super::candidate::{Candidate, Certainty, Role, Shape};
use super::clues::Clues;
use super::count::{self, Count};
use super::digit_order::{Budget, RowSearch, Width};
use super::reading::Reading;
use super::report::{Report, common_pin, list, list_leds, name_of_line};
use super::timeline::{Span, Timeline};
use crate::playback::{Shown, seconds};
use crate::wiring::glyph::{self, DARK, Glyph, MINUS};
use crate::wiring::{DigitParts, Layout};

/// A digit that shows this many numerals has its segments in the right order, whatever else it shows.
const ENOUGH_NUMERALS: usize = 7;
/// A letter among numerals in this many beats may be a misread numeral, and not an error code.
const SUSPICIOUS_BEATS: usize = 3;
/// Most numerals light this many LEDs. The icons on one line seldom do.
const LARGE_NUMERAL: usize = 5;

pub struct Check<'a> {
    pub reading: &'a Reading,
    pub timeline: &'a Timeline,
    /// The timeline's frames, without lamp tests.
    pub frames: &'a [Span<Shown>],
    pub layouts: &'a [Layout],
    pub clues: &'a Clues,
}

impl Check<'_> {
    pub fn run(&self, report: &mut Report) {
        let beats = count::beats(self.frames, &self.reading.digits());
        for (position, candidate) in self.reading.row.iter().enumerate() {
            self.digit_is_legible(position, candidate, &beats, report);
        }
        for (right, left) in self.reading.digits().iter().tuple_windows() {
            self.digit_takes_its_carries(left, right, &beats, report);
        }
        if self.clues.sightings.is_empty() {
            self.digits_are_one_number(&beats, report);
            self.letter_is_a_unit(&beats, report);
            self.ends_are_those_of_a_number(&beats, report);
        } else {
            self.sightings_agree_with_the_count(&beats, report);
        }
        self.icons_are_no_digits(&beats, report);
        if report.is_decided() {
            self.no_digit_is_missing(report);
        }
        self.state_assumptions(report);
    }

    fn digit_is_legible(
        &self,
        position: usize,
        candidate: &Candidate,
        beats: &[Span<Shown>],
        report: &mut Report,
    ) {
        let digit = &candidate.digit;
        let pin = common_pin(digit);
        let shows = |test: fn(Glyph) -> bool, shown: &Shown| shown.glyph(digit).is_some_and(test);
        let user_saw = |test: fn(Glyph) -> bool| {
            self.clues.sightings.iter().any(|sighting| {
                let is_no_numeral = !matches!(sighting.cell(position).character, ' ' | '0'..='9');
                is_no_numeral && sighting.frames.iter().any(|shown| shows(test, shown))
            })
        };
        let is_proven = candidate.numerals() >= ENOUGH_NUMERALS;

        // Of the numerals, only 1 has two strokes. Several such glyphs are a spinner.
        let spins = candidate.glyphs.iter().filter(|glyph| glyph.count_ones() == 2).count() >= 3;
        let is_illegible: fn(Glyph) -> bool = if spins {
            |glyph| !glyph::is_legible(glyph) && glyph.count_ones() > 2
        } else {
            |glyph| !glyph::is_legible(glyph)
        };
        let illegible = self.frames.iter().filter(|frame| shows(is_illegible, &frame.value));
        if let Some(frame) = illegible.min_by_key(|frame| -frame.duration()) {
            let what = format!("{pin} shows no character at {} s", seconds(frame.middle()));
            if is_proven || user_saw(is_illegible) {
                report.note(what);
            } else {
                let what = format!("{what}, so its segments may be in an order of their own");
                return report.doubt(what, self.ask_about(frame));
            }
        }

        let is_turned_numeral = |glyph| {
            glyph::numeral(glyph).is_none() && glyph::numeral(glyph::upside_down(glyph)).is_some()
        };
        let others =
            self.reading.row.iter().filter(|other| other.digit != *digit && other.numerals() > 0);
        let is_among_numerals = |beat: &&Span<Shown>| {
            let has_value =
                |other: &Candidate| beat.value.glyph(&other.digit).and_then(count::value).is_some();
            shows(is_turned_numeral, &beat.value) && others.clone().all(has_value)
        };
        let suspicious =
            beats.iter().filter(is_among_numerals).unique_by(|beat| beat.value.lit).collect_vec();
        if suspicious.len() >= SUSPICIOUS_BEATS && !is_proven && !user_saw(is_turned_numeral) {
            let what = format!("{pin} shows a letter among numerals, so it may be upside down");
            report.doubt(what, self.ask_about(suspicious[1]));
        }
    }

    fn ask_about(&self, span: &Span<Shown>) -> String {
        let saw = self.clues.saw_flag(span.middle());
        let advice =
            saw.map(|saw| format!("say what it showed with {saw}, with ? for no character, or "));
        format!("{}use `tm16xx probe`", advice.unwrap_or_default())
    }

    /// While `right` counts through 8, 9, 0 and 1, or back, `left` must step by one as well.
    fn digit_takes_its_carries(
        &self,
        left: &Digit,
        right: &Digit,
        beats: &[Span<Shown>],
        report: &mut Report,
    ) {
        let value = |digit, beat: &Span<Shown>| beat.value.glyph(digit).and_then(count::value);
        for run in beats.windows(4) {
            let (lower, higher) = match run.iter().map(|beat| value(right, beat)).collect_vec()[..]
            {
                [Some(8), Some(9), Some(0), Some(1)] => (&run[1], &run[2]),
                [Some(1), Some(0), Some(9), Some(8)] => (&run[2], &run[1]),
                _ => continue,
            };
            let Some((from, to)) = value(left, lower).zip(value(left, higher)) else { continue };
            // A timer may start again from any value. A carry that icons take is looked for elsewhere.
            let is_right = to == from + 1 || to == 0 || to == from;
            let unseen = [lower, higher]
                .into_iter()
                .find(|beat| self.clues.saw_flag(beat.middle()).is_some());
            if let Some(beat) = unseen.filter(|_| !is_right) {
                let what = format!(
                    "{} leaps between {from} and {to} at {} s, where the count carries",
                    common_pin(left),
                    seconds(run[2].start)
                );
                return report.doubt(what, self.ask_about(beat));
            }
        }
    }

    /// In one number, a digit that changes does so at least as often as those left of it.
    fn digits_are_one_number(&self, beats: &[Span<Shown>], report: &mut Report) {
        let digits = self.reading.digits();
        let mut changes = vec![0; digits.len()];
        for (old, new) in beats.iter().map(|beat| beat.value).tuple_windows() {
            let changed =
                digits.iter().positions(|digit| old.glyph(digit) != new.glyph(digit)).collect_vec();
            let shows_numbers = |&position: &usize| {
                let glyphs = [old, new].map(|shown| shown.glyph(&digits[position]));
                glyphs
                    .into_iter()
                    .all(|glyph| glyph != Some(MINUS) && glyph.and_then(count::value).is_some())
            };
            if changed.iter().all(shows_numbers) {
                changed.into_iter().for_each(|position| changes[position] += 1);
            }
        }
        let is_too_slow = |&position: &usize| {
            changes[position] > 0
                && changes[position..].iter().any(|&left| left > 2 * changes[position])
        };
        if let Some(position) = (0..digits.len()).find(is_too_slow) {
            let busiest = &digits[changes.iter().position_max().unwrap_or(0)];
            let others = digits[..=position]
                .iter()
                .chain(digits.get(position + 1).filter(|next| *next != busiest));
            let (others, busiest) = (list(others.map(common_pin), "and"), common_pin(busiest));
            let saw = self.clues.saw_flag(beats[0].middle()).unwrap_or_default();
            report.doubt(
                format!("whether {others} belong to the number that counts on {busiest}"),
                format!("say what that number was with {saw}"),
            );
        }
    }

    /// A number is blanked from the left, and a half digit changes without the icons on its line.
    fn ends_are_those_of_a_number(&self, beats: &[Span<Shown>], report: &mut Report) {
        let [last, .., first] = &self.reading.row[..] else { return };
        if last.role == Role::Blanked {
            let what = format!(
                "{} is often dark, so it may not be the last digit",
                common_pin(&last.digit)
            );
            let lit = beats.iter().find(|beat| last.digit.read(beat.value.lit) != DARK);
            report.doubt(what, self.ask_about(lit.unwrap_or(&beats[0])));
        }

        let half = first.digit.leds();
        let line = self.reading.lines.iter().map(Digit::leds).find(|&line| line & half == half);
        let Some(line) = line.filter(|_| first.shape == Shape::Half) else { return };
        for (old, new) in
            self.frames.iter().filter(|frame| !frame.value.lit.is_dark()).tuple_windows()
        {
            let changed = (old.value.lit ^ new.value.lit) & line;
            if !(changed & half).is_dark() && changed != half {
                let what = format!("whether {} is a half digit or a whole one", name_of_line(line));
                return report.doubt(what, self.ask_about(new));
            }
        }
    }

    /// A C or an F with a small number may as well be before it, as in a menu's F1.
    fn letter_is_a_unit(&self, beats: &[Span<Shown>], report: &mut Report) {
        let [letter, _, tens_and_up @ ..] = &self.reading.row[..] else { return };
        let is_temperature =
            self.reading.row.iter().any(|digit| matches!(digit.role, Role::Degree | Role::Sign));
        let is_below_10 = |beat: &&Span<Shown>| {
            let is_zero = |digit: &Candidate| {
                beat.value.glyph(&digit.digit).and_then(count::value) == Some(0)
            };
            tens_and_up.iter().all(is_zero)
        };
        if letter.role == Role::Unit && !is_temperature {
            if let Some(beat) = beats.iter().filter(is_below_10).nth(1) {
                let what = format!(
                    "whether the letter on {} is before or after the number",
                    common_pin(&letter.digit)
                );
                report.doubt(what, self.ask_about(beat));
            }
        }
    }

    /// A slip in one `--saw` can force an order in which the display stops counting.
    fn sightings_agree_with_the_count(&self, beats: &[Span<Shown>], report: &mut Report) {
        let as_certain = |candidate: &Candidate| Candidate {
            certainty: Certainty::Certain,
            ..candidate.clone()
        };
        let candidates = self.reading.row.iter().map(as_certain).collect_vec();
        let count = Count::new(&candidates, beats);
        let budget = Budget::new();
        let width = Width { least: candidates.len(), is_exact: true, may_leave_out: false };
        let search = RowSearch {
            candidates: &candidates,
            count: &count,
            sightings: &[],
            width,
            budget: &budget,
        };
        let as_seen = RowSearch { sightings: &self.clues.sightings, ..search }.best();
        let Some((best, as_seen)) = search.best().zip(as_seen) else { return };
        let digits = best.order.iter().map(|&index| candidates[index].digit).collect_vec();
        let opposed = self
            .clues
            .sightings
            .iter()
            .filter(|sighting| sighting.matches(&digits).next().is_none());
        if opposed.count() == 1 && count.is_counting(&best.costs) && best.rules_out(&as_seen) {
            let pins = digits.iter().rev().map(common_pin);
            report.doubt(
                format!(
                    "the display counts with its digits in the order {}, but not as you saw them",
                    pins.format(", ")
                ),
                "check what you saw, or confirm it at another time, or use `tm16xx probe`",
            );
        }
    }

    fn icons_are_no_digits(&self, beats: &[Span<Shown>], report: &mut Report) {
        let digits =
            self.reading.row.iter().map(|candidate| &candidate.digit).chain(&self.reading.left_out);
        let icons = !digits.fold(self.clues.icons(), |used, digit| used | digit.leds());
        let lines = self.layouts.iter().flat_map(Layout::lines);
        let lines = lines.map(|line| line.iter().copied().collect::<Frame>() & icons);
        let suspects = lines.filter(|&leds| changes_like_a_digit(leds, self.frames)).collect_vec();

        let has_spare_digit = self.reading.row.iter().any(|candidate| {
            candidate.certainty == Certainty::Spare && candidate.shape != Shape::Stray
        });
        // The user's word for the width holds, unless it took a dark line to reach it.
        let is_width_settled = self.clues.digits.is_some() && !has_spare_digit;
        let remedy = if self.clues.digits.is_some() {
            "use `tm16xx probe`, or give each of those LEDs a --name if they are icons"
        } else {
            "use `tm16xx probe`, or give the true number of digits with --digits if those are icons"
        };
        for leds in suspects {
            let what =
                format!("{} changes like a digit, but shows no numerals", name_of_line(leds));
            if is_width_settled { report.note(what) } else { report.doubt(what, remedy) }
        }
        let is_whole_clock = self.reading.is_whole_clock();
        for line in self.reading.lines.iter().map(|line| line.leds() & icons) {
            let is_large =
                |frame: &Span<Shown>| (frame.value.lit & line).leds().count() >= LARGE_NUMERAL;
            if !is_width_settled
                && !is_whole_clock
                && report.is_decided()
                && self.frames.iter().any(is_large)
            {
                let what = format!(
                    "{} lights as many LEDs as a numeral, but shows none",
                    name_of_line(line)
                );
                report.doubt(what, remedy);
            }
        }
        if let Some((leds, after)) = self.icons_that_take_a_carry(icons, beats) {
            if !is_width_settled && report.is_decided() {
                let what = format!(
                    "{} changes only when the count carries, as a digit does",
                    list_leds(leds, "and")
                );
                let remedy = match self.clues.saw_flag(after.middle()) {
                    Some(saw) if self.clues.sightings.is_empty() => {
                        format!("say what the display showed with {saw}")
                    }
                    _ => remedy.into(),
                };
                report.doubt(what, remedy);
            }
        }
    }

    /// The icons that change only when a digit wraps and the next does not follow, and a beat in
    /// which they are lit.
    fn icons_that_take_a_carry(
        &self,
        icons: Frame,
        beats: &[Span<Shown>],
    ) -> Option<(Frame, Span<Shown>)> {
        let digits = self.reading.digits();
        let loses_a_carry = |old: &Shown, new: &Shown| {
            (0..digits.len()).any(|position| {
                let numerals =
                    [old, new].map(|shown| shown.glyph(&digits[position]).and_then(glyph::numeral));
                let is_still = |next: &Digit| old.glyph(next) == new.glyph(next);
                matches!(numerals, [Some(0), Some(9)] | [Some(9), Some(0)])
                    && digits.get(position + 1).is_none_or(is_still)
            })
        };
        let (mut at_carries, mut elsewhere) = (Frame::new(), Frame::new());
        for (old, new) in self.frames.iter().map(|frame| frame.value).tuple_windows() {
            let changed = (old.lit ^ new.lit) & !old.unknown & !new.unknown;
            if loses_a_carry(&old, &new) {
                at_carries |= changed;
            } else if !old.lit.is_dark() && !new.lit.is_dark() {
                elsewhere |= changed;
            }
        }
        let leds = icons & at_carries & !elsewhere;
        let lit = beats.iter().find(|beat| !(beat.value.lit & leds).is_dark())?;
        Some((leds, *lit))
    }

    fn no_digit_is_missing(&self, report: &mut Report) {
        if self.clues.digits.is_some() {
            return;
        }
        let width = self.reading.row.len();
        let remedy = "give the number of digits, dark ones included, with --digits";
        if self.timeline.may_lack_digits() && self.clues.sightings.is_empty() {
            report.doubt(
                format!(
                    "the number of digits: {width} were written, but others may not have changed"
                ),
                format!("{remedy}, or capture from power-on"),
            );
        } else if width != 3 && width % 2 == 1 && width != self.clues.widest_sighting() {
            report.doubt(
                format!(
                    "the number of digits: {width} showed numerals, but one may be dark or icons"
                ),
                format!("{remedy}, or capture while all digits change"),
            );
        } else if self.reading.lines.len() > width {
            report
                .note(format!("{width} digits were lit; any that never was is not in the wiring"));
        }
    }

    fn state_assumptions(&self, report: &mut Report) {
        let row = &self.reading.row;
        let with_shape = |shape| row.iter().filter(|candidate| candidate.shape == shape).count();
        let is_mostly_turned = with_shape(Shape::UpsideDown) > with_shape(Shape::Upright);
        for (position, candidate) in row.iter().enumerate() {
            let pin = common_pin(&candidate.digit);
            let leds = list_leds(candidate.digit.leds(), "and");
            match candidate.shape {
                Shape::Half | Shape::Stray => {
                    report.note(format!("the first digit has only {leds}"))
                }
                shape if (shape == Shape::UpsideDown) != is_mostly_turned => {
                    report.note(format!("{pin} is mounted upside down"));
                }
                _ => {}
            }
            let glyphs = self.frames.iter().filter(|frame| !frame.value.lit.is_dark());
            let glyph =
                glyphs.filter_map(|frame| frame.value.glyph(&candidate.digit)).all_equal_value();
            if self.clues.sightings.is_empty() && glyph.is_ok_and(|glyph| glyph != DARK) {
                let place = if position + 1 == row.len() { "the first digit" } else { "a unit" };
                report.note(format!("{pin} never changes, and is taken as {place}"));
            }
        }
        if !self.reading.left_out.is_empty() {
            let pins = list(self.reading.left_out.iter().map(common_pin), "and");
            report.note(format!(
                "numerals on {pins} are not in DIGITS; their LEDs are listed singly"
            ));
        }
        report.note("the digits are taken to be one number, with their segments in one order");
    }
}

/// Whether some LEDs often go from one large pattern to another, with some going dark as others
/// light. Numerals do that. Icons that blink or come on one by one, and a bar graph, do not.
pub fn changes_like_a_digit(leds: Frame, frames: &[Span<Shown>]) -> bool {
    let patterns = frames.iter().map(|frame| frame.value.lit & leds);
    let (mut changes, mut swaps) = (0, 0);
    for (old, new) in patterns.filter(|pattern| !pattern.is_dark()).dedup().tuple_windows() {
        changes += 1;
        let is_large = [old, new].iter().any(|pattern| pattern.leds().count() >= 4);
        if is_large && old & new != old && old & new != new {
            swaps += 1;
        }
    }
    swaps > 0 && 4 * swaps >= changes
}
