//! Finds the pins that may be A to G, from numerals that a line is supposed to have shown.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use tm16xx_driver::Led;

use super::sighting::{Shape, Sighting};
use super::timeline::{Shown, Timeline, merged};
use crate::wiring::{Font, Glyph, Layout, Leds};

/// How many numerals in a row a digit must count through. Any five light every segment.
pub const RUN: usize = 5;

/// Beyond this many, sightings say too little to be worth following up.
const MOST_ORDERS: usize = 2_000;
/// Bounds the time that a search takes.
const MOST_TRIES: usize = 5_000_000;

/// The pins of A to G, and the font that goes with them.
pub type PinOrder = ([usize; 7], Font);

/// Some of a line's pins, one bit for each.
type Pins = u16;

fn pins_among(line: &[Led], leds: Leds) -> Pins {
    line.iter().rev().fold(0, |pins, &led| pins << 1 | Pins::from(leds.contains(led)))
}

/// For each segment, the pins that it may still be on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Choices([Pins; 7]);

impl Choices {
    /// What is left if `glyph` showed while the pins `lit` were lit, and perhaps some of `unknown`.
    fn narrowed(self, lit: Pins, unknown: Pins, glyph: Glyph) -> Option<Self> {
        let agreeing =
            |segment: usize| if glyph >> segment & 1 != 0 { lit | unknown } else { !lit };
        let choices = std::array::from_fn(|segment| self.0[segment] & agreeing(segment));
        (!choices.contains(&0)).then_some(Self(choices))
    }

    fn orders(self) -> impl Iterator<Item = [usize; 7]> {
        let each = self.0.map(|pins| (0..16).filter(move |pin| pins >> pin & 1 != 0));
        let products = each.into_iter().multi_cartesian_product();
        products.filter(|pins| pins.iter().all_unique()).filter_map(|pins| pins.try_into().ok())
    }

    fn at_most(self) -> usize {
        self.0.iter().map(|pins| pins.count_ones() as usize).product()
    }
}

/// Every order in which `line` counts up or down through [`RUN`] numerals at some time.
pub fn from_counting(timeline: &Timeline, line: &[Led], settle: i64) -> HashSet<PinOrder> {
    let states = timeline.settled(0, |shown| pins_among(line, shown.lit));
    let ever_lit = states.iter().fold(0, |pins, state| pins | state.value);
    let sevens = (0..16).map(|pin| 1 << pin).filter(|pin| ever_lit & pin != 0).combinations(7);
    // One run is enough to find an order, so a very busy line is not searched to its end.
    let states = &states[..states.len().min(MOST_TRIES / sevens.clone().count().max(1))];
    let runs = runs_by_segment_counts();
    let mut found = HashSet::new();
    // A dot or an icon on the same line changes at other times, so each choice of seven pins has
    // a sequence of its own.
    for seven in sevens {
        let seven: Pins = seven.into_iter().sum();
        let spans = merged(states.iter().map(|state| state.with(state.value & seven)));
        let steady = spans.iter().filter(|span| span.duration() >= settle && span.value != 0);
        let shown: Vec<Pins> = steady.map(|span| span.value).dedup().collect();
        for window in shown.windows(RUN) {
            let counts = std::array::from_fn(|index| window[index].count_ones());
            for &(font, glyphs) in runs.get(&counts).into_iter().flatten() {
                let narrow = |choices: Choices, (&lit, glyph)| choices.narrowed(lit, 0, glyph);
                let choices = window.iter().zip(glyphs).try_fold(Choices([seven; 7]), narrow);
                found.extend(choices.map(|choices| (choices, font)));
            }
        }
    }
    let orders = |(choices, font): (Choices, Font)| choices.orders().map(move |pins| (pins, font));
    found.into_iter().flat_map(orders).collect()
}

/// Each run of numerals in each font, by how many segments they light, which no order changes.
fn runs_by_segment_counts() -> HashMap<[u32; RUN], Vec<(Font, [Glyph; RUN])>> {
    itertools::iproduct!(Font::all(), 0..10, [1, 9])
        .map(|(font, first, step)| {
            let glyphs = std::array::from_fn(|index| font.glyph((first + step * index as u8) % 10));
            (glyphs.map(Glyph::count_ones), (font, glyphs))
        })
        .into_group_map()
}

/// Every order in which the lines show the numerals that the user saw, or `None` if there are too
/// many.
pub fn from_sightings(layout: &Layout, sightings: &[Sighting]) -> Option<HashSet<PinOrder>> {
    let mut found = HashSet::new();
    for font in Font::all() {
        let mut search = Search { layout, font, lines: HashMap::new(), found: vec![], tries: 0 };
        search.sighting(sightings, Choices([Pins::MAX >> (16 - layout.pins()); 7]));
        for choices in search.found.into_iter().unique() {
            if choices.at_most() > MOST_ORDERS || found.len() > MOST_ORDERS {
                return None;
            }
            found.extend(choices.orders().map(|pins| (pins, font)));
        }
        if search.tries > MOST_TRIES {
            return None;
        }
    }
    Some(found)
}

/// Tries each frame for each sighting, and each line for each of its numerals.
struct Search<'a> {
    layout: &'a Layout,
    font: Font,
    /// The line at each position so far.
    lines: HashMap<usize, usize>,
    found: Vec<Choices>,
    tries: usize,
}

impl Search<'_> {
    fn sighting(&mut self, sightings: &[Sighting], choices: Choices) {
        match sightings.first() {
            Some(first) => {
                first.frames.iter().for_each(|&shown| self.cell(sightings, shown, 0, choices))
            }
            None => self.found.push(choices),
        }
    }

    fn cell(&mut self, sightings: &[Sighting], shown: Shown, position: usize, choices: Choices) {
        self.tries += 1;
        let numeral = match sightings[0].cells.get(position).map(|cell| cell.shape) {
            _ if self.tries > MOST_TRIES => return,
            None => return self.sighting(&sightings[1..], choices),
            Some(Shape::Numeral(numeral)) => numeral,
            Some(_) => return self.cell(sightings, shown, position + 1, choices),
        };
        let placed = self.lines.get(&position).copied();
        let free = (0..self.layout.lines().len()).filter(|it| !self.lines.values().contains(it));
        for line in placed.map_or_else(|| free.collect(), |line| vec![line]) {
            let [lit, unknown] =
                [shown.lit, shown.unknown].map(|leds| pins_among(&self.layout.lines()[line], leds));
            if let Some(choices) = choices.narrowed(lit, unknown, self.font.glyph(numeral)) {
                self.lines.insert(position, line);
                self.cell(sightings, shown, position + 1, choices);
            }
        }
        if placed.is_none() {
            self.lines.remove(&position);
        }
    }
}
