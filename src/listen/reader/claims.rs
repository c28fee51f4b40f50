//! Decides which of several readouts on the same digits a frame belongs to.

use super::readout::{Kind, Readout};
use crate::Frame;

/// Whether the numerals in `lit` are not this readout's, because they are a part of an error code,
/// a time where it reads a number, or a number where it reads a time.
pub(super) fn is_taken(readout: &Readout<'_>, all: &[Readout<'_>], lit: &Frame) -> bool {
    let takes = |other: &Readout<'_>| match (readout.kind, other.kind) {
        (_, Kind::Text) => other.encloses(readout) && other.shows_code(lit),
        (Kind::Number, Kind::Time) => is_time_and_no_number(other, readout, lit),
        (Kind::Time, Kind::Number) => is_number_and_no_time(other, readout, lit),
        _ => false,
    };
    let mut others = all.iter().filter(|other| other.overlaps(readout) && other.has_icons(lit));
    readout.kind == Kind::Number && has_lit_colon(readout, lit) || others.any(takes)
}

/// Whether the numerals of a number could be those of a time whose colon is dark for now.
/// `follows_time` is whether one may just have been shown, with an icon that blinks.
pub(super) fn may_be_time(
    number: &Readout<'_>,
    all: &[Readout<'_>],
    lit: &Frame,
    follows_time: bool,
) -> bool {
    let mut times = all.iter().filter(|it| it.kind == Kind::Time && it.overlaps(number)).peekable();
    if times.peek().is_none() {
        return number.colons > 0;
    }
    let may_take = |time: &Readout<'_>| {
        !number.has_icon_beyond(time)
            || time.has_icons(lit) && (time.colons > 0 || time.has_icon_beyond(number))
    };
    follows_time || times.any(may_take)
}

fn is_time_and_no_number(time: &Readout<'_>, number: &Readout<'_>, lit: &Frame) -> bool {
    let (says_time, says_number) = (time.has_icon_beyond(number), number.has_icon_beyond(time));
    if time.read_time(lit).is_some() {
        says_time || !says_number || has_lit_colon(time, lit)
    } else {
        says_time && !says_number && time.read_unmarked_time(lit).is_some()
    }
}

fn is_number_and_no_time(number: &Readout<'_>, time: &Readout<'_>, lit: &Frame) -> bool {
    match (number.has_icon_beyond(time), time.has_icon_beyond(number)) {
        (false, _) => false,
        // Without a colon, only an icon tells 12.30 from 12:30, or 200 from 2:00.
        (true, false) => time.colons == 0,
        // Both icons are lit, so only a colon or a dot can decide.
        (true, true) => time.read_time(lit).is_none() && time.read_unmarked_time(lit).is_some(),
    }
}

/// Whether a lit colon makes the digits a time. A dot could be a decimal point.
fn has_lit_colon(readout: &Readout<'_>, lit: &Frame) -> bool {
    readout.read_time(lit).is_some() && readout.read_number(lit).is_none()
}
