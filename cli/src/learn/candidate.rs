//! The digits that a panel may have, given one order of the segments.

use itertools::Itertools;
use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Frame, Led};

use super::clues::Clues;
use crate::playback::Shown;
use crate::wiring::DigitParts;
use crate::wiring::glyph::{self, ALL_SEGMENTS, DARK, Glyph, MINUS, ONE};

/// How sure it is that some LEDs are a digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// Nothing suggests that they are a digit. They are used only to reach the number of digits
    /// that the user gave.
    Spare,
    /// They show something that a digit would, but that a few icons can form too.
    Possible,
    /// They show a numeral or a unit that icons would not form by chance.
    Certain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Upright,
    UpsideDown,
    /// Only the B and C of a line whose other pins are icons.
    Half,
    /// A 1 or a minus sign on LEDs that follow no pattern.
    Stray,
}

/// What a digit does in the number, as far as that says where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Sign,
    Degree,
    /// A C or an F.
    Unit,
    /// It nearly always shows 0.
    Zero,
    /// It is dark while the number is small.
    Blanked,
    Other,
}

impl Role {
    pub fn is_unit(self) -> bool {
        matches!(self, Self::Degree | Self::Unit)
    }
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub digit: Digit,
    pub shape: Shape,
    pub certainty: Certainty,
    pub role: Role,
    /// What it shows when it is lit.
    pub glyphs: Vec<Glyph>,
    /// Whether its segments are unknown throughout the capture.
    pub is_unwritten: bool,
}

impl Candidate {
    fn new(digit: Digit, shape: Shape, frames: &[Shown]) -> Self {
        let mut is_shown = [false; 128];
        for glyph in frames.iter().filter_map(|shown| shown.glyph(&digit)) {
            is_shown[usize::from(glyph)] = true;
        }
        let glyphs = (1..=ALL_SEGMENTS).filter(|&glyph| is_shown[usize::from(glyph)]).collect();
        let is_unwritten = !is_shown.contains(&true);
        let mut candidate = Self {
            digit,
            shape,
            certainty: Certainty::Spare,
            role: Role::Other,
            glyphs,
            is_unwritten,
        };
        candidate.certainty = candidate.judge(is_shown[usize::from(DARK)]);
        candidate
    }

    fn judge(&self, is_ever_dark: bool) -> Certainty {
        let count =
            |test: fn(Glyph) -> bool| self.glyphs.iter().filter(|&&glyph| test(glyph)).count();
        // An 8 is also what a line of icons looks like when all are lit.
        let large_numerals =
            count(|glyph| glyph::numeral(glyph).is_some() && (4..7).contains(&glyph.count_ones()));
        // A spinner lights two strokes at a time.
        let large_illegible = count(|glyph| !glyph::is_legible(glyph) && glyph.count_ones() > 2);
        let large_characters = count(|glyph| glyph::is_legible(glyph) && glyph.count_ones() >= 4);
        let numerals_and_signs = count(|glyph| glyph::numeral(glyph).is_some() || glyph == MINUS);
        let letters = count(|glyph| !glyph::readings(glyph).is_empty());

        if large_numerals > large_illegible {
            Certainty::Certain
        } else if large_numerals > 0 {
            Certainty::Possible
        } else if self.illegible() > 0 {
            Certainty::Spare
        } else if large_characters > 0 || numerals_and_signs > 0 || (letters > 0 && is_ever_dark) {
            Certainty::Possible
        } else {
            Certainty::Spare
        }
    }

    /// How many different numerals it shows.
    pub fn numerals(&self) -> usize {
        self.glyphs.iter().filter_map(|&glyph| glyph::numeral(glyph)).unique().count()
    }

    /// How many different glyphs it shows that are no characters.
    pub fn illegible(&self) -> usize {
        self.glyphs.iter().filter(|&&glyph| !glyph::is_legible(glyph)).count()
    }

    /// Whether it is an ordinary digit that shows nothing but numerals.
    pub fn is_plain_numeral(&self) -> bool {
        let is_numeral = |&glyph: &Glyph| glyph::numeral(glyph).is_some();
        self.shape == Shape::Upright
            && !self.glyphs.is_empty()
            && self.glyphs.iter().all(is_numeral)
    }

    /// Whether it shows only 1 or 7. A minus sign is ignored, since it looks the same upside down.
    pub fn shows_only_1_or_7(&self) -> bool {
        let is_1_or_7 = |&glyph: &Glyph| matches!(glyph::numeral(glyph), Some(1 | 7));
        self.numerals() > 0 && self.glyphs.iter().filter(|&&glyph| glyph != MINUS).all(is_1_or_7)
    }

    /// Whether it shows the same whenever the number is lit.
    pub fn is_steady(&self) -> bool {
        self.glyphs.len() == 1 && self.role != Role::Blanked
    }

    /// Whether no digit can stand left of it.
    pub fn is_leftmost(&self) -> bool {
        matches!(self.shape, Shape::Half | Shape::Stray)
    }
}

