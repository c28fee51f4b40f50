//! Finds the keys in a capture's replies, and the reply at rest.

use itertools::Itertools;

use super::clues::Clues;
use super::part::Part;
use super::report::Report;
use super::timeline::{Span, Timeline};
use crate::playback::{MS, State};
use crate::read;
use crate::wiring::{Panel, Reply};

/// Nobody holds down more keys than this for most of a capture.
const MOST_KEYS_HELD: usize = 2;
/// A chip that has just been switched on has scanned its keys after this time.
const FIRST_SCAN: i64 = 100 * MS;

/// Each press of a key, with its time.
pub fn presses(panel: &Panel, timeline: &Timeline) -> Vec<(i64, Part)> {
    let (mut presses, mut held) = (Vec::new(), Vec::new());
    for Span { start, value: state, .. } in scanned_replies(timeline) {
        let code = panel.key_code(&state.reply).map(|&(_, code)| code);
        let code = Part::Code(code.unwrap_or_else(|| reply_of(state, panel)));
        let keys = read::pressed(panel, state).into_iter().map(|(_, key)| key);
        let down = keys.map(|key| if key.is_empty() { code } else { Part::Key(key) }).collect_vec();
        presses.extend(down.iter().filter(|key| !held.contains(*key)).map(|&key| (*start, key)));
        held = down;
    }
    presses
}

/// The reply while no key is down, if the datasheet would read it as pressed keys. A key that is
/// held to make the display count may also be down most of the time, but it is usually up at the
/// start or at the end.
pub fn idle_reply(
    panel: &Panel,
    timeline: &Timeline,
    clues: &Clues,
    report: &mut Report,
) -> Option<Reply> {
    let replies = scanned_replies(timeline);
    let durations = replies.iter().map(|span| (reply_of(&span.value, panel), span.duration()));
    let totals = durations.into_grouping_map().sum();
    let (&usual, _) = totals.iter().max_by_key(|&(reply, total)| (total, reply.bytes()))?;
    let is_at_both_ends = [replies.first()?, replies.last()?]
        .iter()
        .all(|span| reply_of(&span.value, panel) == usual);

    let is_named = |part| !clues.name_of(part).is_empty();
    let keys = panel.mode.keys_in(usual);
    let is_a_key = is_named(Part::Code(usual)) || keys.iter().all(|key| is_named(Part::Key(key)));
    let is_listed = panel.key_code(&usual).is_some()
        || keys.iter().all(|key| panel.keys.iter().any(|&(_, listed)| listed == key));
    if is_a_key || is_listed || !(is_at_both_ends || keys.iter().count() > MOST_KEYS_HELD) {
        return None;
    }
    report.note(format!(
        "the key reply rests at {usual}, so the other replies are listed as codes; \
         if that is a key that was held down, give the key a --name"
    ));
    Some(usual)
}

/// Leaves out the empty reply that a chip gives before its first scan.
fn scanned_replies(timeline: &Timeline) -> &[Span<State>] {
    match &timeline.replies[..] {
        [first, later @ ..] if first.value.keys.is_empty() && first.duration() < FIRST_SCAN => {
            later
        }
        all => all,
    }
}

/// Leaves out what a host has read past the end of the chip's reply.
fn reply_of(state: &State, panel: &Panel) -> Reply {
    let bytes = state.reply.bytes();
    Reply::new(&bytes[..bytes.len().min(panel.mode.chip.reply_len())])
}
