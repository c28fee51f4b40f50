//! Finds the digit that counts, and what all the others do at each of its steps.

use std::collections::HashMap;

use itertools::Itertools;

use super::pin_order::{self, RUN};
use super::symbol::Symbol;
use super::timeline::{MS, Span, Timeline, merged};
use crate::wiring::{DigitLeds, Font, Layout, Leds};

/// How long a frame may take to be written. The one that makes most sense of the capture is used.
const SETTLING_TIMES: [i64; 4] = [4 * MS, 20 * MS, 80 * MS, 250 * MS];

/// One way to see a digit counting.
#[derive(Debug)]
pub struct Count {
    /// The digit that each line would be.
    pub places: Vec<DigitLeds>,
    pub font: Font,
    /// The place that counts.
    pub units: usize,
    /// What it showed, apart from the times when it was dark.
    pub beats: Vec<Span<Symbol>>,
}

/// The units go up or down by one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub up: bool,
    /// What each place showed before and after.
    pub symbols: Vec<(Symbol, Symbol)>,
}

impl Count {
    /// All that explain about as many steps as the best does. No segment is one of `icons`.
    pub fn find(timeline: &Timeline, layouts: &[Layout], icons: Leds) -> Vec<Self> {
        let merit = |counts: &Vec<Self>| counts.iter().map(|it| it.steps() - it.breaks()).max();
        let for_each_time = SETTLING_TIMES.into_iter().map(|settle| {
            let in_layouts = layouts.iter().flat_map(|layout| Self::on(timeline, layout, settle));
            in_layouts
                .filter(|count| (count.places[count.units].leds() & icons).is_empty())
                // Any digit that changes often enough takes a few steps by chance.
                .filter(|count| count.steps() >= (RUN - 1).max(2 * count.breaks()))
                .filter(|count| 10 * count.steps() >= count.beats.len())
                .collect()
        });
        let mut counts = for_each_time.max_by_key(merit).unwrap_or_default();
        let most = counts.iter().map(Self::steps).max().unwrap_or(0);
        counts.retain(|count| count.steps() + 3 >= most);
        counts.sort_by_cached_key(|count| count.places[count.units].strokes);
        counts
    }

    fn on(timeline: &Timeline, layout: &Layout, settle: i64) -> impl Iterator<Item = Self> {
        layout.lines().iter().enumerate().flat_map(move |(units, line)| {
            pin_order::from_counting(timeline, line, settle).into_iter().map(move |(pins, font)| {
                let places = layout.digits(pins);
                let shown = timeline.settled(settle, |it| Symbol::read(&places[units], font, it));
                let is_lit = |span: &Span<Symbol>| span.value.lit_segments(font) > 0;
                Self { beats: merged(shown.into_iter().filter(is_lit)), places, font, units }
            })
        })
    }

    pub fn steps(&self) -> usize {
        self.beats.iter().tuple_windows().filter_map(direction).count()
    }

    /// How often a numeral is followed by anything but its neighbour.
    pub fn breaks(&self) -> usize {
        let breaks = |pair: &(&Span<Symbol>, _)| {
            matches!(pair.0.value, Symbol::Numeral(_)) && direction(*pair).is_none()
        };
        self.beats.iter().tuple_windows().filter(breaks).count()
    }

    /// The usual time between steps.
    pub fn period(&self) -> i64 {
        let steps = self.beats.iter().tuple_windows().filter(|&pair| direction(pair).is_some());
        let times: Vec<_> = steps.map(|(old, new)| new.start - old.start).sorted().collect();
        times[times.len() / 2]
    }

    pub fn all_steps(&self, timeline: &Timeline) -> Vec<Step> {
        let beats = self.beats.iter().map(|beat| (beat, self.symbols_during(timeline, beat)));
        let step = |((old, before), (new, after)): ((_, Vec<_>), (_, Vec<_>))| {
            let symbols = before.into_iter().zip(after).collect();
            Some(Step { up: direction((old, new))?, symbols })
        };
        beats.tuple_windows().filter_map(step).collect()
    }

    /// What each place showed for most of a beat.
    fn symbols_during(&self, timeline: &Timeline, beat: &Span<Symbol>) -> Vec<Symbol> {
        let first = timeline.frames.partition_point(|frame| frame.start < beat.start);
        let frames: Vec<_> = timeline.frames[first..]
            .iter()
            .take_while(|frame| frame.start < beat.end)
            .filter(|it| Symbol::read(&self.places[self.units], self.font, it.value) == beat.value)
            .collect();
        let longest = |place: &DigitLeds| {
            let read = |it: &&Span<_>| (Symbol::read(place, self.font, it.value), it.duration());
            let times = frames.iter().map(read).into_grouping_map().sum();
            prevailing(times, self.font)
        };
        self.places.iter().map(longest).collect()
    }
}

/// What a place is taken to have shown, given how long each symbol lasted. One that blinks is lit.
fn prevailing(mut times: HashMap<Symbol, i64>, font: Font) -> Symbol {
    let dark = times.remove(&Symbol::Dark).unwrap_or(0);
    let lit: i64 = times.values().sum();
    let longest = times.iter().max_by_key(|&(symbol, time)| (time, symbol));
    match longest.filter(|_| 3 * lit >= dark) {
        None => Symbol::Dark,
        // Two or three LEDs that blink together are more likely icons.
        Some((&Symbol::Numeral(numeral @ (1 | 7)), _)) if 3 * dark >= lit => {
            Symbol::Other(font.glyph(numeral))
        }
        Some((&symbol, &time)) if 4 * time >= 3 * lit => symbol,
        Some(_) => {
            let (numerals, others): (Vec<_>, Vec<_>) =
                times.into_iter().partition(|(symbol, _)| symbol.value().is_some());
            let is_numerals = 4 * numerals.iter().map(|it| it.1).sum::<i64>() >= 3 * lit;
            let other = others.into_iter().map(|it| it.0).max().filter(|_| !is_numerals);
            other.unwrap_or(Symbol::Flickers)
        }
    }
}

/// Whether the second is one more than the first, or one less. `None` if it is neither, or if it
/// does not follow soon.
fn direction((old, new): (&Span<Symbol>, &Span<Symbol>)) -> Option<bool> {
    if new.start - old.end > 2 * (old.duration() + new.duration()) {
        return None;
    }
    match (10 + new.value.value()? - old.value.value()?) % 10 {
        1 => Some(true),
        9 => Some(false),
        _ => None,
    }
}
