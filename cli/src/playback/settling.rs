//! Runs the library's [`Settler`] on a capture's clock, and counts the states that it skips.

use std::collections::BTreeMap;

use tm16xx_driver::Frame;
use tm16xx_driver::listen::Settler;

use super::{MS, Shown};

/// LEDs that have not settled after this many settling times are flickering, not being updated.
const PATIENCE: i64 = 5;
/// The settler is given microseconds, so that a settling time of 1 ms is exact.
const TICK: i64 = 1_000;

/// Follows some LEDs, and returns each settled state with the time at which it began. While they
/// change too fast to settle, all are unknown, and those that flicker are marked as lit too.
pub struct Settling {
    pub leds: Frame,
    pub passed_over: PassedOver,
    settle_time: i64,
    settled: Shown,
    /// What they show now, and since when.
    latest: (i64, Shown),
    update: Option<Update>,
}

/// The changes between one settled state and the next.
struct Update {
    settler: Settler<Shown>,
    start: i64,
    /// When each state was first seen. It is empty once the update has taken too long.
    first_seen: Vec<(i64, Shown)>,
    /// How long the earlier states of this update lasted, and every LED that they lit.
    passed: PassedOver,
    lit: Frame,
}

impl Settling {
    pub fn new(leds: Frame, settle_ms: u16) -> Self {
        let settled = Shown { lit: Frame::new(), unknown: leds };
        let (settle_time, passed_over) = (i64::from(settle_ms) * MS, PassedOver::default());
        Self { leds, passed_over, settle_time, settled, latest: (0, settled), update: None }
    }

    /// The longest delay between the start of a state and the call that returns it.
    pub fn delay(&self) -> i64 {
        PATIENCE * self.settle_time
    }

    /// Records what is shown from `now` on. Returns the state that settled before that, if any.
    pub fn show(&mut self, now: i64, shown: Shown) -> Option<(i64, Shown)> {
        let change = self.wait_until(now);
        let shown = shown.only(self.leds);
        if shown == self.latest.1 {
            return change;
        }
        let (since, old) = std::mem::replace(&mut self.latest, (now, shown));
        if let Some(update) = &mut self.update {
            *update.passed.0.entry((now - since) / MS).or_default() += 1;
            update.lit |= old.lit;
            let is_new = update.first_seen.iter().all(|&(_, seen)| seen != shown);
            if is_new && !update.first_seen.is_empty() {
                update.first_seen.push((now, shown));
            }
        }
        let update = self.update.get_or_insert_with(|| Update {
            settler: Settler::of_values().with_settle_ms((self.settle_time / TICK) as u32),
            start: now,
            first_seen: vec![(now, shown)],
            passed: PassedOver::default(),
            lit: Frame::new(),
        });
        update.settler.observe(Some(shown), now.div_euclid(TICK) as u32);
        change
    }

    /// Returns the state that has settled by `now`, given that nothing has changed meanwhile.
    pub fn wait_until(&mut self, now: i64) -> Option<(i64, Shown)> {
        let (since, shown) = self.latest;
        let delay = self.delay();
        let update = self.update.as_mut()?;
        // Limit the step: the settler would mistake half an hour for its clock being set back.
        let ticks = now.min(since + self.settle_time).div_euclid(TICK) as u32;
        if update.settler.observe(Some(shown), ticks).is_some() {
            return self.finish();
        }
        if now - update.start <= delay || update.first_seen.is_empty() {
            return None;
        }
        update.first_seen.clear();
        self.settled = Shown { lit: update.lit | shown.lit, unknown: self.leds };
        Some((update.start, self.settled))
    }

    /// Ends the capture. Returns the last state if it had no time to settle, unless it flickers.
    pub fn cut_short(&mut self) -> Option<(i64, Shown)> {
        let flickers = self.update.as_ref()?.first_seen.is_empty();
        self.finish().filter(|_| !flickers)
    }

    /// Takes the latest state as settled, and gives it if it is a new one.
    fn finish(&mut self) -> Option<(i64, Shown)> {
        let (since, shown) = self.latest;
        let update = self.update.take()?;
        let old = std::mem::replace(&mut self.settled, shown);
        // An ordinary update lights only LEDs of the old or the new state. If it lit others, or
        // took too long, its states were values of their own and are counted as passed over.
        let lights_more = !(update.lit & !(old.lit | old.unknown | shown.lit)).is_dark();
        if lights_more || update.first_seen.is_empty() {
            for (ms, count) in update.passed.0 {
                *self.passed_over.0.entry(ms).or_default() += count;
            }
        }
        let first = update.first_seen.iter().find(|&&(_, seen)| seen == shown);
        (shown != old).then_some(first.copied().unwrap_or((since, shown)))
    }
}

/// The states that were too brief to settle, counted by their length in milliseconds. The steps of
/// an ordinary update are not included.
#[derive(Debug, Default)]
pub struct PassedOver(BTreeMap<i64, usize>);

impl PassedOver {
    /// A settling time that would catch them: half of the length that took the most time in total.
    pub fn settle_ms(&self) -> u16 {
        let most_time = self.0.iter().max_by_key(|&(&ms, &count)| ms * count as i64);
        most_time.map_or(0, |(&ms, _)| (ms / 2) as u16)
    }

    /// How many of them would settle in that time.
    pub fn count(&self) -> usize {
        self.0.range(i64::from(self.settle_ms())..).map(|(_, count)| count).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shows each byte for some ms. Gives each change's time and byte, and what was passed over.
    fn settle(bytes: &[(u8, i64)]) -> (Vec<(i64, Option<u8>)>, PassedOver) {
        let mut settling = Settling::new(!Frame::new(), 50);
        let (mut now, mut changes) = (0, Vec::new());
        for &(byte, ms) in bytes {
            let shown = Shown { lit: Frame::from_bytes([byte; 16]), unknown: Frame::new() };
            changes.extend(settling.show(now, shown));
            now += ms * MS;
        }
        changes.extend(settling.wait_until(now));
        let byte = |shown: Shown| shown.unknown.is_dark().then_some(shown.lit.as_bytes()[0]);
        (changes.iter().map(|&(at, shown)| (at / MS, byte(shown))).collect(), settling.passed_over)
    }

    #[test]
    fn the_steps_of_an_update_are_neither_given_nor_counted() {
        let (changes, passed_over) =
            settle(&[(3, 500), (0, 1), (3, 499), (9, 30), (12, 9_000_000)]);
        assert_eq!(changes, [(0, Some(3)), (1030, Some(12))]);
        assert_eq!(passed_over.count(), 0);
    }

    #[test]
    fn a_state_that_is_cleared_at_each_refresh_begins_when_it_is_first_lit() {
        let refreshes = [(7, 8), (0, 2)].repeat(100);
        let (changes, passed_over) = settle(&[&[(0, 100)], &refreshes[..], &[(7, 60)]].concat());
        assert_eq!(changes, [(0, Some(0)), (100, Some(7))]);
        assert_eq!(passed_over.count(), 0);
    }

    #[test]
    fn leds_that_never_rest_are_unknown_and_their_states_are_counted() {
        let flicker = [(1, 20), (0, 0), (2, 20)].repeat(10);
        let (changes, passed_over) = settle(&[&[(3, 100)], &flicker[..], &[(3, 100)]].concat());
        assert_eq!(changes, [(0, Some(3)), (100, None), (500, Some(3))]);
        assert_eq!((passed_over.count(), passed_over.settle_ms()), (20, 10));
    }
}
