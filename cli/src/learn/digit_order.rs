//! Arranges candidates into the row of digits.
//!
//! Rows are built from the right. Adding a digit never lowers the cost, so a partial row that
//! already costs too much is abandoned.

use std::cell::Cell;

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use super::candidate::{Candidate, Certainty, Role, Shape};
use super::count::{Cost, Count, MARGIN};
use super::notation::Notation;
use super::sighting::Sighting;
use crate::wiring::DigitParts;
use crate::wiring::glyph::{self, Glyph};

/// The most rows that are listed. More would add nothing, since the wiring is undecided anyway.
const MOST_ROWS: usize = 500;

/// How much work is left for all searches together, in triples and frames looked at.
pub struct Budget(Cell<usize>);

impl Budget {
    /// Enough for a few seconds.
    pub fn new() -> Self {
        Self(Cell::new(20_000_000))
    }

    pub fn spend(&self, work: usize) {
        self.0.set(self.0.get().saturating_sub(work));
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

/// A row of digits, or the right-hand part of one.
#[derive(Clone, Debug)]
pub struct Row {
    /// The indices of its candidates, from right to left.
    pub order: Vec<usize>,
    pub notation: Notation,
    /// The cost of each triple of the count.
    pub costs: Vec<Cost>,
    /// The extra cost of an unusual row, such as one with a half digit, apart from how it counts.
    pub oddity: Cost,
}

impl Row {
    pub fn total(&self) -> Cost {
        self.costs.iter().sum::<Cost>() + self.oddity
    }

    /// Whether the evidence for this row clearly outweighs that for `other`. Evidence for `other`
    /// counts double, since a lead is more likely to be chance when both rows have some.
    pub fn rules_out(&self, other: &Self) -> bool {
        let (mut in_favour, mut against) = (0, 0);
        for (&own, &others) in
            self.costs.iter().zip(&other.costs).chain([(&self.oddity, &other.oddity)])
        {
            in_favour += others.saturating_sub(own);
            against += own.saturating_sub(others);
        }
        in_favour >= MARGIN + 2 * against
    }
}

/// How many digits a row must have.
#[derive(Clone, Copy)]
pub struct Width {
    pub least: usize,
    pub is_exact: bool,
    /// Whether certain digits may be left out, as those of a second number.
    pub may_leave_out: bool,
}

pub struct RowSearch<'a> {
    pub candidates: &'a [Candidate],
    pub count: &'a Count,
    pub sightings: &'a [Sighting],
    pub width: Width,
    pub budget: &'a Budget,
}

impl RowSearch<'_> {
    /// The row that costs least.
    pub fn best(&self) -> Option<Row> {
        let mut best: Option<Row> = None;
        self.walk(&mut |row, is_whole| {
            let is_better = best.as_ref().is_none_or(|best| row.total() < best.total());
            if is_better && is_whole {
                best = Some(row.clone());
            }
            is_better
        });
        best
    }

    /// The rows that `best` does not rule out, itself first.
    pub fn rivals(&self, best: &Row) -> Vec<Row> {
        let mut rows = vec![best.clone()];
        self.walk(&mut |row, is_whole| {
            let is_rival = rows.len() < MOST_ROWS && !best.rules_out(row);
            if is_rival && is_whole {
                rows.push(row.clone());
            }
            is_rival
        });
        rows
    }

    /// Calls `visit` with each row and whether it is whole. A partial row is extended only if
    /// `visit` returns true.
    fn walk(&self, visit: &mut impl FnMut(&Row, bool) -> bool) {
        for notation in Notation::all(self.count.period) {
            self.extend(&[], notation, visit);
        }
    }

    fn extend(
        &self,
        order: &[usize],
        notation: Notation,
        visit: &mut impl FnMut(&Row, bool) -> bool,
    ) {
        // Trying a candidate takes about as long as ten triples, and so does each sighting.
        self.budget.spend(10 * self.candidates.len() * (1 + self.sightings.len()));
        let next = (0..self.candidates.len()).map(|index| [order, &[index]].concat());
        let parts = next
            .filter(|order| self.is_allowed(order))
            .map(|order| self.row(order, notation, None));
        for part in parts.sorted_by_key(Row::total) {
            if self.budget.is_spent() || !visit(&part, false) {
                continue;
            }
            let left_out = self.left_out(&part.order);
            // A row with a spare line in it may not leave out a digit that shows numerals.
            let may_leave_out = self.width.may_leave_out && !self.has_spare(&part.order);
            if part.order.len() >= self.width.least && (left_out.is_empty() || may_leave_out) {
                visit(&self.row(part.order.clone(), notation, Some(&left_out)), true);
            }
            self.extend(&part.order, notation, visit);
        }
    }

    fn row(&self, order: Vec<usize>, notation: Notation, left_out: Option<&[usize]>) -> Row {
        let costs = self.count.costs(&order, notation, left_out);
        self.budget.spend(costs.len());
        Row { oddity: self.oddity(&order, notation), order, notation, costs }
    }

