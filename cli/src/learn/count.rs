//! Measures how smoothly a row of digits counts.
//!
//! A count may go in steps of any size, but each step is much like the one before. So the unit of
//! evidence is a *triple* of successive values. Its cost is 0 if its two steps are equal, and grows
//! with their difference. With the digits in a wrong order, each carry is a leap and costs the
//! most.

use std::collections::HashMap;

use itertools::Itertools;
use tm16xx_driver::panel::Digit;

use super::candidate::Candidate;
use super::notation::Notation;
use super::timeline::{Span, median_duration};
use crate::playback::Shown;
use crate::wiring::DigitParts;
use crate::wiring::glyph::{self, DARK, Glyph, MINUS};

/// How unlikely something is, roughly in bits: each one more halves the probability.
pub type Cost = u32;

/// The difference in cost that rules a row out. One carry in the wrong place is enough.
pub const MARGIN: Cost = 6;
/// The cost of a triple that is no count at all. Leaps of any size cost the same, so that they
/// favour no order.
const LEAP: Cost = 10;
/// The cost of steps that differ by one. Each doubling of the difference adds one.
const UNEVEN: Cost = 4;
/// The most that a triple of a count costs. Its steps differ by up to 15.
const SMOOTH: Cost = 7;
/// Bounds the time that a search takes. A count has far fewer different triples.
const MOST_TRIPLES: usize = 1_000;

/// What a glyph is worth in a number. A dark digit is a leading zero, and a count is as smooth
/// without its sign.
pub fn value(glyph: Glyph) -> Option<u8> {
    if glyph == DARK || glyph == MINUS { Some(0) } else { glyph::numeral(glyph) }
}

/// What one digit does during a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Motion {
    Still,
    Values([u8; 3]),
    /// It changes to or from something that is no numeral.
    Letters,
}

impl Motion {
    fn of(glyphs: [Option<Glyph>; 3]) -> Self {
        let [Some(first), Some(second), Some(third)] = glyphs else { return Self::Still };
        match [first, second, third].map(value) {
            [Some(a), Some(b), Some(c)] if a == b && b == c => Self::Still,
            [Some(a), Some(b), Some(c)] => Self::Values([a, b, c]),
            _ if first == second && second == third => Self::Still,
            _ => Self::Letters,
        }
    }
}

/// What each candidate does during a triple, and how often the capture has that.
struct Triple {
    motions: Vec<Motion>,
    times: usize,
    /// The index of its first beat, where it first occurs.
    first: usize,
}

#[derive(Default)]
pub struct Count {
    triples: Vec<Triple>,
    /// The usual time between steps, and the time that all steps took.
    pub period: i64,
    pub duration: i64,
}

impl Count {
    /// `beats` must be the result of [`beats`] for the `certain` digits.
    pub fn new(candidates: &[Candidate], certain: &[Digit], beats: &[Span<Shown>]) -> Self {
        let mut indices = HashMap::new();
        let mut triples: Vec<Triple> = Vec::new();
        for (first, three) in beats.windows(3).enumerate() {
            let frames = [three[0].value, three[1].value, three[2].value];
            if !is_evidence(frames, certain) {
                continue;
            }
            let motion = |candidate: &Candidate| {
                Motion::of(frames.map(|shown| shown.glyph(&candidate.digit)))
            };
            let motions = candidates.iter().map(motion).collect_vec();
            let index = *indices.entry(motions.clone()).or_insert(triples.len());
            match triples.get_mut(index) {
                Some(triple) => triple.times += 1,
                None if index < MOST_TRIPLES => triples.push(Triple { motions, times: 1, first }),
                None => break,
            }
        }
        let period = median_duration(beats);
        let duration = beats.iter().map(|beat| beat.duration().min(period)).sum();
        Self { triples, period, duration }
    }

    /// The cost of each triple with these candidates, from right to left.
    ///
    /// `left_out` are the digits that are not in the finished row. If it is `None`, more digits may
    /// follow on the left, and the costs are the least that they can then be.
    pub fn costs(
        &self,
        row: &[usize],
        notation: Notation,
        left_out: Option<&[usize]>,
    ) -> Vec<Cost> {
        let cost = |triple: &Triple| {
            let cost = match triple.unevenness(row, notation, left_out.is_some()) {
                None => LEAP,
                Some(0) => 0,
                Some(difference) => LEAP.min(UNEVEN + difference.ilog2()),
            };
            // A row must not look smooth for leaving out the digits that change.
            let changes = |&index: &usize| triple.motions[index] != Motion::Still;
            if left_out.unwrap_or_default().iter().any(changes) { cost.max(MARGIN) } else { cost }
        };
        self.triples.iter().map(cost).collect()
    }

