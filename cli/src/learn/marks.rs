//! Finds the colon and the dots among the LEDs that are no segments.

use itertools::Itertools;
use tm16xx_driver::Led;

use super::clues::Clues;
use super::notation::Notation;
use super::reading::Reading;
use super::report::{Report, list_leds};
use super::sighting::Cell;
use super::timeline::{MS, SECOND, Timeline, merged};
use crate::wiring::{DigitLeds, Leds, led_name};

pub struct Marks<'a> {
    pub reading: &'a mut Reading,
    /// The LEDs that may be marks.
    pub spare: Leds,
    pub timeline: &'a Timeline,
    pub clues: &'a Clues,
    pub report: &'a mut Report,
}

impl Marks<'_> {
    /// Adds them to the reading's digits.
    pub fn find(mut self) {
        self.spare = self.spare - self.clues.named_leds();
        self.dots();
        self.colons();
    }

    fn dots(&mut self) {
        let mut named = self.clues.leds_named("dot");
        for position in self.seen_at(|cell| cell.dot) {
            let from = if named.is_empty() { self.spare } else { named };
            let fitting = self.lit_with(position, from, |cell| cell.dot);
            if let Some(led) = self.only_one(fitting, "dot") {
                self.reading.digits[position].dot = Some(led);
                let taken = Leds::from_iter([led]);
                (named, self.spare) = (named - taken, self.spare - taken);
            }
        }
        for led in named.iter() {
            let mut digits = self.reading.digits.iter_mut();
            match digits.find(|digit| digit.dot.is_none() && shares_a_pin(digit, led)) {
                Some(digit) => digit.dot = Some(led),
                None => self.leave_position_open(led, "3.2=12.34"),
            }
        }
    }

    fn colons(&mut self) {
        let seen = self.seen_at(|cell| cell.colon);
        let mut positions =
            if seen.is_empty() { self.colons_of_the_notation() } else { seen.clone() };
        let (blinking, steadily) = self.blinking();
        let mut leds = self.clues.leds_named("colon");
        let width = self.reading.digits.len();
        if !leds.is_empty() {
            positions.extend((positions.is_empty() && width % 2 == 0).then_some(width / 2));
        } else if positions.is_empty() {
            if !blinking.is_empty() {
                self.advise(format!("{} blinks, but not in a clock", list_leds(blinking, "and")));
            }
        } else if !steadily.is_empty() && blinking.len() <= positions.len() {
            leds = blinking;
            self.report.note(format!(
                "{} blinks as a colon does, and is taken as one; if it is not, give it a --name",
                list_leds(leds, "and")
            ));
        } else if !steadily.is_empty() {
            self.only_one(blinking, "colon");
        } else if seen.is_empty() {
            self.advise("no LED blinks as a colon does".into());
        } else {
            let lit = self.lit_with(seen[0], self.spare, |cell| cell.colon);
            leds = self.only_one(lit, "colon").into_iter().collect();
        }

        for led in leds.iter() {
            let digits = &mut self.reading.digits;
            let own = |&&at: &&usize| positions.len() == 1 || shares_a_pin(&digits[at], led);
            let position = positions.iter().find(own);
            if !position.is_some_and(|&position| digits[position].add_to_colon(led)) {
                self.leave_position_open(led, "3.2=12:34");
            }
        }
    }

    fn advise(&mut self, finding: String) {
        let advice = "if an LED is the colon, say so as in --name G2_S8=colon";
        self.report.note(format!("{finding}; {advice}"));
    }

    fn leave_position_open(&mut self, led: Led, example: &str) {
        self.report.leave_open(
            format!("which digit {} follows", led_name(led)),
            format!("show it in a --saw, such as {example}, or give it another --name"),
        );
    }

    fn only_one(&mut self, leds: Leds, mark: &str) -> Option<Led> {
        let only = leds.iter().exactly_one().ok();
        match leds.iter().next() {
            None => self.report.leave_open(
                format!("no LED was lit for the {mark} that you saw"),
                "check the time, or leave it out of --saw",
            ),
            Some(first) if only.is_none() => self.report.leave_open(
                format!("the {mark} may be {}", list_leds(leds, "or")),
                format!("name each LED of the {mark}, as in --name {}={mark}", led_name(first)),
            ),
            Some(_) => {}
        }
        only
    }

    /// The digits after which the user saw a mark.
    fn seen_at(&self, has_mark: fn(&Cell) -> bool) -> Vec<usize> {
        let sightings = self.clues.sightings.iter();
        sightings.flat_map(|it| it.cells.iter().positions(has_mark)).unique().collect()
    }

    /// Those of `leds` that can have been lit whenever the user saw a mark there, and only then.
    fn lit_with(&self, position: usize, leds: Leds, has_mark: fn(&Cell) -> bool) -> Leds {
        let fits = |&led: &Led| {
            self.clues.sightings.iter().all(|sighting| {
                let seen = sighting.cells.get(position).is_some_and(has_mark);
                let mut frames = sighting.matches(&self.reading.digits, self.reading.font);
                frames.any(|shown| shown.lit.contains(led) == seen || shown.unknown.contains(led))
            })
        };
        leds.iter().filter(fits).collect()
    }

    fn colons_of_the_notation(&self) -> Vec<usize> {
        let Some(counting) = &self.reading.counting else { return Vec::new() };
        if counting.notations.contains(&Notation::DECIMAL) {
            return Vec::new();
        }
        let colons = counting.notations.iter().flat_map(|notation| notation.colons());
        let positions = colons.map(|colon| colon + counting.units).unique();
        positions.filter(|&position| position < self.reading.digits.len()).collect()
    }

    /// The LEDs that blink at a colon's rate at some time, and those that do for most of the count.
    fn blinking(&self) -> (Leds, Leds) {
        let Some(counting) = &self.reading.counting else { return Default::default() };
        let beat = counting.period.min(SECOND);
        let (mut sometimes, mut mostly) = (Vec::new(), Vec::new());
        for led in self.spare.iter() {
            let flashes = self.flashes(led, &self.reading.digits[counting.units]);
            for period in [SECOND, 2 * SECOND, beat, 2 * beat] {
                let is_regular = |&&(lit, cycle): &&(i64, i64)| {
                    (cycle - period).abs() < period / 10 && (lit - period / 2).abs() < period / 5
                };
                let regular = flashes.iter().filter(is_regular).count() as i64;
                if regular >= 2 || regular == 1 && counting.duration < 4 * period {
                    sometimes.push(led);
                    // The capture cuts off a cycle at each end.
                    mostly.extend(
                        (4 * (regular + 2) * period >= 3 * counting.duration).then_some(led),
                    );
                }
            }
        }
        (sometimes.into_iter().collect(), mostly.into_iter().collect())
    }

    /// How long an LED was lit each time, and how long it was until it lit again. The times when
    /// `digit` is dark are left out, or every icon would blink whenever the whole display does.
    fn flashes(&self, led: Led, digit: &DigitLeds) -> Vec<(i64, i64)> {
        let states = self.timeline.settled(20 * MS, |shown| {
            (digit.read(shown.lit) != 0).then_some(shown.lit.contains(led))
        });
        let states = merged(states.into_iter().filter(|state| state.value.is_some()));
        let lit = states.iter().skip(1).filter(|state| state.value == Some(true));
        lit.tuple_windows().map(|(this, next)| (this.duration(), next.start - this.start)).collect()
    }
}

/// Whether an LED is on the pin that a digit's segments share.
fn shares_a_pin(digit: &DigitLeds, led: Led) -> bool {
    let strokes = || digit.strokes.iter().flatten();
    strokes().all(|it| it.grid() == led.grid()) || strokes().all(|it| it.seg() == led.seg())
}
