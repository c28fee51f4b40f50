//! Finds which pins are A to G.
//!
//! Every choice of seven pins is tried in all 5,040 orders. An order earns points for each pattern
//! that it turns into a character, so the display need not count for this step.

use std::array;
use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::LazyLock;

use itertools::Itertools;
use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Frame, Led};

use super::clues::Clues;
use crate::playback::Shown;
use crate::wiring::Layout;
use crate::wiring::glyph::{self, ALL_SEGMENTS, Glyph, OTHER_NUMERALS};

/// More orders than this are not worth following up.
const MOST_ORDERS: usize = 2_000;
/// A line that shows more patterns than there are characters is no digit.
const MOST_PATTERNS: u32 = 48;

pub struct SegmentOrder {
    /// The digit that each line of the layout would be.
    pub digits: Vec<Digit>,
    /// How many points it is behind the best.
    pub deficit: u32,
}

/// The orders of the digits that are known already.
pub fn of_known_digits(
    _: &[Shown],
    layouts: &[Layout],
    clues: &Clues,
) -> Option<Vec<SegmentOrder>> {
    let known = clues.known.iter().flat_map(|panel| &panel.digits).cartesian_product(layouts);
    let orders = known.filter_map(|(digit, layout)| layout.digits_like(digit)).unique();
    Some(orders.map(|digits| SegmentOrder { digits, deficit: 0 }).collect())
}

/// The orders that earn the most points, or `None` if there are too many to try. `frames` are all
/// different.
pub fn by_points(frames: &[Shown], layouts: &[Layout], clues: &Clues) -> Option<Vec<SegmentOrder>> {
    let choices = PinChoice::all(layouts, frames, clues.icons());
    // A wrong order may score best by reading a letter as a numeral, so orders within `slack`
    // points of the best are kept. An order must find `least_numerals` on one line, and needs one
    // more if there are no sightings to check it against.
    let (slack, least_numerals) = if clues.sightings.is_empty() { (1, 4) } else { (2, 3) };
    let mut found = Vec::new();
    let mut best = 0;
    let may_count = |choice: &&PinChoice<'_>| {
        choice.lines.iter().any(|line| line.patterns.count_ones() >= least_numerals)
    };
    for choice in choices.iter().filter(may_count) {
        if choice.most_points() < best - slack {
            break;
        }
        for permutation in PERMUTATIONS.iter() {
            let Some(points) = choice.points(permutation, best - slack) else { continue };
            if choice.most_numerals(permutation) < least_numerals {
                continue;
            }
            if points > best {
                best = points;
                found.retain(|&(points, _, _)| points >= best - slack);
            }
            found.push((points, choice, permutation));
        }
    }
    found.sort_by_key(|&(points, _, _)| Reverse(points));
    let order = |&(points, choice, permutation): &(i32, &PinChoice<'_>, _)| SegmentOrder {
        digits: choice.digits(permutation),
        deficit: best.abs_diff(points),
    };
    (found.len() <= MOST_ORDERS).then(|| found.iter().map(order).collect())
}

/// The orders in which each character that the user saw was lit on some line at about that time.
pub fn by_sightings(
    frames: &[Shown],
    layouts: &[Layout],
    clues: &Clues,
) -> Option<Vec<SegmentOrder>> {
    let sightings = &clues.sightings;
    let mut found = Vec::new();
    for choice in
        PinChoice::all(layouts, frames, clues.icons()).iter().filter(|_| !sightings.is_empty())
    {
        let mut wanted = Vec::new();
        for sighting in sightings {
            let lit = choice.patterns_on_any_line(&sighting.frames);
            let cells = (0..sighting.width()).map(|position| sighting.cell(position));
            for cell in cells.filter(|cell| cell.character.is_ascii_alphanumeric()) {
                let forms = (0..=ALL_SEGMENTS).filter(|&glyph| cell.allows(glyph));
                wanted.push((forms.collect_vec(), lit));
            }
        }
        for permutation in PERMUTATIONS.iter() {
            let is_lit = |(forms, lit): &(Vec<Glyph>, Patterns)| {
                forms.iter().any(|&glyph| lit >> permutation.pattern(glyph) & 1 != 0)
            };
            if wanted.iter().all(is_lit) {
                found.push(SegmentOrder { digits: choice.digits(permutation), deficit: 0 });
            }
            if found.len() > MOST_ORDERS {
                return None;
            }
        }
    }
    Some(found)
}