    /// The triples in which these digits show numbers, and no words.
    fn numbers(&self, row: &[usize]) -> impl Iterator<Item = &Triple> {
        self.triples
            .iter()
            .filter(|triple| row.iter().all(|&it| triple.motions[it] != Motion::Letters))
    }

    /// The position of a digit that changes, but less than half as often as the leftmost digit of
    /// `row`. The two then belong to different numbers, or are in the wrong order.
    pub fn outrun_digit(&self, row: &[usize]) -> Option<usize> {
        let changes_of = |&index: &usize| {
            let moving = self.numbers(row).filter(|triple| triple.motions[index] != Motion::Still);
            moving.map(|triple| triple.times).sum::<usize>()
        };
        let changes = row.iter().map(changes_of).collect_vec();
        let (last, others) = changes.split_last()?;
        others.iter().position(|&other| other > 0 && *last > 2 * other)
    }

    /// While the digits to the right of `position` count evenly, they predict what the digit there
    /// does. Returns the first beat of each such triple, and whether the prediction held. A
    /// position just past the left end of the row stands for a digit that never changes.
    pub fn predictions(
        &self,
        position: usize,
        row: &[usize],
        notation: Notation,
    ) -> Vec<(usize, bool)> {
        let right = &row[..position];
        let with_it = row.get(..=position).unwrap_or(row);
        let (mut predictions, mut even, mut all) = (Vec::new(), 0, 0);
        for triple in self.numbers(row) {
            // If a digit returns to its first value, the direction of its steps is unknown.
            let moves_on = |&index: &usize| matches!(triple.motions[index], Motion::Values([first, _, last]) if first != last);
            let unevenness = triple.unevenness(with_it, notation, position == row.len());
            let Some(unevenness) = unevenness.filter(|_| right.iter().any(moves_on)) else {
                continue;
            };
            all += triple.times;
            if triple.unevenness(right, notation, false) == Some(0) {
                even += triple.times;
                if unevenness > 0 || row.get(position).is_some_and(moves_on) {
                    predictions.push((triple.first, unevenness == 0));
                }
            }
        }
        // In a count that leaps, some steps are even by chance.
        if 2 * even > all { predictions } else { Vec::new() }
    }

    /// Whether these costs are those of a count: half of the triples are smooth, and they are too
    /// many or too even to be so by chance.
    pub fn is_counting(&self, costs: &[Cost]) -> bool {
        let costing_up_to = |most: Cost| -> usize {
            let cheap = self.triples.iter().zip(costs).filter(|&(_, &cost)| cost <= most);
            cheap.map(|(triple, _)| triple.times).sum()
        };
        let smooth = costing_up_to(SMOOTH);
        2 * smooth >= costing_up_to(LEAP) && (smooth >= 8 || costing_up_to(UNEVEN + 1) >= 3)
    }
}

impl Triple {
    /// Whether the first two digits go between 99 and 10, as they do from 99.9 to 100.
    fn moves_the_point(&self, first: usize, second: usize) -> bool {
        let (Motion::Values(first), Motion::Values(second)) =
            (self.motions[first], self.motions[second])
        else {
            return false;
        };
        let mut pairs = first.into_iter().zip(second).tuple_windows();
        pairs.any(|pair| matches!(pair, ((9, 9), (1, 0)) | ((1, 0), (9, 9))))
    }

    /// How much its two steps differ, in units of the lowest digit that changes. So digits that
    /// stand still cost nothing at either end.
    fn unevenness(&self, row: &[usize], notation: Notation, is_whole: bool) -> Option<u64> {
        if let [lower @ .., top] = row {
            if lower.last().is_some_and(|&next| self.moves_the_point(*top, next)) {
                return self.unevenness(lower, notation, false);
            }
        }
        let mut steps = [0, 0];
        let mut weight = 1;
        let mut has_moved = false;
        for (position, &index) in row.iter().enumerate() {
            match self.motions[index] {
                Motion::Letters => return None,
                Motion::Still => {}
                Motion::Values(values) => {
                    let [first, second, third] = values.map(i64::from);
                    steps[0] += weight * (second - first);
                    steps[1] += weight * (third - second);
                    has_moved = true;
                }
            }
            if has_moved {
                weight *= notation.radix(position);
            }
        }
        for (index, step) in steps.iter_mut().enumerate().filter(|(_, step)| step.abs() >= 59) {
            let digits = row.iter().map(|&candidate| match self.motions[candidate] {
                Motion::Values(values) => (values[index], values[index + 1]),
                _ => (0, 0),
            });
            *step = notation.rollover(digits, is_whole).unwrap_or(*step);
        }

        let difference = steps[1] - steps[0];
        if is_whole {
            return Some(difference.unsigned_abs());
        }
        // Digits that follow on the left could add any multiple of `weight` to the difference.
        let rest = difference.rem_euclid(weight);
        Some(rest.min(weight - rest).unsigned_abs())
    }
}

