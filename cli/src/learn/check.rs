//! Reads the whole capture with the one reading that is left.
//!
//! The search has only compared wirings of the kind that it knows: one number, whose digits share
//! an order of segments. A panel of another kind gives itself away in one of two ways. Either a
//! digit does something that neither the count nor the user accounts for, or other LEDs act like
//! a digit.

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use super::candidate::{Candidate, Certainty, Shape};
use super::clues::Clues;
use super::count::{self, Count};
use super::notation::Notation;
use super::reading::Reading;
use super::report::{Report, common_pin, list, list_leds, name_of_line};
use super::sighting::Sighting;
use super::timeline::{Span, Timeline};
use crate::playback::{Shown, seconds};
use crate::wiring::glyph::{self, DARK};
use crate::wiring::{DigitParts, Layout};

/// A digit that shows this many different numerals has its segments in the right order, whatever
/// else it shows.
const ENOUGH_NUMERALS: usize = 7;

type Beats<'a> = Vec<&'a Span<Shown>>;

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
        let digits = self.reading.digits();
        let beats = count::beats(self.frames, &digits);
        let count = Count::new(&self.reading.row, &digits, &beats);
        let row = (0..digits.len()).collect_vec();
        // Test the notation with the fewest failed predictions, comparing digits from the right.
        let failures = |&notation: &Notation| {
            let failed =
                |&at| count.predictions(at, &row, notation).iter().filter(|it| !it.1).count();
            row.iter().map(failed).collect_vec()
        };
        let notation =
            self.reading.pace.iter().flat_map(|pace| pace.notations.clone()).min_by_key(failures);
        let predictions =
            |position| notation.map_or(Vec::new(), |it| count.predictions(position, &row, it));

        for (position, digit) in digits.iter().enumerate() {
            let pin = common_pin(digit);
            let line = self.line_of(digit);
            let seen = self.clues.sightings.iter().flat_map(|sighting| sighting.matches(&digits));
            let seen =
                seen.filter(|it| it.glyph(digit).is_some()).map(|it| it.lit & line).collect_vec();
            let is_known = |beat: &&Span<Shown>| beat.value.glyph(digit).is_some();
            let is_unseen = |beat: &&Span<Shown>| !seen.contains(&(beat.value.lit & line));
            let is_unchecked = seen.is_empty() && !self.clues.sightings.is_empty();

            for (what, times) in [
                ("does not follow the count", self.leaps(position, &predictions(position), &beats)),
                ("shows no numeral", self.strange_glyphs(position, &beats)),
                ("may be a whole digit", self.changes_with_its_icons(digit, &beats)),
                (
                    "was unknown when you saw it, but not",
                    beats.iter().filter(|_| is_unchecked).collect(),
                ),
            ] {
                self.ask(
                    report,
                    &format!("{pin} {what}"),
                    times.into_iter().filter(is_known).filter(is_unseen),
                );
            }
        }
        // One sighting that contradicts the count may be the user's mistake. Two are trusted.
        let is_confirmed = |&(fast, slow): &(usize, usize)| {
            let tells = |it: &&Sighting| it.cell(fast).character != it.cell(slow).character;
            self.clues.sightings.iter().filter(tells).count() >= 2
        };
        let mut pairs =
            row.iter().filter_map(|&last| Some((last, count.outrun_digit(&row[..=last])?)));
        if let Some((fast, slow)) = pairs.find(|pair| !is_confirmed(pair)) {
            let [fast, slow] = [digits[fast], digits[slow]];
            let what = format!(
                "{} counts faster than {} on its right",
                common_pin(&fast),
                common_pin(&slow)
            );
            self.ask(
                report,
                &what,
                beats.iter().filter(|it| it.value.glyph(&fast) != it.value.glyph(&slow)),
            );
        }

        let lost_carries =
            predictions(row.len()).into_iter().map(|(first, _)| &beats[first..first + 3]);
        self.others_are_no_digits(lost_carries, report);
        if report.is_decided() && self.clues.digits.is_none() {
            self.no_digit_is_missing(report);
        }
        self.state_assumptions(report);
    }

    /// The LEDs of a digit, or of the whole one that it is half of.
    fn line_of(&self, digit: &Digit) -> Frame {
        let mut lines = self.reading.lines.iter().map(Digit::leds);
        lines.find(|&line| line & digit.leds() == digit.leds()).unwrap_or(digit.leds())
    }

    /// The beats around each step in which a digit does not do as the count predicts.
    fn leaps<'a>(
        &self,
        position: usize,
        predictions: &[(usize, bool)],
        beats: &'a [Span<Shown>],
    ) -> Beats<'a> {
        let failed = predictions.iter().filter(|(_, is_kept)| !is_kept).collect_vec();
        // A real count may skip now and then, but a misplaced digit fails at most of its carries.
        let is_excused = self.reading.row[position].numerals() >= ENOUGH_NUMERALS
            && 2 * failed.len() <= predictions.len();
        failed
            .iter()
            .filter(|_| !is_excused)
            .flat_map(|&&(first, _)| &beats[first..first + 3])
            .collect()
    }

    /// The beats in which a digit shows no character, or no numeral in the middle of a number.
    fn strange_glyphs<'a>(&self, position: usize, beats: &'a [Span<Shown>]) -> Beats<'a> {
        let (row, candidate) = (&self.reading.row, &self.reading.row[position]);
        let (telling, numerals) = (glyph::without_spinner(&candidate.glyphs), candidate.numerals());
        let may_have_symbols = numerals >= ENOUGH_NUMERALS && !self.timeline.has_gaps;
        let is_unit = |it: &Candidate| it.role.is_unit() || it.numerals() == 0;
        let is_strange = |beat: &&Span<Shown>| {
            let is_numeral =
                |it: &Candidate| glyph::numeral(it.digit.read(beat.value.lit)).is_some();
            // An error code has its letter first, and a number is blanked from the left.
            let is_in_a_number = row.get(position + 1).is_some_and(is_numeral)
                && row[..position].iter().all(|it| is_numeral(it) || is_unit(it));
            match candidate.digit.read(beat.value.lit) {
                DARK => is_in_a_number && numerals < ENOUGH_NUMERALS,
                glyph if count::value(glyph).is_some() || !telling.contains(&glyph) => false,
                glyph if !glyph::is_legible(glyph) && !may_have_symbols => true,
                _ => is_in_a_number && !is_unit(candidate) && numerals < 10,
            }
        };
        beats.iter().filter(is_strange).collect()
    }

    /// The beats before and after each step in which a half digit and its line's icons both change.
    fn changes_with_its_icons<'a>(&self, digit: &Digit, beats: &'a [Span<Shown>]) -> Beats<'a> {
        let (half, icons) =
            (digit.leds(), self.line_of(digit) & !digit.leds() & !self.clues.icons());
        let changes = |pair: &&[Span<Shown>], leds: Frame| {
            let (old, new) = (pair[0].value, pair[1].value);
            !((old.lit ^ new.lit) & leds & !old.unknown & !new.unknown).is_dark()
        };
        beats
            .windows(2)
            .filter(|pair| changes(pair, half) && changes(pair, icons))
            .flatten()
            .collect()
    }

    /// Asks what the display showed at one of these times, if there is any.
    fn ask<'a>(
        &self,
        report: &mut Report,
        what: &str,
        times: impl IntoIterator<Item = &'a Span<Shown>>,
    ) {
        let flags =
            times.into_iter().map(|span| (span.middle(), self.clues.saw_flag(span.middle())));
        let Some((time, flag)) = flags.find_or_first(|(_, flag)| flag.is_some()) else { return };
        let saw =
            flag.map(|it| format!("say what it showed with {it}, with ? for no character, or "));
        let check = if self.clues.sightings.is_empty() { "" } else { "check each --saw, or " };
        let again = if self.timeline.has_gaps { "capture again without damage, or " } else { "" };
        report.doubt(
            format!("{what} at {} s", seconds(time)),
            format!("{}{check}{again}use `tm16xx probe`", saw.unwrap_or_default()),
        );
    }

    /// Reports the LEDs outside the number that act like a digit. `lost_carries` has the beats
    /// around each carry out of the leftmost digit.
    fn others_are_no_digits<'a>(
        &self,
        lost_carries: impl Iterator<Item = &'a [Span<Shown>]>,
        report: &mut Report,
    ) {
        let row = &self.reading.row;
        let digits = row.iter().map(|it| &it.digit).chain(&self.reading.left_out);
        let others = !digits.fold(self.clues.icons(), |used, it| used | it.leds());
        let has_spare_digit =
            row.iter().any(|it| it.certainty == Certainty::Spare && it.shape != Shape::Stray);
        // Trust `--digits`, unless the row reached that width only by including a spare line.
        let is_width_settled = self.clues.digits.is_some() && !has_spare_digit;
        let remedy = if self.clues.digits.is_some() {
            "use `tm16xx probe`, or give each of those LEDs a --name if they are icons"
        } else {
            "use `tm16xx probe`, or give the number of digits with --digits if those LEDs are icons or repeat a digit"
        };

        let may_be_still = |line: &Digit| {
            !self.reading.is_whole_clock() && is_ever_large(line.leds() & others, self.frames)
        };
        let still =
            self.reading.lines.iter().filter(|it| may_be_still(it)).map(|it| it.leds() & others);
        let lines = self.layouts.iter().flat_map(Layout::line_leds).map(|line| line & others);
        let changing = lines.filter(|&leds| changes_like_a_digit(leds, self.frames));
        for leds in changing.chain(still).unique_by(|&leds| name_of_line(leds)) {
            let what =
                format!("{} acts like a digit, but is not in the number", name_of_line(leds));
            if is_width_settled { report.note(what) } else { report.doubt(what, remedy) }
        }
        for beats in lost_carries {
            let leds = (beats[0].value.lit ^ beats[2].value.lit) & others;
            if !leds.is_dark() && report.is_decided() {
                let what = format!("{} changes as the count carries", list_leds(leds, "and"));
                self.ask(report, &what, beats.iter().filter(|it| !(it.value.lit & leds).is_dark()));
            }
        }
    }

    fn no_digit_is_missing(&self, report: &mut Report) {
        let width = self.reading.row.len();
        let remedy = "give the number of digits, dark ones included, with --digits";
        // A sighting shows the width even if a digit was never written, but damage may still have
        // hidden a digit.
        let may_lack_digits = self.timeline.may_lack_digits() && self.clues.sightings.is_empty();
        if may_lack_digits || self.timeline.has_lost_leds() {
            report.doubt(
                format!(
                    "the number of digits: {width} were written, but others may be missing from the capture"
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
                "numerals on {pins} are not in DIGITS; their LEDs are listed singly, until `learn --wiring` makes them another number"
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

/// Whether some LEDs ever light as many at once as most numerals do.
pub fn is_ever_large(leds: Frame, frames: &[Span<Shown>]) -> bool {
    let mut patterns = frames.iter().map(|frame| frame.value.lit & leds).dedup();
    patterns.any(|pattern| pattern.leds().count() >= glyph::NUMERAL_LEDS)
}