/// A set of the 128 patterns that seven pins can light, with one bit for each.
type Patterns = u128;

/// One way to assign seven pins to A to G, and what it makes of each pattern.
struct Permutation {
    pin_of_segment: [usize; 7],
    numerals: Patterns,
    /// The two forms of 6, of 7 and of 9.
    twin_numerals: [Patterns; 3],
    /// The characters of four or more segments, which icons seldom form by chance.
    large_characters: Patterns,
    /// The patterns of three or more segments that are not characters. A spinner lights fewer.
    illegible: Patterns,
}

static PERMUTATIONS: LazyLock<Vec<Permutation>> = LazyLock::new(|| {
    (0..7)
        .permutations(7)
        .map(|pins| Permutation::new(array::from_fn(|index| pins[index])))
        .collect()
});

impl Permutation {
    fn new(pin_of_segment: [usize; 7]) -> Self {
        let mut this = Self {
            pin_of_segment,
            numerals: 0,
            twin_numerals: [0; 3],
            large_characters: 0,
            illegible: 0,
        };
        for glyph in 1..=ALL_SEGMENTS {
            let pattern: Patterns = 1 << this.pattern(glyph);
            if !glyph::is_legible(glyph) && glyph.count_ones() >= 3 {
                this.illegible |= pattern;
            } else if glyph.count_ones() >= 4 {
                this.large_characters |= pattern;
            }
            if glyph::numeral(glyph).is_some() {
                this.numerals |= pattern;
            }
        }
        this.twin_numerals = OTHER_NUMERALS.map(|(numeral, other)| {
            1 << this.pattern(glyph::of(numeral)) | 1 << this.pattern(other)
        });
        this
    }

    fn pattern(&self, glyph: Glyph) -> u32 {
        let mut pattern = 0;
        for (segment, pin) in self.pin_of_segment.iter().enumerate() {
            pattern |= u32::from(glyph >> segment & 1) << pin;
        }
        pattern
    }

    /// A line earns points for its numerals, and one for each large character. An icon that is
    /// mistaken for a segment adds both numerals and illegible patterns, so each illegible pattern
    /// cancels two numerals.
    fn points(&self, patterns: Patterns) -> i32 {
        let count = |wanted: Patterns| (patterns & wanted).count_ones() as i32;
        let in_both_forms = self.twin_numerals.iter().filter(|&&twins| patterns & twins == twins);
        let numerals = count(self.numerals) - in_both_forms.count() as i32;
        // The line may be icons, so it never ends below zero.
        (numeral_points(numerals - 2 * count(self.illegible)) + count(self.large_characters)).max(0)
    }
}

/// Icons that are always lit can make a few patterns look like numerals, but not many. So those
/// beyond the fifth count threefold.
fn numeral_points(numerals: i32) -> i32 {
    numerals + 2 * (numerals - 5).max(0)
}

/// Seven of a layout's pins, and what each line lights on them.
struct PinChoice<'a> {
    layout: &'a Layout,
    pins: [usize; 7],
    /// The lines that may be digits, the busiest first.
    lines: Vec<Line>,
}

struct Line {
    patterns: Patterns,
    /// An upper bound on the points that any order earns on this line.
    most_points: i32,
}

/// The pins of a line that are lit, and those that are unknown, with one bit for each.
type LineState = (u16, u16);

