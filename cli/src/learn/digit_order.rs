//! Finds which places are the digits of the number, and in which order.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::clues::Clues;
use super::count::Step;
use super::notation::Notation;
use super::symbol::Symbol;
use super::timeline::Timeline;
use crate::wiring::{DigitLeds, Font};

/// More orders than this are not listed. They could only be more open.
const MOST_ORDERS: usize = 200;

/// What a place's own symbols say of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It shows numerals that icons would not form by chance.
    Digit,
    /// It shows only 1 or 7, as two or three icons would.
    Maybe,
    /// It is dark or shows no numerals, so it is a digit only if the user says that there are more.
    Spare,
}

impl Kind {
    pub fn of(place: usize, steps: &[Step], font: Font) -> Self {
        let symbols = steps.iter().flat_map(|step| <[Symbol; 2]>::from(step.symbols[place]));
        let others = symbols.clone().filter(|symbol| matches!(symbol, Symbol::Other(_))).count();
        let numerals =
            symbols.filter(|symbol| matches!(symbol, Symbol::Numeral(_) | Symbol::Flickers));
        match numerals.map(|numeral| numeral.lit_segments(font)).max() {
            Some(4..) if others < steps.len() => Self::Digit,
            Some(_) if others == 0 => Self::Maybe,
            _ => Self::Spare,
        }
    }
}

/// A search for all the orders that explain the most changes of digits as counting.
pub struct Search<'a> {
    places: &'a [DigitLeds],
    font: Font,
    /// `None` if nothing counts, and the clues are all there is.
    units: Option<usize>,
    clues: &'a Clues,
    kinds: Vec<Kind>,
    /// The different steps, and how often each was taken.
    steps: Vec<(Step, usize)>,
    /// The places that never show anything else.
    constants: Vec<Option<Symbol>>,
    has_unwritten_digits: bool,
    /// The changes explained, and then the fewest [`fillers`](Self::fillers).
    best: (usize, Reverse<usize>),
    /// The most changes that any part of an order explains. Unlike `best`, it does not suffer from
    /// a second number on the panel, so pin orders can be compared by it.
    pub merit: usize,
    /// Each best order, from right to left, with the notations in which it is.
    pub orders: BTreeMap<Vec<usize>, Vec<Notation>>,
}

impl<'a> Search<'a> {
    pub fn new(
        places: &'a [DigitLeds],
        font: Font,
        units: Option<usize>,
        steps: &[Step],
        timeline: &Timeline,
        clues: &'a Clues,
    ) -> Self {
        let constant = |place: usize| {
            let symbols = steps.iter().flat_map(|step| <[Symbol; 2]>::from(step.symbols[place]));
            symbols.filter(|symbol| !matches!(symbol, Symbol::Unknown(_))).all_equal_value().ok()
        };
        Self {
            kinds: (0..places.len()).map(|place| Kind::of(place, steps, font)).collect(),
            constants: (0..places.len()).map(constant).collect(),
            has_unwritten_digits: timeline.has_unwritten_digits(),
            steps: steps.iter().map(|step| simplified(step, units)).counts().into_iter().collect(),
            best: (0, Reverse(usize::MAX)),
            merit: 0,
            orders: BTreeMap::new(),
            places,
            font,
            units,
            clues,
        }
    }

    /// Returns `false` if `budget` ran out first, so that some orders may be missing.
    pub fn run(&mut self, notations: &[Notation], budget: &mut usize) -> bool {
        for &notation in notations.iter().rev() {
            self.extend(&mut Vec::new(), notation, budget);
        }
        *budget > 0
    }

    fn extend(&mut self, order: &mut Vec<usize>, notation: Notation, budget: &mut usize) {
        let mut next = Vec::new();
        for place in 0..self.places.len() {
            if *budget > 0 && self.may_follow(order, place, notation) {
                *budget = budget.saturating_sub(1 + self.steps.len());
                order.push(place);
                next.extend(self.scores(order, notation).map(|scores| (scores, place)));
                order.pop();
            }
        }
        for ((at_most, explained), place) in next.into_iter().sorted().rev() {
            self.merit = self.merit.max(explained);
            order.push(place);
            let fillers = Reverse(self.fillers(order));
            let is_full = self.orders.len() >= MOST_ORDERS;
            if (at_most, fillers) > self.best || (at_most, fillers) == self.best && !is_full {
                if self.is_complete(order) {
                    self.record(order, notation, (explained, fillers));
                }
                self.extend(order, notation, budget);
            }
            order.pop();
        }
    }

