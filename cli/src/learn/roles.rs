//! Tells from the way in which candidates change whether they are a sign, a unit, or only icons.

use itertools::Itertools;
use tm16xx_driver::Frame;
use tm16xx_driver::panel::Digit;

use super::candidate::{Candidate, Certainty, Role, Shape, certain_digits};
use super::count;
use super::timeline::Span;
use crate::playback::Shown;
use crate::wiring::DigitParts;
use crate::wiring::glyph::{self, DARK, Glyph, MINUS};

/// A line that copies another at this many changes does not do so by chance.
const FEWEST_REPEATS: usize = 4;
const MOST_BEATS: usize = 200;

/// `beats` are the times during which the certain digits show one value.
pub fn assign(candidates: &mut [Candidate], frames: &[Span<Shown>], beats: &[Span<Shown>]) {
    let certain = certain_digits(candidates);
    let minus_signs = candidates.iter().filter(|candidate| candidate.glyphs.contains(&MINUS));
    let minus_signs = minus_signs.map(|candidate| candidate.digit).collect_vec();
    let is_on = |shown: &Shown| certain.iter().any(|digit| digit.read(shown.lit) != DARK);
    let frames = frames.iter().map(|frame| frame.value).filter(is_on).collect_vec();
    let beats = beats.iter().map(|beat| beat.value).filter(is_on).collect_vec();

    for candidate in candidates.iter_mut() {
        let role = role_by_habit(&candidate.digit, &beats, &certain);
        let is_possible = candidate.certainty == Certainty::Possible;
        let states = || frames.iter().filter_map(|shown| shown.glyph(&candidate.digit)).dedup();
        if is_possible && states().count() > beats.len().max(3) {
            // It changes more often than the number does, so it is a blinking icon.
            candidate.certainty = Certainty::Spare;
        } else if is_possible && candidate.numerals() == 0 && candidate.glyphs.contains(&MINUS) {
            judge_minus(candidate, &frames, &certain, &minus_signs);
        } else if role.is_unit() && candidate.shape == Shape::Upright {
            (candidate.role, candidate.certainty) = (role, Certainty::Certain);
        } else if candidate.certainty != Certainty::Spare {
            candidate.role = role;
        }
    }

    // If the number is small and has no degree or minus sign, a C or an F may be the first
    // character, as in a menu's F1.
    let is_temperature = candidates.iter().any(|it| matches!(it.role, Role::Degree | Role::Sign));
    let mut likely = candidates.iter().filter(|it| it.certainty != Certainty::Spare).collect_vec();
    likely.sort_by_key(|it| it.numerals());
    let is_below_10 = |shown: &&Shown| {
        let counts = |it: &&&Candidate| count::value(it.digit.read(shown.lit)) > Some(0);
        likely.iter().find(counts).map(|it| it.digit.leds())
            == likely.last().map(|it| it.digit.leds())
    };
    if !is_temperature && beats.iter().filter(is_below_10).count() > 2 {
        candidates
            .iter_mut()
            .filter(|it| it.role == Role::Unit)
            .for_each(|it| it.role = Role::Other);
    }
}

/// Marks a line as spare if it only repeats another, at once or a step later. Of two lines that
/// always agree, the first is the digit. Returns whether any line was marked.
pub fn set_repeats_aside(candidates: &mut [Candidate], beats: &[Span<Shown>]) -> bool {
    let certain = certain_digits(candidates);
    let history = |digit: &Digit| {
        beats.iter().take(MOST_BEATS).map(|beat| beat.value.glyph(digit)).collect_vec()
    };
    let histories = certain.iter().map(history).collect_vec();
    let mut repeats = Frame::new();
    for ((first, one), (second, other)) in certain.iter().zip(&histories).tuple_combinations() {
        match (follows(one, other), follows(other, one)) {
            (true, false) => repeats |= first.leds(),
            (false, true) => repeats |= second.leds(),
            (true, true) if one == other => repeats |= second.leds(),
            _ => {}
        }
    }
    let on_those = candidates.iter_mut().filter(|it| !(it.digit.leds() & repeats).is_dark());
    on_those.for_each(|it| it.certainty = Certainty::Spare);
    !repeats.is_dark()
}

/// Whether `copy` changes only to what `original` shows, or showed before its last change.
fn follows(copy: &[Option<Glyph>], original: &[Option<Glyph>]) -> bool {
    let (mut changes, mut earlier) = (0, None);
    for ((old, old_original), (new, original)) in copy.iter().zip(original).tuple_windows() {
        earlier = if original == old_original { earlier } else { *old_original };
        if old.zip(*new).is_some_and(|(old, new)| old != new) {
            if new != original && *new != earlier {
                return false;
            }
            changes += 1;
        }
    }
    changes >= FEWEST_REPEATS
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
    let digits = [certain, &[candidate.digit]].concat();
    let is_known = |shown: &&Shown| digits.iter().all(|digit| shown.glyph(digit).is_some());
    for (old, new) in frames.iter().filter(is_known).tuple_windows() {
        if is_minus(&candidate.digit, old) == is_minus(&candidate.digit, new) {
            continue;
        }
        let (with, without) = if is_minus(&candidate.digit, old) { (old, new) } else { (new, old) };
        let gives_way = |digit: &Digit| is_minus(digit, without) && !is_minus(digit, with);
        let has_moved = minus_signs.iter().any(gives_way);
        if !has_moved && certain.iter().all(|digit| old.glyph(digit) == new.glyph(digit)) {
            candidate.certainty = Certainty::Spare;
            candidate.role = Role::Other;
            return;
        } else if is_zero(without) || has_moved {
            candidate.certainty = Certainty::Certain;
            candidate.role = Role::Sign;
        }
    }
}
