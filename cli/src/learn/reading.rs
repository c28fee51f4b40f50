//! The ways to read a capture as a row of digits, over all orders of the segments.

use itertools::Itertools;
use tm16xx_driver::panel::Digit;

use super::candidate::{self, Candidate, Certainty};
use super::clues::Clues;
use super::count::{self, Cost, Count, MARGIN};
use super::digit_order::{Budget, Row, RowSearch, Width};
use super::notation::Notation;
use super::roles;
use super::segment_order::{self, SegmentOrder};
use super::timeline::Span;
use crate::playback::Shown;
use crate::wiring::glyph::{self, Glyph, OTHER_NUMERALS};
use crate::wiring::{DigitParts, Layout};

/// One way to read the capture.
#[derive(Clone, Debug)]
pub struct Reading {
    /// From right to left.
    pub row: Vec<Candidate>,
    /// The digit that each line of the layout would be, with the same order of the segments.
    pub lines: Vec<Digit>,
    /// The certain digits that are not in the row.
    pub left_out: Vec<Digit>,
    /// `None` if it rests on the user's sightings alone.
    pub pace: Option<Pace>,
}

/// How a reading counts.
#[derive(Clone, Debug)]
pub struct Pace {
    /// The notations that fit the count.
    pub notations: Vec<Notation>,
    /// The usual time between steps, and the time that all steps took.
    pub period: i64,
    pub duration: i64,
}

/// Why there are no readings to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoReading {
    NothingCounts,
    TooMany,
    ContradictsClues,
}

impl Reading {
    /// From right to left.
    pub fn digits(&self) -> Vec<Digit> {
        self.row.iter().map(|candidate| candidate.digit).collect()
    }

    /// The numerals that the appliance draws in their other form, and never as the library does.
    pub fn own_numerals(&self) -> impl Iterator<Item = (char, Glyph)> {
        let is_shown = |glyph| self.row.iter().any(|candidate| candidate.glyphs.contains(&glyph));
        let is_own = move |&(numeral, glyph): &_| is_shown(glyph) && !is_shown(glyph::of(numeral));
        OTHER_NUMERALS.into_iter().filter(is_own)
    }

    /// Whether it is a clock with an even number of digits, so that none can be missing.
    pub fn is_whole_clock(&self) -> bool {
        self.is_clock() && self.row.len() % 2 == 0
    }

    fn has_spare(&self) -> bool {
        self.row.iter().any(|candidate| candidate.certainty == Certainty::Spare)
    }

    fn is_clock(&self) -> bool {
        self.pace
            .as_ref()
            .is_some_and(|pace| pace.notations.iter().all(|notation| notation.is_clock()))
    }
}

/// An order of the segments, with what follows from it.
struct Hypothesis {
    order: SegmentOrder,
    candidates: Vec<Candidate>,
    count: Count,
}

/// Every reading that the evidence does not rule out, the likeliest first.
pub fn find(
    frames: &[Span<Shown>],
    layouts: &[Layout],
    clues: &Clues,
) -> Result<Vec<Reading>, NoReading> {
    let distinct_frames = frames.iter().map(|frame| frame.value).unique().collect_vec();
    let mut reason = if clues.sightings.is_empty() {
        NoReading::NothingCounts
    } else {
        NoReading::ContradictsClues
    };
    // Each source of orders is tried only if the surer ones before it give no reading.
    for source in
        [segment_order::of_known_digits, segment_order::by_points, segment_order::by_sightings]
    {
        let orders = source(&distinct_frames, layouts, clues).ok_or(NoReading::TooMany)?;
        if !orders.is_empty() {
            match with_orders(orders, frames, &distinct_frames, clues) {
                Err(why) if why != NoReading::TooMany => reason = why,
                readings => return readings,
            }
        }
    }
    Err(reason)
}

fn with_orders(
    orders: Vec<SegmentOrder>,
    frames: &[Span<Shown>],
    distinct_frames: &[Shown],
    clues: &Clues,
) -> Result<Vec<Reading>, NoReading> {
    let budget = Budget::new();
    let mut hypotheses = Vec::new();
    for order in orders {
        let mut candidates = candidate::find(&order.digits, distinct_frames, clues);
        let mut beats = count::beats(frames, &candidate::certain_digits(&candidates));
        if roles::set_repeats_aside(&mut candidates, &beats) {
            beats = count::beats(frames, &candidate::certain_digits(&candidates));
        }
        roles::assign(&mut candidates, frames, &beats);
        let count = Count::new(&candidates, &candidate::certain_digits(&candidates), &beats);
        hypotheses.push(Hypothesis { count, order, candidates });
        budget.spend((frames.len() + 100) * 10);
        if budget.is_spent() {
            return Err(NoReading::TooMany);
        }
    }

    let is_exact = clues.digits.is_some();
    let width = Width { least: clues.least_width(), is_exact, may_leave_out: false };
    let mut readings = Chooser { clues, width, budget: &budget }.choose(&mut hypotheses);
    let is_width_given = is_exact || !clues.sightings.is_empty();
    // If every reading needs LEDs that nothing shows to be a digit, also try leaving numerals out.
    // They may be icons, or another number.
    let is_far_fetched = match &readings {
        Ok(readings) => readings.iter().all(Reading::has_spare),
        Err(why) => *why == NoReading::ContradictsClues,
    };
    if is_width_given && is_far_fetched {
        let width = Width { may_leave_out: true, ..width };
        readings =
            match (readings, Chooser { clues, width, budget: &budget }.choose(&mut hypotheses)) {
                (Ok(first), Ok(more)) => {
                    Ok(first.into_iter().chain(more).unique_by(Reading::digits).collect())
                }
                (first, more) => first.or(more),
            };
    }
    if budget.is_spent() {
        Err(NoReading::TooMany)
    } else {
        readings.map(without_unfinished_clocks)
    }
}