impl<'a> PinChoice<'a> {
    /// All choices, the most promising first.
    fn all(layouts: &'a [Layout], frames: &[Shown], icons: Frame) -> Vec<Self> {
        let mut choices = Vec::new();
        for layout in layouts {
            let states =
                layout.lines().iter().map(|line| states_of(line, frames, icons)).collect_vec();
            for pins in (0..layout.pins()).array_combinations() {
                let lines = states.iter().filter_map(|states| Line::new(states, pins));
                let lines = lines.sorted_by_key(|line| Reverse(line.most_points)).collect();
                choices.push(Self { layout, pins, lines });
            }
        }
        choices.sort_by_key(|choice| Reverse(choice.most_points()));
        choices
    }

    fn most_points(&self) -> i32 {
        self.lines.iter().map(|line| line.most_points).sum()
    }

    /// The points of an order, unless they are fewer than `least`.
    fn points(&self, permutation: &Permutation, least: i32) -> Option<i32> {
        let mut points = self.most_points();
        for line in &self.lines {
            points -= line.most_points - permutation.points(line.patterns);
            if points < least {
                return None;
            }
        }
        Some(points)
    }

    /// The most numerals that an order finds on one line.
    fn most_numerals(&self, permutation: &Permutation) -> u32 {
        let numerals = self.lines.iter().map(|line| line.patterns & permutation.numerals);
        numerals.map(Patterns::count_ones).max().unwrap_or(0)
    }

    fn patterns_on_any_line(&self, frames: &[Shown]) -> Patterns {
        let lines = self.layout.lines().iter();
        let states = lines.flat_map(|line| states_of(line, frames, Frame::new()));
        states
            .filter_map(|state| pattern_of(state, self.pins))
            .fold(0, |all, pattern| all | 1 << pattern)
    }

    fn digits(&self, permutation: &Permutation) -> Vec<Digit> {
        self.layout.digits(permutation.pin_of_segment.map(|pin| self.pins[pin]))
    }
}

impl Line {
    fn new(states: &[LineState], pins: [usize; 7]) -> Option<Self> {
        let mut patterns: Patterns = 0;
        let mut by_size = [0; 8];
        for pattern in states.iter().filter_map(|&state| pattern_of(state, pins)) {
            if pattern != 0 && patterns >> pattern & 1 == 0 {
                patterns |= 1 << pattern;
                by_size[pattern.count_ones() as usize] += 1;
                if patterns.count_ones() > MOST_PATTERNS {
                    return None;
                }
            }
        }
        // A pattern lights the same number of segments in every order. This is how many glyphs of
        // numerals there are with each number of segments.
        const NUMERALS_BY_SIZE: [i32; 8] = [0, 0, 1, 1, 2, 5, 3, 1];
        let numerals: i32 =
            by_size.iter().zip(NUMERALS_BY_SIZE).map(|(&count, most)| most.min(count)).sum();
        let most_points = numeral_points(numerals) + by_size[4..].iter().sum::<i32>();
        (most_points > 0).then_some(Self { patterns, most_points })
    }
}

/// The different states of a line. An icon is no segment, so it counts as unknown.
fn states_of(line: &[Led], frames: &[Shown], icons: Frame) -> Vec<LineState> {
    let pins = |leds: Frame| line.iter().positions(|&led| leds.get(led)).map(|pin| 1 << pin).sum();
    let on_line: Frame = line.iter().copied().collect();
    let mut seen = HashSet::new();
    let states =
        frames.iter().map(|shown| (shown.lit & on_line, (shown.unknown | icons) & on_line));
    states
        .filter(|&state| seen.insert(state))
        .map(|(lit, unknown)| (pins(lit), pins(unknown)))
        .collect()
}

/// What seven of a line's pins light, if all are known.
fn pattern_of((lit, unknown): LineState, pins: [usize; 7]) -> Option<u32> {
    let mut pattern = 0;
    for (index, pin) in pins.into_iter().enumerate() {
        if unknown >> pin & 1 != 0 {
            return None;
        }
        pattern |= u32::from(lit >> pin & 1) << index;
    }
    Some(pattern)
}
