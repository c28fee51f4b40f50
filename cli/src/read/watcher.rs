//! Turns the states of a chip into events, in order of time and in constant memory.

use std::collections::VecDeque;

use itertools::Itertools;
use tm16xx_driver::panel::Segments;
use tm16xx_driver::{Frame, Keys};

use super::event::Event;
use super::misfit::Evidence;
use crate::playback::{MS, Settling, Shown, State};
use crate::wiring::{DigitParts, Panel, key_name, led_name};

pub struct Watcher<'a> {
    panel: &'a Panel,
    /// The digits with their dots, and then each other LED. They settle apart, so that an icon that
    /// flickers holds nothing up.
    parts: Vec<Settling>,
    settle_time: i64,
    latest: State,
    /// Changes wait here, in order of time, while an earlier one may still settle.
    queue: VecDeque<(i64, Change)>,
    /// The display after the changes that have left the queue.
    shown: Shown,
    /// The text and the icons of the last display event.
    listed: Option<(String, Vec<String>)>,
    values: usize,
    evidence: Evidence,
}

enum Change {
    Part { index: usize, shown: Shown, settled: bool },
    Key { key: Keys, pressed: bool },
}

/// What there is to say besides the events.
#[derive(Debug, Default)]
pub struct Findings {
    pub notes: Vec<String>,
    /// The reasons why the events are not what the display showed.
    pub faults: Vec<String>,
}

impl<'a> Watcher<'a> {
    pub fn new(panel: &'a Panel, settle_ms: u16) -> Self {
        let colons = panel.digits.iter().flat_map(|digit| digit.leds_of(Segments::COLON).leds());
        let digits = panel.digit_leds() & !colons.collect::<Frame>();
        let others = (panel.mode.leds() & !digits).leds().map(|led| Frame::from_iter([led]));
        let parts = [digits].into_iter().chain(others).map(|leds| Settling::new(leds, settle_ms));
        Self {
            panel,
            parts: parts.collect(),
            settle_time: i64::from(settle_ms) * MS,
            latest: State::default(),
            queue: VecDeque::new(),
            shown: Shown { lit: Frame::new(), unknown: panel.mode.leds() },
            listed: None,
            values: 0,
            evidence: Evidence::default(),
        }
    }

    /// Takes the chip after a transfer, and returns the events that are due.
    pub fn hear(&mut self, state: State) -> Vec<Event> {
        // A display that is off is dark, whatever its RAM holds.
        let shown = if state.is_off { Shown::default() } else { state.shown };
        self.poll(true, |part| part.show(state.time, shown));
        for key in (self.latest.keys ^ state.keys).iter() {
            enqueue(
                &mut self.queue,
                state.time,
                Change::Key { key, pressed: state.keys.contains(key) },
            );
        }
        self.latest = state;
        self.events_before(state.time - self.parts[0].delay() - self.settle_time)
    }

    /// Returns the events that are left when the capture ends.
    pub fn finish(&mut self, end: i64) -> Vec<Event> {
        let end = end.max(self.latest.time);
        self.poll(true, |part| part.wait_until(end));
        self.poll(false, Settling::cut_short);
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
        } else if self.listed.is_none() {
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
            let names =
                self.icon_names(fast.flat_map(|part| part.leds.leds()).collect()).join(", ");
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

    fn events_before(&mut self, due: i64) -> Vec<Event> {
        let mut events = Vec::new();
        while let Some(&(first, _)) = self.queue.front().filter(|&&(start, _)| start < due) {
            self.take_update(first, &mut events);
        }
        events.sort_by_key(Event::start_ns);
        events
    }

    /// Parts that change within one settling time of the `first` do so in one update of the display.
    fn take_update(&mut self, first: i64, events: &mut Vec<Event>) {
        let (mut changed, mut start, mut all_settled) = (Frame::new(), None, true);
        while let Some((start_ns, change)) = self.queue.front() {
            match *change {
                _ if start_ns - first > self.settle_time => break,
                Change::Key { key, pressed } => {
                    let name = name_of(&self.panel.keys, key).unwrap_or_else(|| key_name(key));
                    events.push(Event::Key { start_ns: *start_ns, name, pressed });
                }
                Change::Part { index, shown, settled } => {
                    let leds = self.parts[index].leds;
                    if !(changed & leds).is_dark() {
                        break;
                    }
                    changed |= leds;
                    let Shown { lit, unknown } = self.shown.only(!leds);
                    self.shown = Shown { lit: lit | shown.lit, unknown: unknown | shown.unknown };
                    self.values += usize::from(index == 0);
                    all_settled &= settled;
                    // An icon that happens to change soon after the digits does not delay them.
                    if index == 0 || (changed & self.parts[0].leds).is_dark() {
                        start = Some(*start_ns);
                    }
                }
            }
            self.queue.pop_front();
        }
        events.extend(start.and_then(|start_ns| self.display(start_ns, all_settled)));
    }

    fn display(&mut self, start_ns: i64, settled: bool) -> Option<Event> {
        // After a damaged transfer nothing is known, and most likely nothing has changed.
        if self.shown.unknown == self.panel.mode.leds() && self.shown.lit.is_dark() {
            return None;
        }
        if settled {
            self.evidence.add(self.shown, self.panel);
        }
        let text = self.shown.text(self.panel);
        let icons = self.icon_names(self.shown.lit & !self.panel.digit_leds());
        let is_new = self.listed.replace((text.clone(), icons.clone())) != self.listed;
        is_new.then_some(Event::Display { start_ns, text, icons, settled })
    }

    /// An icon may have several LEDs.
    fn icon_names(&self, leds: Frame) -> Vec<String> {
        let name = |led| name_of(&self.panel.icons, led).unwrap_or_else(|| led_name(led));
        leds.leds().map(name).unique().collect()
    }
}

fn enqueue(queue: &mut VecDeque<(i64, Change)>, start: i64, change: Change) {
    queue.insert(queue.partition_point(|&(earlier, _)| earlier <= start), (start, change));
}

fn name_of<T: PartialEq>(parts: &[(String, T)], wanted: T) -> Option<String> {
    let named = parts.iter().find(|(name, part)| *part == wanted && !name.is_empty());
    named.map(|(name, _)| name.clone())
}
