//! Tells the dark phase of a blink from a new value, by comparing two frames.

use super::readout::{Kind, Readout};
use crate::Frame;
use crate::panel::Segments;

/// What a dark phase hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hidden {
    Digits,
    /// Only dots, colons or icons.
    Marks,
}

/// What `new` hides, if it is `old` with only whole digits, dots, colons or icons turned off.
pub(super) fn hidden(readout: &Readout<'_>, old: &Frame, new: &Frame) -> Option<Hidden> {
    if new == old || !(*new & !*old).is_dark() {
        return None;
    }
    let mut hides = Hidden::Marks;
    for strokes in strokes(readout) {
        if *new & strokes != *old & strokes {
            if !(*new & strokes).is_dark() {
                return None;
            }
            hides = Hidden::Digits;
        }
    }
    Some(hides)
}

pub(super) fn have_same_dark_digits(readout: &Readout<'_>, one: &Frame, other: &Frame) -> bool {
    strokes(readout).all(|strokes| (*one & strokes).is_dark() == (*other & strokes).is_dark())
}

/// Whether `new` has none of the dots and colons of `old`, and has counted on by one. They may then
/// be in their dark phase, as is a colon that toggles with each second. The icons must be the same.
pub(super) fn loses_marks_in_a_step(readout: &Readout<'_>, old: &Frame, new: &Frame) -> bool {
    let marks = readout.marks();
    if (*old & marks).is_dark()
        || !(*new & marks).is_dark()
        || !((*old ^ *new) & readout.icons).is_dark()
    {
        return false;
    }
    let numerals = |frame: &Frame| Some(readout.read_number(&(*frame & !marks))?.0);
    let step = numerals(old).zip(numerals(new)).map(|(old, new)| old.abs_diff(new));
    // The numerals of 9:59 and 10:00 are 41 apart.
    step == Some(1) || step == Some(41) && readout.kind == Kind::Time
}

/// The LEDs of each digit, without its dot and colon.
fn strokes(readout: &Readout<'_>) -> impl Iterator<Item = Frame> {
    (0..readout.width()).map(|position| readout.row.leds_at(position, Segments::all().strokes()))
}
