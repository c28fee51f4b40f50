//! One way to read the capture as a row of digits, and the search for all of them.

use itertools::Itertools;

use super::clues::Clues;
use super::count::{Count, Step};
use super::digit_order::{Kind, Search};
use super::notation::Notation;
use super::pin_order;
use super::symbol::Symbol;
use super::timeline::Timeline;
use crate::wiring::{DigitLeds, Font, Layout};

/// How many steps of the count may be checked in all, which takes a few seconds.
const BUDGET: usize = 20_000_000;

#[derive(Clone, Debug)]
pub struct Reading {
    /// From right to left.
    pub digits: Vec<DigitLeds>,
    pub font: Font,
    /// The places that are not among the digits.
    pub other_places: Vec<(DigitLeds, Kind)>,
    /// `None` if it comes from the user's clues alone.
    pub counting: Option<Counting>,
}

#[derive(Clone, Debug)]
pub struct Counting {
    /// The position of the digit that counts.
    pub units: usize,
    pub notations: Vec<Notation>,
    /// The usual time between steps, and the time that they took together.
    pub period: i64,
    pub duration: i64,
    /// Whether the leftmost digit never changed.
    pub leads_with_a_constant: bool,
    /// A place that changed when the leftmost digit carried, but does not show numerals.
    pub odd_neighbour: Option<DigitLeds>,
}

pub enum Readings {
    /// At least one, and the others that fit as well.
    Found(Vec<Reading>),
    NothingCounts,
    /// The clues fit so many that they could not be listed.
    TooMany,
    /// The clues fit none.
    Contradiction,
}

pub fn readings(timeline: &Timeline, layouts: &[Layout], clues: &Clues) -> Readings {
    let counts = Count::find(timeline, layouts, clues.named_leds());
    let found = match counts.is_empty() {
        true if clues.sightings.is_empty() => return Readings::NothingCounts,
        true => from_sightings(timeline, layouts, clues),
        false => from_counts(timeline, &counts, clues),
    };
    match found {
        None => Readings::TooMany,
        Some(found) if found.is_empty() => Readings::Contradiction,
        Some(found) => Readings::Found(distinct(found)),
    }
}

fn from_counts(timeline: &Timeline, counts: &[Count], clues: &Clues) -> Option<Vec<Reading>> {
    let mut budget = BUDGET;
    let mut scored = Vec::new();
    for count in counts {
        let steps = count.all_steps(timeline);
        let mut search =
            Search::new(&count.places, count.font, Some(count.units), &steps, timeline, clues);
        search.run(&Notation::all(count.period()), &mut budget).then_some(())?;
        for (order, notations) in search.orders {
            let counting = Counting::new(count, &steps, &order, notations);
            let reading = Reading::new(&count.places, count.font, &steps, &order, Some(counting));
            scored.push((search.merit, count.breaks(), reading));
        }
    }
    // Where the count has breaks, a wrong pin order can turn one into a step by chance.
    let least = scored.iter().map(|(merit, breaks, _)| merit.saturating_sub(1.min(*breaks)));
    let least = least.max().unwrap_or(0);
    Some(scored.into_iter().filter(|it| it.0 >= least).map(|(.., reading)| reading).collect())
}

fn from_sightings(timeline: &Timeline, layouts: &[Layout], clues: &Clues) -> Option<Vec<Reading>> {
    let mut budget = BUDGET;
    let mut found = Vec::new();
    for layout in layouts {
        let orders = pin_order::from_sightings(layout, &clues.sightings)?;
        for (pins, font) in orders.into_iter().sorted_by_key(|(pins, _)| *pins) {
            let places = layout.digits(pins);
            let mut search = Search::new(&places, font, None, &[], timeline, clues);
            search.run(&[Notation::DECIMAL], &mut budget).then_some(())?;
            found.extend(search.orders.keys().map(|it| Reading::new(&places, font, &[], it, None)));
        }
    }
    Some(found)
}

/// Merges the readings that differ only in glyphs that were never shown. A clock's digits come
/// in pairs, so it also drops a clock that leaves out half a pair which is there to be had.
fn distinct(mut readings: Vec<Reading>) -> Vec<Reading> {
    readings.sort_by_key(|reading| Font::all().iter().position(|&font| font == reading.font));
    let all: Vec<_> = readings.into_iter().unique_by(|reading| reading.digits.clone()).collect();
    let is_half_a_pair_short = |reading: &Reading| {
        let completes = |other: &Reading| {
            other.digits.split_last().is_some_and(|(_, rest)| rest == reading.digits)
                && other.counting.as_ref().is_some_and(|it| it.leads_with_a_constant)
        };
        reading.is_clock() && reading.digits.len() % 2 == 1 && all.iter().any(completes)
    };
    all.iter().filter(|reading| !is_half_a_pair_short(reading)).cloned().collect()
}

impl Reading {
    fn new(
        places: &[DigitLeds],
        font: Font,
        steps: &[Step],
        order: &[usize],
        counting: Option<Counting>,
    ) -> Self {
        let others = (0..places.len()).filter(|place| !order.contains(place));
        Self {
            digits: order.iter().map(|&place| places[place]).collect(),
            other_places: others.map(|it| (places[it], Kind::of(it, steps, font))).collect(),
            font,
            counting,
        }
    }

    pub fn is_clock(&self) -> bool {
        self.counting.as_ref().is_some_and(|it| it.notations.iter().all(|it| it.is_clock()))
    }
}

impl Counting {
    fn new(count: &Count, steps: &[Step], order: &[usize], notations: Vec<Notation>) -> Self {
        let leftmost = order[order.len() - 1];
        let carries = steps.iter().filter(|step| {
            let (old, new) = step.symbols[leftmost];
            matches!((old.value(), new.value()), (Some(0), Some(5 | 9)) | (Some(5 | 9), Some(0)))
        });
        let takes_the_carry = |&place: &usize| {
            carries.clone().map(|step| step.symbols[place]).any(|(old, new)| {
                old != new && old.lit_segments(count.font).max(new.lit_segments(count.font)) >= 2
            })
        };
        let mut others = (0..count.places.len()).filter(|place| !order.contains(place));
        let period = count.period();
        let mut leading = steps.iter().flat_map(|it| <[Symbol; 2]>::from(it.symbols[leftmost]));
        Self {
            units: order.iter().position(|&place| place == count.units).unwrap_or(0),
            notations,
            period,
            duration: count.beats.iter().map(|beat| beat.duration().min(period)).sum(),
            leads_with_a_constant: leading.all_equal(),
            odd_neighbour: others.find(takes_the_carry).map(|place| count.places[place]),
        }
    }
}