/// Whether three frames can say anything about the order of the digits.
fn is_evidence(frames: [Shown; 3], digits: &[Digit]) -> bool {
    let is_known_throughout_or_never =
        |digit| frames.iter().map(|shown| shown.glyph(digit).is_some()).all_equal();
    let only_change = |old: Shown, new: Shown| {
        digits.iter().positions(|digit| old.glyph(digit) != new.glyph(digit)).exactly_one().ok()
    };
    // Someone who sets one digit and then another is not counting.
    let changes = only_change(frames[0], frames[1]).zip(only_change(frames[1], frames[2]));
    digits.iter().all(is_known_throughout_or_never)
        && changes.is_none_or(|(first, second)| first == second)
}

/// Splits the frames into *beats*: spans during which `digits` show one value. A beat has every LED
/// that was lit during it. A digit that only goes dark is blinking, and keeps its value.
pub fn beats(frames: &[Span<Shown>], digits: &[Digit]) -> Vec<Span<Shown>> {
    let mut beats: Vec<Span<Shown>> = Vec::new();
    let strokes = digits.iter().map(|digit| digit.stroke_leds()).collect_vec();
    for frame in frames {
        let Shown { lit, unknown } = frame.value;
        let continues = |beat: &&mut Span<Shown>| {
            strokes.iter().all(|&leds| {
                let is_same = lit & leds == beat.value.lit & leds || (lit & leds).is_dark();
                is_same && unknown & leds == beat.value.unknown & leds
            })
        };
        if let Some(beat) = beats.last_mut().filter(continues) {
            beat.end = frame.end;
            beat.value = Shown { lit: beat.value.lit | lit, unknown: beat.value.unknown & unknown };
        } else {
            beats.push(*frame);
        }
    }
    beats
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cost of three numbers, whose digits are read in this order of columns from the right.
    fn cost(numbers: [&str; 3], row: &[usize], notation: Notation) -> Cost {
        let motion =
            |column| Motion::of(numbers.map(|text| text.chars().rev().nth(column).map(glyph::of)));
        let triple = Triple { motions: (0..row.len()).map(motion).collect(), times: 1, first: 0 };
        let count = Count { triples: vec![triple], ..Count::default() };
        let whole = count.costs(row, notation, Some(&[]))[0];
        assert!((0..=row.len()).all(|len| count.costs(&row[..len], notation, None)[0] <= whole));
        whole
    }

    #[test]
    fn even_steps_of_any_size_cost_nothing_in_the_right_order_only() {
        for numbers in [[" 98", " 99", "100"], ["726", "729", "732"], ["150", "187", "224"]] {
            assert_eq!(cost(numbers, &[0, 1, 2], Notation::DECIMAL), 0, "{numbers:?}");
            assert!(cost(numbers, &[1, 0, 2], Notation::DECIMAL) >= MARGIN, "{numbers:?}");
        }
    }

    #[test]
    fn a_decimal_point_may_move() {
        assert!(cost(["994", "997", "100"], &[0, 1, 2], Notation::DECIMAL) <= SMOOTH);
        assert!(cost(["994", "997", "100"], &[2, 0, 1], Notation::DECIMAL) > SMOOTH);
    }

    #[test]
    fn a_digit_that_stands_still_fits_either_end() {
        for row in [[0, 1, 2], [1, 2, 0]] {
            assert_eq!(cost(["19C", "20C", "22C"], &row, Notation::DECIMAL), 4);
        }
    }

    #[test]
    fn a_clock_carries_at_60_and_starts_again() {
        let clock = Notation::all(i64::MAX)[1];
        for numbers in
            [["1001", "1000", " 959"], ["2358", "2359", "0000"], ["1259", " 100", " 101"]]
        {
            assert_eq!(cost(numbers, &[0, 1, 2, 3], clock), 0, "{numbers:?}");
            assert!(cost(numbers, &[0, 1, 3, 2], clock) > SMOOTH, "{numbers:?}");
            assert!(cost(numbers, &[0, 1, 2, 3], Notation::DECIMAL) > SMOOTH, "{numbers:?}");
        }
    }
}