/// The candidates on all lines. `lines` has the digit that each line would be in this order of the
/// segments. Several candidates may share LEDs.
pub fn find(lines: &[Digit], frames: &[Shown], clues: &Clues) -> Vec<Candidate> {
    let mut candidates = lines.iter().flat_map(|&line| on_line(line, frames)).collect_vec();
    let strays = strays(&candidates, lines, frames, clues);
    candidates.extend(strays);
    let icons = clues.icons();
    candidates.retain(|candidate| (candidate.digit.leds() & icons).is_dark());
    candidates
}

/// One digit for each line that is certain to be one.
pub fn certain_digits(candidates: &[Candidate]) -> Vec<Digit> {
    let certain = candidates.iter().filter(|candidate| candidate.certainty == Certainty::Certain);
    certain.map(|candidate| candidate.digit).unique_by(Digit::leds).collect()
}

fn on_line(line: Digit, frames: &[Shown]) -> Vec<Candidate> {
    let [a, b, c, d, e, f, g] = line.strokes();
    let turned_line = Digit::from_strokes([d, e, f, a, b, c, g]);
    let mut upright = Candidate::new(line, Shape::Upright, frames);
    let mut turned = Candidate::new(turned_line, Shape::UpsideDown, frames);
    let half = if has_icons(&upright) { half_digit(line, frames) } else { None };

    // One numeral upside down is more likely a letter the right way up, or icons.
    if turned.numerals() >= 2 || upright.certainty == Certainty::Certain {
        upright.certainty = upright.certainty.max(turned.certainty);
        turned.certainty = upright.certainty;
    } else {
        turned.certainty = turned.certainty.min(Certainty::Possible);
    }

    let is_clearly_better = |one: &Candidate, other: &Candidate| {
        one.numerals() >= other.numerals() + 2
            || (one.illegible() < other.illegible() && one.numerals() >= other.numerals())
    };
    let mut candidates =
        if turned.illegible() > upright.illegible() || is_clearly_better(&upright, &turned) {
            vec![upright]
        } else if turned.numerals() >= 2 && is_clearly_better(&turned, &upright) {
            vec![turned]
        } else {
            vec![upright, turned]
        };
    candidates.extend(half);
    candidates
}

/// Whether a line makes more sense as icons, with a 1 that comes and goes among them.
fn has_icons(whole: &Candidate) -> bool {
    let is_also_with_a_one =
        |glyph: &Glyph| glyph & ONE == 0 && whole.glyphs.contains(&(glyph | ONE));
    // The rest of the line may be unknown whenever the 1 is lit.
    let lacks_the_one = whole.glyphs.iter().all(|glyph| glyph & ONE == 0);
    whole.illegible() > 0 || lacks_the_one || whole.glyphs.iter().any(is_also_with_a_one)
}

/// The B and C of a line, if they always light together.
fn half_digit(line: Digit, frames: &[Shown]) -> Option<Candidate> {
    let digit = line.without(!glyph::segments(ONE));
    Some(Candidate::new(digit, Shape::Half, frames)).filter(|half| half.glyphs == [ONE])
}

/// The LEDs that may be the user's leftmost digit, if that is only ever a 1 or a minus sign.
fn strays(
    others: &[Candidate],
    lines: &[Digit],
    frames: &[Shown],
    clues: &Clues,
) -> Vec<Candidate> {
    let leftmost = clues.sightings.iter().map(|sighting| sighting.cell(clues.least_width() - 1));
    let seen = leftmost.map(|cell| cell.character).filter(|&character| character != ' ');
    let Ok(character @ ('1' | '-')) = seen.into_iter().all_equal_value() else { return Vec::new() };

    let certain = others.iter().filter(|other| other.certainty == Certainty::Certain);
    let taken = certain.fold(clues.icons(), |taken, other| taken | other.digit.leds());
    let spare = frames.iter().fold(Frame::new(), |lit, shown| lit | shown.lit) & !taken;
    let history = |led: Led| frames.iter().map(|shown| shown.lit.get(led)).collect_vec();
    let twins = spare.leds().into_group_map_by(|&led| history(led));

    let mut strokes = Vec::new();
    for (history, leds) in twins.into_iter().sorted() {
        let on_one_led = |&led: &Led| match character {
            '1' => [None, Some(led), Some(led), None, None, None, None],
            _ => [None, None, None, None, None, None, Some(led)],
        };
        match leds[..] {
            [b, c] if character == '1' && history.contains(&false) => {
                strokes.push([None, Some(b), Some(c), None, None, None, None]);
            }
            _ => strokes.extend(leds.iter().map(on_one_led)),
        }
    }
    let digits = strokes.into_iter().map(Digit::from_strokes);
    let strays = digits.map(|digit| Candidate::new(digit, Shape::Stray, frames));
    let halves = lines.iter().filter_map(|&line| half_digit(line, frames));
    let as_spare = |candidate| Candidate { certainty: Certainty::Spare, ..candidate };
    halves.chain(strays).map(as_spare).collect()
}
