//! What a keypad reports.

use core::iter::FusedIterator;

use crate::Keys;

/// Something that the keys did.
///
/// `Press`, `Release` and `Stuck` name one key each. The others name all the keys of a gesture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// A key went down.
    Press(Keys),
    /// A key that had its `Press` came up.
    Release(Keys),
    /// Keys were pressed briefly. It comes once it is certain not to be half of a double click.
    Click(Keys),
    /// The same keys were pressed briefly twice. Neither time gives a `Click`.
    DoubleClick(Keys),
    /// Keys have been held together for the long-press time.
    LongPress(Keys),
    /// The keys of a `LongPress` are all still held, and no other has joined them.
    Repeat(Keys),
    /// A key has been down too long to be a finger. It is in no gesture until it is released.
    Stuck(Keys),
}

/// The events of one scan, in order. It does not borrow the keypad.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "the events are lost unless they are iterated"]
pub struct Events {
    /// One entry stands for all the keys of a per-key event. A scan makes seven entries at most.
    queue: [Option<Event>; 8],
}

impl Events {
    pub(super) const fn new() -> Self {
        Self { queue: [None; 8] }
    }

    /// Adds the event, unless it would be of no keys.
    pub(super) fn push(&mut self, event: fn(Keys) -> Event, keys: Keys) {
        if let Some(free) = self.queue.iter_mut().find(|entry| entry.is_none()) {
            *free = (!keys.is_empty()).then(|| event(keys));
        }
    }
}

impl Iterator for Events {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        let entry = self.queue.iter_mut().find(|entry| entry.is_some())?;
        let (event, keys): (fn(Keys) -> Event, _) = match entry.take()? {
            Event::Press(keys) => (Event::Press, keys),
            Event::Release(keys) => (Event::Release, keys),
            Event::Stuck(keys) => (Event::Stuck, keys),
            gesture => return Some(gesture),
        };
        let first = keys.iter().next()?;
        *entry = (keys != first).then(|| event(keys - first));
        Some(event(first))
    }
}

impl FusedIterator for Events {}
