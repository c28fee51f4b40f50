//! One chip's place on the wires: its keys, its output and its history.

use std::vec::Vec;

use crate::Keys;
use crate::sim::chip::{Model, Registers, Serial, Transfer, Violation};

#[derive(Debug)]
pub(super) struct Socket {
    pub(super) model: Model,
    /// `None` while the chip is unplugged.
    pub(super) serial: Option<Serial>,
    pub(super) spare_key_bits: u8,
    pressed: Keys,
    latched: Keys,
    next_scan: u64,
    /// The latched keys as they were when STB fell.
    replying: Keys,
    pub(super) transfers: Vec<Transfer>,
    pub(super) violations: Vec<Violation>,
}

impl Socket {
    pub(super) fn empty(model: Model) -> Self {
        Self {
            model,
            serial: None,
            spare_key_bits: 0,
            pressed: Keys::empty(),
            latched: Keys::empty(),
            next_scan: 0,
            replying: Keys::empty(),
            transfers: Vec::new(),
            violations: Vec::new(),
        }
    }

    pub(super) fn plug_in(&mut self, now: u64) {
        if self.serial.is_none() {
            self.serial = Some(Serial::new(Registers::at_power_on(self.model)));
            (self.latched, self.next_scan) = (Keys::empty(), now + self.model.scan_ns());
        }
    }

    pub(super) fn unplug(&mut self, now: u64) {
        let cut_off = self.serial.take().and_then(|mut serial| serial.close(now));
        self.record(cut_off);
    }

    pub(super) fn registers(&self) -> Option<&Registers> {
        self.serial.as_ref().map(|serial| &serial.registers)
    }

    pub(super) fn scramble(&mut self) {
        if let Some(serial) = &mut self.serial {
            serial.registers.scramble();
        }
    }

    /// The keys that are physically down, after latching them for any scan that is over by `now`.
    pub(super) fn keys_at(&mut self, now: u64) -> &mut Keys {
        if let Some(overdue) = now.checked_sub(self.next_scan) {
            let scan_ns = self.model.scan_ns();
            (self.latched, self.next_scan) = (self.pressed, now - overdue % scan_ns + scan_ns);
        }
        &mut self.pressed
    }

    pub(super) fn stb_changes(&mut self, high: bool, now: u64) {
        self.keys_at(now);
        self.replying = self.latched;
        let Some(serial) = &mut self.serial else { return };
        if high {
            let transfer = serial.stb_rises(now);
            self.record(transfer);
        } else {
            serial.stb_falls(now);
        }
    }

    /// Whether the chip has a 0 to send at this point of the transfer.
    pub(super) fn sends_low(&self) -> bool {
        let Some(sent) = self.serial.as_ref().and_then(Serial::reply_bits) else { return false };
        let (byte, bit) = (sent / 8, (sent % 8) as u8);
        byte < self.model.key_bytes()
            && match self.model.key_at(byte, bit) {
                Some(key) => !self.replying.contains(key),
                None => self.spare_key_bits >> bit & 1 == 0,
            }
    }

    pub(super) fn violations(&self) -> Vec<Violation> {
        let open =
            self.serial.iter().flat_map(|serial| &serial.open).flat_map(Transfer::violations);
        self.violations.iter().chain(open).copied().collect()
    }

    fn record(&mut self, transfer: Option<Transfer>) {
        if let Some(transfer) = transfer {
            self.violations.extend(transfer.violations());
            self.transfers.extend(Some(transfer).filter(|transfer| transfer.bits > 0));
        }
    }
}
