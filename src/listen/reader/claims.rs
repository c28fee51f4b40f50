//! Decides which of several readouts on the same digits a frame belongs to.

use super::readout::{Kind, Readout};
use crate::Frame;

/// Whether the numerals in `lit` are not this readout's, because they are a part of an error code,
/// a time where it reads a number, or a number where it reads a time.
pub(super) fn is_taken(readout: &Readout<'_>, all: &[Readout<'_>], lit: &Frame) -> bool {
    let takes = |other: &Readout<'_>| match (readout.kind, other.kind) {
        (_, Kind::Text) => other.encloses(readout) && other.shows_code(lit),
        (Kind::Number, Kind::Time) => is_time_and_no_number(other, readout, lit),
        // Without a colon, only an icon tells 12.30 from 12:30, or 200 from 2:00.
        (Kind::Time, Kind::Number) => readout.colons == 0 && other.has_icon_beyond(readout),
        _ => false,
    };
    let mut others = all.iter().filter(|other| other.overlaps(readout) && other.has_icons(lit));
    readout.has_icons(lit)
        && (readout.kind == Kind::Number && has_lit_colon(readout, lit) || others.any(takes))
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
    follows_time
        || times
            .any(|time| time.has_icons(lit) && (time.colons > 0 || !number.has_icon_beyond(time)))
}

fn is_time_and_no_number(time: &Readout<'_>, number: &Readout<'_>, lit: &Frame) -> bool {
    let is_vouched_for = time.has_icon_beyond(number) && time.read_unmarked_time(lit).is_some();
    has_lit_colon(time, lit)
        || !number.has_icon_beyond(time) && (is_vouched_for || time.read_time(lit).is_some())
}

/// Whether the digits show a time that cannot be read as a decimal number.
fn has_lit_colon(readout: &Readout<'_>, lit: &Frame) -> bool {
    readout.read_time(lit).is_some() && readout.read_number(lit).is_none()
}
