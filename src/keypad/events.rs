//! The events of one scan.

use core::fmt;
use core::iter::FusedIterator;

use super::Event;
use super::key_set::KeySet;
use super::reports::Reports;

/// The events of one scan, in order. It does not borrow the keypad.
// Not a queue: one that is indexed at run time has to be cleared and moved as a whole, which on a
// Cortex-M0 links 900 bytes of `memset` and `memcpy`.
#[derive(Clone)]
#[must_use = "the events are lost unless they are iterated"]
pub struct Events {
    /// Those that have yet to be given. They say which of the keys below mean anything.
    pub(super) reports: Reports,
    /// The keys that were released, were pressed and became stuck. Each set moves up to the front
    /// when the one before it has been given.
    pub(super) per_key: [KeySet; 3],
    /// The keys of the click that was waiting before the scan.
    pub(super) waiting: KeySet,
    /// The keys of the gesture that was under way before the scan.
    pub(super) gesture: KeySet,
}

impl Events {
    /// No report, or one about these keys.
    #[inline(always)]
    pub(super) fn new(reports: Reports, keys: KeySet) -> Self {
        Self { reports, per_key: [keys, keys, keys], waiting: keys, gesture: keys }
    }
}

impl Iterator for Events {
    type Item = Event;

    #[inline(always)]
    fn next(&mut self) -> Option<Event> {
        while !self.reports.is_empty() {
            let bits = self.reports.bits();
            let first = Reports::from_bits_retain(bits & bits.wrapping_neg());
            let keys = if first.intersects(Reports::PER_KEY) {
                let key = self.per_key[0].first();
                self.per_key[0] = self.per_key[0] ^ key;
                if key.is_empty() {
                    (self.per_key[0], self.per_key[1]) = (self.per_key[1], self.per_key[2]);
                    self.reports ^= first;
                    continue;
                }
                key
            } else {
                self.reports ^= first;
                if first.intersects(Reports::OF_GESTURE) { self.gesture } else { self.waiting }
            };
            let keys = keys.keys();
            return Some(match first {
                _ if first.intersects(Reports::RELEASE) => Event::Release(keys),
                _ if first.intersects(Reports::PRESS) => Event::Press(keys),
                _ if first.intersects(Reports::STUCK) => Event::Stuck(keys),
                _ if first.intersects(Reports::DOUBLE_CLICK) => Event::DoubleClick(keys),
                _ if first.intersects(Reports::LONG_PRESS) => Event::LongPress(keys),
                _ if first.intersects(Reports::REPEAT) => Event::Repeat(keys),
                _ => Event::Click(keys),
            });
        }
        None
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
