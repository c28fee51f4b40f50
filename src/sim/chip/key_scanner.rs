//! A chip's key scan: from the keys that are down to the bytes of its reply.

use super::{Family, Model, Registers, key_codes};
use crate::Keys;

/// Set in a TM1650's code while the key is down.
const PRESSED: u8 = 0x40;

#[derive(Debug)]
pub(in crate::sim) struct KeyScanner {
    model: Model,
    /// The keys that are physically down.
    pub(in crate::sim) pressed: Keys,
    /// What the chip sends in the bits of a key byte that are no key.
    pub(in crate::sim) spare_bits: u8,
    last_scan: Keys,
    latched: Keys,
    /// A two-wire chip's key code.
    code: u8,
    next_scan_ns: u64,
}

impl KeyScanner {
    pub(in crate::sim) fn new(model: Model) -> Self {
        let none = Keys::empty();
        Self {
            model,
            pressed: none,
            spare_bits: 0,
            last_scan: none,
            latched: none,
            code: 0,
            next_scan_ns: 0,
        }
    }

    pub(in crate::sim) fn power_on(&mut self, now: u64) {
        self.last_scan = Keys::empty();
        self.latched = Keys::empty();
        self.code = if self.model.family == Family::Tm1650 { 0x2E } else { 0xFF };
        self.next_scan_ns = now + self.model.scan_ns();
    }

    /// Makes the scans that are over by `now`. Call it before anything that they depend on changes.
    pub(in crate::sim) fn catch_up(&mut self, now: u64, registers: &mut Registers) {
        let Some(overdue) = now.checked_sub(self.next_scan_ns) else { return };
        let scan_ns = self.model.scan_ns();
        self.next_scan_ns = now - overdue % scan_ns + scan_ns;

        let is_tm1650 = self.model.family == Family::Tm1650;
        if !registers.is_scanning() {
            return;
        }
        // A TM1650 debounces: two scans must agree.
        let is_steady = core::mem::replace(&mut self.last_scan, self.pressed) == self.pressed;
        if is_tm1650 && !is_steady && overdue < scan_ns {
            return;
        }
        if registers.is_asleep() {
            if !self.pressed.intersects(waking_keys()) {
                return;
            }
            registers.wake();
        }
        if self.latched != self.pressed {
            self.latched = self.pressed;
            let no_key = if is_tm1650 { self.code & !PRESSED } else { 0xFF };
            self.code = self.best_code().unwrap_or(no_key);
        }
    }

    /// A pair outranks single keys. Of those, the earlier press wins, and then the lower code.
    fn best_code(&self) -> Option<u8> {
        let down = self.model.key_codes().filter(|&(_, keys)| self.latched.contains(keys));
        let rank = |&(code, keys): &(u8, Keys)| {
            let is_single = keys.iter().count() == 1;
            let is_new = code != self.code;
            (is_single, is_new, code)
        };
        down.min_by_key(rank).map(|(code, _)| code)
    }

    /// A byte of the reply to a key read.
    pub(in crate::sim) fn reply_byte(&self, byte: usize) -> u8 {
        if self.model.family != Family::ThreeWire {
            return self.code;
        }
        let is_set = |&bit: &u8| match self.model.key_at(byte, bit) {
            Some(key) => self.latched.contains(key),
            None => self.spare_bits & (1 << bit) != 0,
        };
        (0..8).filter(is_set).map(|bit| 1 << bit).sum()
    }
}

/// The keys on KI1–4 end a TM1650's sleep.
fn waking_keys() -> Keys {
    (0..4).flat_map(|k| (1..=4).filter_map(move |ki| key_codes::key(k, ki))).collect()
}
