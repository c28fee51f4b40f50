//! Lists what the display showed, so that the user can check a wiring by eye.

use itertools::Itertools;
use tm16xx_driver::Frame;

use super::keys;
use super::part::Part;
use super::timeline::{Span, Timeline};
use crate::playback::{MS, Shown, seconds};
use crate::wiring::{Panel, led_name, stroke_leds};

/// How many lines are printed from each end of a long capture.
const ENDS: usize = 12;
/// A colon or an icon that changes again within this time is blinking.
const LONGEST_BLINK: i64 = 1_250 * MS;

enum Entry {
    Display(Shown),
    Key(Part),
}

/// A line for each key press and each change of the display. A blinking colon or icon gets
/// no lines of its own: it is shown with the digits during which it was lit.
///
/// Unless `all` is set, the middle of a long capture keeps only the keys and the first sight of
/// each icon, which the user needs in order to name them.
pub fn listing(panel: &Panel, timeline: &Timeline, all: bool) -> Vec<String> {
    let mut lines = Vec::new();
    let spans = without_blinks(&timeline.frames, panel);
    let displays = spans.iter().map(|span| (span.start, Entry::Display(span.value)));
    let presses = keys::presses(panel, timeline);
    let keys = presses.iter().map(|&(time, key)| (time, Entry::Key(key)));
    let count = spans.len() + presses.len();
    let middle = if all || count <= 3 * ENDS { 0..0 } else { ENDS..count - ENDS };

    let icon_leds = !panel.digit_leds() & panel.mode.leds();
    let mut seen_icons = Frame::new();
    let mut skipped = 0;
    for (index, (time, entry)) in
        displays.merge_by(keys, |left, right| left.0 <= right.0).enumerate()
    {
        let line = match entry {
            Entry::Key(key) => format!("key {key} is pressed"),
            Entry::Display(shown) => {
                let icons = shown.lit & icon_leds;
                if middle.contains(&index) && (icons & !seen_icons).is_dark() {
                    skipped += 1;
                    continue;
                }
                seen_icons |= icons;
                let icons = icons.leds().map(led_name).join(" ");
                format!("[{}]  {icons}", shown.text(panel))
            }
        };
        if skipped > 0 {
            lines.push(format!("{:>11}  {skipped} more, which --all lists", "..."));
            skipped = 0;
        }
        lines.push(format!("{:>9} s  {}", seconds(time), line.trim_end()));
    }
    lines
}

/// Joins each frame to the one before if only blinking LEDs tell them apart.
fn without_blinks(frames: &[Span<Shown>], panel: &Panel) -> Vec<Span<Shown>> {
    let strokes = stroke_leds(&panel.digits);
    let end = frames.last().map_or(0, |frame| frame.end);
    let mut spans: Vec<Span<Shown>> = Vec::new();
    for (index, frame) in frames.iter().enumerate() {
        let Shown { lit, unknown } = frame.value;
        let Some(span) = spans.last_mut() else {
            // Nothing can be said before the first digit is written.
            spans.extend((unknown & strokes != strokes).then_some(*frame));
            continue;
        };
        let previous = frames[index - 1].value;
        let soon =
            frames[index..].iter().take_while(|later| later.start - frame.start < LONGEST_BLINK);
        let mut blinking = soon.fold(Frame::new(), |leds, later| leds | (later.value.lit ^ lit));
        if end - frame.start < LONGEST_BLINK {
            // The capture ends too soon to tell, so the time before decides.
            let lately = frames[..index]
                .iter()
                .rev()
                .take_while(|earlier| frame.start - earlier.end < LONGEST_BLINK);
            blinking |= lately
                .fold(Frame::new(), |leds, earlier| leds | (earlier.value.lit ^ previous.lit));
        }
        let changed = (lit ^ previous.lit) & (strokes | !blinking);
        if changed.is_dark() && unknown & strokes == previous.unknown & strokes {
            span.value.lit |= lit;
        } else {
            spans.push(*frame);
        }
    }
    spans
}
