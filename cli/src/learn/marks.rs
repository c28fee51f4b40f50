//! Finds the colon and the dots among the LEDs that are no segments.

use itertools::Itertools;
use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Frame, Led};

use super::clues::Clues;
use super::notation::Notation;
use super::reading::Pace;
use super::report::{Report, list_leds};
use super::sighting::{Cell, Sighting};
use super::timeline::Span;
use crate::playback::{SECOND, Shown};
use crate::wiring::{DigitParts, glyph, led_name, stroke_leds};

#[derive(Clone, Copy)]
enum Mark {
    Dot,
    Colon,
}

impl Mark {
    fn name(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::Colon => "colon",
        }
    }

    fn segments(self) -> Segments {
        match self {
            Self::Dot => Segments::DOT,
            Self::Colon => Segments::COLON,
        }
    }

    fn is_in(self, cell: Cell) -> bool {
        match self {
            Self::Dot => cell.dot,
            Self::Colon => cell.colon,
        }
    }
}

pub struct Marks<'a> {
    /// From right to left.
    pub digits: &'a mut [Digit],
    /// The digits of an old wiring may be several numbers, so no mark's place among them is guessed.
    pub are_one_number: bool,
    pub pace: Option<&'a Pace>,
    /// The LEDs that are lit at some time, and have no use or name yet.
    pub spare: Frame,
    pub frames: &'a [Span<Shown>],
    pub clues: &'a Clues,
    pub report: &'a mut Report,
}

/// The LEDs that blink at a colon's rate.
#[derive(Default)]
struct Blinking {
    at_times: Frame,
    throughout: Frame,
}

