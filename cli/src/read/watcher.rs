//! Turns transfers into events, in order of time and in constant memory.

use std::collections::VecDeque;

use tm16xx_driver::chip::catalogue::AnyChip;
use tm16xx_driver::listen::{Listener, Settler};
use tm16xx_driver::sim::Transfer;
use tm16xx_driver::{Frame, Keys};

use super::event::Event;
use crate::playback::{MS, SECOND};
use crate::wiring::{Panel, key_name, led_name};

/// More frames than one update passes through.
const MOST_RECENT_FRAMES: usize = 32;
/// The settler counts in microseconds here, and takes a longer step for a clock that was set back.
const LONGEST_STEP_US: i64 = 1 << 30;

pub struct Watcher<'a> {
    panel: &'a Panel,
    listener: Listener<AnyChip>,
    settler: Settler,
    settle_time: i64,
    /// The time of the settler's last update, on the capture's clock and on its own.
    last_time: Option<i64>,
    settler_time_us: u32,
    /// The frames since the settled one was last lit, and when each was first lit.
    recent_frames: VecDeque<(Frame, i64)>,
    settled: Option<Frame>,
    /// The text and the icons of the last display event.
    shown: Option<(String, Vec<String>)>,
    keys: Keys,
    /// Events wait here while an earlier frame may still settle.
    queue: VecDeque<Event>,
}

impl<'a> Watcher<'a> {
    pub fn new(panel: &'a Panel, settle_ms: u16) -> Self {
        Self {
            panel,
            listener: Listener::new(AnyChip { entry: panel.mode.chip, mode: panel.mode.entry }),
            // It waits for no digit, since one that is unknown is listed as `?`.
            settler: Settler::new(Frame::new()).with_settle_ms(1000 * u32::from(settle_ms)),
            settle_time: i64::from(settle_ms) * MS,
            last_time: None,
            settler_time_us: 0,
            recent_frames: VecDeque::new(),
            settled: None,
            shown: None,
            keys: Keys::empty(),
            queue: VecDeque::new(),
        }
    }

    /// Takes a transfer that ended at `now`, and returns the events that are due.
    pub fn hear(&mut self, now: i64, transfer: &Transfer) -> Vec<Event> {
        self.update_settler(now);
        let had_unknown_leds = !self.unknown_leds().is_dark();
        if transfer.damage().is_some() {
            self.listener.mark_lost();
        } else {
            self.listener.transfer(transfer.bytes());
            self.update_keys(now, transfer.keys().unwrap_or(self.keys));
        }

        let lit = self.listener.lit();
        if self.settled == Some(lit) {
            self.recent_frames.clear();
            // The frame is the same, but its question marks can go.
            if had_unknown_leds && self.unknown_leds().is_dark() {
                self.show(lit, now, true);
            }
        } else if self.first_lit(lit).is_none() && self.knows_any_led() {
            self.recent_frames.push_back((lit, now));
            if self.recent_frames.len() > MOST_RECENT_FRAMES {
                self.recent_frames.pop_front();
            }
        }
        self.update_settler(now);

        let oldest_unsettled = self.recent_frames.front().map_or(now, |&(_, time)| time);
        let due = oldest_unsettled.max(now - self.settle_time - SECOND);
        let count = self.queue.partition_point(|event| event.start_ns() <= due);
        self.queue.drain(..count).collect()
    }

    /// Returns the events that are left when the capture ends.
    pub fn finish(&mut self, end: i64) -> Vec<Event> {
        self.update_settler(end);
        let lit = self.listener.lit();
        if let Some(start) = self.first_lit(lit) {
            self.show(lit, start, false);
        }
        self.queue.drain(..).collect()
    }

    pub fn has_shown_anything(&self) -> bool {
        self.shown.is_some()
    }

    /// The number of grids that the capture sets, if the wiring has another.
    pub fn other_mode(&self) -> Option<usize> {
        let mode = self.panel.mode.with_number(self.listener.mode()?)?;
        (mode.grids() != self.panel.mode.grids()).then(|| mode.grids())
    }

    fn update_settler(&mut self, now: i64) {
        let elapsed_us = now / 1000 - self.last_time.replace(now).unwrap_or(now) / 1000;
        let step_us = elapsed_us.clamp(0, LONGEST_STEP_US) as u32;
        self.settler_time_us = self.settler_time_us.wrapping_add(step_us);
        if let Some(lit) = self.settler.update(&self.listener, self.settler_time_us) {
            if self.knows_any_led() {
                self.show(lit, self.first_lit(lit).unwrap_or(now), true);
            }
            self.settled = Some(lit);
            self.recent_frames.clear();
        }
    }

    fn first_lit(&self, lit: Frame) -> Option<i64> {
        self.recent_frames.iter().find(|(frame, _)| *frame == lit).map(|&(_, time)| time)
    }

    /// The digits' LEDs that may be lit or dark, for all that the capture has shown.
    fn unknown_leds(&self) -> Frame {
        if self.listener.is_off() {
            return Frame::new();
        }
        self.listener.unknown() & self.panel.digit_leds()
    }

    fn knows_any_led(&self) -> bool {
        self.listener.is_off() || !(self.panel.mode.leds() & !self.listener.unknown()).is_dark()
    }

    fn show(&mut self, lit: Frame, start_ns: i64, settled: bool) {
        let text = self.panel.text(lit, self.unknown_leds());
        let icon_leds = lit & !self.listener.unknown() & !self.panel.digit_leds();
        let mut icons = Vec::new();
        for led in icon_leds.leds() {
            let name = name_of(&self.panel.icons, led).unwrap_or_else(|| led_name(led));
            // An icon may have several LEDs.
            if !icons.contains(&name) {
                icons.push(name);
            }
        }
        let shown = Some((text.clone(), icons.clone()));
        if self.shown != shown {
            self.shown = shown;
            self.enqueue(Event::Display { start_ns, text, icons, settled });
        }
    }

    fn update_keys(&mut self, start_ns: i64, keys: Keys) {
        for key in (self.keys ^ keys).iter() {
            let name = name_of(&self.panel.keys, key).unwrap_or_else(|| key_name(key));
            self.enqueue(Event::Key { start_ns, name, pressed: keys.contains(key) });
        }
        self.keys = keys;
    }

    fn enqueue(&mut self, event: Event) {
        let index = self.queue.partition_point(|earlier| earlier.start_ns() <= event.start_ns());
        self.queue.insert(index, event);
    }
}

fn name_of<T: PartialEq>(parts: &[(String, T)], wanted: T) -> Option<String> {
    let named = parts.iter().find(|(name, part)| *part == wanted && !name.is_empty());
    named.map(|(name, _)| name.clone())
}
