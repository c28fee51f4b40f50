//! The gestures that are under way, and which of them a key joins.

use super::Events;
use super::gesture::Gesture;
use super::settings::Settings;
use crate::Keys;

/// More keys than this at once, in no chord, are a palm or a cloth.
pub(super) const MOST_GESTURES: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Gestures(pub [Gesture; MOST_GESTURES]);

impl Gestures {
    pub const NONE: Self = Self([Gesture::NONE; MOST_GESTURES]);

    /// The keys of all of them.
    pub fn keys(&self) -> Keys {
        self.0.iter().map(|gesture| gesture.keys).collect()
    }

    /// The gestures that have one of `keys`.
    pub fn with_any_of(&mut self, keys: Keys) -> impl Iterator<Item = &mut Gesture> {
        self.0.iter_mut().filter(move |gesture| gesture.keys.intersects(keys))
    }

    /// The keys that `key` makes one gesture with, when it goes down beside the others in `down`.
    /// If chords are listed, that is the largest chord whose keys are all down and that splits no
    /// gesture under way.
    pub fn partners(&self, key: Keys, down: Keys, settings: &Settings) -> Keys {
        if settings.chords.is_none() {
            return Keys::all();
        }
        let available = self.keys() & down | key;
        let splits = |chord: Keys| {
            self.0.iter().any(|it| it.keys.intersects(chord) && !chord.contains(it.keys))
        };
        let mut largest = key;
        for chord in settings.listed() {
            if chord.contains(largest) && available.contains(chord) && !splits(chord) {
                largest = chord;
            }
        }
        largest
    }

    /// Unites the gestures that have one of `keys`. If there is none, it returns the gesture in
    /// which a click of those keys waits for a second click, or else a free one.
    pub fn unite(&mut self, keys: Keys, events: &mut Events) -> Option<&mut Gesture> {
        if self.keys().intersects(keys) {
            let mut gestures = self.with_any_of(keys);
            let first = gestures.next()?;
            for other in gestures {
                first.absorb(other, events);
            }
            return Some(first);
        }
        let waiting =
            self.0.iter().position(|it| it.keys.is_empty() && it.waiting.intersects(keys));
        let free = self.0.iter().position(|it| (it.keys | it.waiting).is_empty());
        self.0.get_mut(waiting.or(free)?)
    }
}
