//! One chip's place on the wires: its keys, its output and what it has heard.

use std::vec::Vec;

use super::transfer_log::TransferLog;
use super::wire::WireId;
use crate::sim::chip::{Framing, KeyScanner, Model, Registers, Serial, Transfer, Turn, Violation};

#[derive(Debug)]
pub(super) struct Socket {
    pub(super) model: Model,
    pub(super) stb: WireId,
    pub(super) dio: WireId,
    /// `None` while the chip is unplugged.
    pub(super) serial: Option<Serial>,
    pub(super) scanner: KeyScanner,
    /// Whether the chip ends its ACK while CLK is high, without taking that edge for a stop.
    pub(super) has_early_ack: bool,
    /// The key bytes as they were when the read command came, in the order of the wire.
    reply: Option<Vec<u8>>,
    /// `None` while the history is off.
    pub(super) transfers: Option<TransferLog>,
    pub(super) violations: Vec<Violation>,
}

impl Socket {
    pub(super) fn empty(model: Model, stb: WireId, dio: WireId, keeps_history: bool) -> Self {
        Self {
            model,
            stb,
            dio,
            serial: None,
            scanner: KeyScanner::new(model),
            has_early_ack: false,
            reply: None,
            transfers: keeps_history.then(TransferLog::default),
            violations: Vec::new(),
        }
    }

    pub(super) fn plug_in(&mut self, now: u64, clk_is_high: bool) {
        if self.serial.is_none() {
            let serial = self.serial.insert(Serial::new(Registers::at_power_on(self.model)));
            serial.clk_is_high = clk_is_high;
            self.scanner.power_on(now);
        }
    }

    pub(super) fn unplug(&mut self, now: u64) {
        self.edge(now, |serial| serial.close(now));
        self.serial = None;
    }

    pub(super) fn registers(&self) -> Option<&Registers> {
        self.serial.as_ref().map(|serial| &serial.registers)
    }

    pub(super) fn scramble(&mut self) {
        if let Some(serial) = &mut self.serial {
            serial.registers.scramble();
        }
    }

    /// Makes the key scans that are over by `now`.
    pub(super) fn scan_until(&mut self, now: u64) {
        let Some(Serial { registers, .. }) = &mut self.serial else { return };
        self.scanner.catch_up(now, registers);
    }

    /// Gives the chip an edge that may begin or end a transfer, and tells whether it ended one.
    pub(super) fn edge(
        &mut self,
        now: u64,
        edge: impl FnOnce(&mut Serial) -> Option<Transfer>,
    ) -> bool {
        if self.serial.as_ref().is_some_and(|serial| serial.open.is_none()) {
            self.scan_until(now);
            self.reply = None;
        }
        let Some(transfer) = self.serial.as_mut().and_then(edge) else { return false };
        self.reply = None;
        self.violations.extend(transfer.violations());
        if let Some(log) = self.transfers.as_mut().filter(|_| transfer.bits > 0) {
            log.push(transfer);
        }
        true
    }

    /// Whether the chip is to pull DIO low for the next rising edge.
    pub(super) fn sends_low(&mut self) -> bool {
        match self.serial.as_ref().map_or(Turn::Host, Serial::turn) {
            Turn::Host => false,
            Turn::Ack(acknowledges) => acknowledges,
            Turn::Reply(bit) => {
                let reply = self.reply.get_or_insert_with(|| {
                    let bytes = (0..self.model.key_bytes()).map(|at| self.scanner.reply_byte(at));
                    let is_msb_first = self.model.framing() == Framing::Tm1650;
                    bytes
                        .map(|byte| if is_msb_first { byte.reverse_bits() } else { byte })
                        .collect()
                });
                reply.get(bit / 8).is_some_and(|byte| byte & (1 << (bit % 8)) == 0)
            }
        }
    }

    pub(super) fn violations(&self) -> Vec<Violation> {
        let open =
            self.serial.iter().flat_map(|serial| &serial.open).flat_map(Transfer::violations);
        self.violations.iter().chain(open).copied().collect()
    }
}