struct Chooser<'a> {
    clues: &'a Clues,
    width: Width,
    budget: &'a Budget,
}

impl Chooser<'_> {
    fn choose(&self, hypotheses: &mut [Hypothesis]) -> Result<Vec<Reading>, NoReading> {
        let ranked = self.ranked(hypotheses);
        let (_, hypothesis, row) = ranked.first().ok_or(NoReading::ContradictsClues)?;
        if hypothesis.count.is_counting(&row.costs) {
            return Ok(self.readings(&ranked, true));
        }
        if self.clues.sightings.is_empty() {
            return Err(NoReading::NothingCounts);
        }
        // Where nothing counts, a row is smoother than another only by chance.
        for hypothesis in hypotheses.iter_mut() {
            hypothesis.count = Count::default();
        }
        Ok(self.readings(&self.ranked(hypotheses), false))
    }

    /// The best row of each hypothesis with its cost, the cheapest first.
    fn ranked<'a>(&self, hypotheses: &'a [Hypothesis]) -> Vec<(Cost, &'a Hypothesis, Row)> {
        let with_best_row = |hypothesis: &'a Hypothesis| {
            let row = self.search(hypothesis).best()?;
            Some((row.total() + hypothesis.order.deficit * MARGIN / 2, hypothesis, row))
        };
        hypotheses.iter().filter_map(with_best_row).sorted_by_key(|&(cost, _, _)| cost).collect()
    }

    fn readings(&self, ranked: &[(Cost, &Hypothesis, Row)], is_counting: bool) -> Vec<Reading> {
        let mut readings: Vec<Reading> = Vec::new();
        let Some((least_cost, _, best_row)) = ranked.first() else { return readings };
        // Hypotheses have different triples, so only their totals can be compared. The margin grows
        // with the best row's cost, since a noisy count gives larger differences by chance.
        let limit = least_cost + MARGIN + best_row.costs.iter().sum::<Cost>() / 4;
        for (_, hypothesis, best) in ranked.iter().take_while(|(cost, _, _)| *cost < limit) {
            let search = self.search(hypothesis);
            let rows = search.rivals(best);
            let mut notations = rows.iter().map(|row| (&row.order, row.notation)).into_group_map();
            for row in &rows {
                let Some(notations) = notations.remove(&row.order) else { continue };
                let Count { period, duration, .. } = hypothesis.count;
                let pace = is_counting.then_some(Pace { notations, period, duration });
                readings.push(hypothesis.reading(row, &search.left_out(&row.order), pace));
            }
            if readings.len() > MOST_READINGS {
                break;
            }
        }
        readings.into_iter().unique_by(Reading::digits).collect()
    }

    fn search<'a>(&'a self, hypothesis: &'a Hypothesis) -> RowSearch<'a> {
        RowSearch {
            candidates: &hypothesis.candidates,
            count: &hypothesis.count,
            sightings: &self.clues.sightings,
            width: self.width,
            budget: self.budget,
        }
    }
}

/// The search stops after this many readings, which are enough to say what is undecided.
const MOST_READINGS: usize = 2_000;

impl Hypothesis {
    fn reading(&self, row: &Row, left_out: &[usize], pace: Option<Pace>) -> Reading {
        let row = row.order.iter().map(|&index| self.candidates[index].clone()).collect();
        let left_out = left_out.iter().map(|&index| self.candidates[index].digit);
        let left_out = left_out.unique_by(Digit::leds).collect();
        Reading { row, lines: self.order.digits.clone(), left_out, pace }
    }
}

/// A clock's digits come in pairs. So a clock with an odd number of digits is dropped if another
/// reading is the same with one more numeral on the left.
fn without_unfinished_clocks(readings: Vec<Reading>) -> Vec<Reading> {
    let is_unfinished = |reading: &Reading| {
        let completes = |other: &Reading| {
            let width = reading.row.len();
            other.row.len() == width + 1
                && other.row[width].is_plain_numeral()
                && other.digits()[..width] == reading.digits()
        };
        reading.is_clock() && reading.row.len() % 2 == 1 && readings.iter().any(completes)
    };
    readings.iter().filter(|reading| !is_unfinished(reading)).cloned().collect()
}
