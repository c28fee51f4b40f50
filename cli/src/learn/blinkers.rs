//! Finds the icons that blink independently of the count. Several of them on one line would
//! otherwise form numerals by chance.

use std::collections::HashMap;

use itertools::Itertools;
use tm16xx_driver::{Frame, Led};

use super::timeline::Span;
use crate::playback::Shown;

const FEWEST_TOGGLES: usize = 8;
/// More LEDs than this that blink together may be a digit.
const LARGEST_GROUP: usize = 4;

pub fn find(frames: &[Span<Shown>]) -> Frame {
    let mut toggles: HashMap<Led, Vec<i64>> = HashMap::new();
    for (old, new) in frames.iter().filter(|frame| !frame.value.lit.is_dark()).tuple_windows() {
        let changed = (old.value.lit ^ new.value.lit) & !old.value.unknown & !new.value.unknown;
        changed.leds().for_each(|led| toggles.entry(led).or_default().push(new.start));
    }
    let (regular, irregular): (Vec<_>, Vec<_>) =
        toggles.into_iter().partition(|(_, times)| is_regular(times));
    let steps =
        irregular.into_iter().flat_map(|(_, times)| times).sorted_unstable().dedup().collect_vec();

    let is_blinking = |(times, leds): &(Vec<i64>, Vec<Led>)| {
        // In a count by fives, some segments of the last digit toggle at every step.
        let shared = steps.iter().filter(|step| times.binary_search(step).is_ok()).count();
        let is_out_of_step = 2 * shared < steps.len() || times.len() > 10 * steps.len();
        // A colon toggles as often between the steps as at them, and a segment seldom does.
        let is_like_a_colon = leds.len() == 1 && 5 * shared <= 3 * times.len();
        is_like_a_colon || (leds.len() <= LARGEST_GROUP && is_out_of_step)
    };
    let groups = regular.into_iter().map(|(led, times)| (times, led)).into_group_map();
    groups.into_iter().filter(is_blinking).flat_map(|(_, leds)| leds).collect()
}

/// Whether the intervals between these times are all within half of the usual one.
fn is_regular(times: &[i64]) -> bool {
    if times.len() < FEWEST_TOGGLES {
        return false;
    }
    let intervals =
        times.iter().tuple_windows().map(|(old, new)| new - old).sorted_unstable().collect_vec();
    let usual = intervals[intervals.len() / 2];
    intervals.iter().all(|interval| 2 * (interval - usual).abs() <= usual)
}