    /// Whether the last of `order` may stand left of the others.
    fn is_allowed(&self, order: &[usize]) -> bool {
        let row = order.iter().map(|&index| &self.candidates[index]).collect_vec();
        let [others @ .., new] = &row[..] else { return true };
        let is_free = (self.leds(&order[..others.len()]) & new.digit.leds()).is_dark();
        let may_be_wider =
            !self.width.is_exact && !self.width.may_leave_out && !self.has_spare(order);
        if !is_free
            || others.last().is_some_and(|neighbour| neighbour.is_leftmost())
            || (row.len() > self.width.least && !may_be_wider)
        {
            return false;
        }
        if !self.sightings.is_empty() {
            let digits: Vec<Digit> = row.iter().map(|candidate| candidate.digit).collect();
            return self
                .sightings
                .iter()
                .all(|sighting| sighting.matches(&digits).next().is_some());
        }
        has_its_usual_place(new, others)
            && !(self.width.may_leave_out && self.count.outrun_digit(order).is_some())
    }

    fn has_spare(&self, order: &[usize]) -> bool {
        order.iter().any(|&index| self.candidates[index].certainty == Certainty::Spare)
    }

    fn oddity(&self, order: &[usize], notation: Notation) -> Cost {
        let row = || order.iter().map(|&index| &self.candidates[index]);
        // The digits that are the other way up from the majority cost extra. One that shows only 1
        // or 7 costs half, since it is as likely to be a digit as icons.
        let weight =
            |digit: &Candidate| if digit.shows_only_1_or_7() { MARGIN / 2 } else { MARGIN };
        let with_shape =
            |shape| row().filter(|digit| digit.shape == shape).map(weight).sum::<Cost>();
        let odd_way_up = with_shape(Shape::Upright).min(with_shape(Shape::UpsideDown));

        let may_lack_digits = self.candidates.iter().any(|candidate| candidate.is_unwritten);
        let of_digit = |(position, digit)| oddity(digit, position, notation, may_lack_digits);
        row().enumerate().map(of_digit).sum::<Cost>() + odd_way_up
    }

    /// The certain digits that are not in a row.
    pub fn left_out(&self, order: &[usize]) -> Vec<usize> {
        let used = self.leds(order);
        let is_left_out = |candidate: &Candidate| {
            candidate.certainty == Certainty::Certain && (candidate.digit.leds() & used).is_dark()
        };
        self.candidates.iter().positions(is_left_out).collect()
    }

    fn leds(&self, order: &[usize]) -> Frame {
        order.iter().fold(Frame::new(), |leds, &index| leds | self.candidates[index].digit.leds())
    }
}

/// Whether `new` may stand left of `others` if the user has not said what the display showed.
fn has_its_usual_place(new: &Candidate, others: &[&Candidate]) -> bool {
    let mut certain = others.iter().filter(|other| other.certainty == Certainty::Certain);
    match new.role {
        _ if others.iter().any(|other| other.role == Role::Sign) => false,
        Role::Degree => certain.all(|other| other.role == Role::Unit),
        Role::Unit => certain.next().is_none(),
        // A number has leading zeros or leading blanks, but not a zero before a blank.
        Role::Zero => !others.iter().any(|other| other.role == Role::Blanked),
        Role::Sign | Role::Blanked | Role::Other => true,
    }
}

/// How unusual it is for a row to have this candidate at this position. If some of the RAM is
/// never written, it is not unusual for a digit to show nothing.
fn oddity(
    candidate: &Candidate,
    position: usize,
    notation: Notation,
    may_lack_digits: bool,
) -> Cost {
    // An 8 may be a lamp test.
    let is_over_5 = |&glyph: &Glyph| matches!(glyph::numeral(glyph), Some(6 | 7 | 9));
    let is_too_large = notation.radix(position) == 6 && candidate.glyphs.iter().any(is_over_5);
    // A clock's digits come in pairs, and have no sign or unit.
    let completes_a_clock = notation.is_clock() && matches!(position, 3 | 5);
    let is_beside_a_clock = notation.is_clock() && !completes_a_clock;
    match (candidate.certainty, candidate.shape) {
        _ if is_too_large => 2 * MARGIN,
        (Certainty::Certain, _) => 0,
        (_, Shape::Stray) => 2 * MARGIN,
        (Certainty::Spare, _) if may_lack_digits => 0,
        (Certainty::Spare, _) => MARGIN,
        _ if is_beside_a_clock && !candidate.is_plain_numeral() => MARGIN,
        // A glyph that never changes may be icons, so a row with a dark digit stays a rival.
        _ if candidate.is_steady() && !completes_a_clock => MARGIN / 2,
        (_, Shape::Half) => MARGIN / 2,
        _ => 0,
    }
}
