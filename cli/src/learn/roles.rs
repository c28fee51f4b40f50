//! Tells from the way in which candidates change whether they are a sign, a unit, or only icons.

use itertools::Itertools;
use tm16xx_driver::panel::Digit;

use super::candidate::{Candidate, Certainty, Role, Shape, certain_digits};
use super::count;
use super::timeline::Span;
use crate::playback::Shown;
use crate::wiring::DigitParts;
use crate::wiring::glyph::{self, DARK, Glyph, MINUS};

/// `beats` are the times during which the certain digits show one value.
pub fn assign(candidates: &mut [Candidate], frames: &[Span<Shown>], beats: &[Span<Shown>]) {
    let certain = certain_digits(candidates);
    let minus_signs = candidates.iter().filter(|candidate| candidate.glyphs.contains(&MINUS));
    let minus_signs = minus_signs.map(|candidate| candidate.digit).collect_vec();
    let is_on = |shown: &Shown| certain.iter().any(|digit| digit.read(shown.lit) != DARK);
    let frames = frames.iter().map(|frame| frame.value).filter(is_on).collect_vec();
    let beats = beats.iter().map(|beat| beat.value).filter(is_on).collect_vec();

    for candidate in
        candidates.iter_mut().filter(|candidate| candidate.certainty != Certainty::Spare)
    {
        let is_possible = candidate.certainty == Certainty::Possible;
        let states =
            frames.iter().filter_map(|shown| shown.glyph(&candidate.digit)).dedup().count();
        if is_possible && states > beats.len().max(3) {
            // It blinks in its own time, as icons do.
            candidate.certainty = Certainty::Spare;
        } else if is_possible && candidate.numerals() == 0 && candidate.glyphs.contains(&MINUS) {
            judge_minus(candidate, &frames, &certain, &minus_signs);
        } else {
            candidate.role = role_by_habit(&candidate.digit, &beats, &certain);
            if matches!(candidate.role, Role::Degree | Role::Unit)
                && candidate.shape == Shape::Upright
            {
                candidate.certainty = Certainty::Certain;
            }
        }
    }
}

fn role_by_habit(digit: &Digit, beats: &[Shown], certain: &[Digit]) -> Role {
    let glyphs = beats.iter().filter_map(|shown| shown.glyph(digit)).collect_vec();
    let times = |wanted: Glyph| glyphs.iter().filter(|&&glyph| glyph == wanted).count();
    // A few beats may be words, such as an error code.
    let is_usual = |character| 4 * times(glyph::of(character)) > 3 * glyphs.len();
    let is_blank_in_a_number = |shown: &&Shown| {
        let has_value = |other: &Digit| count::value(other.read(shown.lit)).is_some();
        shown.glyph(digit) == Some(DARK) && certain.iter().all(has_value)
    };
    if is_usual('°') {
        Role::Degree
    } else if is_usual('C') || is_usual('F') {
        Role::Unit
    } else if is_usual('0') {
        Role::Zero
    } else if beats.iter().filter(is_blank_in_a_number).count() >= 2 {
        Role::Blanked
    } else {
        Role::Other
    }
}

/// One LED is a minus sign if it changes as the number passes 0, or as the sign moves over from
/// another digit. It is an icon if it changes while the number does not.
fn judge_minus(
    candidate: &mut Candidate,
    frames: &[Shown],
    certain: &[Digit],
    minus_signs: &[Digit],
) {
    let is_minus = |digit: &Digit, shown: &Shown| digit.read(shown.lit) == MINUS;
    let is_zero = |shown: &Shown| {
        let numerals = certain.iter().filter_map(|digit| glyph::numeral(digit.read(shown.lit)));
        numerals.max() == Some(0)
    };
    for (old, new) in frames.iter().tuple_windows() {
        if is_minus(&candidate.digit, old) == is_minus(&candidate.digit, new) {
            continue;
        }
        let (with, without) = if is_minus(&candidate.digit, old) { (old, new) } else { (new, old) };
        let gives_way = |digit: &Digit| is_minus(digit, without) && !is_minus(digit, with);
        if certain.iter().all(|digit| old.glyph(digit) == new.glyph(digit)) {
            candidate.certainty = Certainty::Spare;
            candidate.role = Role::Other;
            return;
        } else if is_zero(without) || minus_signs.iter().any(gives_way) {
            candidate.certainty = Certainty::Certain;
            candidate.role = Role::Sign;
        }
    }
}
