//! The times and key sets that a keypad is built with.

use super::ghosting::spans_ks_lines;
use crate::Keys;
use crate::chip::Protocol;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub protocol: Option<Protocol>,
    /// The keys that the chip has pins for.
    pub key_pins: Keys,
    pub debounce_ms: u16,
    pub long_press_ms: u32,
    pub double_click_ms: u32,
    pub repeat_ms: u32,
    pub fastest_repeat_ms: u32,
    pub start_up_ms: u32,
    pub stuck_ms: u32,
    pub holds: &'static [(Keys, u32)],
    /// `None` if any keys can be a chord.
    pub chords: Option<&'static [Keys]>,
    pub fitted: Keys,
    /// `None` until double clicks are asked for.
    pub double_click_keys: Option<Keys>,
    /// For a matrix without diodes. It is a pointer so that no other firmware links the function.
    pub ghost_check: Option<fn(Keys, Keys) -> bool>,
}

impl Settings {
    pub const fn new(protocol: Option<Protocol>, key_pins: Keys) -> Self {
        // A TM1650 reports a key after two scans, which are up to 80 ms apart. The other chips
        // report it after one, within 11.4 ms.
        let is_quick = matches!(protocol, Some(protocol) if !protocol.is_i2c());
        Self {
            protocol,
            key_pins,
            debounce_ms: 25,
            long_press_ms: 800,
            double_click_ms: 300,
            repeat_ms: 200,
            fastest_repeat_ms: 0,
            start_up_ms: if is_quick { 25 } else { 200 },
            stuck_ms: 30_000,
            holds: &[],
            chords: None,
            fitted: Keys::all(),
            double_click_keys: None,
            ghost_check: None,
        }
    }

    /// The chords, and the keys that have a hold time of their own.
    pub fn listed(&self) -> impl Iterator<Item = Keys> {
        let chords = self.chords.unwrap_or_default().iter().copied();
        chords.chain(self.holds.iter().map(|&(keys, _)| keys))
    }

    pub fn is_listed(&self, keys: Keys) -> bool {
        self.listed().any(|listed| listed == keys)
    }

    /// Whether `keys` are one key, or a chord that exists.
    pub fn is_gesture(&self, keys: Keys) -> bool {
        self.chords.is_none() || keys.bits().is_power_of_two() || self.is_listed(keys)
    }

    /// The long-press time of exactly these keys.
    pub fn hold_ms(&self, keys: Keys) -> u32 {
        let own = self.holds.iter().find(|&&(listed, _)| listed == keys);
        own.map_or(self.long_press_ms, |&(_, hold_ms)| hold_ms)
    }

    /// A key must not be stuck before it can have had the hold that is listed for it.
    pub fn stuck_after_ms(&self, key: Keys) -> u32 {
        let holds = self.holds.iter().filter(|hold| hold.0.intersects(key));
        let longest_ms = holds.fold(0, |ms: u32, hold| ms.max(hold.1));
        if longest_ms < self.stuck_ms {
            self.stuck_ms
        } else {
            longest_ms.saturating_add(self.stuck_ms)
        }
    }

    pub fn can_double_click(&self, keys: Keys) -> bool {
        self.double_click_ms != 0 && self.double_click_keys.is_some_and(|it| it.contains(keys))
    }

    /// The time to the next repeat, after one that took `last_ms`.
    pub fn repeat_ms_after(&self, last_ms: u32) -> u32 {
        match self.fastest_repeat_ms {
            fastest_ms if fastest_ms == 0 || fastest_ms >= last_ms => last_ms,
            fastest_ms => fastest_ms.max(last_ms - last_ms / 8 - 1),
        }
    }

    /// The first listed chord that can never be read, or no keys if there is none.
    pub const fn impossible_chord(&self) -> Keys {
        let mut chords = if let Some(chords) = self.chords { chords } else { &[] };
        while let [chord, rest @ ..] = chords {
            if self.is_impossible(*chord) {
                return *chord;
            }
            chords = rest;
        }
        let mut holds = self.holds;
        while let [(chord, _), rest @ ..] = holds {
            if self.is_impossible(*chord) {
                return *chord;
            }
            holds = rest;
        }
        Keys::empty()
    }

    const fn is_impossible(&self, keys: Keys) -> bool {
        keys.bits().count_ones() > 1
            && (!self.fitted.intersection(self.key_pins).contains(keys)
                || self.ghost_check.is_some() && spans_ks_lines(keys)
                || matches!(self.protocol, Some(protocol) if !protocol.reports_chord(keys)))
    }
}