    /// How many places are in an order only because the user said that there are more digits.
    fn fillers(&self, order: &[usize]) -> usize {
        let is_filler = |&&place: &&usize| match self.kinds[place] {
            Kind::Digit => false,
            Kind::Maybe => self.has_unwritten_digits || self.constants[place].is_none(),
            Kind::Spare => true,
        };
        order.iter().take(self.clues.least_width()).filter(is_filler).count()
    }

    fn may_follow(&self, order: &[usize], place: usize, notation: Notation) -> bool {
        let has_spare = order.iter().chain([&place]).any(|&it| self.kinds[it] == Kind::Spare);
        let is_fixed_width = has_spare || self.clues.digits.is_some();
        let is_right_of_units = self.units.is_some_and(|it| it != place && !order.contains(&it));
        // Right of the digit that counts by one may stand the zero of a count by tens, a fraction
        // that changes too fast to follow, or a unit. Anything else takes the user's word.
        let may_be_there = match self.constants[place] {
            _ if !self.clues.sightings.is_empty() || self.kinds[place] == Kind::Spare => true,
            Some(Symbol::Flickers) => true,
            Some(Symbol::Numeral(0)) | None => notation == Notation::DECIMAL,
            Some(_) => false,
        };
        !order.contains(&place)
            && (self.places[place].leds() & self.clues.named_leds()).is_empty()
            && (!is_fixed_width || order.len() < self.clues.least_width())
            && (!is_right_of_units || may_be_there)
    }

    /// How many changes an order that begins so can explain, and how many it does. `None` if the
    /// user saw something else.
    fn scores(&self, order: &[usize], notation: Notation) -> Option<(usize, usize)> {
        let digits: Vec<_> = order.iter().map(|&place| self.places[place]).collect();
        for sighting in &self.clues.sightings {
            sighting.matches(&digits, self.font).next()?;
        }
        let units = order.iter().position(|&place| Some(place) == self.units);
        let (right, number) = order.split_at(units.unwrap_or(order.len()));
        let (mut at_most, mut explained) = (0, 0);
        for (step, times) in &self.steps {
            let values =
                |&place: &usize| step.symbols[place].0.value().zip(step.symbols[place].1.value());
            let changes = |place: &usize| values(place).is_some_and(|(old, new)| old != new);
            let number: Vec<_> = number.iter().map(values).collect();
            if !right.iter().any(changes) && notation.allows(step.up, &number) {
                at_most += times * (0..self.places.len()).filter(changes).count();
                explained += times * order.iter().filter(|place| changes(place)).count();
            }
        }
        Some((at_most, explained))
    }

    /// Unless the user says how long the number is, every digit belongs to it.
    fn is_complete(&self, order: &[usize]) -> bool {
        let is_told = self.clues.digits.is_some() || !self.clues.sightings.is_empty();
        let mut digits = self.kinds.iter().positions(|&kind| kind == Kind::Digit);
        order.len() >= self.clues.least_width()
            && self.units.is_none_or(|units| order.contains(&units))
            && (is_told || digits.all(|place| order.contains(&place)))
    }

    fn record(&mut self, order: &[usize], notation: Notation, score: (usize, Reverse<usize>)) {
        if score > self.best {
            self.best = score;
            self.orders.clear();
        }
        if score == self.best {
            self.orders.entry(order.to_vec()).or_default().push(notation);
        }
    }
}

/// Most steps change only the units. They fit every order, so they can all count as one.
fn simplified(step: &Step, units: Option<usize>) -> Step {
    let changed = step.symbols.iter().positions(|(old, new)| old != new);
    match changed.exactly_one().ok().filter(|&place| Some(place) == units) {
        Some(units)
            if !matches!(step.symbols[units], (Symbol::Numeral(0 | 9), Symbol::Numeral(0 | 9))) =>
        {
            let mut symbols = vec![(Symbol::Dark, Symbol::Dark); step.symbols.len()];
            symbols[units] = (Symbol::Numeral(1), Symbol::Numeral(2));
            Step { up: true, symbols }
        }
        _ => step.clone(),
    }
}
