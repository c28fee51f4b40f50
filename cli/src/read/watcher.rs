//! Turns the states of a chip into events, in order of time and in constant memory.

use std::collections::VecDeque;

use itertools::Itertools;
use tm16xx_driver::Frame;

use super::event::Event;
use super::keys;
use super::listing::{Blinks, Listing};
use super::misfit::Evidence;
use super::readings::{LONGEST_DELAY, Reading, Readings, Sources};
use crate::playback::{MS, Settling, Shown, State};
use crate::wiring::Panel;

pub struct Watcher<'a> {
    panel: &'a Panel,
    /// The digits with their dots, and then each other LED. Each settles separately, so that an
    /// icon that flickers holds nothing up.
    parts: Vec<Settling>,
    settle_time: i64,
    latest: State,
    /// Changes wait here, in order of time, while an earlier one may still settle.
    queue: VecDeque<(i64, Change)>,
    /// The display after the changes that have left the queue.
    shown: Shown,
    readings: Readings<'a>,
    listing: Listing<'a>,
    values: usize,
    evidence: Evidence,
}

enum Change {
    Part { index: usize, shown: Shown, settled: bool },
    Key { name: String, pressed: bool },
    Reading(Reading),
}

/// The notes and faults to report besides the events.
#[derive(Debug, Default)]
pub struct Findings {
    pub notes: Vec<String>,
    /// The reasons why the events are not what the display showed.
    pub faults: Vec<String>,
}

impl<'a> Watcher<'a> {
    pub fn new(sources: &'a Sources<'a>, settle_ms: u16, blinks: Blinks) -> Self {
        let panel = sources.panel();
        let digits = panel.digit_leds() & !panel.colon_leds();
        let others = (panel.mode.leds() & !digits).leds().map(|led| Frame::from_iter([led]));
        let parts = [digits].into_iter().chain(others).map(|leds| Settling::new(leds, settle_ms));
        Self {
            panel,
            parts: parts.collect(),
            settle_time: i64::from(settle_ms) * MS,
            latest: State::default(),
            queue: VecDeque::new(),
            shown: Shown { lit: Frame::new(), unknown: panel.mode.leds() },
            readings: Readings::new(sources, settle_ms),
            listing: Listing::new(panel, blinks),
            values: 0,
            evidence: Evidence::new(panel),
        }
    }

    /// Takes the chip after a transfer, and returns the events that are due.
    pub fn hear(&mut self, state: State) -> Vec<Event> {
        // A display that is off is dark, whatever its RAM holds.
        let shown = if state.is_off { Shown::default() } else { state.shown };
        self.poll(true, |part| part.show(state.time, shown));
        let readings = self.readings.show(state.time, shown);
        self.enqueue_readings(readings);
        if state.reply != self.latest.reply {
            let [old, new] = [&self.latest, &state].map(|it| keys::pressed(self.panel, it));
            for (from, to, pressed) in [(&new, &old, false), (&old, &new, true)] {
                for (name, _) in to.iter().filter(|key| !from.contains(key)).cloned() {
                    enqueue(&mut self.queue, state.time, Change::Key { name, pressed });
                }
            }
        }
        self.latest = state;
        self.events_before(state.time - self.parts[0].delay() - self.settle_time - LONGEST_DELAY)
    }

    /// Returns the events that are left when the capture ends.
    pub fn finish(&mut self, end: i64) -> Vec<Event> {
        let end = end.max(self.latest.time);
        self.poll(true, |part| part.wait_until(end));
        self.poll(false, Settling::cut_short);
        let readings = self.readings.finish(end);
        self.enqueue_readings(readings);

        self.events_before(i64::MAX)
    }

