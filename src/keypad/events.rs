//! The events of one scan.

use core::fmt;
use core::iter::FusedIterator;

use super::Event;
use super::key_set::KeySet;

bitflags::bitflags! {
    /// The kinds of event that a scan has. They are given in this order.
    #[derive(Clone, Copy, PartialEq)]
    pub(super) struct Reports: u16 {
        /// The click that was waiting, because its window has passed.
        const TIMED_OUT_CLICK = 1 << 0;
        const RELEASE = 1 << 1;
        /// The click that was waiting, because other keys have followed it.
        const EARLIER_CLICK = 1 << 2;
        /// The gesture that has just ended.
        const CLICK = 1 << 3;
        const DOUBLE_CLICK = 1 << 4;
        const PRESS = 1 << 5;
        /// The click that was waiting, because its second press is stuck.
        const CLICK_BEFORE_STUCK = 1 << 6;
        const STUCK = 1 << 7;
        /// The click that was waiting, because its second press is a long one.
        const CLICK_BEFORE_HOLD = 1 << 8;
        const LONG_PRESS = 1 << 9;
        const REPEAT = 1 << 10;
        /// No event: the gesture has just ended as a click, which waits for its window.
        const CLICK_WAITS = 1 << 11;
    }
}

/// The events of one scan, in order. It does not borrow the keypad.
// Not a queue of `Event`s, since one scan can give 40 of them.
#[derive(Clone)]
#[must_use = "the events are lost unless they are iterated"]
pub struct Events {
    /// Those that have yet to be given.
    pub(super) reports: Reports,
    pub(super) released: KeySet,
    pub(super) pressed: KeySet,
    pub(super) stuck: KeySet,
    /// The keys of the click that was waiting before the scan.
    pub(super) waiting: KeySet,
    /// The keys of the gesture that was under way before the scan.
    pub(super) gesture: KeySet,
}

impl Events {
    /// A `Release` for each of these keys, and nothing else.
    pub(super) fn releasing(released: KeySet) -> Self {
        let reports = if released.is_empty() { Reports::empty() } else { Reports::RELEASE };
        let none = KeySet::EMPTY;
        Self { reports, released, pressed: none, stuck: none, waiting: none, gesture: none }
    }

    /// The keys of the next event, which is of the kind `report`.
    fn take_keys(&mut self, report: Reports) -> KeySet {
        let one_at_a_time = match report {
            Reports::RELEASE => self.released,
            Reports::PRESS => self.pressed,
            Reports::STUCK => self.stuck,
            _ => {
                self.reports.remove(report);
                let of_gesture = Reports::CLICK | Reports::LONG_PRESS | Reports::REPEAT;
                return if of_gesture.intersects(report) { self.gesture } else { self.waiting };
            }
        };
        let key = one_at_a_time.first();
        if key == one_at_a_time {
            self.reports.remove(report);
        }
        // No key is in two of these.
        self.released -= key;
        self.pressed -= key;
        self.stuck -= key;
        key
    }
}

impl Iterator for Events {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if self.reports.is_empty() {
            return None;
        }
        let bits = self.reports.bits();
        let first = Reports::from_bits_retain(bits & bits.wrapping_neg());
        let keys = self.take_keys(first).keys();
        Some(match first {
            Reports::RELEASE => Event::Release(keys),
            Reports::PRESS => Event::Press(keys),
            Reports::STUCK => Event::Stuck(keys),
            Reports::DOUBLE_CLICK => Event::DoubleClick(keys),
            Reports::LONG_PRESS => Event::LongPress(keys),
            Reports::REPEAT => Event::Repeat(keys),
            _ => Event::Click(keys),
        })
    }
}

impl FusedIterator for Events {}

impl fmt::Debug for Events {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Events {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "[");
        for event in self.clone() {
            defmt::write!(f, "{}, ", event);
        }
        defmt::write!(f, "]");
    }
}
