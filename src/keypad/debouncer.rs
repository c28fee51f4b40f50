//! From scans to keys that are really down, each on its own timer.

use super::clock::plus;
use super::key_set::KeySet;
use super::settings::Settings;
use crate::Keys;

/// In place of a key's `down_ms`, once it has been reported as stuck.
const STUCK: u32 = u32::MAX;

/// Each key is timed by itself, so one that chatters does not hold up the others.
#[derive(Clone, Debug)]
// In this order, the fields are within reach of short instructions.
#[repr(C)]
pub(super) struct Debouncer {
    /// The keys that count as down, as two words.
    down: [u32; 2],
    /// The keys that the last scan disagreed about.
    changing: [u32; 2],
    /// How long each changing key has been so.
    changing_ms: [u16; Keys::COUNT],
    /// How long each key has counted as down.
    down_ms: [u32; Keys::COUNT],
}

impl Debouncer {
    pub(super) const fn new() -> Self {
        Self {
            down: [0; 2],
            changing: [0; 2],
            changing_ms: [0; Keys::COUNT],
            down_ms: [0; Keys::COUNT],
        }
    }

    pub(super) const fn down(&self) -> KeySet {
        KeySet::from_words(self.down)
    }

    /// The keys that are down or on their way down.
    pub(super) fn busy(&self) -> KeySet {
        self.down() | KeySet::from_words(self.changing)
    }

    /// Starts again with these keys down. One that has been reported as stuck is not again.
    pub(super) fn restart(&mut self, down: KeySet) {
        (self.down, self.changing) = (down.words(), [0; 2]);
        self.down_ms.iter_mut().filter(|time| **time != STUCK).for_each(|time| *time = 0);
    }

    /// Takes a scan from `step_ms` after the last one. Returns the keys that have become stuck.
    pub(super) fn update(&mut self, scan: KeySet, step_ms: u32, settings: &Settings) -> KeySet {
        let [low, high] = scan.words();
        KeySet::from_words([
            self.update_word(false, low, step_ms, settings),
            self.update_word(true, high, step_ms, settings),
        ])
    }

    /// The same for the first 32 keys or the last 8. It visits only those with something to time.
    #[inline(never)]
    fn update_word(&mut self, is_high: bool, scan: u32, step_ms: u32, settings: &Settings) -> u32 {
        let word = usize::from(is_high);
        let (mut rest, mut stuck) = (scan | self.down[word] | self.changing[word], 0);
        let (mut key, mut index) = (1, 32 * word);
        while rest != 0 {
            while rest & key == 0 {
                (key, index) = (key << 1, index + 1);
            }
            rest ^= key;
            if index >= Keys::COUNT {
                break;
            }
            let (changing_ms, down_ms) = (&mut self.changing_ms[index], &mut self.down_ms[index]);
            if self.down[word] & key != 0 && *down_ms != STUCK {
                *down_ms = plus(*down_ms, step_ms).min(STUCK - 1);
            }
            if (scan ^ self.down[word]) & key != 0 {
                // A change is timed from the scan that first showed it: one scan is never enough.
                let was_changing = self.changing[word] & key != 0;
                let time_ms = if was_changing { step_ms + u32::from(*changing_ms) } else { 0 };
                *changing_ms = time_ms as u16;
                if time_ms >= settings.debounce_ms.into() {
                    self.down[word] ^= key;
                    *down_ms = 0;
                }
            } else if settings.stuck_ms != 0 && (settings.stuck_ms..STUCK).contains(down_ms) {
                // Only here, where it shows no sign of coming up.
                *down_ms = STUCK;
                stuck |= key;
            }
        }
        self.changing[word] = scan ^ self.down[word];
        stuck
    }
}