    pub fn findings(&self) -> Findings {
        let mut findings = Findings::default();
        let mode = self.latest.mode.and_then(|number| self.panel.mode.with_number(number));
        let wanted = self.panel.mode.grids();
        if let Some(grids) = mode.map(|mode| mode.grids()).filter(|&grids| grids != wanted) {
            findings
                .faults
                .push(format!("the capture sets {grids} grids, but the wiring has {wanted}"));
        } else if !self.listing.has_listed_display() {
            let advice = "the capture never writes to this panel: check the chip and the channels";
            findings.faults.push(advice.into());
        } else if let Some(cause) = self.evidence.misfit(self.panel) {
            findings.faults.push(format!("the wiring seems to be another panel's: {cause}"));
        }

        let passed_over = &self.parts[0].passed_over;
        if let count @ 1.. = passed_over.count() {
            let list = if count > self.values { &mut findings.faults } else { &mut findings.notes };
            let (values, them) =
                if count == 1 { ("value was", "it") } else { ("values were", "them") };
            list.push(format!(
                "the digits change faster than the settling time, so {count} {values} passed over; \
                 --settle {} would list {them}",
                passed_over.settle_ms()
            ));
        }
        let fast = self.parts[1..].iter().filter(|part| part.passed_over.count() > 0);
        if let Some(ms) = fast.clone().map(|part| part.passed_over.settle_ms()).min() {
            let leds = fast.flat_map(|part| part.leds.leds());
            let names = leds.map(|led| self.listing.icon_name(led)).unique().join(", ");
            findings.notes.push(format!("only --settle {ms} would list each flash of {names}"));
        }
        findings
    }

    fn poll(&mut self, settled: bool, poll: impl Fn(&mut Settling) -> Option<(i64, Shown)>) {
        for (index, part) in self.parts.iter_mut().enumerate() {
            if let Some((start, shown)) = poll(part) {
                enqueue(&mut self.queue, start, Change::Part { index, shown, settled });
            }
        }
    }

    fn enqueue_readings(&mut self, readings: Vec<(i64, Reading)>) {
        for (start, reading) in readings {
            enqueue(&mut self.queue, start, Change::Reading(reading));
        }
    }

    fn events_before(&mut self, due: i64) -> Vec<Event> {
        let mut events = Vec::new();
        while let Some(&(first, _)) = self.queue.front().filter(|&&(start, _)| start < due) {
            self.take_update(first, &mut events);
        }
        events.sort_by_key(Event::start_ns);
        events
    }

    /// Takes one update of the display from the queue. Parts that change within one settling time
    /// of `first` belong to the same update.
    fn take_update(&mut self, first: i64, events: &mut Vec<Event>) {
        let (mut changed, mut start, mut all_settled) = (Frame::new(), None, true);
        let belongs = |(start, change): &(i64, Change), parts: &[Settling], changed: Frame| {
            let is_again = matches!(change, Change::Part { index, .. } if !(changed & parts[*index].leds).is_dark());
            start - first <= self.settle_time && !is_again
        };
        while self.queue.front().is_some_and(|next| belongs(next, &self.parts, changed)) {
            let Some((start_ns, change)) = self.queue.pop_front() else { break };
            match change {
                Change::Key { name, pressed } => {
                    events.push(Event::Key { start_ns, name, pressed })
                }
                Change::Reading(reading) => events.extend(self.listing.reading(start_ns, reading)),
                Change::Part { index, shown, settled } => {
                    let leds = self.parts[index].leds;
                    changed |= leds;
                    let Shown { lit, unknown } = self.shown.only(!leds);
                    self.shown = Shown { lit: lit | shown.lit, unknown: unknown | shown.unknown };
                    self.values += usize::from(index == 0);
                    all_settled &= settled;
                    // An icon that happens to change soon after the digits does not delay them.
                    if index == 0 || (changed & self.parts[0].leds).is_dark() {
                        start = Some(start_ns);
                    }
                }
            }
        }
        // After a damaged transfer nothing is known, and most likely nothing has changed.
        if self.shown.unknown == self.panel.mode.leds() && self.shown.lit.is_dark() {
            return;
        }
        if all_settled && start.is_some() {
            self.evidence.add(self.shown, self.panel);
        }
        events.extend(self.listing.display(start.unwrap_or(first), self.shown, all_settled));
    }
}

fn enqueue(queue: &mut VecDeque<(i64, Change)>, start: i64, change: Change) {
    queue.insert(queue.partition_point(|&(earlier, _)| earlier <= start), (start, change));
}
