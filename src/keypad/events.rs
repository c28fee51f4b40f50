//! The events of one scan.

use core::fmt;
use core::iter::FusedIterator;

use super::Event;
use super::gestures::MOST_GESTURES;

/// A gesture gives at most two clicks and a long press in one scan. The releases, the presses and
/// the stuck keys take one place each.
const CAPACITY: usize = 3 * MOST_GESTURES + 3;

/// The events of one scan, in order. It does not borrow the keypad.
#[derive(Clone)]
#[must_use = "the events are lost unless they are iterated"]
pub struct Events {
    /// A `Press`, `Release` or `Stuck` in here stands for one event for each of its keys.
    queue: [Option<Event>; CAPACITY],
}

impl Events {
    pub(super) const fn new() -> Self {
        Self { queue: [None; CAPACITY] }
    }

    /// Adds an event, unless it has no keys.
    pub(super) fn push(&mut self, mut event: Event) {
        if event.keys_mut().is_empty() {
            return;
        }
        if let Some(free) = self.queue.iter_mut().find(|place| place.is_none()) {
            *free = Some(event);
        }
    }
}

impl Iterator for Events {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        let place = self.queue.iter_mut().find(|place| place.is_some())?;
        let mut event = place.take()?;
        if matches!(event, Event::Press(_) | Event::Release(_) | Event::Stuck(_)) {
            let mut rest = event;
            *event.keys_mut() = rest.keys_mut().take_first();
            *place = (!rest.keys_mut().is_empty()).then_some(rest);
        }
        Some(event)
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