impl Marks<'_> {
    pub fn add_to_digits(mut self) {
        self.add_dots();
        self.add_colons();
        if self.are_one_number && self.digits.iter().all(|it| it.led(Segments::DOT).is_none()) {
            self.guess_at_dots();
        }
    }

    /// Unless the user says so, an LED is a dot only if it goes dark as 99.9 becomes 100.
    fn guess_at_dots(&mut self) {
        let used = self.digits.iter().fold(Frame::new(), |used, digit| used | digit.leds());
        self.spare &= !used;
        if let Some(led) = self.point_that_goes_at_100() {
            self.digits[1] = self.digits[1].with(Segments::DOT, led);
            let name = led_name(led);
            self.report
                .note(format!("{name} goes dark as 99.9 becomes 100, and is taken as the dot"));
            return;
        }
        let is_beside_a_digit =
            |&led: &Led| self.digits.iter().skip(1).any(|digit| shares_a_pin(digit, led));
        let beside: Frame = self.spare.leds().filter(is_beside_a_digit).collect();
        if let Some(first) = beside.leds().next() {
            self.report.note(format!(
                "{} may be a digit's dot, but is listed as an icon; if it is one, say so as in --name {}=dot",
                list_leds(beside, "or"),
                led_name(first),
            ));
        }
    }

    /// The one LED that changes only as the first two digits go between 99 and 10, lit with the 99.
    fn point_that_goes_at_100(&self) -> Option<Led> {
        let [last, .., second, first] = &self.digits[..] else { return None };
        let numerals = |shown: &Shown| {
            [first, second, last].map(|digit| glyph::numeral(digit.read(shown.lit)))
        };
        let numbers = self
            .frames
            .iter()
            .map(|frame| frame.value)
            .filter(|shown| !numerals(shown).contains(&None));
        let (mut going, mut others, mut coming) = (Frame::new(), Frame::new(), Frame::new());
        for (old, new) in numbers.tuple_windows() {
            let (small, large) = match (numerals(&old), numerals(&new)) {
                ([Some(9), Some(9), _], [Some(1), Some(0), _]) => (old.lit, new.lit),
                ([Some(1), Some(0), _], [Some(9), Some(9), _]) => (new.lit, old.lit),
                _ => {
                    others |= old.lit ^ new.lit;
                    continue;
                }
            };
            going |= small & !large;
            coming |= large & !small;
        }
        // If another LED lights instead, the dot has moved, as from 9.99 to 10.0. Its place is then
        // unknown.
        let only_then = self.spare & !others;
        (going & only_then).leds().exactly_one().ok().filter(|_| (coming & only_then).is_dark())
    }

    fn add_dots(&mut self) {
        let mut named = self.clues.leds_named("dot");
        for position in self.positions_seen(Mark::Dot) {
            let mut fitting = self.lit_as_seen(Mark::Dot, position, named);
            if fitting.is_dark() {
                fitting = self.lit_as_seen(Mark::Dot, position, self.spare);
                // Of several that were lit whenever the dot was, the count may single one out.
                let point =
                    self.point_that_goes_at_100().filter(|&led| position == 1 && fitting.get(led));
                fitting = point.map_or(fitting, |led| Frame::from_iter([led]));
            }
            if let Some(led) = self.only_one(fitting, Mark::Dot) {
                self.digits[position] = self.digits[position].with(Segments::DOT, led);
                named.set(led, false);
                self.spare.set(led, false);
            }
        }
        for led in named.leds() {
            match self
                .digits
                .iter_mut()
                .find(|digit| digit.led(Segments::DOT).is_none() && shares_a_pin(digit, led))
            {
                Some(digit) => *digit = digit.with(Segments::DOT, led),
                None => self.doubt_position(led, Mark::Dot),
            }
        }
    }

    fn add_colons(&mut self) {
        let seen = self.positions_seen(Mark::Colon);
        let mut positions =
            if seen.is_empty() { self.colons_of_the_notation() } else { seen.clone() };
        let mut leds = self.clues.leds_named("colon");
        let width = self.digits.len();
        if leds.is_dark() {
            leds = self.find_colon_leds(&positions, seen.first().copied());
        } else if positions.is_empty() && self.are_one_number && matches!(width, 2 | 4) {
            positions.push(width / 2);
        }

        for led in leds.leds() {
            let is_its_own = |&&position: &&usize| {
                positions.len() == 1 || shares_a_pin(&self.digits[position], led)
            };
            let digit =
                positions.iter().find(is_its_own).map(|&position| &mut self.digits[position]);
            match digit {
                Some(digit) if digit.led(Segments::COLON).is_none() => {
                    *digit = digit.with_colon(led)
                }
                Some(digit) if digit.leds_of(Segments::COLON).leds().count() == 1 => {
                    *digit = digit.with(Segments::COLON_LOWER, led)
                }
                _ => self.doubt_position(led, Mark::Colon),
            }
        }
    }

    /// The LEDs of the colons at `positions`. `seen` is the position of a colon in a `--saw`.
    fn find_colon_leds(&mut self, positions: &[usize], seen: Option<usize>) -> Frame {
        const ADVICE: &str = "if an LED is the colon, say so as in --name G2_S8=colon";
        let fitting =
            seen.map_or(self.spare, |position| self.lit_as_seen(Mark::Colon, position, self.spare));
        let Blinking { at_times, throughout } = self.blinking(fitting);
        let names = list_leds(at_times, "and");

        if positions.is_empty() {
            if !at_times.is_dark() {
                self.report.note(format!("{names} blinks, but not in a clock; {ADVICE}"));
            }
            Frame::new()
        } else if !throughout.is_dark() && at_times.leds().count() <= positions.len() {
            self.report.note(format!(
                "{names} blinks as a colon does, and is taken as one; if it is not, give it a --name"
            ));
            at_times
        } else if !throughout.is_dark() {
            self.only_one(at_times, Mark::Colon).into_iter().collect()
        } else if seen.is_some() {
            self.only_one(fitting, Mark::Colon).into_iter().collect()
        } else {
            self.report.note(format!("no LED blinks as a colon does; {ADVICE}"));
            Frame::new()
        }
    }

    fn doubt_position(&mut self, led: Led, mark: Mark) {
        let remedy = if self.positions_seen(mark).is_empty() {
            format!("write the {} in the text of a --saw, or use `tm16xx probe`", mark.name())
        } else {
            "use `tm16xx probe`, or call the LED something else and edit the wiring".into()
        };
        self.report.doubt(format!("which digit {} follows", led_name(led)), remedy);
    }

    fn only_one(&mut self, leds: Frame, mark: Mark) -> Option<Led> {
        let mark = mark.name();
        match leds.leds().collect_vec()[..] {
            [only] => return Some(only),
            [] => self.report.doubt(
                format!("no LED was lit just when you saw the {mark}"),
                format!("check the times, or leave the {mark} out of the text"),
            ),
            _ => self.report.doubt(
                format!("the {mark} may be {}", list_leds(leds, "or")),
                format!("name each LED of the {mark} with --name LED={mark}"),
            ),
        }
        None
    }

    /// The digits after which the user saw a mark that they do not have yet.
    fn positions_seen(&self, mark: Mark) -> Vec<usize> {
        let is_seen = |&position: &usize| {
            self.digits[position].led(mark.segments()).is_none()
                && self.clues.sightings.iter().any(|sighting| mark.is_in(sighting.cell(position)))
        };
        (0..self.digits.len()).filter(is_seen).collect()
    }

    /// Those of `leds` that may have been lit in each sighting that has the mark at `position`, and
    /// dark in the others.
    fn lit_as_seen(&self, mark: Mark, position: usize, leds: Frame) -> Frame {
        let is_seen = |sighting: &Sighting| mark.is_in(sighting.cell(position));
        let agreeing = |sighting: &Sighting, shown: &Shown| {
            shown.unknown | if is_seen(sighting) { shown.lit } else { !shown.lit }
        };
        let (mut roughly, mut exactly) = (leds, leds);
        for sighting in &self.clues.sightings {
            let matches = sighting.matches(self.digits).collect_vec();
            roughly &=
                matches.iter().fold(Frame::new(), |all, shown| all | agreeing(sighting, shown));
            if let Some(shown) = sighting.exact_frame.filter(|shown| matches.contains(&shown)) {
                exactly &= agreeing(sighting, &shown);
            }
        }
        // If the sightings have the mark both lit and dark, trust their exact times.
        let tells_lit_from_dark = !self.clues.sightings.iter().map(is_seen).all_equal();
        if tells_lit_from_dark && !(roughly & exactly).is_dark() {
            roughly & exactly
        } else {
            roughly
        }
    }

    fn colons_of_the_notation(&self) -> Vec<usize> {
        let Some(pace) = self.pace.filter(|pace| !pace.notations.contains(&Notation::DECIMAL))
        else {
            return Vec::new();
        };
        let positions = pace.notations.iter().flat_map(|notation| notation.colons()).unique();
        positions.filter(|&position| position < self.digits.len()).collect()
    }

    /// A colon blinks once in one or two seconds, or in one or two steps of the count.
    fn blinking(&self, leds: Frame) -> Blinking {
        let mut blinking = Blinking::default();
        let Some(&Pace { period: step, duration, .. }) = self.pace else { return blinking };
        let step = step.min(SECOND);
        for led in leds.leds() {
            let flashes = self.flashes(led);
            for period in [SECOND, 2 * SECOND, step, 2 * step] {
                let is_regular = |&&(lit, cycle): &&(i64, i64)| {
                    (cycle - period).abs() < period / 10 && (lit - period / 2).abs() < period / 5
                };
                let cycles = flashes.iter().filter(is_regular).count() as i64;
                if cycles >= 2 || (cycles == 1 && duration < 4 * period) {
                    blinking.at_times.set(led, true);
                    // The capture cuts off a cycle at each end.
                    if (cycles + 2) * period >= duration / 4 * 3 {
                        blinking.throughout.set(led, true);
                    }
                }
            }
        }
        blinking
    }

    /// How long an LED was lit each time, and how long it was until it lit again. The times when
    /// the digits are dark are left out, or every icon would blink whenever the whole display does.
    fn flashes(&self, led: Led) -> Vec<(i64, i64)> {
        let strokes = stroke_leds(self.digits);
        let visible = self.frames.iter().filter(|frame| !(frame.value.lit & strokes).is_dark());
        let states = visible.chunk_by(|frame| frame.value.lit.get(led));
        let lit = states.into_iter().skip(1).filter(|(is_lit, _)| *is_lit);
        let times = lit.filter_map(|(_, frames)| {
            frames.flat_map(|it| [it.start, it.end]).minmax().into_option()
        });
        times.tuple_windows().map(|((on, off), (next, _))| (off - on, next - on)).collect()
    }
}

/// Whether an LED is on the pin that a digit's segments share.
fn shares_a_pin(digit: &Digit, led: Led) -> bool {
    let strokes = || digit.stroke_leds().leds();
    strokes().all(|stroke| stroke.grid() == led.grid())
        || strokes().all(|stroke| stroke.seg() == led.seg())
}
