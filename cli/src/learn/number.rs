//! Finds one number among the LEDs that have no use yet.

use tm16xx_driver::Frame;

use super::ambiguity;
use super::blinkers;
use super::check::Check;
use super::clues::Clues;
use super::reading::{self, NoReading, Reading};
use super::report::Report;
use super::timeline::{Span, Timeline};
use crate::playback::Shown;
use crate::wiring::Layout;

/// The likeliest reading, and a report of what is undecided about it.
pub fn find(
    timeline: &Timeline,
    frames: &[Span<Shown>],
    layouts: &[Layout],
    clues: &Clues,
) -> (Option<Reading>, Report) {
    let (reading, report) = find_and_check(timeline, frames, layouts, clues);
    let blinkers = if report.is_decided() { Frame::new() } else { blinkers::find(frames) };
    if !blinkers.is_dark() {
        // A count by fives has segments that seem to blink, so only a clock is trusted here.
        let clues = Clues { blinkers, ..clues.clone() };
        let (clock, its_report) = find_and_check(timeline, frames, layouts, &clues);
        if its_report.is_decided() && clock.as_ref().is_some_and(Reading::is_whole_clock) {
            return (clock, its_report);
        }
    }
    (reading, report)
}

fn find_and_check(
    timeline: &Timeline,
    frames: &[Span<Shown>],
    layouts: &[Layout],
    clues: &Clues,
) -> (Option<Reading>, Report) {
    let mut report = Report::default();
    let readings = reading::find(frames, layouts, clues).unwrap_or_else(|reason| {
        explain(reason, clues, &mut report);
        Vec::new()
    });
    match &readings[..] {
        [] => {}
        [reading] => Check { reading, timeline, frames, layouts, clues }.run(&mut report),
        several => ambiguity::report(several, frames, clues, &mut report),
    }
    (readings.into_iter().next(), report)
}

fn explain(reason: NoReading, clues: &Clues, report: &mut Report) {
    let capture = "capture while a digit counts through all ten numerals";
    let tell = if clues.sightings.is_empty() {
        "say what it showed at several times with --saw SECONDS=TEXT"
    } else {
        "say what it showed at more times"
    };
    match reason {
        NoReading::NothingCounts if clues.known.is_some() => report.doubt(
            "the LEDs that are left may be another number, but it does not count in this capture",
            format!("{tell}, or give each of them a --name if they are icons"),
        ),
        NoReading::NothingCounts => {
            report.doubt("the whole wiring, since no digit counts in this capture", format!("{tell}, or {capture}"));
        }
        NoReading::TooMany => {
            report.doubt("the whole wiring, since too many fit this capture", format!("{tell}, or {capture}"));
        }
        NoReading::ContradictsClues => report.doubt(
            "no wiring shows what you said, unless a digit has its segments in an order of its own",
            "check the times and texts, with _ for each dark digit on the right, or use `tm16xx probe`",
        ),
    }
}
